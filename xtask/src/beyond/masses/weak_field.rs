//! M₁/|m| = 1 + a₂ξ² + a₄ξ⁴ + … above T_c, by Cauchy's integral.

use super::limits::limits;
use crate::cache::Cache;
use crate::report::{Section, short, subscript};
use anyhow::Result;
use ising_scaling::{MassAt, Phase};
use yanglee_dd::{Cdd, Dd};

/// Points on a quarter of the circle. The mass is even and real, which gives the other quarters.
const POINTS: usize = 6;
/// A third of ξ₀, so that the term which aliases each, 24 powers later, is 10⁻¹² of it.
const RADIUS: f64 = 0.06;
const DIGITS: u32 = 9;

pub fn write(cache: &Cache, section: &mut Section) -> Result<()> {
    let on_circle = |k: usize| {
        Cdd::from_polar(RADIUS.into(), Dd::PI * (2 * k + 1) as f64 / (4 * POINTS) as f64)
    };
    let points: [Cdd; POINTS] = std::array::from_fn(on_circle);
    let found =
        limits("circle", &points.map(|xi| (MassAt::Xi(xi, Phase::High), 1, DIGITS)), cache)?;
    let coefficient = |power: i32| {
        let terms = points.iter().zip(&found).map(|(xi, found)| (found.value / xi.powi(power)).re);
        let error = found.iter().map(|found| found.error).sum::<f64>() / RADIUS.powi(power);
        (terms.sum::<Dd>() / POINTS as f64, error / POINTS as f64)
    };
    let row = |power: i32| {
        let (value, error) = coefficient(power);
        vec![subscript("a", power as usize), value.with_error(error), short(error)]
    };
    let caption = "The terms of M₁/|m| = Σ aₙξⁿ above T_c, from a circle of ξ.";
    section.table("mass_terms", caption, &["quantity", "value", "error"], [0, 2, 4, 6].map(row));
    let (constant, error) = coefficient(0);
    section
        .check(
            "a₀ differs from 1 by this share of its error",
            (constant - 1.0).to_f64() / error,
            1.0,
        )
        .check("The error of a₂", coefficient(2).1, 1e-6)
        .check("The error of a₄", coefficient(4).1, 1e-3);
    Ok(())
}
