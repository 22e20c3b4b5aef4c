//! What the solver returns.

use yanglee_dd::{Cdd, Complex64};

/// The solution at one point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// −ln κ per spin. The imaginary part is defined modulo 2π.
    pub free_energy: Cdd,
    /// A bound on the absolute error of the free energy.
    pub error: f64,
    /// Present if [`Options::observables`](crate::Options::observables) is set.
    pub observables: Option<Observables>,
    /// How the solution was reached.
    pub convergence: Convergence,
}

/// Quantities beside the free energy. They are not variational, so they have fewer digits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Observables {
    /// The probability of each spin value at one site; complex for complex weights.
    pub spin_probabilities: Vec<Complex64>,
    /// A bound on the absolute error of each probability.
    pub probability_error: f64,
    /// The correlation length along a lattice axis, in bond lengths, extrapolated in N.
    pub correlation_length: f64,
    /// A bound on its absolute error.
    pub correlation_length_error: f64,
}

impl Observables {
    /// Σ `values[a]`·p(a) and a bound on its error. With the values ±1 it is the magnetization.
    pub fn mean(&self, values: &[f64]) -> (Complex64, f64) {
        let mean = self.spin_probabilities.iter().zip(values).map(|(p, value)| p * value).sum();
        (mean, self.probability_error * values.iter().map(|value| value.abs()).sum::<f64>())
    }
}

/// The record of one solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Convergence {
    /// The final N: the largest corner matrix of any spin value.
    pub bond_dim: usize,
    /// Renormalisation steps, at all N together.
    pub steps: usize,
    /// The last change of the environment in one step.
    pub residual: f64,
    /// The part of the error that a larger N would remove.
    pub truncation_error: f64,
    /// The part of the error that more steps would remove.
    pub iteration_error: f64,
}
