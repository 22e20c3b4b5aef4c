//! One step beside the matrix product, and the growth of time and memory with N.

use super::measure::{self, duration, megabytes};
use super::{options, row, table};
use anyhow::Result;
use ctm_core::{BondDim, Solver, Weights, workload};
use ising_scaling::Lattice;
use yanglee_dd::{Cdd, Dd};

/// The N × N products that one step needs for two spin values on the triangular lattice, with
/// symmetric and triangular ones at their reduced cost: M 4, A⁻¹ 1, W 4, WᵀW 2, U and U⁻¹ 1,
/// V 2, R 1, F 16, R V 4, A 2.
const PRODUCTS: f64 = 37.0;

/// The N up to which the corner spectrum of [`near_critical`] stays clear of rounding noise.
const FILLED: usize = 128;

/// A complex point near T_c.
pub fn near_critical() -> Result<Weights> {
    let lattice = Lattice::Triangular;
    let field = Cdd::new(Dd::from(1e-4), Dd::from(1e-4));
    Ok(ising_scaling::weights(lattice, lattice.critical_beta(), field)?)
}

pub fn step() -> Result<()> {
    let weights = near_critical()?;
    table(
        "One complex step, as a share of the rate of faer's complex product of the same size.",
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
    table(
        "Growth with N: one complex step, and the peak memory of a whole point. Each power is \
         taken from the row before.",
        &["N", "time of a step", "power", "its memory", "power", "memory of a point"],
    );
    let mut earlier: Option<[f64; 2]> = None;
    for n in [64, 128, 256, 512] {
        let (seconds, cost) = measure::once(|| workload::step(&weights, n, measure::fastest));
        let now = [seconds, cost.bytes as f64];
        let power =
            |i: usize| earlier.map_or(String::new(), |x| format!("{:.2}", (now[i] / x[i]).log2()));
        let point = if n <= FILLED { megabytes(point_memory(&weights, n)?) } else { String::new() };
        row(&[n.to_string(), duration(seconds), power(0), megabytes(cost.bytes), power(1), point]);
        earlier = Some(now);
    }
    Ok(())
}

fn point_memory(weights: &Weights, n: usize) -> Result<usize> {
    let mut options = options(1e-14);
    options.bond_dim = BondDim::Fixed(n);
    let (found, cost) = measure::once(|| Solver::new(options).solve(weights));
    Ok(found.map(|_| cost.bytes)?)
}
