//! The paper, recomputed from Boltzmann weights to Z₀ and set beside its printed numbers.

mod appendix;
mod coefficients;
mod edge;
mod exponent;
pub mod paper;
mod residuals;
mod study;
mod survey;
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
    let headline = [coefficients::headline(study), study.zero_field.table()].concat();
    let differing = headline.iter().filter(|row| row.verdict == Verdict::Differs);
    let differences: Vec<String> = differing.map(difference).collect();
    section.comparisons("headline", "The main results.", headline);
    if !differences.is_empty() {
        section
            .text(format!("We differ from the paper beyond the errors. {}", differences.join(" ")));
        section.text(
            "The paper states no errors for ĝ, λ̂ and α̂. It expects eight or nine digits of the \
             lower coefficients and one or two of the higher ones, so here they are held to their \
             printed digits. A difference is a finding and does not fail the run.",
        );
    }
}

fn difference(row: &Comparison) -> String {
    let size = row.difference.abs();
    let side = if row.difference > 0.0 { "higher" } else { "lower" };
    let times = size / (row.error + row.published_error);
    format!("Our {} is {side} by {}, {times:.1} times the errors.", row.quantity, short(size))
}

fn cost(study: &Study, threads: usize, section: &mut Section) {
    let rows = study.stages.iter().map(|stage| {
        let (points, steps) = (stage.points, stage.steps as f64);
        let if_solved = |cell: String| if points == 0 { String::new() } else { cell };
        vec![
            stage.name.clone(),
            if_solved(points.to_string()),
            if_solved(format!("{:.0}", steps / points as f64)),
            if_solved(stage.bond_dim.to_string()),
            format!("{:.1}", stage.seconds),
        ]
    });
    let total: f64 = study.stages.iter().map(|stage| stage.seconds).sum();
    let caption = format!("Wall time by stage: {total:.0} s in all, with threads = {threads}.");
    section.table(
        "cost",
        &caption,
        &["stage", "points", "steps a point", "largest N", "seconds"],
        rows,
    );
}
