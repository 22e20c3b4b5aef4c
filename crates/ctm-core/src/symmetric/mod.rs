//! The paper's scheme, Sec. V: one corner A and one half-row F stand for all directions.

mod defects;
mod eigen_step;
mod enlarged;
mod fast_step;
mod half_rows;
mod kappa;
mod layout;
mod levels;
mod marked;
mod refinement;
mod strip;
mod tangent;

pub(crate) use defects::defects;
pub(crate) use eigen_step::eigen_step;
pub(crate) use fast_step::FastStep;
pub(crate) use kappa::{channel, evaluate, half_planes};
pub(crate) use levels::{Search, levels};
pub(crate) use marked::marked_rows;
