//! Linear algebra that knows nothing of lattices.

mod arnoldi;
mod dense;
mod scalar;
mod series;
mod sliced;

pub(crate) use arnoldi::Arnoldi;
pub(crate) use dense::*;
pub(crate) use scalar::Scalar;
pub(crate) use series::geometric_series;
pub(crate) use sliced::Sliced;
