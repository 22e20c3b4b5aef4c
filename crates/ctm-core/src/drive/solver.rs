//! One point from start to end: a warm start, the race, the check of the branch, the observables.

use super::growth::Growth;
use super::history::{History, Waypoint};
use super::observables::{may_be_past_zeros, observe};
use super::phase::{Candidate, Race, distance, own_network};
use crate::linalg::Scalar;
use crate::memory::{on_threads, with_lease};
use crate::model::{Cell, Shape};
use crate::state::Context;
use crate::tuning::phase::{PHASE_NOISE, SAME_SUBLATTICE};
use crate::{BondDim, Boundary, Convergence, Error, Options, PhaseCheck, Solution, Weights};
use std::sync::atomic::AtomicUsize;
use yanglee_dd::{Cdd, Complex64, Dd};

/// Solves points one after another, each started from the ones before. Clone it to branch a path.
#[derive(Clone, Debug)]
pub struct Solver {
    options: Options,
    history: History,
    /// The boundary that `history` was solved with.
    boundary: Boundary,
    /// The one start from which the state in `history` grew.
    origin: Boundary,
    last_estimate: Option<Solution>,
}

impl Solver {
    /// A solver with no history: its first point starts cold.
    pub fn new(options: Options) -> Self {
        Self {
            boundary: options.boundary,
            origin: options.boundary,
            options,
            history: History::default(),
            last_estimate: None,
        }
    }

    /// The options, which may change between points.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Solves one point, started from the last ones. A failure leaves the history as it was.
    pub fn solve(&mut self, weights: &Weights) -> Result<Solution, Error> {
        self.solve_on_path(None, weights)
    }

    /// As [`Solver::solve`], on a path along which the solution is smooth in `coordinate`, such
    /// as ln|z − Z₀| on a ray toward an edge. The start is extrapolated in that coordinate.
    pub fn solve_at(&mut self, coordinate: f64, weights: &Weights) -> Result<Solution, Error> {
        self.solve_on_path(Some(coordinate), weights)
    }

    /// A solver that continues the state of the last solution, also where that is metastable. Its
    /// boundary is the start that led to the state, so no other competes.
    pub fn continuation(&self) -> Self {
        let options = Options { boundary: self.origin, ..self.options.clone() };
        Self { history: self.history.clone(), ..Self::new(options) }
    }

    /// After a failure: the best fixed point that was found on the way, if any. It is no result,
    /// since it may lack the digits, or be of the wrong phase or branch.
    pub fn last_estimate(&self) -> Option<&Solution> {
        self.last_estimate.as_ref()
    }

    fn solve_on_path(&mut self, at: Option<f64>, weights: &Weights) -> Result<Solution, Error> {
        self.last_estimate = None;
        let own = own_network(weights, self.options.boundary)?;
        self.options.check(weights)?;
        if self.boundary != self.options.boundary {
            *self = Self::new(self.options.clone());
        }
        // The last state may have had a larger cell.
        let network = match self.history.last().map(|last| last.network.shape) {
            Some(Shape::Cell(cell))
                if own.shape != Shape::Cell(cell) && self.boundary.is_search() =>
            {
                weights.network(cell).unwrap_or(own)
            }
            _ => own,
        };
        let history = self.history.toward(&network, at);
        let real_start = history.neighbour(&network).is_none_or(|last| last.environment.is_real());
        let solve = match weights.is_real() && real_start {
            true => Self::solve_in::<f64>,
            false => Self::solve_in::<Complex64>,
        };
        on_threads(self.options.clone(), |options, team| {
            with_lease(options, |lease| {
                let steps = AtomicUsize::new(0);
                let context = Context::new(weights, network.clone(), options, &steps, lease, team);
                solve(self, context, history.clone(), at)
            })
        })
    }

    fn solve_in<T: Scalar>(
        &mut self,
        context: Context,
        mut history: History,
        at: Option<f64>,
    ) -> Result<Solution, Error> {
        self.last_estimate = None;
        if let BondDim::Fixed(n) = self.options.bond_dim {
            context.reserve::<T>(n)?;
        }
        if let Some(last) = history.neighbour(&context.network) {
            context.reserve::<T>(last.environment.bond_dim())?;
        }
        let warm = history.neighbour(&context.network).and_then(|last| {
            let start = history.extrapolate::<T>(&context.network, at);
            let growth = Growth::warm(&context, start, last.length, last.discarded)?;
            Some(Candidate::new(context.clone(), growth, "the warm start".into(), None))
        });
        let mut race = Race::new(context, warm)?;
        let outcome = race.run().and_then(|index| {
            let winner = &race.candidates[index];
            Ok((winner, finish(winner, race.check)?))
        });
        let (Candidate { context, growth, origin, .. }, solution) = outcome.inspect_err(|_| {
            let found =
                race.candidates.iter().filter_map(|found| describe(found, PhaseCheck::Unchecked));
            let worst_case = |found: &Solution| found.free_energy.re.to_f64() + found.error;
            self.last_estimate = found.min_by(|x, y| worst_case(x).total_cmp(&worst_case(y)));
        })?;
        let waypoint = Waypoint::new(context, at, &growth.stage);
        match &growth.outgrown {
            Some(lower) => history.push_outgrown(Waypoint::new(context, at, lower), waypoint),
            None => history.push(waypoint, growth.stage.same_basis),
        }
        (self.history, self.origin) = (history, origin.unwrap_or(self.origin));
        Ok(solution)
    }
}

/// The winner's solution, checked and with its observables.
fn finish<T: Scalar>(winner: &Candidate<T>, check: PhaseCheck) -> Result<Solution, Error> {
    let (context, stage) = (&winner.context, &winner.growth.stage);
    let mut solution =
        describe(winner, check).ok_or_else(|| winner.growth.not_converged(context))?;
    if context.weights.real_partition_function {
        make_real(&mut solution, winner.cell().sites() * context.weights.spins_per_site())?;
    }
    let (tolerance, error) = (context.options.tolerance, solution.error);
    if error > tolerance && matches!(context.options.bond_dim, BondDim::Auto { .. }) {
        // The growth of N has met the tolerance in all else.
        return Err(Error::BelowRounding { tolerance, error });
    }
    let suspect = may_be_past_zeros(context, stage)?;
    if context.options.observables || suspect {
        let sublattices = sublattices(winner).1;
        // The observables have steps of their own.
        let last_step = context.steps().saturating_add(context.options.max_steps);
        let mut context = context.clone();
        context.last_step = last_step;
        let observables = context.among_threads(stage.environment.bond_dim(), || {
            observe(&context, stage, &sublattices)
        })?;
        if suspect && observables.correlation_length_error > observables.correlation_length {
            return Err(Error::Gapless { bond_dim: stage.environment.bond_dim() });
        }
        solution.observables = context.options.observables.then_some(observables);
        solution.convergence.steps = context.steps();
    }
    Ok(solution)
}

fn describe<T: Scalar>(found: &Candidate<T>, phase_check: PhaseCheck) -> Option<Solution> {
    let (estimate, stage, (cell, sublattices)) =
        (found.estimate.as_ref()?, &found.growth.stage, sublattices(found));
    Some(Solution {
        free_energy: estimate.value.free_energy,
        error: estimate.error,
        cell,
        sublattices: sublattices.len(),
        phase_check,
        observables: None,
        convergence: Convergence {
            bond_dim: stage.environment.bond_dim(),
            steps: found.context.steps(),
            residual: stage.progress.residual(),
            truncation_error: stage.defects.truncation_error(),
            iteration_error: stage.progress.iteration_error(),
        },
    })
}

/// The period of a state, and for each of its sublattices a spin of the cell that was iterated.
fn sublattices<T: Scalar>(found: &Candidate<T>) -> (Cell, Vec<usize>) {
    let (weights, cell) = (found.context.weights, found.cell());
    // With complex weights Im f is known only for the whole cell, so all its sites count.
    let period = if weights.is_positive() { found.period(SAME_SUBLATTICE) } else { cell };
    let spins = weights.spins_per_site();
    let site = |site| (0..spins).map(move |k| spins * period.site_in(site, cell) + k);
    let mut sublattices: Vec<usize> = (0..period.sites()).flat_map(site).collect();
    if let (Cell::UNIFORM, 2, Some(estimate)) = (period, spins, &found.estimate) {
        let (a, b) = estimate.value.probabilities.split_at(1);
        sublattices.truncate(if distance(a, b) < SAME_SUBLATTICE { 1 } else { 2 });
    }
    (period, sublattices)
}

/// A real partition function has a real κ for a whole cell of `spins`, or two conjugate ones that
/// tie.
fn make_real(solution: &mut Solution, spins: usize) -> Result<(), Error> {
    let (unit, Cdd { re, im }) = (Dd::PI / spins as f64, solution.free_energy);
    let multiple = (im / unit).round();
    let phase = (multiple * unit - im).to_f64();
    if phase.abs() > (2.0 * solution.error).max(PHASE_NOISE) {
        return Err(Error::OnCut { phase });
    }
    let on_axis = if multiple.to_f64() == spins as f64 { -Dd::PI } else { multiple * unit + 0.0 };
    solution.free_energy = Cdd::new(re, on_axis);
    Ok(())
}
