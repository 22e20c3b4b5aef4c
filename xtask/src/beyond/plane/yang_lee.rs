//! The dispersion integral over the Yang-Lee cut, as the stored table has it.

use crate::beyond::budget::Measured;
use crate::report::{Comparison, Section, largest, subscript};
use anyhow::Result;
use ising_universal::{Complex64, phi_imaginary};
use std::f64::consts::PI;
use yanglee_dd::Dd;

// The tanh-sinh rule, which takes the powers at both ends: 14 digits from these nodes.
const STEP: f64 = 0.04;
const NODES: i32 = 75;

/// G₂ₙ = (−1)ⁿ (15/4π) ∫ |Im Φ(z)| z^(15n/4 − 3) dz from 0 to Z₀, and its error.
fn coefficient(z0: f64, n: i32) -> Result<(f64, f64)> {
    let (mut sum, mut error) = (0.0, 0.0);
    for u in (-NODES..=NODES).map(|k| STEP * f64::from(k)) {
        let share = 1.0 / (1.0 + (-PI * u.sinh()).exp());
        let z = z0 * share;
        let weight = STEP * PI * u.cosh() * (1.0 - share) * z.powf(3.75 * f64::from(n) - 2.0);
        let found = phi_imaginary(Complex64::new(z, f64::MIN_POSITIVE))?;
        (sum, error) = (sum + weight * found.value.im.abs(), error + weight * found.error);
    }
    Ok((sum * (-1f64).powi(n) * 3.75 / PI, error * 3.75 / PI))
}

/// `direct` holds the coefficients by power of ξ, from a circle of ξ.
pub fn write(z0: Dd, direct: &[Measured], section: &mut Section) -> Result<()> {
    let mut rows = Vec::new();
    for power in [2, 4, 6, 8] {
        let (value, error) = coefficient(z0.to_f64(), power as i32 / 2)?;
        let printed = format!("{}±{:e}", direct[power].value, direct[power].error());
        rows.push(Comparison::new(subscript("G", power), &printed, value.into(), error));
    }
    let pulls = rows.iter().map(|row| row.difference / (row.error + row.published_error));
    let claim = "G₂ and G₄: the integral over the Yang-Lee cut misses the circle of ξ by";
    section
        .check(claim, largest(rows[..2].iter().map(|row| row.difference)), 1e-8)
        .check("G₂ to G₈: it misses by this share of the errors", largest(pulls), 1.0)
        .comparisons("yang_lee", "The dispersion integral, beside our circle of ξ.", rows);
    Ok(())
}
