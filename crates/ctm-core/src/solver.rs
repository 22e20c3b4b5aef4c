//! The driver: find a start, climb to the tolerance, evaluate κ and check its branch.

use crate::context::Context;
use crate::eigen_step::eigen_step;
use crate::kappa::{Evaluation, evaluate};
use crate::ladder::{Ladder, cut};
use crate::observables::observe;
use crate::path::{Path, Waypoint};
use crate::rung::Rung;
use crate::scalar::Scalar;
use crate::truncation::Cut;
use crate::{BondDim, Boundary, Convergence, Error, Method, Options, Solution, Weights, phases};
use yanglee_dd::{Cdd, Complex64, Dd};

/// Solves points one after another, each started from the ones before. Clone it to branch a path.
#[derive(Clone, Debug)]
pub struct Solver {
    options: Options,
    path: Path,
    /// The boundary that `path` was solved with.
    boundary: Boundary,
}

impl Solver {
    /// A solver with no history: its first point starts cold.
    pub fn new(options: Options) -> Self {
        Self { boundary: options.boundary, options, path: Path::default() }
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

    fn solve_on_path(&mut self, at: Option<f64>, weights: &Weights) -> Result<Solution, Error> {
        self.options.check(weights)?;
        if self.boundary != self.options.boundary {
            *self = Self::new(self.options.clone());
        }
        let threads = self.options.threads;
        // A free boundary keeps the symmetry of the weights.
        let folded = weights.folded.as_deref().filter(|_| self.options.boundary == Boundary::Free);
        let network = &folded.unwrap_or(weights).network;
        let path = self.path.toward(network, at);
        let real_start = path.neighbour(network).is_none_or(|last| last.environment.is_real());
        let solve = || match network.is_real() && real_start {
            true => self.solve_in::<f64>(path, at, weights, folded),
            false => self.solve_in::<Complex64>(path, at, weights, folded),
        };
        if threads == 1 {
            return solve();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| {
            Error::InvalidOptions(format!("cannot start {threads} threads: {error}"))
        })?
        .install(solve)
    }

    fn solve_in<T: Scalar>(
        &mut self,
        mut path: Path,
        at: Option<f64>,
        weights: &Weights,
        folded: Option<&Weights>,
    ) -> Result<Solution, Error> {
        let context = Context::new(folded.unwrap_or(weights), &self.options);
        // A warm start keeps its phase, so the best boundary has to be found first.
        let scout = match self.options.boundary {
            Boundary::Best => Some(phases::select::<T>(&context)?),
            _ => None,
        };
        let warm = match &scout {
            Some(scout) if scout.done => None,
            _ => self.solve_warm::<T>(&context, &path, at)?,
        };
        let warm =
            warm.filter(|found| scout.as_ref().is_none_or(|s| found.agrees(&context, &s.rung)));
        let Found { rung, value, lower } = match warm {
            Some(found) => found,
            None => {
                let ladder = scout.map_or_else(|| phases::select(&context), Ok)?;
                Found::new(&context, ladder.finish(&context)?)
            }
        };

        let (error, bond_dim) = (rung.error() + value.rounding, rung.environment.bond_dim());
        let residual = rung.progress.residual();
        if !(error.is_finite() && value.free_energy.is_finite()) {
            return Err(Error::NotConverged { steps: context.steps(), bond_dim, residual });
        }
        let tolerance = self.options.tolerance;
        if error > tolerance && matches!(self.options.bond_dim, BondDim::Auto { .. }) {
            return Err(Error::ToleranceNotReached { tolerance, error, bond_dim });
        }
        let free_energy = check_branch(weights, value.free_energy, error)?;
        // The slowest correlations are odd under the flip, so they need the whole network.
        let whole = Context::new(weights, &self.options);
        let observables = match (self.options.observables, folded) {
            (false, _) => None,
            (true, None) => Some(observe(&whole, &rung)?),
            (true, Some(_)) => {
                let environment = rung.environment.unfolded();
                Some(observe(&whole, &Rung { environment, ..rung })?)
            }
        };
        let convergence = Convergence {
            bond_dim,
            steps: context.steps() + whole.steps(),
            residual,
            truncation_error: rung.truncation_error(),
            iteration_error: rung.progress.iteration_error(),
        };
        let waypoint = Waypoint::new(&context, at, &rung);
        match lower {
            Some(lower) => path.push_outgrown(lower, waypoint),
            None => path.push(waypoint, rung.same_basis),
        }
        self.path = path;
        Ok(Solution { free_energy, error, observables, convergence })
    }

    /// The solution from a start on the path, or `None` if there is no start or it fails.
    fn solve_warm<T: Scalar>(
        &self,
        context: &Context,
        path: &Path,
        at: Option<f64>,
    ) -> Result<Option<Found<T>>, Error> {
        let Some(last) = path.neighbour(context.network) else { return Ok(None) };
        let start = path.extrapolate::<T>(context.network, at);
        let (n, tolerance) = (start.bond_dim(), self.options.tolerance);
        let fixed = matches!(self.options.bond_dim, BondDim::Fixed(_));
        let oversized = !fixed && n > 8 && last.discarded < 1e-6 * tolerance;
        let shrink = oversized || n > self.options.bond_dim.limit();
        let start = match shrink {
            true if fixed => eigen_step(context, &start, cut(context, n)),
            true => {
                eigen_step(context, &start, Cut { negligible: 1e-4 * tolerance, ..cut(context, n) })
            }
            false => Some(start),
        };
        let Some(start) = start else { return Ok(None) };
        let mut ladder = Ladder::warm(start, last.length);
        ladder.rung.same_basis = self.options.method == Method::Fast && !shrink;
        let first = ladder.advance(context);
        let keep_lower = !ladder.done && ladder.rung.same_basis && ladder.rung.is_settled();
        let lower = keep_lower.then(|| Waypoint::new(context, at, &ladder.rung));
        match first.and_then(|()| ladder.finish(context)) {
            Ok(rung) => Ok(Some(Found { lower, ..Found::new(context, rung) })),
            Err(Error::NotConverged { .. } | Error::BrokenTranslation)
                if !context.out_of_steps() =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }
}

struct Found<T> {
    rung: Rung<T>,
    value: Evaluation,
    /// The rung in the basis of the path, if the answer grew out of it.
    lower: Option<Waypoint>,
}

impl<T: Scalar> Found<T> {
    fn new(context: &Context, rung: Rung<T>) -> Self {
        Self { value: evaluate(context, &rung.environment), rung, lower: None }
    }

    /// Whether |κ| is as large as that of a rough solution, within the errors.
    fn agrees(&self, context: &Context, rough: &Rung<T>) -> bool {
        let gap = self.value.free_energy - evaluate(context, &rough.environment).free_energy;
        !rough.is_settled() || gap.re.to_f64() <= rough.error() + self.rung.error()
    }
}

/// A real partition function has a real κ, or two conjugate ones that tie.
fn check_branch(weights: &Weights, free_energy: Cdd, error: f64) -> Result<Cdd, Error> {
    if !weights.real_partition_function {
        return Ok(free_energy);
    }
    let on_axis = (free_energy.im / Dd::PI).round() * Dd::PI;
    let phase = (on_axis - free_energy.im).to_f64();
    if phase.abs() > 2.0 * error {
        return Err(Error::OnCut { phase });
    }
    Ok(Cdd::new(free_energy.re, if on_axis.to_f64() == 0.0 { Dd::ZERO } else { -Dd::PI }))
}
