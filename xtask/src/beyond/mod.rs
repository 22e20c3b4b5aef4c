//! `cargo xtask reproduce --beyond`: the edge and the couplings past the paper's precision.

mod budget;
mod convergence;
mod couplings;
mod masses;
mod routes;
mod sheets;
mod square;
mod taylor;

use crate::cache::Cache;
use crate::report::Report;
use anyhow::Result;

use indicatif::{ProgressBar, ProgressFinish};
use ising_scaling::Lattice;
use routes::{OneFit, from_edges};
use sheets::{DEGREES, Ladder};
use std::path::Path;
use ylcft_fit::Options;

const TRIANGULAR: Ladder =
    Ladder { lattice: Lattice::Triangular, rungs: 9, bond_dim: 53.0, tolerance: 1e-23 };
const SQUARE: Ladder =
    Ladder { lattice: Lattice::Square, rungs: 8, bond_dim: 32.0, tolerance: 1e-19 };

/// Keeps its finished pieces in `out`/cache, and computes only those that are missing there.
pub fn run(out: &Path, threads: usize, only_masses: bool) -> Result<Report> {
    let repeats = convergence::BOND_DIMS.len() + convergence::TOLERANCES.len();
    let rays = ((TRIANGULAR.rungs + SQUARE.rungs) as usize + repeats) * DEGREES.len();
    let others = if only_masses { 0 } else { rays + square::PUBLISHED.len() + 2 };
    let bar = ProgressBar::new((others + masses::PIECES) as u64);
    let cache = Cache::open(&out.join("cache"), bar.with_finish(ProgressFinish::AndClear))?;
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| {
        let mut report = match only_masses {
            true => Report::new("The masses of the Ising field theory"),
            false => from_free_energies(&cache)?,
        };
        masses::write(&cache, report.section("Masses"))?;
        Ok(report)
    })
}

fn from_free_energies(cache: &Cache) -> Result<Report> {
    let (triangular, square) = (TRIANGULAR.sheets(cache)?, SQUARE.sheets(cache)?);
    let mut options = Options::default();
    let main = OneFit::new(&triangular, &options)?;
    options.free_exponent = true;
    let free = OneFit::new(&triangular, &options)?;
    let z0 = main.measured(|fit| fit.expansion.z0)?;

    let mut report = Report::new("The Yang-Lee edge of the 2D Ising model, past ten digits");
    couplings::write(
        &from_edges(&triangular)?,
        &main,
        &free,
        report.section("The edge and the couplings"),
    )?;
    let section = report.section("Convergence");
    convergence::in_tau([&triangular, &square], &z0, section)?;
    convergence::in_order(&main.fit, section);
    convergence::in_effort(TRIANGULAR, &triangular, cache, section)?;
    square::write(
        &square,
        &from_edges(&square)?,
        &z0,
        cache,
        report.section("The square lattice"),
    )?;
    taylor::write(cache, report.section("The scaling functions at small ξ"))?;
    Ok(report)
}
