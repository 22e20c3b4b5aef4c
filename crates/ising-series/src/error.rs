//! Why a request was refused.

use crate::{Lattice, MAX_FIELD, MAX_ORDER, MAX_TAU};

/// An error of this crate. Each is a fault of the input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The name is not that of a lattice.
    #[error("unknown lattice {0:?}: use triangular, square or honeycomb")]
    UnknownLattice(String),
    /// The scaling variables are not known for this lattice.
    #[error("the scaling variables cover the triangular and square lattices, not the {0} one")]
    NoScalingVariables(Lattice),
    /// τ is zero, not a number, or too large for the critical series.
    #[error("τ = {0} is out of range: the scaling variables need 0 < |τ| ≤ {MAX_TAU}")]
    TauOutOfRange(f64),
    /// ξ or z is not finite, or stands for a field too large for the expansion in H.
    #[error(
        "|ξ| = {xi:.3e} at τ = {tau} is outside the scaling region, where |H| ≤ {MAX_FIELD}: \
         use a smaller |τ|"
    )]
    FieldOutOfRange {
        /// |ξ|
        xi: f64,
        /// τ
        tau: f64,
    },
    /// More terms were asked for than [`MAX_ORDER`].
    #[error("order {0} is too high: the limit is {MAX_ORDER}")]
    OrderTooHigh(usize),
}

impl Error {
    /// The input is at fault, as opposed to a computation that failed. Always true.
    pub fn is_bad_input(&self) -> bool {
        true
    }
}

impl std::str::FromStr for Lattice {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL
            .into_iter()
            .find(|lattice| lattice.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| Error::UnknownLattice(name.into()))
    }
}
