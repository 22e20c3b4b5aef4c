//! The lattice model at one temperature and field, and the scaling functions as it gives them.
//!
//! `model` has the weights, `point` solves them, and `ising` keeps a ferromagnet on its stable branch.

pub(crate) mod chebyshev;
pub(crate) mod ising;
pub(crate) mod isotherm;
pub(crate) mod mass;
pub(crate) mod model;
pub(crate) mod point;
pub(crate) mod sheet;
pub(crate) mod taylor;
pub(crate) mod turned;
pub(crate) mod zeros;
