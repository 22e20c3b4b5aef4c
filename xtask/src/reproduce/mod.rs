//! The paper, recomputed from Boltzmann weights to Z₀ and set beside its printed numbers.

mod appendix;
mod coefficients;
mod edge;
mod exponent;
pub mod paper;
mod rays;
mod residuals;
mod study;
mod zero_field;

use crate::report::{Comparison, Report, Section, Verdict, short};
use anyhow::Result;
use study::Study;

pub fn run(threads: usize) -> Result<Report> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let study = pool.install(|| Study::compute(threads))?;
    let mut report = Report::new("The Yang-Lee edge of the 2D Ising model, recomputed");
    summary(&study, report.section("Summary"));
    zero_field::write(&study, report.section("Zero field and weak field"))?;
    edge::write(&study, report.section("The position of the edge"));
    exponent::write(&study, report.section("The exponent 5/6"))?;
    residuals::write(&study, report.section("Residuals of the fit"));
    coefficients::write(&study, report.section("Couplings and expansion coefficients"));
    appendix::write(&study, report.section("The appendix"))?;
    cost(&study, threads, report.section("Cost"));
    Ok(report)
}

fn summary(study: &Study, section: &mut Section) {
    section.text(
        "This run repeats V. V. Mangazeev, B. Hagan and V. V. Bazhanov, Phys. Rev. E 108, 064136 \
         (2023), on the triangular lattice. Every free energy was computed afresh. The inputs are \
         the paper's first guess Z₀ = 2.4295 and the lattice corrections that `cargo xtask \
         corrections` measures from our own free energies. What those leave of the τ⁶ term is \
         measured in this run, at Δβ = 0.04 and 0.05, and removed. The printed corrections are \
         tried too, below.",
    );
    let headline = [coefficients::headline(study), zero_field::table(study)].concat();
    let differing = headline.iter().filter(|row| row.verdict == Verdict::Differs);
    let differences: Vec<String> = differing.map(difference).collect();
    section.comparisons("headline", "The main results.", headline);
    if !differences.is_empty() {
        section.text(
            "\"Differs\" is expected here, and does not fail the run. It is no fault of the free \
             energies, which agree with the paper's appendix. The powers of v in Eq. (93) lie so close \
             that many sets of coefficients fit ten digits of Φ equally well. The paper says so itself, \
             but prints ten digits of each coefficient and no error, and this report holds it to those \
             digits. Its error of Z₀ is taken from the accuracy of Φ, and ours includes the truncation \
             of the fit. It quotes G₈ and G₁₀ from earlier work.",
        );
        section.text(
            "To see which is right, run `cargo xtask reproduce --beyond`. It extrapolates to τ = 0 \
             with far more precise free energies, on two lattices and by two routes, and gives each \
             error source by source.",
        );
        section.text(format!("The differences: {}", differences.join(" ")));
    }
}

fn difference(row: &Comparison) -> String {
    let size = row.difference.abs();
    let side = if row.difference > 0.0 { "higher" } else { "lower" };
    let times = size / (row.error + row.published_error);
    format!("Our {} is {side} by {}, {times:.1} times the errors.", row.quantity, short(size))
}

fn cost(study: &Study, threads: usize, section: &mut Section) {
    let rows = study.parts.iter().map(|part| {
        let (points, steps) = (part.points, part.steps as f64);
        let if_solved = |cell: String| if points == 0 { String::new() } else { cell };
        vec![
            part.name.clone(),
            if_solved(points.to_string()),
            if_solved(format!("{:.0}", steps / points as f64)),
            if_solved(part.bond_dim.to_string()),
            format!("{:.1}", part.seconds),
        ]
    });
    let total: f64 = study.parts.iter().map(|part| part.seconds).sum();
    let caption = format!("Wall time by part: {total:.0} s in all, with threads = {threads}.");
    section.table(
        "cost",
        &caption,
        &["part", "points", "steps a point", "largest N", "seconds"],
        rows,
    );
}
