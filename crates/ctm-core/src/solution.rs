//! What the solver returns.

use crate::Cell;
use std::fmt;
use yanglee_dd::{Cdd, Complex64};

/// The solution at one point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// −ln κ per spin. The imaginary part is defined modulo 2π over the number of spins in `cell`.
    pub free_energy: Cdd,
    /// An estimate of the absolute error of the free energy, meant to cover the true one.
    pub error: f64,
    /// The period of the state.
    pub cell: Cell,
    /// The number of sublattices: 1 for a uniform state. On the honeycomb lattice each site of the
    /// cell has two, A and B, unless all spins are alike.
    pub sublattices: usize,
    /// What shows that this state is the dominant one.
    pub phase_check: PhaseCheck,
    /// Present if [`Options::observables`](crate::Options::observables) is set.
    pub observables: Option<Observables>,
    /// How the solution was reached.
    pub convergence: Convergence,
}

/// What the phase of a solution was checked against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PhaseCheck {
    /// By this theorem one of a few starts reaches the dominant state, and it is the best of those.
    Theorem(&'static str),
    /// It is the best state found, and exact cylinders show none better.
    Cylinder {
        /// The widest of them, in sites.
        width: usize,
    },
    /// The caller's boundary chose the state, which may be metastable.
    Boundary,
    /// It is the best state found, but no cylinder was affordable.
    Unchecked,
}

impl fmt::Display for PhaseCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Theorem(theorem) => f.write_str(theorem),
            Self::Cylinder { width } => write!(f, "cylinders up to width {width}"),
            Self::Boundary => f.write_str("unchecked: chosen by the boundary"),
            Self::Unchecked => f.write_str("unchecked: no cylinder is affordable"),
        }
    }
}

/// Quantities beside the free energy. They are not variational, so they have fewer digits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Observables {
    /// The probability of each spin value at one site, as a mean over the cell; complex for
    /// complex weights.
    pub spin_probabilities: Vec<Complex64>,
    /// The same on each sublattice, in the order of the sites of [`Solution::cell`].
    pub sublattice_probabilities: Vec<Vec<Complex64>>,
    /// The error of each probability.
    pub probability_error: f64,
    /// The correlation length along the lattice axis of slowest decay, in bond lengths, extrapolated in N.
    /// If masses are asked for and the first is that decay, it is 1/Re M₁.
    pub correlation_length: f64,
    /// Its error.
    pub correlation_length_error: f64,
    /// The lightest particles, at most [`Options::masses`](crate::Options::masses), by rising real
    /// part. A multiplet is listed once, and no level of a continuum is listed, so there may be
    /// none. `None` if they were not asked for.
    pub masses: Option<Vec<Mass>>,
    /// For two spins 0, 1, … [`Options::correlator`](crate::Options::correlator) sites apart along x:
    /// p(a, b) − p(a) p(b) in rows by a, as a mean over the cell, and the error of each entry. On
    /// the honeycomb lattice both are A spins, and in a vertex model both are bonds along y.
    pub pairs: Option<Vec<(Vec<Complex64>, f64)>>,
    /// For each of [`Options::neighbours`](crate::Options::neighbours), its f less ours to first
    /// order in the change of the weights, and the error of that. `None` if it has less symmetry
    /// or other weights that vanish.
    pub rises: Vec<Option<(Cdd, f64)>>,
}

/// An isolated level of the row transfer matrix at zero momentum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mass {
    /// −ln(λ/λ₀) per bond length, normal to the rows. The logarithm is the principal one.
    pub value: Complex64,
    /// An estimate of its absolute error, meant to cover the true one.
    pub error: f64,
    /// The part of the error that a larger N would remove.
    pub truncation_error: f64,
}

impl Observables {
    /// Σ `values[a]`·p(a) and its error. With the values ±1 it is the magnetization.
    pub fn mean(&self, values: &[f64]) -> (Complex64, f64) {
        let mean = self.spin_probabilities.iter().zip(values).map(|(p, value)| p * value).sum();
        (mean, self.probability_error * values.iter().map(|value| value.abs()).sum::<f64>())
    }

    /// The values of the masses and their errors, as two lists.
    pub fn mass_lists(&self) -> Option<(Vec<Cdd>, Vec<f64>)> {
        Some(self.masses.as_ref()?.iter().map(|mass| (Cdd::from(mass.value), mass.error)).unzip())
    }

    /// The connected correlator of these `values` by distance, with its errors, if it was asked for.
    pub fn correlator(&self, values: &[f64]) -> Option<Vec<(Complex64, f64)>> {
        let products = || values.iter().flat_map(|a| values.iter().map(move |b| a * b));
        let at = |(table, error): &(Vec<Complex64>, f64)| {
            let sum = table.iter().zip(products()).map(|(p, product)| p * product).sum();
            (sum, error * products().map(f64::abs).sum::<f64>())
        };
        Some(self.pairs.as_ref()?.iter().map(at).collect())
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
