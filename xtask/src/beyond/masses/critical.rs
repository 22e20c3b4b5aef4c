//! The E₈ spectrum at T_c, and the lightest mass on the way through it.

use super::limits::limits;
use crate::cache::Cache;
use crate::report::{Comparison, Section, largest};
use anyhow::Result;
use ising_scaling::{Estimate, MassAt};
use std::f64::consts::PI;
use yanglee_plot::{Axis, Plot, Series};

/// The decimal places of each of the three particles that cannot decay.
const DIGITS: [u32; 3] = [9, 6, 1];
/// The values of η in the figure.
const ETAS: [f64; 11] = [-6.0, -5.0, -4.0, -3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0];

/// M₁/h^(8/15) = (−16√3 cos(π/30) sin(π/5) Φ₀)^(1/2), where Φ₀ of Eq. (20) is known exactly.
const EXACT_MASS: &str = "4.404908579981566";

pub fn write(cache: &Cache, section: &mut Section) -> Result<()> {
    let at_tc = Vec::from_iter((1..).zip(DIGITS).map(|(k, d)| (MassAt::Eta(0.0.into()), k, d)));
    let found = limits("e8", &at_tc, cache)?;
    let (lightest, error) = (found[0].value.re, found[0].error);
    let ratio = |name: &str, heavier: &Estimate, angle: f64| {
        let ratio = heavier.value.re / lightest;
        let error = (heavier.error + ratio.to_f64() * error) / lightest.to_f64();
        Comparison::new(name, &format!("{:.15}", 2.0 * angle.cos()), ratio, error)
    };
    let rows = [
        Comparison::new("M₁/h^(8/15)", EXACT_MASS, lightest, error),
        ratio("m₂/m₁", &found[1], PI / 5.0),
        ratio("m₃/m₁", &found[2], PI / 30.0),
    ];
    section.comparisons("e8", "At T_c, beside the exact values of the E₈ theory.", rows.clone());
    for (row, limit) in rows.iter().zip([1e-8, 1e-6, 1e-3]) {
        let claim = format!("{}: its distance from the exact value", row.quantity);
        section.check(claim, row.difference, limit);
    }
    let pulls = rows.iter().map(|row| row.difference / row.error);
    section.check("The E₈ values lie at this share of our errors", largest(pulls), 1.0);

    let found = limits("eta", &ETAS.map(|eta| (MassAt::Eta(eta.into()), 1, 3)), cache)?;
    let masses = ETAS.into_iter().zip(found.iter().map(|found| found.value.re.to_f64()));
    let [first, .., last] = ETAS;
    let free = [(first, -first), (0.0, 0.0), (last, 2.0 * last)];
    let plot = Plot::new("The lightest mass", Axis::linear("η"), Axis::linear("M₁/h^(8/15)"))
        .with(Series::points("τ → 0", masses).joined())
        .with(Series::line("one or two free fermions", free).dashed());
    let caption = "Through T_c in a real field: the fermion at η < 0 becomes a pair of kinks.";
    section.figure("mass_eta", caption, &plot);
    Ok(())
}
