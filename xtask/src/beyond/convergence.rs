//! How Z₀ converges in τ, in the order of the fit, in N and in the solver's tolerance.

use super::budget::Measured;
use super::routes::from_edges;
use super::sheets::{Ladder, Sheet};
use crate::cache::Cache;
use crate::report::{Section, largest, short};
use anyhow::Result;
use rayon::prelude::*;
use yanglee_dd::Dd;
use yanglee_plot::{Axis, Plot, Series};
use ylcft_fit::Fit;

/// The rung that is repeated with less effort.
const RUNG: i32 = 2;
pub const BOND_DIMS: [f64; 4] = [16.0, 21.0, 27.0, 34.0];
pub const TOLERANCES: [f64; 4] = [1e-11, 1e-13, 1e-15, 1e-17];

fn distance(a: Dd, b: Dd) -> f64 {
    (a - b).to_f64().abs()
}

/// A plot of (x, change of the result, its stated error).
fn change_and_error(title: &str, x: Axis, rows: &[(f64, f64, f64)]) -> Plot {
    Plot::new(title, x, Axis::log("error of the edge"))
        .with(
            Series::points("change to the final value", rows.iter().map(|row| (row.0, row.1)))
                .joined(),
        )
        .with(
            Series::points("stated error", rows.iter().map(|row| (row.0, row.2))).joined().dashed(),
        )
}

fn worst_share(rows: &[(f64, f64, f64)], final_error: f64) -> f64 {
    largest(rows.iter().map(|row| row.1 / (row.2 + final_error)))
}

pub fn in_tau(lattices: [&[Sheet]; 2], z0: &Measured, section: &mut Section) -> Result<()> {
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

    let sheets = lattices[0];
    let shortened = |count: usize| {
        let found = from_edges(&sheets[..count])?;
        Ok((sheets[count - 1].tau().to_f64(), distance(found.value, z0.value), found.error()))
    };
    let rows = (4..=sheets.len()).map(shortened).collect::<Result<Vec<_>>>()?;
    let plot = change_and_error("The limit τ → 0", Axis::log("smallest τ"), &rows);
    section.figure("limit_in_tau", "Z₀ by the first route, as the ladder is extended.", &plot);
    section.check(
        "Shorter ladders miss Z₀ by this share of their errors",
        worst_share(&rows, z0.error()),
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
    sheets: &[Sheet],
    cache: &Cache,
    section: &mut Section,
) -> Result<()> {
    let best = &sheets[RUNG as usize];
    let repeated = |ladder: Ladder, label: String| {
        let sheet = ladder.sheet(RUNG, &label, cache)?;
        let bond_dim = sheet.values().map(|found| found.bond_dim).max().unwrap_or(0);
        let edge = sheet.fit.location;
        Ok((bond_dim as f64, distance(edge.value, best.fit.location.value), edge.error))
    };
    let smaller =
        |&bond_dim: &f64| repeated(Ladder { bond_dim, ..ladder }, format!("size{bond_dim}"));
    let looser = |&tolerance: &f64| {
        let row = repeated(Ladder { tolerance, ..ladder }, format!("tolerance{tolerance:e}"))?;
        Ok((tolerance, row.1, row.2))
    };
    let by_size = BOND_DIMS.par_iter().map(smaller).collect::<Result<Vec<_>>>()?;
    let by_tolerance = TOLERANCES.par_iter().map(looser).collect::<Result<Vec<_>>>()?;
    let caption = |effort: &str| format!("The edge at τ = {:.3}, {effort}.", best.tau());
    let plot = change_and_error("The size of the corner matrix", Axis::linear("N"), &by_size);
    section.figure("bond_dim", &caption("with a smaller N"), &plot);
    let plot =
        change_and_error("The solver's tolerance", Axis::log("tolerance of Φ"), &by_tolerance);
    section.figure("tolerance", &caption("with the solver stopped earlier"), &plot);
    let share = worst_share(&[by_size, by_tolerance].concat(), best.fit.location.error);
    section.check("Runs with less effort miss that edge by this share of their errors", share, 1.0);
    Ok(())
}
