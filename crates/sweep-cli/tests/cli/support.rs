//! Running the binary in a scratch folder.

use ctm_core::{Cdd, Dd};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const BINARY: &str = env!("CARGO_BIN_EXE_yanglee");

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A scratch folder with copies of the repository's `models`, `plans` and `data`.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in ["models", "plans", "data"] {
            fs::create_dir(folder.path(name)).unwrap();
            for file in fs::read_dir(repository().join(name)).into_iter().flatten() {
                let file = file.unwrap();
                fs::copy(file.path(), folder.path(name).join(file.file_name())).unwrap();
            }
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// `yanglee` with these arguments, which are split as by a shell.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(shlex::split(arguments).unwrap()).current_dir(&self.0);
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The standard output of a run that must succeed.
    pub fn text(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }

    /// Checks that a run ends with this status, prints no result, and names this cause.
    pub fn fails(&self, arguments: &str, status: i32, cause: &str) {
        let output = self.run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{arguments}: {message}");
        assert!(message.contains(cause), "{arguments}: no {cause:?} in {message}");
        assert!(output.stdout.is_empty(), "{arguments} printed a result");
    }
}

/// A JSON number, decimal string or `{re, im}`, in full precision.
pub fn complex(value: &Value) -> Cdd {
    serde_json::from_value(value.clone()).unwrap()
}

pub fn real(value: &Value) -> Dd {
    serde_json::from_value(value.clone()).unwrap()
}
