//! The scheme for unit cells and weights without symmetry.
//!
//! From each site a half-line of spins runs in each direction k. The corner C(k) is the quadrant
//! from half-line k to k + 1, anticlockwise. Each link has a half-row T on its right, from the
//! half-line of its first site to that of its second. Each half-line has two projectors with
//! QᵀP = 1, which keep the largest eigenvalues of C(0)C(1)C(2)C(3). No gauge of the weights changes
//! those.

mod defects;
mod fast_step;
mod kappa;
mod moves;
mod subspace_step;

pub(crate) use defects::defects;
pub(crate) use fast_step::fast_step;
pub(crate) use kappa::{channels, evaluate, half_planes};
pub(crate) use subspace_step::subspace_step;
