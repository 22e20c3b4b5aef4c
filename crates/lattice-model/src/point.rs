//! Solving a model at one point.

use crate::{Error, Model};
use ctm_core::{Cdd, Cell, Complex64, Options, PhaseCheck, Solution, Solver};
use serde::{Serialize, Serializer};
use std::fmt::Display;

/// Weights lost to underflow cannot matter unless ln κ is this far below its bound.
const MAX_FRUSTRATION: f64 = 30.0;

/// A model's solution. The optional fields are present if [`Options::observables`] is set.
///
/// Each error is absolute, and is an estimate meant to cover the truth.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// −ln κ per site. The imaginary part is defined modulo 2π over the sites in the state's cell.
    pub free_energy: Cdd,
    /// The error of the free energy.
    pub error: f64,
    /// The mean over the cell of the model's `magnetization` formula, by default of the spin itself.
    pub magnetization: Option<Cdd>,
    /// Its error.
    pub magnetization_error: Option<f64>,
    /// The probability of each spin value, in the order of [`Model::spins`], as a mean over the cell.
    pub spin_probabilities: Option<Vec<Cdd>>,
    /// The error of each, and of those on the sublattices.
    pub probability_error: Option<f64>,
    /// The number of sublattices of the state: 1 if it is uniform.
    pub sublattices: usize,
    /// The cell with which the state repeats.
    #[serde(serialize_with = "as_text")]
    pub cell: Cell,
    /// For each sublattice, the probability of each spin value.
    pub sublattice_probabilities: Option<Vec<Vec<Cdd>>>,
    /// What the choice of this state over its rivals was checked against.
    #[serde(serialize_with = "as_text")]
    pub phase_check: PhaseCheck,
    /// The correlation length along a lattice axis, in bond lengths.
    pub correlation_length: Option<f64>,
    /// Its error.
    pub correlation_length_error: Option<f64>,
    /// The connected correlator of the magnetization by distance, if it was asked for: see
    /// [`ctm_core::Observables::pairs`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correlator: Option<Vec<Cdd>>,
    /// The error at each distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correlator_error: Option<Vec<f64>>,
    /// The lightest particles, if they were asked for: see [`ctm_core::Observables::masses`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masses: Option<Vec<Cdd>>,
    /// The error of each.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masses_error: Option<Vec<f64>>,
    /// The final N.
    pub bond_dim: usize,
    /// Renormalisation steps in all.
    pub iterations: usize,
}

fn as_text<S: Serializer>(value: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

impl Point {
    /// The solution of any weights, whose spin values add `magnetizations` to the magnetization.
    pub fn new(solution: &Solution, magnetizations: &[f64]) -> Self {
        let observables = solution.observables.as_ref();
        let magnetization = observables.map(|found| found.mean(magnetizations));
        let (masses, masses_error) = observables.and_then(|found| found.mass_lists()).unzip();
        let correlator = observables.and_then(|found| found.correlator(magnetizations));
        let (correlator, correlator_error) = correlator
            .map(|all| all.into_iter().map(|(x, error)| (Cdd::from(x), error)).unzip())
            .unzip();
        let wide = |values: &Vec<Complex64>| values.iter().map(|&p| p.into()).collect();
        Self {
            free_energy: solution.free_energy,
            error: solution.error,
            magnetization: magnetization.map(|(mean, _)| mean.into()),
            magnetization_error: magnetization.map(|(_, error)| error),
            spin_probabilities: observables.map(|found| wide(&found.spin_probabilities)),
            probability_error: observables.map(|found| found.probability_error),
            sublattices: solution.sublattices,
            cell: solution.cell,
            sublattice_probabilities: observables
                .map(|found| found.sublattice_probabilities.iter().map(wide).collect()),
            phase_check: solution.phase_check,
            correlation_length: observables.map(|found| found.correlation_length),
            correlation_length_error: observables.map(|found| found.correlation_length_error),
            correlator,
            correlator_error,
            masses,
            masses_error,
            bond_dim: solution.convergence.bond_dim,
            iterations: solution.convergence.steps,
        }
    }
}

impl Model {
    /// Solves the model from a cold start, with its observables.
    pub fn point(&self, mut options: Options) -> Result<Point, Error> {
        options.observables = true;
        self.solve(&mut Solver::new(options))
    }

    /// Solves the model with the solver's options, started from the solver's last points.
    pub fn solve(&self, solver: &mut Solver) -> Result<Point, Error> {
        let scaled = self.scaled_weights()?;
        let solution = solver.solve(&scaled.weights)?;
        let frustration = (solution.free_energy.re + scaled.ln_bound).to_f64();
        if scaled.underflow && frustration > MAX_FRUSTRATION {
            let reason = "the weights that matter differ by more than the range of the numbers";
            return Err(Error::InvalidWeights(reason.into()));
        }
        Ok(Point::new(&solution, self.magnetizations()))
    }
}
