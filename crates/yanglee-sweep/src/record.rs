//! The result at one point.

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
}

impl Value {
    pub(crate) fn is_finite(&self) -> bool {
        let is_error = |error: f64| error.is_finite() && error >= 0.0;
        self.value.is_finite()
            && is_error(self.error)
            && self.magnetization.is_none_or(|(mean, error)| mean.is_finite() && is_error(error))
            && self.correlation_length.is_none_or(|(xi, error)| xi.is_finite() && is_error(error))
    }
}

/// Computes points one after another, each perhaps started from the ones before.
pub(crate) type Evaluator<'a> = Box<dyn FnMut(usize, &[Cdd]) -> Result<Value, String> + 'a>;
