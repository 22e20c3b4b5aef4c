//! Why no edge was returned.

use yanglee_dd::Complex64;

/// An error of the search.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ends of the path, the temperature or an option is out of range.
    #[error("{0}")]
    InvalidInput(String),
    /// The family has no weights at a point.
    #[error("no weights at {at}: {reason}")]
    Weights {
        /// The parameter.
        at: Complex64,
        /// The family's own message.
        reason: String,
    },
    /// The path has no Yang-Lee edge.
    #[error("no Yang-Lee edge found: {0}")]
    NoEdge(String),
    /// The largest N does not give the digits asked for.
    #[error(
        "the edge has an error of {error:.1e}, and {tolerance:.1e} is out of reach: ask for fewer \
         digits (at least {} can be had)",
        (0.5 / .error).log10() as u32
    )]
    DigitsNotReached {
        /// The error asked for.
        tolerance: f64,
        /// The error reached.
        error: f64,
    },
    /// The solver failed at a point that the search needs.
    #[error("at {at}: {cause}")]
    Solver {
        /// The parameter.
        at: Complex64,
        /// The solver's error.
        cause: ctm_core::Error,
    },
    /// A point does not fit into the memory, which says nothing of the edge.
    #[error(transparent)]
    OutOfMemory(ctm_core::Error),
    /// [`Options::cancel`](crate::Options::cancel) was set.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// No other point or method would fare better.
    pub(crate) fn ends_search(&self) -> bool {
        matches!(self, Self::Cancelled | Self::OutOfMemory(_))
    }

    /// The input is at fault, as opposed to a computation that failed.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Solver { cause, .. } => cause.is_bad_input(),
            _ => matches!(self, Self::InvalidInput(_) | Self::Weights { .. }),
        }
    }
}
