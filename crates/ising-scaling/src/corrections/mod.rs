//! The lattice corrections to scaling: their form, their fit, and its stored result.

pub(crate) mod ansatz;
pub(crate) mod gauss_newton;
pub(crate) mod measure;
pub(crate) mod response;
pub(crate) mod stored;
