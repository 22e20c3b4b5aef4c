//! The functions that are fitted, and the couplings that their parameters stand for.

pub(crate) mod ansatz;
pub(crate) mod datum;
pub(crate) mod expansion;
pub(crate) mod resummed;
pub(crate) mod series;
