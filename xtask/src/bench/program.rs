//! A build of `yanglee`, run as a user runs it.

use super::measure::least_of_runs;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;
use yanglee_dd::Cdd;

pub struct Program(pub PathBuf);

/// The JSON that a command printed, or `None` if it was refused, and the CPU time of its process.
pub struct Run {
    pub output: Option<Value>,
    pub seconds: f64,
}

impl Program {
    /// The release build of this workspace.
    pub fn build() -> Result<Self> {
        let output = Command::new(env!("CARGO"))
            .args(["build", "--release", "--bin", "yanglee", "--message-format=json"])
            .current_dir(crate::workspace_root())
            .output()?;
        ensure!(output.status.success(), "`cargo build --release` fails");
        let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        let path = messages.flatten().find_map(|it| it["executable"].as_str().map(PathBuf::from));
        path.map(Self).context("cargo has built no program")
    }

    /// Runs it in the root of the workspace. A short run is repeated, and the least time counts.
    pub fn run(&self, arguments: &str) -> Result<Run> {
        let mut command = Command::new(std::path::absolute(&self.0)?);
        command.args(arguments.split(' ')).arg("--json").current_dir(crate::workspace_root());
        let (output, seconds) = least_of_runs(children_time, || command.output());
        let output = output.with_context(|| format!("cannot run {}", self.0.display()))?;
        let message = String::from_utf8_lossy(&output.stderr);
        ensure!(matches!(output.status.code(), Some(0 | 1)), "`yanglee {arguments}`: {message}");
        let output = output.status.success().then(|| serde_json::from_slice(&output.stdout));
        Ok(Run { output: output.transpose()?, seconds })
    }
}

impl Run {
    /// A real number of the output, or NaN.
    pub fn number(&self, name: &str) -> f64 {
        self.output.as_ref().and_then(|output| output[name].as_f64()).unwrap_or(f64::NAN)
    }

    pub fn complex(&self, name: &str) -> Result<Cdd> {
        let output = self.output.as_ref().context("the point was refused")?;
        Ok(serde_json::from_value(output[name].clone())?)
    }
}

/// The seconds of CPU of all child processes that have ended, in user and in kernel mode.
#[cfg(unix)]
#[allow(unsafe_code, reason = "the standard library does not tell the time of a child")]
fn children_time() -> f64 {
    // SAFETY: zeros are a valid `rusage`, and the call writes only to it.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64;
    seconds(usage.ru_utime) + seconds(usage.ru_stime)
}

/// Elsewhere the clock stands in for it.
#[cfg(not(unix))]
fn children_time() -> f64 {
    std::time::UNIX_EPOCH.elapsed().map_or(f64::NAN, |time| time.as_secs_f64())
}
