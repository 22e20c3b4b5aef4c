//! The lattice model at one temperature and field.

pub(crate) mod ising;
pub(crate) mod point;
pub(crate) mod weights;
