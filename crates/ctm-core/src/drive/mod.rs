//! From weights to a solution: the choice of phase, the growth of N, warm starts and observables.

mod averages;
mod growth;
mod history;
mod masses;
mod observables;
mod opening;
mod phase;
mod solver;

pub(crate) use phase::own_network;
pub use solver::Solver;
