//! `cargo xtask bench`: ratios of time and memory, each measured side by side in this run.

mod baseline;
mod cells;
mod commands;
mod edge;
mod kernels;
mod masses;
mod measure;
mod program;
mod python;
mod race;
mod scaling;
mod threads;
mod yastn;

use crate::markdown::{row, table};
use anyhow::Result;
use clap::{Args, ValueEnum};
use ctm_core::{Boundary, Options, Weights};
use ising_scaling::{Lattice, ScalingMap, measured_corrections};
use program::Program;
use std::path::PathBuf;
use yanglee_dd::{Cdd, Complex64, Dd};

/// The centre of the paper's appendix. Here it only places the points to be timed.
const CENTRE: f64 = 2.429_169_171_8;

#[derive(Args)]
pub struct Bench {
    /// The parts to run [default: all, about twenty minutes]
    parts: Vec<Part>,
    /// The `yanglee` to time [default: a release build of this workspace]
    #[arg(long, value_name = "PATH")]
    program: Option<PathBuf>,
    /// Another `yanglee`, to time beside it in the part `hard`
    #[arg(long, value_name = "PATH")]
    against: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// The command at 20 seeded points, beside the paper's algorithm on LAPACK (needs Python)
    Seeded,
    /// The command at an edge, a first-order transition and T_c
    Hard,
    /// The library at two cold points, beside the paper's algorithm (needs Python)
    Points,
    /// A ray of the appendix, likewise
    Ray,
    /// The command in a real field, beside yastn (needs Python and git)
    Field,
    /// Unequal couplings and an antiferromagnet, likewise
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
    /// The table of the scaling function beside the solver
    Table,
    /// Two threads beside one
    Threads,
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let parts = if self.parts.is_empty() { Part::value_variants() } else { &self.parts };
        let program = || self.program.clone().map(Program).map_or_else(Program::build, Ok);
        let other = self.against.clone().map(Program);
        parts.iter().try_for_each(|part| match part {
            Part::Seeded => commands::seeded(&program()?),
            Part::Hard => commands::hard(&program()?, other.as_ref()),
            Part::Field => yastn::real_field(&program()?),
            Part::Points => race::points(),
            Part::Ray => race::ray(),
            Part::Yastn => yastn::general(),
            Part::Cells => cells::run(),
            Part::Step => kernels::step(),
            Part::Scaling => kernels::scaling(),
            Part::Edge => edge::run(),
            Part::Masses => masses::run(),
            Part::Table => scaling::run(),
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
