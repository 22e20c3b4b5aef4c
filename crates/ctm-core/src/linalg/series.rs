//! The geometric series of an operator, by van der Vorst's BiCGSTAB.
//!
//! It holds five vectors where GMRES holds one for each product, and at the usual N the upkeep of
//! those would cost more than the products.

use super::dense::{add_scaled, scale};
use super::scalar::Scalar;
use crate::tuning::masses::SERIES_STEPS;
use faer::Mat;

/// Σ Sⁿ `source` = (1 − S)⁻¹ `source`, to a relative residual of `accuracy`. `None` if that is not
/// reached, or if the `operator` S gives up.
pub(crate) fn geometric_series<T: Scalar>(
    mut operator: impl FnMut(&Mat<T>) -> Option<Mat<T>>,
    source: &Mat<T>,
    accuracy: f64,
) -> Option<Mat<T>> {
    let mut apply = |x: &Mat<T>| {
        let mut image = operator(x)?;
        let pairs = image.col_as_slice_mut(0).iter_mut().zip(x.col_as_slice(0));
        pairs.for_each(|(image, &x)| *image = x - *image);
        Some(image)
    };
    let dot = |x: &Mat<T>, y: &Mat<T>| x.col(0).adjoint() * y.col(0);
    let goal = accuracy.powi(2) * source.squared_norm_l2();
    let is_small = |residual: &Mat<T>| dot(residual, residual).modulus() <= goal;
    let mut sum = Mat::zeros(source.nrows(), 1);
    let (mut residual, mut direction) = (source.clone(), source.clone());
    let mut overlap = dot(source, source);
    for _ in 0..SERIES_STEPS {
        if is_small(&residual) || !overlap.modulus().is_finite() {
            break;
        }
        let image = apply(&direction)?;
        let alpha = overlap * dot(source, &image).inverse();
        add_scaled(&mut sum, alpha, &direction);
        add_scaled(&mut residual, -alpha, &image);
        if is_small(&residual) {
            break;
        }
        let smoother = apply(&residual)?;
        let omega = dot(&smoother, &residual) * dot(&smoother, &smoother).inverse();
        add_scaled(&mut sum, omega, &residual);
        add_scaled(&mut residual, -omega, &smoother);
        let before = std::mem::replace(&mut overlap, dot(source, &residual));
        add_scaled(&mut direction, -omega, &image);
        scale(&mut direction, overlap * before.inverse() * alpha * omega.inverse());
        add_scaled(&mut direction, T::ONE, &residual);
    }
    is_small(&residual).then_some(sum)
}
