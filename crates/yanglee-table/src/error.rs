//! Why a file could not be read.

use std::path::PathBuf;

/// An error in reading a text file or a table.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system could not read the file.
    #[error("cannot be read: {0}")]
    Io(std::io::Error),
    /// The file is larger than its limit.
    #[error("the file is larger than the limit of {} MiB", *limit as f64 / 1048576.0)]
    TooLarge {
        /// The limit in bytes.
        limit: u64,
    },
    /// The bytes are not text. The value says what they look like.
    #[error("this is {0}, not text; save it as plain text")]
    NotText(&'static str),
    /// The table is empty, or has no header or no rows.
    #[error("{0}")]
    NoData(String),
    /// A line is wrong or ambiguous.
    #[error("line {line}: {cause}")]
    Line {
        /// The line, counted from 1.
        line: usize,
        /// What is wrong, and the likely fix.
        cause: String,
    },
    /// Another error, with the file it was found in.
    #[error("{}: {error}", path.display())]
    InFile {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        error: Box<Error>,
    },
}

impl Error {
    /// The input is at fault. True of every error here, since this crate computes nothing.
    pub fn is_bad_input(&self) -> bool {
        true
    }

    pub(crate) fn in_file(self, path: impl Into<PathBuf>) -> Self {
        Self::InFile { path: path.into(), error: Box::new(self) }
    }
}

/// The start of a user's text, safe to show on a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 60;
    let shown = text.chars().take(LENGTH).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(LENGTH).map(|_| '…')).collect()
}
