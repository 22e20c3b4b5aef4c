//! What to compute, and how.

use crate::{Error, Weights};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// The largest N accepted.
pub const MAX_BOND_DIM: usize = 1024;
/// The smallest tolerance accepted: below it double-double rounding dominates.
pub const MIN_TOLERANCE: f64 = 1e-28;
const MAX_THREADS: usize = 4096;

/// How N, the size of the corner matrix per spin value, is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BondDim {
    /// Grow N until the tolerance is met, and fail if `max` does not suffice.
    Auto {
        /// The largest N to try.
        max: usize,
    },
    /// Grow N until the tolerance is met or N reaches this value, and report the error reached.
    UpTo(usize),
    /// Use this N, and report the error it gives. The tolerance bounds the iteration error only.
    Fixed(usize),
}

/// The renormalisation step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Matrix products only, with an accelerated fixed point.
    Fast,
    /// The reference: diagonalise the enlarged corner at each step.
    Plain,
}

/// The spins at infinity, which select the state in an ordered phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Boundary {
    /// The pure state of lowest free energy; among equals, that of the first spin value.
    Best,
    /// All spin values alike. For points known to lie in a disordered phase.
    Free,
    /// The boundary is fixed to this spin value.
    Spin(usize),
}

/// Options of a [`Solver`](crate::Solver). Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The absolute error wanted in the free energy.
    pub tolerance: f64,
    /// How N is chosen.
    pub bond_dim: BondDim,
    /// The renormalisation step.
    pub method: Method,
    /// The spins at infinity, for a cold start. A warm start continues the state it has.
    pub boundary: Boundary,
    /// The most steps for one point.
    pub max_steps: usize,
    /// Also compute [`Observables`](crate::Observables), which costs more steps.
    pub observables: bool,
    /// Threads for one point. They help from N ≈ 64 on.
    pub threads: usize,
    /// Set this flag, from any thread, to stop with [`Error::Cancelled`](crate::Error::Cancelled).
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: 1e-14,
            bond_dim: BondDim::Auto { max: 256 },
            method: Method::Fast,
            boundary: Boundary::Best,
            max_steps: 50_000,
            observables: false,
            threads: 1,
            cancel: None,
        }
    }
}

impl BondDim {
    pub(crate) fn limit(self) -> usize {
        let (Self::Auto { max: limit } | Self::UpTo(limit) | Self::Fixed(limit)) = self;
        limit
    }
}

impl Options {
    pub(crate) fn check(&self, weights: &Weights) -> Result<(), Error> {
        let (limit, spins, tolerance) = (self.bond_dim.limit(), weights.spins(), self.tolerance);
        let affordable = weights.network.affordable_bond_dim();
        let complaint = if !(MIN_TOLERANCE..f64::INFINITY).contains(&tolerance) {
            format!(
                "the tolerance must be finite and at least {MIN_TOLERANCE:e}, not {tolerance:e}"
            )
        } else if !(1..=MAX_BOND_DIM).contains(&limit) {
            format!("the bond dimension N must be from 1 to {MAX_BOND_DIM}, not {limit}")
        } else if self.bond_dim == BondDim::Fixed(limit) && limit > affordable {
            format!("with {spins} spin values the bond dimension N is at most {affordable}")
        } else if matches!(self.boundary, Boundary::Spin(spin) if spin >= spins) {
            format!("the boundary must be one of the {spins} spin values, counted from 0")
        } else if !(1..=MAX_THREADS).contains(&self.threads) {
            format!("the number of threads must be from 1 to {MAX_THREADS}, not {}", self.threads)
        } else {
            return Ok(());
        };
        Err(Error::InvalidOptions(complaint))
    }

    /// The defaults, with this absolute error wanted in the free energy.
    pub fn with_tolerance(tolerance: f64) -> Self {
        Self { tolerance, ..Self::default() }
    }
}
