//! Results go to standard output, and all else to standard error.

use anyhow::{Context, Result};
use ctm_core::tolerance_of_digits;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::time::Duration;

/// The only way to print: `println!` would panic on a closed pipe.
pub struct Console {
    pub json: bool,
    /// The trace takes the place of progress bars.
    pub trace: bool,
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

    /// Only a fixed N lets a result through with fewer digits than were asked for.
    pub fn warn_of_missed_digits(&self, digits: Option<u32>, error: f64) {
        if let Some(digits) = digits.filter(|&digits| error > tolerance_of_digits(digits)) {
            self.note(format!(
                "warning: the error, {error:.1e}, leaves fewer than {digits} digits"
            ));
        }
    }

    /// A bar of `length` steps, drawn only on a terminal and cleared when dropped.
    pub fn progress_bar(&self, length: u64) -> ProgressBar {
        self.styled(
            ProgressBar::new(length),
            "{bar:32} {pos}/{len} {elapsed}, {eta} left {wide_msg}",
        )
    }

    /// Runs `work` of unknown length under a spinner, whose message it may change.
    pub fn wait<T>(&self, message: &'static str, work: impl FnOnce(&ProgressBar) -> T) -> T {
        let spinner = ProgressBar::new_spinner().with_message(message);
        work(&self.styled(spinner, "{spinner} {elapsed} {wide_msg}"))
    }

    fn styled(&self, bar: ProgressBar, template: &str) -> ProgressBar {
        if self.trace {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        bar
    }
}
