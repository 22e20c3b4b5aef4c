//! The scaling functions at one τ, and their limit τ → 0.

pub(crate) mod ansatz;
pub(crate) mod descent;
pub(crate) mod estimate;
pub(crate) mod extrapolate;
pub(crate) mod isotherm;
pub(crate) mod parallel;
pub(crate) mod taylor;
pub(crate) mod universal;
