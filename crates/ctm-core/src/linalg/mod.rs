//! Linear algebra that knows nothing of lattices.

mod arnoldi;
mod dense;
mod eigen;
mod hessenberg;
#[cfg(target_arch = "x86_64")]
mod kernel;
mod product;
mod scalar;
mod series;
mod sliced;

pub(crate) use arnoldi::Arnoldi;
pub(crate) use dense::*;
pub(crate) use eigen::symmetric_eigen;
pub(crate) use scalar::Scalar;
pub(crate) use series::geometric_series;
pub(crate) use sliced::{Cut, Sliced};

/// The work that a product may leave out.
#[derive(Clone, Copy, PartialEq)]
enum Skip {
    Nothing,
    /// The entries of the result below its diagonal, which may then hold anything.
    LowerResult,
    /// The zeros below the diagonal of the right factor.
    LowerRight,
}
