//! The nonlinear search for the edge, from no starting value.

pub(crate) mod annealing;
pub(crate) mod marquardt;
pub(crate) mod prior;
pub(crate) mod range;
