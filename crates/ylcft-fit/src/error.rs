//! Why a fit could not be made.

/// An error of a fit.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// One point cannot be used.
    #[error("point {} {fault}", index + 1)]
    BadPoint {
        /// Its position in the input, from 0.
        index: usize,
        /// What is wrong with it.
        fault: &'static str,
    },
    /// There are not enough distinct points.
    #[error("too few points: the fit needs at least {needed} distinct ones and has {found}")]
    TooFewPoints {
        /// Distinct points, among those in range.
        found: usize,
        /// The least number that can be fitted.
        needed: usize,
    },
    /// An option is out of its range.
    #[error("{0}")]
    InvalidOptions(String),
    /// The points do not have the form of a Yang-Lee singularity, or do not locate it.
    #[error("the points do not determine an edge singularity: {0}")]
    NoEdge(String),
    /// The cancel flag was set.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// The input is at fault, as opposed to a computation that failed.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::BadPoint { .. } | Self::TooFewPoints { .. } | Self::InvalidOptions(_))
    }

    pub(crate) fn check_point(index: usize, finite: bool, sigma: f64) -> Result<(), Self> {
        let fault = if !finite {
            "holds NaN or an infinite number"
        } else if !(sigma > 0.0 && sigma.is_finite()) {
            "has an error that is NaN, infinite, zero or negative"
        } else {
            return Ok(());
        };
        Err(Self::BadPoint { index, fault })
    }
}
