//! The factors by which the error bars exceed their laws. `cargo xtask calibrate` derives them.

use crate::{Cell, Solution, Weights};

/// A part of an error bar that has a factor of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Margin {
    /// The truncation error per discarded weight, for a ferromagnet in the symmetric scheme.
    Ferromagnet,
    /// The same for other weights.
    Symmetric,
    /// The same in the general scheme, whose discarded weight is sampled more roughly.
    General,
    /// On the whole law of the iteration error.
    Iteration,
    /// On the whole law of the probabilities' error.
    Probabilities,
}

impl Margin {
    /// Each of them.
    pub const ALL: [Self; 5] =
        [Self::Ferromagnet, Self::Symmetric, Self::General, Self::Iteration, Self::Probabilities];

    /// Its name and its value.
    pub fn in_use(self) -> (&'static str, f64) {
        match self {
            Self::Ferromagnet => ("truncation, ferromagnets", 1.75),
            Self::Symmetric => ("truncation, other symmetric weights", 4.0),
            Self::General => ("truncation, general scheme", 12.0),
            Self::Iteration => ("iteration", 1.0),
            Self::Probabilities => ("probabilities", 1.0),
        }
    }

    /// That of the largest part of the error of f, unless that is rounding or imbalance.
    pub fn leading(weights: &Weights, found: &Solution) -> Option<Self> {
        let (truncation, iteration) =
            (found.convergence.truncation_error, found.convergence.iteration_error);
        let is_general = weights.symmetric.is_none() || found.cell != Cell::UNIFORM;
        let margin = match truncation > iteration {
            true => Self::of_truncation(weights, is_general),
            false => Self::Iteration,
        };
        (truncation.max(iteration) > found.error - truncation - iteration).then_some(margin)
    }

    pub(crate) fn of_truncation(weights: &Weights, is_general: bool) -> Self {
        match (is_general, weights.is_ferromagnet()) {
            (true, _) => Self::General,
            (false, true) => Self::Ferromagnet,
            (false, false) => Self::Symmetric,
        }
    }
}
