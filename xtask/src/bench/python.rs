//! Runs a baseline that is written in Python, on one thread.

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// An interpreter that has the module which a script needs.
pub struct Python(PathBuf);

impl Python {
    /// The one on the path if it has `module`, and else one under `target/`, in which pip installs
    /// `package`.
    pub fn with(module: &str, package: &str) -> Result<Self> {
        let environment = crate::workspace_root().join("target/bench-venv");
        let own = environment.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
        let system = Path::new("python3");
        for python in [system, &own] {
            if succeeds(
                Command::new(python)
                    .args(["-c", &format!("import {module}")])
                    .stderr(Stdio::null()),
            ) {
                return Ok(Self(python.into()));
            }
        }
        eprintln!("installing {module} in {}", environment.display());
        ensure!(
            succeeds(Command::new(system).args(["-m", "venv"]).arg(&environment))
                && succeeds(Command::new(&own).args(["-m", "pip", "install", "--quiet", package])),
            "the baseline needs python3 with {module}, which could not be installed"
        );
        Ok(Self(own))
    }

    /// The script reads its job from standard input and writes to standard output, both as JSON.
    pub fn run<T: DeserializeOwned>(&self, script: &str, job: &impl Serialize) -> Result<T> {
        let mut child = Command::new(&self.0)
            .args(["-c", script])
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
