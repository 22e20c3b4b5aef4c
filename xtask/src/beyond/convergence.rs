//! How Z₀ converges in τ, in the order of the fit, in N and in the solver's tolerance.

use super::budget::Measured;
use super::ladder::Ladder;
use super::rings::{Descent, descents};
use super::routes::OneFit;
use super::sheets::Sheet;
use crate::cache::Cache;
use crate::report::{Section, largest, short};
use anyhow::Result;
use rayon::prelude::*;
use yanglee_dd::Dd;
use yanglee_plot::{Axis, Plot, Series};
use ylcft_fit::{Expansion, Fit, Options};

/// The rungs of the ladders that are repeated with less effort.
pub const REPEATED_RUNGS: i32 = 7;
pub const BOND_DIMS: [f64; 3] = [16.0, 21.0, 27.0];
pub const TOLERANCES: [f64; 3] = [1e-11, 1e-13, 1e-15];
/// The shortest ladder that can lose a rung and still be extrapolated.
const FEWEST_RUNGS: i32 = 5;

/// The effort of a lesser run, and what it gave.
type Trial = (f64, Expansion<Measured>);

fn distance(a: Dd, b: Dd) -> f64 {
    (a - b).to_f64().abs()
}

/// Plots the change of Z₀ beside its error. Gives the largest change of Z₀, λ̂₁, α̂₀ or b₀, in
/// units of the errors.
fn compare(
    [name, title, caption]: [&str; 3],
    x: Axis,
    trials: &[Trial],
    best: &Expansion<Measured>,
    section: &mut Section,
) -> f64 {
    let changes = trials.iter().map(|(x, found)| (*x, distance(found.z0.value, best.z0.value)));
    let errors = trials.iter().map(|(x, found)| (*x, found.z0.error()));
    let plot = Plot::new(title, x, Axis::log("error of Z₀"))
        .with(Series::points("change to the final value", changes).joined())
        .with(Series::points("stated error", errors).joined().dashed());
    section.figure(name, caption, &plot);
    let chosen = |all: &Expansion<Measured>| [all.z0, all.lambda[1], all.alpha[0], all.b0];
    let pairs = trials.iter().flat_map(|(_, found)| chosen(found).into_iter().zip(chosen(best)));
    largest(pairs.map(|(found, best)| found.pull(&best)))
}

pub fn of_edges(lattices: [&[Sheet]; 2], z0: &Measured, section: &mut Section) {
    let row = |sheet: &Sheet| {
        let edge = sheet.fit.location;
        vec![
            sheet.map.lattice().name().into(),
            format!("{:.5}", sheet.tau()),
            edge.value.with_error(edge.error),
            format!("{} of {}", sheet.values().count(), sheet.points.len()),
            sheet.values().map(|found| found.bond_dim).max().unwrap_or(0).to_string(),
            short(largest(sheet.values().map(|found| found.error))),
        ]
    };
    let columns = ["lattice", "τ", "edge in z", "points solved", "largest N", "largest error of Φ"];
    section.table(
        "edges",
        "The lattice's edge at each τ.",
        &columns,
        lattices.into_iter().flatten().map(row),
    );
    let series = |sheets: &[Sheet]| {
        let point =
            |sheet: &Sheet| (sheet.tau().to_f64(), distance(sheet.fit.location.value, z0.value));
        Series::points(sheets[0].map.lattice().name(), sheets.iter().map(point)).joined()
    };
    let plot = Plot::new("The lattice's edge", Axis::log("τ"), Axis::log("|z(τ) − Z₀|"));
    let caption = "The edge approaches Z₀ as τ⁶ on the triangular lattice and as τ⁴ on the square.";
    section.figure("edge_in_tau", caption, &plot.with_all(lattices.map(series)));
}

pub fn in_tau(
    ladder: Ladder,
    points: &[Descent],
    best: &Expansion<Measured>,
    section: &mut Section,
) -> Result<()> {
    let shortened = |rungs: i32| {
        let found = OneFit::new(&Ladder { rungs, ..ladder }, points, &Options::default())?;
        Ok((ladder.tau(rungs - 1).to_f64(), found.measured()))
    };
    let trials = (ladder.above + FEWEST_RUNGS..ladder.rungs).into_par_iter().map(shortened);
    let trials = trials.collect::<Result<Vec<_>>>()?;
    let words = ["limit_in_tau", "The limit τ → 0", "Z₀ as the ladder is extended."];
    let share = compare(words, Axis::log("smallest τ"), &trials, best, section);
    section.check(
        "Shorter ladders miss Z₀, λ̂₁, α̂₀ or b₀ by this share of their errors",
        share,
        1.0,
    );
    Ok(())
}

pub fn in_order(fit: &Fit, section: &mut Section) {
    let series = |label: &str, admitted: bool| {
        let chosen = fit.truncations.iter().filter(|cut| cut.admitted == admitted);
        Series::points(label, chosen.map(|cut| (cut.order, distance(cut.edge, fit.z0))))
    };
    let plot = Plot::new(
        "The order of the fit",
        Axis::linear("highest power of v"),
        Axis::log("change of Z₀"),
    )
    .with(series("ruled out by the data", false))
    .with(series("in the error bar", true));
    section.figure("fit_order", "Z₀ by the second route, against the truncation.", &plot);
}

pub fn in_effort(
    ladder: Ladder,
    best: &Expansion<Measured>,
    cache: &Cache,
    section: &mut Section,
) -> Result<()> {
    let ladder = Ladder { above: 0, rungs: REPEATED_RUNGS, ..ladder };
    let repeated = |effort: f64, ladder: Ladder| {
        let points = descents(&ladder, &format!("effort{effort:e}"), cache)?;
        Ok((effort, OneFit::new(&ladder, &points, &Options::default())?.measured()))
    };
    let smaller = |&bond_dim: &f64| repeated(bond_dim, Ladder { bond_dim, ..ladder });
    let looser = |&tolerance: &f64| repeated(tolerance, Ladder { tolerance, ..ladder });
    let by_size = BOND_DIMS.par_iter().map(smaller).collect::<Result<Vec<_>>>()?;
    let by_tolerance = TOLERANCES.par_iter().map(looser).collect::<Result<Vec<_>>>()?;
    let words = ["bond_dim", "The size of the corner matrix", "Z₀ with a smaller N."];
    let size = compare(words, Axis::linear("N at τ = 0.2"), &by_size, best, section);
    let words = ["tolerance", "The solver's tolerance", "Z₀ with the solver stopped earlier."];
    let tolerance = compare(words, Axis::log("tolerance of Φ"), &by_tolerance, best, section);
    let claim = "Runs with less effort miss them by this share of their errors";
    section.check(claim, largest([size, tolerance]), 1.0);
    Ok(())
}
