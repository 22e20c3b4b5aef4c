//! The limit τ → 0.

pub(crate) mod coefficients;
pub(crate) mod couplings;
pub(crate) mod estimate;
pub(crate) mod extrapolate;
pub(crate) mod function;
pub(crate) mod ladder;
pub(crate) mod mass;
pub(crate) mod parallel;
pub(crate) mod stored;
pub(crate) mod universal;
