//! The free energy of one state at nearby parameters, whether or not it is stable there.

use crate::refinement::{agree, attempted, refiner, rise, unwrapped};
use crate::tuning::*;
use crate::{Error, Estimate, System};
use ctm_core::{BondDim, MAX_BOND_DIM, Solver};
use lattice_model::Point;
use yanglee_dd::{Cdd, Dd};

/// A state, solved at the point to the accuracy of its nodes.
pub(super) struct Branch<'a> {
    system: &'a System,
    /// It holds the state at a small N. Each node starts there and grows, so that its slow modes
    /// converge where steps are cheap.
    start: Solver,
    centre: Point,
    /// That of the nodes: the one asked for, or what the largest N allows.
    pub tolerance: f64,
}

/// The branch along a straight line through the point.
pub(super) struct Line<'a> {
    branch: &'a Branch<'a>,
    direction: Vec<(&'a str, Dd)>,
    nodes: Vec<(f64, Option<Estimate>)>,
}

impl<'a> Branch<'a> {
    /// A rough branch through the `point` that `solver` has just found, and one at this
    /// `tolerance`. `None` if another N leads to another state.
    pub fn rough_and_fine(
        system: &'a System,
        solver: &Solver,
        point: &Point,
        tolerance: f64,
    ) -> Result<Option<[Self; 2]>, Error> {
        let (mut start, limit) = refiner(solver, point);
        let rough_tolerance = PILOT_TOLERANCE.max(tolerance);
        start.options_mut().tolerance = rough_tolerance;
        let rough = system.solve(&mut start)?;
        let mut finer = start.clone();
        finer.options_mut().tolerance = tolerance;
        let is_at_limit = rough.error > rough_tolerance;
        let fine = if is_at_limit { rough.clone() } else { system.solve(&mut finer)? };

        // A node that misses its tolerance fails, and does so soon.
        let options = start.options_mut();
        options.bond_dim =
            BondDim::Auto { max: ((NODE_ROOM * limit as f64) as usize).min(MAX_BOND_DIM) };
        let steps = point.iterations + rough.iterations + fine.iterations;
        options.max_steps = options.max_steps.min(NODE_STEPS.0 * steps + NODE_STEPS.1);
        let branch = |centre: Point, wanted: f64| {
            let tolerance = if centre.error > wanted { ERROR_ROOM * centre.error } else { wanted };
            let mut start = start.clone();
            start.options_mut().tolerance = tolerance;
            agree(point, &centre).then_some(Self { system, start, centre, tolerance })
        };
        Ok(branch(rough, rough_tolerance).zip(branch(fine, tolerance)).map(Into::into))
    }

    /// The first derivative in a variable, from the environment of the centre alone. `None` if the
    /// variable changes the form of the weights.
    pub fn slope(&self, name: &str) -> Result<Option<Estimate>, Error> {
        let step = TANGENT_STEP * self.system.value(name).norm().max(1.0);
        let weights = |step: f64| self.system.shifted(&[(name, step.into())])?.weights();
        let (Ok(here), Ok(there)) = (weights(0.0), weights(step)) else { return Ok(None) };
        let mut solver = self.start.clone();
        (solver.options_mut().observables, solver.options_mut().neighbours) = (true, vec![there]);
        let outcome = solver.solve(&here).map_err(|error| Error::Model(error.into()));
        let found =
            attempted(outcome)?.filter(|found| agree(&Point::new(found, &[]), &self.centre));
        let rise = found.and_then(|found| found.observables?.rises[0]);
        Ok(rise.map(|(rise, error)| (unwrapped(rise, self.centre.cell) / step, error / step)))
    }

    /// `direction` says how far each variable moves at t = 1.
    pub fn line(&'a self, direction: Vec<(&'a str, Dd)>) -> Line<'a> {
        Line { branch: self, direction, nodes: vec![(0.0, Some((Cdd::ZERO, self.centre.error)))] }
    }
}

impl Line<'_> {
    /// f(t) − f(0) at t = −`pairs`·`step`, …, `pairs`·`step`, each with the error of f(t). `None` if
    /// the state does not reach that far.
    pub fn values(&mut self, step: f64, pairs: usize) -> Result<Option<Vec<Estimate>>, Error> {
        let mut values = Vec::from_iter(self.at(0.0)?);
        for t in (1..=pairs).map(|node| node as f64 * step) {
            let Some(ahead) = self.at(t)? else { return Ok(None) };
            let Some(behind) = self.at(-t)? else { return Ok(None) };
            values = [&[behind], &values[..], &[ahead]].concat();
        }
        Ok(Some(values))
    }

    fn at(&mut self, t: f64) -> Result<Option<Estimate>, Error> {
        if let Some(&(_, known)) = self.nodes.iter().find(|(place, _)| *place == t) {
            return Ok(known);
        }
        let steps = Vec::from_iter(self.direction.iter().map(|&(name, unit)| (name, unit * t)));
        let system = self.branch.system.shifted(&steps);
        let node =
            attempted(system.and_then(|system| system.solve(&mut self.branch.start.clone())))?;
        let found = node.map(|node| (rise(&self.branch.centre, &node), node.error));
        self.nodes.push((t, found));
        Ok(found)
    }
}

/// A number near `step` with half the bits, so that its multiples are exact.
pub(super) fn short(step: f64) -> f64 {
    f64::from_bits(step.to_bits() >> 32 << 32)
}
