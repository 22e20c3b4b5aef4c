//! The workspace's own runs: `cargo xtask --help` lists them.

mod bench;
mod beyond;
mod cache;
mod calibrate;
mod corrections;
mod markdown;
mod phases;
mod points;
mod report;
mod reproduce;
mod table;

use anyhow::Result;
use clap::{Args, Parser};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "The workspace's own runs")]
enum Task {
    /// Recompute the paper from Boltzmann weights to Z₀, and write a report
    Reproduce(Reproduce),
    /// Measure the lattice corrections from our own free energies
    Corrections(corrections::Measure),
    /// Fit the table of the scaling function to our own free energies (resumes when run again)
    Table(table::Table),
    /// Time the solver beside the paper's algorithm
    Bench(bench::Bench),
    /// Derive the margins of the error bars from seeded points, and check them on others
    Calibrate(calibrate::Calibrate),
    /// Hold the choice of phase to cylinders and exact solutions, on seeded models
    Phases(phases::Phases),
}

#[derive(Args)]
struct Reproduce {
    /// Go past the paper's precision, with an error budget (resumes when run again)
    #[arg(long)]
    beyond: bool,
    /// Only the section on masses
    #[arg(long, requires = "beyond")]
    masses: bool,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Args)]
struct Effort {
    /// The folder of the report [default: target/reproduce or target/beyond]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Args)]
struct Threads {
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    fn count(&self) -> usize {
        self.threads.or(std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }

    fn pool(&self) -> Result<rayon::ThreadPool> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(self.count()).build()?)
    }
}

impl Effort {
    /// The folder of the report, which is made if it is missing.
    fn folder(&self, default: &str) -> Result<PathBuf> {
        let out = self.out.clone().unwrap_or_else(|| workspace_root().join("target").join(default));
        report::prepare(&out).map(|()| out)
    }
}

impl Reproduce {
    fn run(self) -> Result<()> {
        let out = self.effort.folder(if self.beyond { "beyond" } else { "reproduce" })?;
        let threads = self.effort.threads.count();
        let report: report::Report = match self.beyond {
            true => beyond::run(&out, threads, self.masses)?,
            false => reproduce::run(threads)?,
        };
        report.publish(&out)
    }
}

fn workspace_root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Reproduce(task) => task.run(),
        Task::Corrections(task) => task.run(),
        Task::Table(task) => task.run(),
        Task::Bench(task) => task.run(),
        Task::Calibrate(task) => task.run(),
        Task::Phases(task) => task.run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
