//! The time that one mass adds to its point.

use super::measure::{duration, on_cpu};
use super::{Ising, row, table};
use anyhow::Result;
use ising_scaling::{Lattice, PointOptions, Temperature, point};
use yanglee_dd::{Cdd, Dd};

/// N, the time of `yanglee point`, and the time that `--masses 1` adds.
fn times(
    lattice: Lattice,
    tau: f64,
    field: Cdd,
    mut options: PointOptions,
) -> Result<(usize, f64, f64)> {
    let solve = |options: &_| point(lattice, Temperature::Tau(tau.into()), field, options);
    let (_, alone) = on_cpu(|| solve(&options));
    options.masses = 1;
    let (found, both) = on_cpu(|| solve(&options));
    Ok((found?.bond_dim, alone, both - alone))
}

pub fn run() -> Result<()> {
    let near_edge = |tau: f64, offset: f64| Ising::at(tau.into())?.field(offset.into());
    table(
        "One mass beside its point, with the default options. Its error, from a second N, is included.",
        &["lattice", "τ", "H", "N", "point", "mass", "ratio"],
    );
    for (lattice, tau, field) in [
        (Lattice::Square, 0.3, Cdd::ZERO),
        (Lattice::Square, 0.05, Cdd::ZERO),
        (Lattice::Honeycomb, 0.05, Cdd::ZERO),
        (Lattice::Triangular, 0.05, Cdd::ZERO),
        (Lattice::Square, 0.02, Cdd::ZERO),
        (Lattice::Honeycomb, 0.02, Cdd::ZERO),
        (Lattice::Triangular, 0.02, Cdd::ZERO),
        (Lattice::Triangular, 0.0, Cdd::from(0.003)),
        (Lattice::Triangular, -0.1, Cdd::from(0.01)),
        (Lattice::Triangular, 0.1, Cdd::new(Dd::from(0.005), Dd::from(0.005))),
        (Lattice::Triangular, 0.05, near_edge(0.05, 1.0)?),
        (Lattice::Triangular, 0.1, near_edge(0.1, 0.05)?),
    ] {
        let (n, alone, mass) = times(lattice, tau, field, PointOptions::default())?;
        let place = [lattice.to_string(), tau.to_string(), format!("{field:.4}"), n.to_string()];
        let costs = [duration(alone), duration(mass), format!("**{:.1}**", mass / alone)];
        row(&[&place[..], &costs].concat());
    }

    table(
        "Growth with N, on the triangular lattice at τ = 0.05 and H = 0.",
        &["N", "point", "mass", "ratio", "power"],
    );
    let mut earlier: Option<f64> = None;
    for n in [16, 32, 64, 128] {
        let mut options = PointOptions::default();
        options.bond_dim = Some(n);
        let (n, alone, mass) = times(Lattice::Triangular, 0.05, Cdd::ZERO, options)?;
        let power = earlier.replace(mass).map(|earlier| format!("{:.2}", (mass / earlier).log2()));
        let ratio = format!("{:.1}", mass / alone);
        row(&[n.to_string(), duration(alone), duration(mass), ratio, power.unwrap_or_default()]);
    }
    Ok(())
}
