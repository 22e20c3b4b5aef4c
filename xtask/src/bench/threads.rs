//! Two threads beside one: a sweep, and one large point.

use super::kernels::near_critical;
use super::measure::duration;
use super::{options, row, table};
use anyhow::{Result, ensure};
use ctm_core::{BondDim, Solver};
use std::time::Instant;
use yanglee_dd::Cdd;
use yanglee_sweep::{RunOptions, Sweep};

const PLAN: &str = "(version: 1, delta_beta: 0.012, digits: 9, rays: [
    (degrees: [0, 30, 60, 90], radii: Linear(from: 0.0041, to: 0.3001, points: 75)),
])";

/// The two take turns, and the least time of each counts.
const ROUNDS: usize = 5;

pub fn run() -> Result<()> {
    table(
        "Two threads beside one.",
        &["work", "one thread", "two threads", "ratio", "largest difference / error"],
    );
    let sweep = Sweep::from_ron(PLAN)?;
    compare("a sweep of 300 points at Δβ = 0.012", |threads| {
        let results = sweep.run(&RunOptions::with_threads(threads), |_| ())?;
        ensure!(results.failures().next().is_none(), "a point of the sweep failed");
        Ok(results.values().map(|(_, found)| (found.value, found.error)).collect())
    })?;
    let weights = near_critical()?;
    compare("one complex point at N = 128", |threads| {
        let mut options = options(1e-24);
        (options.bond_dim, options.threads) = (BondDim::Fixed(128), threads);
        let found = Solver::new(options).solve(&weights)?;
        Ok(vec![(found.free_energy, found.error)])
    })
}

/// `work` returns values with their errors.
fn compare(name: &str, work: impl Fn(usize) -> Result<Vec<(Cdd, f64)>>) -> Result<()> {
    let (mut slow, mut fast, mut misfit) = (f64::INFINITY, f64::INFINITY, 0f64);
    for _ in 0..ROUNDS {
        let [(one, alone), (two, together)] = [1, 2].map(|threads| {
            let started = Instant::now();
            (work(threads), started.elapsed().as_secs_f64())
        });
        (slow, fast) = (slow.min(alone), fast.min(together));
        let misfits = one?.into_iter().zip(two?).map(|(x, y)| (x.0 - y.0).norm() / (x.1 + y.1));
        misfit = misfits.fold(misfit, f64::max);
    }
    row(&[
        name.to_string(),
        duration(slow),
        duration(fast),
        format!("**{:.2}**", slow / fast),
        format!("{misfit:.2}"),
    ]);
    Ok(())
}
