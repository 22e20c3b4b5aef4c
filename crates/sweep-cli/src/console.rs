//! Results go to standard output, and all else to standard error.

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::time::Duration;

/// The only way to print: `println!` would panic on a closed pipe.
pub struct Console {
    pub json: bool,
}

impl Console {
    /// Prints the result of a command: `object` under `--json`, and `readable` otherwise.
    pub fn show(&self, object: &impl Serialize, readable: impl Display) -> Result<()> {
        let text =
            if self.json { serde_json::to_string_pretty(object)? } else { readable.to_string() };
        let mut out = io::stdout().lock();
        match writeln!(out, "{}", text.trim_end()).and_then(|()| out.flush()) {
            // The reader, such as `head`, has all that it wants.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => written.context("cannot write to standard output"),
        }
    }

    /// Prints a line on standard error.
    pub fn note(&self, line: impl Display) {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "{line}");
    }

    /// A bar of `length` steps, drawn only on a terminal and cleared when dropped.
    pub fn progress_bar(&self, length: u64) -> ProgressBar {
        styled(ProgressBar::new(length), "{bar:32} {pos}/{len} {elapsed}, {eta} left {wide_msg}")
    }

    /// Runs `work` of unknown length under a spinner, whose message it may change.
    pub fn wait<T>(&self, message: &'static str, work: impl FnOnce(&ProgressBar) -> T) -> T {
        let spinner = ProgressBar::new_spinner().with_message(message);
        work(&styled(spinner, "{spinner} {elapsed} {wide_msg}"))
    }
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}
