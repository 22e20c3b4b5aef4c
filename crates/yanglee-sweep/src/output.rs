//! The tables that a sweep writes beside its store.

use crate::sweep::Kind;
use crate::{Record, Results, Value};
use std::collections::BTreeMap;
use yanglee_dd::{Cdd, Dd};
use yanglee_table::{Cell, csv_text};

pub(crate) const OUTPUT_NAMES: [&str; 5] =
    ["phi.csv", "failed.csv", "points.csv", "plot.svg", "phases.svg"];

type Contents = fn(&Results) -> String;

pub(crate) fn files(results: &Results) -> Vec<(&'static str, Contents)> {
    let [phi, failed, points, plot, phases] = OUTPUT_NAMES;
    if results.sweep().is_phi() {
        vec![(phi, phi_table), (failed, failure_table)]
    } else if results.has_map() {
        vec![(points, point_table), (plot, picture), (phases, phase_map)]
    } else {
        vec![(points, point_table), (plot, picture)]
    }
}

/// Without the rounding in the last digits, which would write 0.3 as 0.2999….
fn coordinate(z: Cdd) -> [Cell; 2] {
    [z.re, z.im].map(|x| Cell::from(format!("{x:.27e}").parse().unwrap_or(x)))
}

/// A table of Φ, of the records that give `cells`. That of a sweep through the cut has one column
/// more.
fn table_of_z<const N: usize>(
    results: &Results,
    names: [&str; N],
    cells: impl Fn(&Record) -> Option<[Cell; N]>,
) -> String {
    let sweep = results.sweep();
    let sheet_name = sweep.plan().through_cut.then_some("behind_cut");
    let rows = results.records().filter_map(|record| {
        let sheet = sheet_name.map(|_| usize::from(sweep.is_behind_cut(record.index)).into());
        Some(coordinate(record.at[0]).into_iter().chain(sheet).chain(cells(record)?))
    });
    csv_text(["z_re", "z_im"].into_iter().chain(sheet_name).chain(names), rows)
}

/// Failed points go to a file of their own, so that any program can fit this one.
fn phi_table(results: &Results) -> String {
    let tau = match results.sweep().kind() {
        Kind::Phi(points) => points.at_tau().map_or(Dd::ZERO, |(tau, _)| tau),
        Kind::Grid(_) => Dd::ZERO,
    };
    table_of_z(results, ["phi_re", "phi_im", "error", "tau", "bond_dim", "iterations"], |record| {
        let &Value { value: Cdd { re, im }, error, bond_dim, iterations, .. } =
            record.outcome.as_ref().ok()?;
        Some([re.into(), im.into(), error.into(), tau.into(), bond_dim.into(), iterations.into()])
    })
}

fn failure_table(results: &Results) -> String {
    table_of_z(results, ["reason"], |record| Some([record.outcome.as_ref().err()?.as_str().into()]))
}

fn point_table(results: &Results) -> String {
    const COLUMNS: &str = "free_energy_re free_energy_im error magnetization_re magnetization_im \
        magnetization_error correlation_length correlation_length_error bond_dim iterations failure \
        phase_check sublattices cell probability_error";
    let parts = |name: &str| [format!("{name}_re"), format!("{name}_im")];
    let parameters = results.sweep().coordinates().into_iter().flat_map(parts);
    let tables =
        || results.values().filter_map(|(_, value)| value.sublattice_probabilities.as_ref());
    let sublattices = tables().map(|(table, _)| table.len()).max().unwrap_or(0);
    let spins = tables().flat_map(|(table, _)| table).map(Vec::len).max().unwrap_or(0);
    let places =
        || (0..sublattices).flat_map(|sublattice| (0..spins).map(move |spin| (sublattice, spin)));
    let probabilities = places().flat_map(|(on, spin)| parts(&format!("probability_{on}_{spin}")));
    // Points differ only in how many masses they have, and those come last.
    let fullest = results.values().map(|(_, value)| &value.quantities);
    let fullest = fullest.max_by_key(|quantities| quantities.named().count());
    let names = Vec::from_iter(fullest.iter().flat_map(|all| all.named()).map(|(name, _)| name));
    let requested = names.iter().flat_map(|name| {
        ["re", "im", "error"].map(|part| format!("{}_{part}", name.replace([' ', ','], "_")))
    });
    let header = parameters.chain(COLUMNS.split(' ').map(String::from));
    let header = header.chain(probabilities).chain(requested);
    let rows = results.records().map(|record| {
        let table = record.outcome.as_ref().ok().and_then(|v| v.sublattice_probabilities.as_ref());
        let probabilities = places().flat_map(|(on, spin)| {
            let p = table.and_then(|(table, _)| Some(table.get(on)?.get(spin)?.to_c64()));
            [p.map(|p| p.re).into(), p.map(|p| p.im).into()]
        });
        let found = BTreeMap::from_iter(record.outcome.iter().flat_map(|v| v.quantities.named()));
        let requested = names.iter().flat_map(|name| {
            let cells =
                |&(x, error): &(Cdd, f64)| [number(x.re, error), number(x.im, error), error.into()];
            found.get(name).map_or([(); 3].map(|()| None), |found| cells(found).map(Some))
        });
        let at = record.at.iter().flat_map(|&value| coordinate(value));
        Vec::from_iter(
            at.chain(cells(record)).chain(probabilities).chain(requested.map(Cell::from)),
        )
    });
    csv_text(header, rows)
}

/// With the digits of an `f64`, unless its `error` calls for more.
fn number(x: Dd, error: f64) -> Cell {
    if error < f64::EPSILON * x.to_f64().abs() { x.into() } else { x.to_f64().into() }
}

fn cells(record: &Record) -> [Cell; 15] {
    let value = record.outcome.as_ref().ok();
    let free_energy = |part: fn(Cdd) -> Dd| Cell::from(value.map(|value| part(value.value)));
    let magnetization = value.and_then(|value| value.magnetization);
    let length = value.and_then(|value| value.correlation_length);
    [
        free_energy(|f| f.re),
        free_energy(|f| f.im),
        value.map(|value| value.error).into(),
        magnetization.map(|(mean, error)| number(mean.re, error)).into(),
        magnetization.map(|(mean, error)| number(mean.im, error)).into(),
        magnetization.map(|(_, error)| error).into(),
        length.map(|(length, _)| length).into(),
        length.map(|(_, error)| error).into(),
        value.map(|value| value.bond_dim).into(),
        value.map(|value| value.iterations).into(),
        record.failure().into(),
        value.and_then(|value| value.phase_check.as_deref()).into(),
        value.and_then(|value| value.sublattices).into(),
        value.and_then(|value| value.cell.as_deref()).into(),
        value.and_then(|value| Some(value.sublattice_probabilities.as_ref()?.1)).into(),
    ]
}

fn picture(results: &Results) -> String {
    results.to_svg().unwrap_or_default()
}

fn phase_map(results: &Results) -> String {
    results.phases_to_svg().unwrap_or_default()
}
