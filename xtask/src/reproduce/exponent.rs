//! The paper's direct test of the leading exponent, and its first plot of results.

use super::paper;
use super::study::Study;
use crate::report::{Comparison, Section};
use anyhow::{Context, Result};
use yanglee_dd::Dd;
use yanglee_plot::{Axis, Plot, Series};
use ylcft_fit::exponent_test;

pub fn write(study: &Study, section: &mut Section) -> Result<()> {
    let test = exponent_test(&study.near_edge, study.fits.main.z0)?;
    let free = study.fits.free_exponent.exponent.context("the fit has no free exponent")?;
    section.text(
        "Just above the edge, Im Φ′(Z₀ + iε) grows as ε^(−1/6). The paper fits its logarithm by \
         slope · ln ε + constant + correction · ε^(5/6), for 0.0025 < ε < 0.0045. It prints the \
         logarithm of −Im Φ′, but Im Φ′ is positive, in its appendix too.",
    );
    let terms =
        [("slope", test.slope), ("constant", test.intercept), ("correction", test.correction)];
    let terms = terms.into_iter().chain([("a₁,₀ from the constant", test.amplitude)]);
    let rows = terms
        .zip(paper::EXPONENT_FIT)
        .map(|((name, ours), printed)| vec![name.into(), printed.into(), format!("{ours:.4}")]);
    let caption =
        "The three-term fit. Its terms absorb those left out, so they depend on the points.";
    section.table("exponent_fit", caption, &["term", "published", "ours"], rows);

    let printed = paper::EXPONENT;
    let rows = [
        Comparison::new("from the slope", printed, test.exponent.into(), test.exponent_error),
        Comparison::new("left free in the main fit", printed, free.value, free.error),
    ];
    let caption =
        format!("The exponent, for which the theory gives 5/6 = {:.10}.", Dd::ratio(5, 6));
    section.comparisons("exponent", &caption, rows);

    let logs = || test.derivatives.iter().map(|(epsilon, slope)| (epsilon.ln(), slope.ln()));
    let fitted = |x: f64| test.slope * x + test.intercept + test.correction * (x / 1.2).exp();
    let plot = Plot::new(
        "The leading singularity",
        Axis::linear("ln ε"),
        Axis::linear("ln Im Φ′(Z₀ + iε)"),
    )
    .with(Series::line("three-term fit", logs().map(|(x, _)| (x, fitted(x)))))
    .with(Series::points("CTMRG", logs()));
    section.figure("exponent", "The paper's first plot of results. The slope is near −1/6.", &plot);
    section.check("The exponent from the slope, relative to 5/6", test.exponent * 1.2 - 1.0, 3e-3);
    let claim = "The exponent left free in the main fit, relative to 5/6";
    section.check(claim, free.value.to_f64() * 1.2 - 1.0, 3e-3);
    Ok(())
}
