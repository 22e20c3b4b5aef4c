//! One step beside the matrix product, and the growth of time and memory with N.

use super::measure::{self, Cost, duration, megabytes};
use super::{options, row, table};
use anyhow::Result;
use ctm_core::{BondDim, Solver, Weights, workload};
use ising_scaling::Lattice;
use yanglee_dd::{Cdd, Dd};

/// The N × N products that one step needs for two spin values on the triangular lattice, with
/// symmetric and triangular ones at their reduced cost: M 4, A⁻¹ 1, W 4, WᵀW 2, U and U⁻¹ 1,
/// V 2, R 1, F 16, R V 4, A 2.
const PRODUCTS: f64 = 37.0;

/// A complex point near T_c.
pub fn near_critical() -> Result<Weights> {
    let lattice = Lattice::Triangular;
    let field = Cdd::new(Dd::from(1e-4), Dd::from(1e-4));
    Ok(ising_scaling::weights(lattice, lattice.critical_beta(), field)?)
}

pub fn step() -> Result<()> {
    let weights = near_critical()?;
    table(
        "One complex step, as a share of the rate of the complex product of the same size.",
        &["N", "product", "GFLOPS", "step", "share"],
    );
    for n in [32, 64, 128, 256] {
        let product = workload::product(n, measure::fastest);
        let step = workload::step(&weights, n, measure::fastest);
        row(&[
            n.to_string(),
            duration(product),
            format!("{:.0}", 8e-9 * (n as f64).powi(3) / product),
            duration(step),
            format!("**{:.0}%**", 100.0 * PRODUCTS * product / step),
        ]);
    }
    Ok(())
}

pub fn scaling() -> Result<()> {
    let weights = near_critical()?;
    let columns = ["step", "its memory", "whole point", "its memory"].map(|name| [name, "power"]);
    table(
        "Growth with N, in complex arithmetic. Each power is taken from the row before.",
        &[&["N"], columns.as_flattened()].concat(),
    );
    let mut earlier: Option<[f64; 4]> = None;
    for n in [64, 128, 256] {
        let (seconds, step) = measure::once(|| workload::step(&weights, n, measure::fastest));
        let point = whole_point(&weights, n)?;
        let now = [seconds, step.bytes as f64, point.seconds, point.bytes as f64];
        let figures = [
            duration(seconds),
            megabytes(step.bytes),
            duration(point.seconds),
            megabytes(point.bytes),
        ];
        let mut cells = vec![n.to_string()];
        for (i, figure) in figures.into_iter().enumerate() {
            let power = earlier.map(|earlier| format!("{:.2}", (now[i] / earlier[i]).log2()));
            cells.extend([figure, power.unwrap_or_default()]);
        }
        row(&cells);
        earlier = Some(now);
    }
    Ok(())
}

fn whole_point(weights: &Weights, n: usize) -> Result<Cost> {
    let mut options = options(1e-14);
    options.observables = true;
    options.bond_dim = BondDim::Fixed(n);
    let (found, cost) = measure::once(|| Solver::new(options).solve(weights));
    Ok(found.map(|_| cost)?)
}
