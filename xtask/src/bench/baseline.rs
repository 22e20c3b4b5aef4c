//! Runs the paper's algorithm, written with numpy, on one thread.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SCRIPT: &str = include_str!("../../baseline/paper_ctmrg.py");

#[derive(Serialize)]
pub struct Job {
    pub beta: f64,
    pub accuracy: f64,
    /// Each is started from the one before.
    pub points: Vec<Point>,
}

#[derive(Serialize)]
pub struct Point {
    pub field: [f64; 2],
    pub bond_dim: usize,
}

#[derive(Deserialize)]
pub struct Outcome {
    pub points: Vec<Spent>,
    /// Its version.
    pub numpy: String,
}

/// What one point cost.
#[derive(Deserialize)]
pub struct Spent {
    pub steps: usize,
    pub seconds: f64,
    pub bytes: usize,
    /// The free energy that it converged to.
    pub f: [f64; 2],
}

/// An interpreter that has numpy.
pub struct Python(PathBuf);

impl Python {
    /// The one on the path if it has numpy, and else one that is set up under `target/`.
    pub fn find() -> Result<Self> {
        let environment = crate::workspace_root().join("target/bench-venv");
        let own = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
        let system = Path::new("python3");
        for python in [system, &own] {
            if succeeds(Command::new(python).args(["-c", "import numpy"]).stderr(Stdio::null())) {
                return Ok(Self(python.into()));
            }
        }
        eprintln!("installing numpy in {}", environment.display());
        ensure!(
            succeeds(Command::new(system).args(["-m", "venv"]).arg(&environment))
                && succeeds(Command::new(&own).args(["-m", "pip", "install", "--quiet", "numpy"])),
            "the baseline needs python3 with numpy, and numpy could not be installed"
        );
        Ok(Self(own))
    }

    pub fn run(&self, job: &Job) -> Result<Outcome> {
        let mut child = Command::new(&self.0)
            .args(["-c", SCRIPT])
            .envs(
                ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"]
                    .map(|name| (name, "1")),
            )
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        serde_json::to_writer(child.stdin.take().context("the baseline has no input")?, job)?;
        let output = child.wait_with_output()?;
        ensure!(output.status.success(), "the baseline failed: {}", output.status);
        Ok(serde_json::from_slice(&output.stdout)?)
    }
}

fn succeeds(command: &mut Command) -> bool {
    command.status().is_ok_and(|status| status.success())
}
