//! Free energies along a path, as a function of a coordinate x in which the edge is at a real x₀
//! and the known side is x > x₀.

use crate::tuning::{GUIDE_TOLERANCE, MAX_STEPS};
use crate::{Error, Options, Progress, Work};
use ctm_core::{BondDim, MIN_TOLERANCE, Solver, Weights};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::Sample;

/// A family of weights in the coordinate x.
pub(crate) trait Chart: Sync {
    /// The user's parameter at x.
    fn parameter(&self, x: Cdd) -> Cdd;

    /// The weights at x, and an analytic term that makes the free energy easier to fit.
    fn weights(&self, x: Cdd) -> Result<(Weights, Cdd), Error>;

    /// The distance from the edge within which its expansion converges well, if it is known.
    fn reach(&self) -> Option<f64> {
        None
    }

    /// |d parameter/dx|
    fn stretch(&self, x: Dd) -> f64;
}

/// The accuracy of the free energies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub tolerance: f64,
    pub max_bond_dim: usize,
}

/// A solver on its way along a path. Clone it to branch.
#[derive(Clone)]
pub(crate) struct Probe {
    solver: Solver,
    /// Im f at the last point, which selects the branch at the next.
    phase: Option<Dd>,
}

/// A solved point.
#[derive(Clone, Copy)]
pub(crate) struct Solved {
    pub sample: Sample,
    pub bond_dim: usize,
    pub steps: usize,
}

impl Probe {
    pub fn new(options: &Options) -> Self {
        let mut solver = ctm_core::Options::default();
        (solver.boundary, solver.cancel) = (options.boundary, options.cancel.clone());
        solver.max_steps = MAX_STEPS;
        Self { solver: Solver::new(solver), phase: None }
    }

    /// Solves at x. With a `coordinate`, the start is extrapolated from the last points.
    pub fn solve(
        &mut self,
        chart: &dyn Chart,
        x: Cdd,
        coordinate: Option<f64>,
        effort: Effort,
    ) -> Result<Solved, Error> {
        let (weights, offset) = chart.weights(x)?;
        let solve = |solver: &mut Solver, tolerance: f64| {
            let options = solver.options_mut();
            options.tolerance = tolerance.max(MIN_TOLERANCE);
            options.bond_dim = BondDim::UpTo(effort.max_bond_dim);
            match coordinate {
                Some(coordinate) => solver.solve_at(coordinate, &weights),
                None => solver.solve(&weights),
            }
        };
        // The moves are long, and take many steps at any N. So they are made at a small one.
        let mut rough_steps = 0;
        let solution = solve(&mut self.solver, GUIDE_TOLERANCE).and_then(|rough| {
            if rough.error <= effort.tolerance {
                return Ok(rough);
            }
            rough_steps = rough.convergence.steps;
            solve(&mut self.solver.continuation(), effort.tolerance)
        });
        let solution = solution.map_err(|cause| match cause {
            ctm_core::Error::Cancelled => Error::Cancelled,
            ctm_core::Error::OutOfMemory { .. } => Error::OutOfMemory(cause),
            cause => Error::Solver { at: chart.parameter(x).to_c64(), cause },
        })?;
        // Im f is known modulo 2π over the spins in the state's cell, where a honeycomb has two.
        let period = Dd::PI / solution.sublattices as f64;
        let mut y = solution.free_energy + offset;
        y.im -= period * ((y.im - self.phase.unwrap_or_default()) / period).round();
        self.phase = Some(y.im);
        let sigma = solution.error + 64.0 * Dd::EPSILON * (1.0 + y.norm());
        let (bond_dim, steps) =
            (solution.convergence.bond_dim, rough_steps + solution.convergence.steps);
        Ok(Solved { sample: Sample { x, y, sigma }, bond_dim, steps })
    }
}

/// Counts the work and tells the caller.
pub(crate) struct Tally<'a> {
    pub progress: Progress,
    callback: &'a mut dyn FnMut(Progress),
}

impl<'a> Tally<'a> {
    pub fn new(callback: &'a mut dyn FnMut(Progress)) -> Self {
        Self { progress: Progress { work: Work::default(), error: f64::INFINITY }, callback }
    }

    pub fn count(&mut self, solved: Solved) -> Sample {
        let work = &mut self.progress.work;
        work.points += 1;
        work.iterations += solved.steps;
        work.bond_dim = work.bond_dim.max(solved.bond_dim);
        (self.callback)(self.progress);
        solved.sample
    }
}
