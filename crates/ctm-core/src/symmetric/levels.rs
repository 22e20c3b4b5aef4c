//! The largest eigenvalues of the transfer matrix in the tangent space.
//!
//! The matrix is symmetric, so a rough eigenvector x gives a sharp eigenvalue xᵀT x/xᵀx. Arnoldi's
//! method therefore runs on rough products, to the square root of the accuracy wanted.

use super::tangent::Tangent;
use crate::Error;
use crate::linalg::{Arnoldi, Scalar, add_scaled, dot};
use crate::measure::errors::Level;
use crate::state::{Context, Environment};
use crate::tuning::masses::*;
use crate::tuning::observables::SMALLEST_RATIO;
use crate::tuning::{DEGENERATE, FIRST_CHECK};
use faer::MatRef;
use num_complex::Complex64;

/// Up to `count` distinct levels at this N, the lightest first, to a relative `accuracy`. Their
/// |λ/λ₀| is at most `bound`, and they end with the first that is twice as heavy as the lightest.
pub(crate) fn levels<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    count: usize,
    bound: f64,
    accuracy: f64,
) -> Result<Vec<Level>, Error> {
    let failed = || {
        let cause = "the search for the levels did not converge";
        context.check_cancel().err().unwrap_or(Error::MassesOutOfReach { cause })
    };
    // These series enter in first order, and their slowest terms ℓ times over.
    let exact = SERIES_SHARE * accuracy * (1.0 - bound).max(DEGENERATE);
    let mut tangent = Tangent::new(context, now, exact).ok_or_else(failed)?;
    let mut arnoldi = Arnoldi::new(tangent.start(now), LEVEL_BASIS, Complex64::ONE);
    let (mut found, mut residual, mut next_check) = (Vec::new(), 1.0, FIRST_CHECK);
    for size in 1..=LEVEL_BASIS {
        // A late vector has a small part in the eigenvectors, so its product may be rougher.
        let roughness = (SERIES_SHARE * accuracy.sqrt() / residual).min(ROUGHEST_SERIES);
        let mut summed = true;
        let exhausted = !arnoldi.extend(|x| {
            let x = MatRef::from_column_major_slice(x, x.len(), 1).to_owned();
            let image = tangent.apply(&x, roughness);
            summed = image.is_some();
            image.unwrap_or(x)
        });
        if !summed {
            return Err(failed());
        }
        if exhausted || size == next_check || size == LEVEL_BASIS {
            let values = arnoldi.eigenvalues().ok_or_else(failed)?;
            found = distinct(&values, count, bound, MULTIPLET * accuracy.sqrt());
            let residuals = found.iter().map(|&(value, spacing)| {
                let residual = arnoldi.residual(value) / value.norm();
                (residual, residual.powi(2) <= accuracy * spacing)
            });
            let converged = residuals.clone().all(|(_, converged)| converged);
            residual = residuals.fold(0.0, |worst, (residual, _)| residual.max(worst));
            if exhausted || converged {
                break;
            }
            next_check += (next_check / CHECK_GROWTH).max(1);
        }
    }
    let sharpen = |(value, spacing): (Complex64, f64)| {
        let x = arnoldi.eigenvector(value);
        let mut image = tangent.apply(&x, exact).ok_or_else(failed)?;
        let ratio = dot(&x, &image) * dot(&x, &x).inverse();
        add_scaled(&mut image, -ratio, &x);
        let residual = image.norm_l2() / (ratio.modulus() * dot(&x, &x).modulus().sqrt());
        let error = residual.min(residual.powi(2) / spacing) + accuracy;
        Ok(Level { ratio: ratio.to_complex(), error, spacing })
    };
    found.into_iter().map(sharpen).collect()
}

/// The first of the `values`, each with its relative distance to the nearest other one.
/// Those that are closer than the `resolution` count as one.
fn distinct(
    values: &[Complex64],
    count: usize,
    bound: f64,
    resolution: f64,
) -> Vec<(Complex64, f64)> {
    let mut found: Vec<(Complex64, f64)> = Vec::new();
    for &value in values.iter().filter(|value| value.norm() <= bound) {
        let past_threshold = match found[..] {
            [(lightest, _), .., (last, _)] => last.norm() <= lightest.norm_sqr(),
            _ => false,
        };
        if found.len() == count || past_threshold || value.norm() <= SMALLEST_RATIO {
            break;
        }
        let distance = |other: &Complex64| (other / value - 1.0).norm();
        if found.iter().all(|(other, _)| distance(other) > resolution) {
            let others = values.iter().map(distance).filter(|&distance| distance > resolution);
            found.push((value, others.fold(1.0, f64::min)));
        }
    }
    found
}
