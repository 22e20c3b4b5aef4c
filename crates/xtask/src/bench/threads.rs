//! Two threads beside one: a sweep, and one large point.

use super::kernels::near_critical;
use super::measure::{self, duration};
use super::{options, row, table};
use anyhow::{Result, ensure};
use ctm_core::{BondDim, Solver};
use yanglee_dd::Cdd;
use yanglee_sweep::{RunOptions, Sweep};

const PLAN: &str = include_str!("../../../../plans/appendix.ron");

pub fn run() -> Result<()> {
    table(
        "Two threads beside one.",
        &["work", "one thread", "two threads", "ratio", "largest difference / error"],
    );
    let sweep = Sweep::from_ron(PLAN)?;
    compare("the appendix's sweep", |threads| {
        let results = sweep.run(&RunOptions::with_threads(threads), |_| ())?;
        ensure!(results.failures().next().is_none(), "a point of the sweep failed");
        Ok(results.values().map(|(_, found)| (found.value, found.error)).collect())
    })?;
    let weights = near_critical()?;
    for n in [128, 256] {
        compare(&format!("one complex point at N = {n}"), |threads| {
            let mut options = options(1e-24);
            (options.bond_dim, options.threads) = (BondDim::Fixed(n), threads);
            let found = Solver::new(options).solve(&weights)?;
            Ok(vec![(found.free_energy, found.error)])
        })?;
    }
    Ok(())
}

/// `work` returns values with their errors.
fn compare(name: &str, work: impl Fn(usize) -> Result<Vec<(Cdd, f64)>>) -> Result<()> {
    let [(one, slow), (two, fast)] = [1, 2].map(|threads| measure::once(|| work(threads)));
    let misfit = one?.into_iter().zip(two?).map(|(x, y)| (x.0 - y.0).norm() / (x.1 + y.1));
    row(&[
        name.to_string(),
        duration(slow.seconds),
        duration(fast.seconds),
        format!("**{:.2}**", slow.seconds / fast.seconds),
        format!("{:.2}", misfit.fold(0.0, f64::max)),
    ]);
    Ok(())
}
