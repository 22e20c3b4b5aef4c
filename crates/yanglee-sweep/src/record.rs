//! The result at one point.

use crate::Quantities;
use lattice_model::Point;
use serde::{Deserialize, Serialize};
use yanglee_dd::Cdd;

/// What became of one point of a sweep.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// The point's place in the plan, from 0.
    pub index: usize,
    /// z, or the values of the varied parameters in the order of the plan.
    pub at: Vec<Cdd>,
    /// The result, or the reason why there is none.
    pub outcome: Result<Value, String>,
}

impl Record {
    /// Why the point has no result, or lacks the masses that the plan asks for.
    pub fn failure(&self) -> Option<&str> {
        match &self.outcome {
            Ok(value) => value.quantities.masses_failure.as_deref(),
            Err(reason) => Some(reason),
        }
    }

    /// It failed for want of memory, which the next run may have. Older releases panicked then.
    pub(crate) fn lacked_memory(&self) -> bool {
        let signs = ["not enough memory", "the solver panicked"];
        self.outcome.as_ref().is_err_and(|reason| signs.iter().any(|sign| reason.contains(sign)))
    }
}

/// The numbers at one point. Every number is finite, and every error is absolute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Value {
    /// Φ(z), or the free energy per spin in a sweep of parameters.
    pub value: Cdd,
    /// The error of `value`.
    pub error: f64,
    /// The final N.
    pub bond_dim: usize,
    /// Renormalisation steps.
    pub iterations: usize,
    /// The magnetization and its error, in a sweep of parameters.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub magnetization: Option<(Cdd, f64)>,
    /// The correlation length and its error, in a sweep of parameters, where both are finite.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correlation_length: Option<(f64, f64)>,
    /// The number of sublattices, in a sweep of parameters. Older stores lack it, and all below.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sublattices: Option<usize>,
    /// The cell with which the state repeats, such as `2x1+1`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cell: Option<String>,
    /// For each sublattice the probability of each spin value, and the error of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sublattice_probabilities: Option<(Vec<Vec<Cdd>>, f64)>,
    /// What the choice of the state was checked against.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub phase_check: Option<String>,
    /// The derivatives, thermodynamics, correlator and masses that the plan asks for.
    #[serde(default, skip_serializing_if = "Quantities::is_empty")]
    pub quantities: Quantities,
}

fn is_error(error: f64) -> bool {
    error.is_finite() && error >= 0.0
}

fn are_finite((values, error): &(Vec<Vec<Cdd>>, f64)) -> bool {
    values.iter().flatten().all(|value| value.is_finite()) && is_error(*error)
}

impl Value {
    pub(crate) fn of_point(point: Point, quantities: Quantities) -> Self {
        let magnetization = point.magnetization.zip(point.magnetization_error);
        let length = point.correlation_length.zip(point.correlation_length_error);
        let probabilities = point.sublattice_probabilities.zip(point.probability_error);
        Self {
            value: point.free_energy,
            error: point.error,
            bond_dim: point.bond_dim,
            iterations: point.iterations,
            magnetization: magnetization
                .filter(|(mean, error)| mean.is_finite() && is_error(*error)),
            correlation_length: length
                .filter(|(length, error)| length.is_finite() && is_error(*error)),
            sublattices: Some(point.sublattices),
            cell: Some(point.cell.to_string()),
            sublattice_probabilities: probabilities.filter(are_finite),
            phase_check: Some(point.phase_check.to_string()),
            quantities,
        }
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.value.is_finite()
            && is_error(self.error)
            && self.sublattice_probabilities.as_ref().is_none_or(are_finite)
            && self.quantities.named().all(|(_, (x, error))| x.is_finite() && is_error(error))
            && self.magnetization.is_none_or(|(mean, error)| mean.is_finite() && is_error(error))
            && self.correlation_length.is_none_or(|(xi, error)| xi.is_finite() && is_error(error))
    }
}

/// Computes points one after another, each perhaps started from the ones before.
pub(crate) type Evaluator<'a> = Box<dyn FnMut(usize, &[Cdd]) -> Result<Value, String> + 'a>;
