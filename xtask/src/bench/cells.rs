//! The growth of the general scheme's time with N and with the size of the cell.

use super::measure::{duration, on_cpu};
use super::{options, row, table};
use anyhow::Result;
use ctm_core::{BondDim, Cell, Solver, Weights};
use yanglee_dd::{Cdd, Complex64};

/// Couplings along x and y, so near the critical line that every N has states to keep.
const COUPLINGS: [f64; 2] = [0.3, 0.61];
const FIELD: Complex64 = Complex64::new(1e-3, 1e-3);
/// The step of the field from site to site: enough that no smaller cell repeats.
const STAGGER: f64 = 1e-6;

pub fn run() -> Result<()> {
    let by_bond_dim = [16, 32, 64, 128].map(|n| (n, n, 1));
    growth("Growth with N, for one site.", "N", by_bond_dim)?;
    let by_cell = [1, 2, 4, 6].map(|side| (side * side, 16, side));
    growth("Growth with the sites of the cell, at N = 16.", "sites", by_cell)
}

/// Each point is the size that grows, N, and the side of the cell.
fn growth(caption: &str, name: &str, points: [(usize, usize, usize); 4]) -> Result<()> {
    table(
        &format!("{caption} A cold complex point, in CPU time. Each power is from the row before."),
        &[name, "steps", "time", "power"],
    );
    let mut earlier: Option<(f64, f64)> = None;
    for (size, bond_dim, side) in points {
        let (weights, mut options) = (weights(side)?, options(1e-14));
        options.bond_dim = BondDim::Fixed(bond_dim);
        let (found, seconds) = on_cpu(|| Solver::new(options.clone()).solve(&weights));
        let power = earlier.map(|(before, time)| (seconds / time).log(size as f64 / before));
        let power = power.map(|power| format!("{power:.2}")).unwrap_or_default();
        row(&[size.to_string(), found?.convergence.steps.to_string(), duration(seconds), power]);
        earlier = Some((size as f64, seconds));
    }
    Ok(())
}

fn weights(side: usize) -> Result<Weights> {
    Ok(Weights::square_cell(2, Cell::new(side, side, 0)?, |[x, y], spins| {
        let [a, b, _, d] = spins.map(|spin| 1.0 - 2.0 * spin as f64);
        let field = FIELD + STAGGER * (x + side * y) as f64;
        Cdd::from((field + COUPLINGS[0] * b + COUPLINGS[1] * d) * a).exp()
    })?)
}
