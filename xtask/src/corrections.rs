//! `cargo xtask corrections`: measures the lattice corrections and rewrites their data file.

use crate::report::{self, Comparison, Report};
use crate::{Threads, workspace_root};
use anyhow::{Context, Result};
use clap::Args;
use ising_scaling::{
    BondDim, Corrections, Dd, Isotherm, Lattice, Measurement, Options, Taylor, corrections_file,
    fit_corrections, survey_taus,
};
use ising_series::published;
use rayon::prelude::*;
use std::fs;
use std::path::{Path, PathBuf};

/// The survey: its smallest |τ|, the temperatures on each side of T_c, and the largest N.
const SMALLEST_TAU: f64 = 0.035;
const TEMPERATURES: usize = 20;
const MAX_BOND_DIM: usize = 80;
/// Terms of each series in the report.
const SHOWN_TERMS: usize = 9;

#[derive(Args)]
pub struct Measure {
    /// The folder of the report and of the finished temperatures [default: target/corrections]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

impl Measure {
    pub fn run(self) -> Result<()> {
        let out = self.out.unwrap_or_else(|| workspace_root().join("target/corrections"));
        let cache = out.join("survey-1");
        report::prepare(&cache)?;
        let pool = self.threads.pool()?;
        let mut report = Report::new("Lattice corrections");
        let mut measured = Vec::new();
        for lattice in [Lattice::Triangular, Lattice::Square] {
            let taus = survey_taus(SMALLEST_TAU, TEMPERATURES);
            let at = |&tau: &Dd| taylor(&cache, lattice, tau);
            let survey: Result<Vec<_>> =
                pool.install(|| taus.par_iter().with_max_len(1).map(at).collect());
            let measurement = fit_corrections(lattice, &survey?)?;
            describe(&mut report, &measurement);
            measured.push(measurement);
        }
        // A failed check leaves the data file as it was.
        report.publish(&out)?;
        let path = workspace_root().join("crates/ising-scaling/data/corrections.ron");
        write(&path, &corrections_file(&measured))?;
        println!("wrote {}", path.display());
        Ok(())
    }
}

/// The Taylor coefficients at one τ, from an earlier run if it finished them.
fn taylor(cache: &Path, lattice: Lattice, tau: Dd) -> Result<Taylor> {
    let path = cache.join(format!("{lattice}{:+.5}.json", tau.to_f64()));
    if let Some(saved) = fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok())
    {
        return Ok(saved);
    }
    let mut options = Options::with_tolerance(1e-25);
    options.bond_dim = BondDim::UpTo(MAX_BOND_DIM);
    let found = Isotherm::new(&Corrections::none(lattice), tau, options)?.taylor();
    let found = found.with_context(|| format!("{lattice} lattice, τ = {tau:.5}"))?;
    write(&path, &serde_json::to_string(&found)?)?;
    let first = found.coefficients[0];
    eprintln!(
        "{lattice} τ = {tau:.5}: N = {}, {} steps, error {:.0e}",
        first.bond_dim, first.iterations, first.error
    );
    Ok(found)
}

/// Replaces a file in one step, so that an interruption cannot leave half of it.
fn write(path: &Path, text: &str) -> Result<()> {
    let partial = path.with_extension("partial");
    let written = fs::write(&partial, text).and_then(|()| fs::rename(&partial, path));
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn describe(report: &mut Report, measurement: &Measurement) {
    let lattice = measurement.corrections.lattice;
    let section = report.section(&format!("The {lattice} lattice"));
    let rows = measurement.series.iter().flat_map(|series| {
        let row = |&(power, value, error): &(usize, Dd, f64)| {
            vec![series.name.into(), power.to_string(), value.with_error(error)]
        };
        series.terms.iter().take(SHOWN_TERMS).map(row)
    });
    let columns = ["series", "power of τ", "coefficient"];
    section.table(&format!("{lattice}-series"), "The fitted series", &columns, rows);
    section.check("χ² per datum", measurement.misfit, 1.0);

    let sides = [("G", published::g_high()), ("G̃", published::g_low())];
    let mut comparisons = Vec::new();
    for ((symbol, known), ours) in sides.iter().zip(&measurement.universal) {
        for &(power, value, error) in &ours.terms {
            let Some(known) = known.iter().find(|known| known.power == power) else { continue };
            let (name, printed) = (format!("{symbol}{power}"), known.value.with_error(known.error));
            comparisons.push(Comparison::new(&name, &printed, value, error));
            if power == 2 {
                let claim = format!("{name} equals its exact value within our error");
                section.check(claim, (value - known.value).to_f64(), error);
            }
        }
    }
    let caption = "The universal coefficients, which the fit is not given";
    section.comparisons(&format!("{lattice}-universal"), caption, comparisons);
}
