//! Takes the environment at one N to its fixed point.

mod accelerated;
mod anderson;
mod convergence;
mod momentum;
mod relaxation;
mod retry;
mod stage;

pub(crate) use relaxation::Relaxation;
pub(crate) use retry::{Caution, Retry};
pub(crate) use stage::{Goal, Stage};
