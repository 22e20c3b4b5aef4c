//! How to run a sweep, and how much of the machine it may use.

use crate::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

/// The most threads accepted.
pub const MAX_THREADS: usize = 1024;

/// How to run a sweep. None of these changes a result beyond its error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// How many threads compute. The default, 0, gives no count: see [`thread_count`].
    pub threads: usize,
    /// The most bytes that the process may hold: see [`ctm_core::Options::memory`].
    pub memory: Option<usize>,
    /// Try again the points that a store records as failed. Those that lacked memory always are.
    pub retry_failed: bool,
    /// Set this flag, from any thread, to stop with [`Error::Cancelled`].
    pub cancel: Option<Arc<AtomicBool>>,
}

impl RunOptions {
    /// The defaults, on this many threads.
    pub fn with_threads(threads: usize) -> Self {
        Self { threads, ..Self::default() }
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(|cancel| cancel.load(Relaxed))
    }
}

/// The threads asked for or, if none are, one for each core. A count of 0 is refused.
/// Under `ulimit -v` they may be fewer.
pub fn thread_count(asked: Option<usize>) -> Result<usize, Error> {
    let wanted = match asked {
        None => Ok(thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS)),
        Some(count @ 1..=MAX_THREADS) => Ok(count),
        Some(count) => Err(Error::InvalidArgument(format!(
            "threads must be from 1 to {MAX_THREADS}, not {count}: leave it out to use every core"
        ))),
    };
    wanted.map(ctm_core::affordable_threads)
}

/// The bytes in a size such as `500M` or `1.5GiB`. As in Slurm, each unit is 1024 of the last.
pub fn parse_memory(text: &str) -> Result<usize, Error> {
    let upper = text.trim().to_ascii_uppercase();
    let short = upper.strip_suffix("IB").or(upper.strip_suffix('B')).unwrap_or(&upper);
    let bytes = ['K', 'M', 'G', 'T'].into_iter().zip(1..).find_map(|(unit, power)| {
        Some(short.strip_suffix(unit)?.trim().parse::<f64>().ok()? * 1024f64.powi(power))
    });
    bytes.filter(|bytes| bytes.is_finite() && *bytes > 0.0).map(|bytes| bytes as usize).ok_or_else(
        || {
            Error::InvalidArgument(format!(
                "memory is a size with a unit, such as 500M or 4G, not {text:?}"
            ))
        },
    )
}
