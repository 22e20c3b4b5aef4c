//! `cargo xtask bench`: ratios of time and memory, each measured side by side in this run.

mod baseline;
mod cells;
mod edge;
mod kernels;
mod masses;
mod measure;
mod python;
mod race;
mod threads;
mod yastn;

use anyhow::Result;
use clap::{Args, ValueEnum};
use ctm_core::{Boundary, Options, Weights};
use ising_scaling::{Lattice, ScalingMap, measured_corrections};
use yanglee_dd::{Cdd, Complex64, Dd};

/// The centre of the paper's appendix. Here it only places the points to be timed.
const CENTRE: f64 = 2.429_169_171_8;

#[derive(Args)]
pub struct Bench {
    /// The parts to run [default: all, about ten minutes]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Two cold points, beside the paper's algorithm on LAPACK (needs Python)
    Points,
    /// A ray of the appendix, likewise
    Ray,
    /// Unequal couplings and an antiferromagnet, beside yastn (needs Python and git)
    Yastn,
    /// The general scheme's time against N and the size of the cell
    Cells,
    /// One step, beside faer's matrix product
    Step,
    /// Time and memory against N
    Scaling,
    /// Steps against the correlation length, toward the edge
    Edge,
    /// One mass beside its point, and against N
    Masses,
    /// Two threads beside one
    Threads,
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let parts = if self.parts.is_empty() { Part::value_variants() } else { &self.parts };
        parts.iter().try_for_each(|part| match part {
            Part::Points => race::points(),
            Part::Ray => race::ray(),
            Part::Yastn => yastn::run(),
            Part::Cells => cells::run(),
            Part::Step => kernels::step(),
            Part::Scaling => kernels::scaling(),
            Part::Edge => edge::run(),
            Part::Masses => masses::run(),
            Part::Threads => threads::run(),
        })
    }
}

/// The triangular lattice at one temperature.
struct Ising(ScalingMap);

impl Ising {
    fn at(tau: Dd) -> Result<Self> {
        Ok(Self(ScalingMap::new(&measured_corrections(Lattice::Triangular)?, tau)?))
    }

    /// The field at z = Z₀ + `offset`.
    fn field(&self, offset: Complex64) -> Result<Cdd> {
        Ok(self.0.field_at_z(Cdd::from(offset) + CENTRE)?)
    }

    fn weights(&self, field: Cdd) -> Result<Weights> {
        Ok(ising_scaling::weights(Lattice::Triangular, self.0.beta(), field)?)
    }
}

/// The options for a point above T_c.
fn options(tolerance: f64) -> Options {
    let mut options = Options::with_tolerance(tolerance);
    options.boundary = Boundary::Free;
    options
}

/// Prints the caption and the head of a Markdown table.
fn table(caption: &str, columns: &[&str]) {
    println!("\n{caption}\n");
    row(columns);
    row(&vec!["---"; columns.len()]);
}

fn row(cells: &[impl AsRef<str>]) {
    let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}
