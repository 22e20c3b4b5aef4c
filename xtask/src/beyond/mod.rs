//! `cargo xtask reproduce --beyond`: the edge and the couplings past the paper's precision.

mod budget;
mod convergence;
mod couplings;
mod ladder;
mod masses;
pub mod plane;
mod rings;
mod routes;
mod sheets;
mod square;
pub mod taylor;

pub use ladder::CENTRE;

use crate::cache::Cache;
use crate::report::Report;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ising_scaling::Lattice;
use ladder::Ladder;
use routes::{OneFit, from_edges};
use std::path::Path;
use ylcft_fit::Options;

// The first route, on a narrow sector, needs more digits in each point than the second.
const TRIANGULAR_EDGES: Ladder =
    Ladder { lattice: Lattice::Triangular, above: 0, rungs: 9, bond_dim: 53.0, tolerance: 1e-23 };
const SQUARE_EDGES: Ladder =
    Ladder { lattice: Lattice::Square, above: 0, rungs: 8, bond_dim: 32.0, tolerance: 1e-19 };
const TRIANGULAR: Ladder =
    Ladder { lattice: Lattice::Triangular, above: 3, rungs: 16, bond_dim: 62.0, tolerance: 2e-20 };
const SQUARE: Ladder =
    Ladder { lattice: Lattice::Square, above: 0, rungs: 11, bond_dim: 35.0, tolerance: 1e-17 };

/// Keeps its finished pieces in `out`/cache, and computes only those that are missing there.
pub fn run(out: &Path, threads: usize, only_masses: bool) -> Result<Report> {
    with_cache(out, threads, |cache| {
        let mut report = match only_masses {
            true => Report::new("The masses of the Ising field theory"),
            false => from_free_energies(cache)?,
        };
        masses::write(cache, report.section("Masses"))?;
        Ok(report)
    })
}

/// Runs `work` on so many threads, with the cache in `out`.
pub fn with_cache<T: Send>(
    out: &Path,
    threads: usize,
    work: impl FnOnce(&Cache) -> Result<T> + Send,
) -> Result<T> {
    let style = ProgressStyle::with_template("{pos} pieces finished in {elapsed}")?;
    let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
    let cache = Cache::open(&out.join("cache"), bar)?;
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| work(&cache))
}

/// The fit that gives Z₀ and the couplings.
pub fn edge_fit(cache: &Cache) -> Result<OneFit> {
    let points = rings::descents(&TRIANGULAR, "triangular", cache)?;
    OneFit::new(&TRIANGULAR, &points, &Options::default())
}

fn from_free_energies(cache: &Cache) -> Result<Report> {
    let points = rings::descents(&TRIANGULAR, "triangular", cache)?;
    let mut options = Options::default();
    let main = OneFit::new(&TRIANGULAR, &points, &options)?;
    let square = OneFit::new(&SQUARE, &rings::descents(&SQUARE, "square", cache)?, &options)?;
    options.free_exponent = true;
    let free = OneFit::new(&TRIANGULAR, &points, &options)?;
    let sheets = [TRIANGULAR_EDGES.sheets(cache)?, SQUARE_EDGES.sheets(cache)?];
    let best = main.measured();

    let mut report = Report::new("The Yang-Lee edge of the 2D Ising model, past ten digits");
    let section = report.section("The edge and the couplings");
    couplings::write(&from_edges(&sheets[0])?, &main, &free, section)?;
    let section = report.section("Convergence");
    convergence::of_edges([&sheets[0], &sheets[1]], &best.z0, section);
    convergence::in_tau(TRIANGULAR, &points, &best, section)?;
    convergence::in_order(&main.fit, section);
    convergence::in_effort(TRIANGULAR, &best, cache, section)?;
    let own = [square.measured().z0, from_edges(&sheets[1])?];
    square::write(&sheets[1], own, &best.z0, cache, report.section("The square lattice"))?;
    taylor::write(cache, report.section("The scaling functions at small ξ"))?;
    plane::write(&best.z0, cache, &mut report)?;
    Ok(report)
}
