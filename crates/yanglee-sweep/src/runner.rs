//! Computing stretches on many threads.

use crate::{Error, Record, Results, Stretch, Sweep};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// The most threads accepted.
pub const MAX_THREADS: usize = 1024;
/// The longest wait before the cancel flag is read and the progress callback is called.
const TICK: Duration = Duration::from_millis(100);

/// How to run a sweep. None of these changes a result beyond its error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// How many threads compute. The default, 0, gives no count: see [`thread_count`].
    pub threads: usize,
    /// Try again the points that a store records as failed.
    pub retry_failed: bool,
    /// Set this flag, from any thread, to stop with [`Error::Cancelled`].
    pub cancel: Option<Arc<AtomicBool>>,
}

impl RunOptions {
    /// The defaults, on this many threads.
    pub fn with_threads(threads: usize) -> Self {
        Self { threads, ..Self::default() }
    }
}

/// How far a run has come. It is reported on the calling thread, after each point and at least ten
/// times a second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The points that this run has to compute, without those that a store already had.
    pub total: usize,
    /// How many of them are finished, and saved if there is a store.
    pub finished: usize,
    /// How many of the finished ones failed.
    pub failed: usize,
}

impl Sweep {
    /// Computes every point and keeps the results in memory.
    pub fn run(
        &self,
        options: &RunOptions,
        progress: impl FnMut(Progress),
    ) -> Result<Results, Error> {
        let mut results = Results::new(self);
        run(self, &self.stretches(), options, |record| results.record(record), progress)?;
        Ok(results)
    }

    /// Computes one stretch, with no store: a task for another machine.
    pub fn compute(
        &self,
        stretch: &Stretch,
        options: &RunOptions,
        progress: impl FnMut(Progress),
    ) -> Result<Vec<Record>, Error> {
        let mut records = Vec::new();
        self.run_one(stretch, options, |record| records.push(record), progress)?;
        Ok(records)
    }

    /// As [`Sweep::compute`], but hands each record on as it is finished, for a machine that may
    /// not live to the end.
    pub fn compute_each(
        &self,
        stretch: &Stretch,
        options: &RunOptions,
        take: impl FnMut(Record),
    ) -> Result<(), Error> {
        self.run_one(stretch, options, take, |_| ())
    }

    fn run_one(
        &self,
        stretch: &Stretch,
        options: &RunOptions,
        mut take: impl FnMut(Record),
        progress: impl FnMut(Progress),
    ) -> Result<(), Error> {
        if let Some(index) = stretch.indices().iter().find(|&&index| index >= self.points()) {
            return Err(Error::InvalidArgument(format!("the sweep has no point {index}")));
        }
        let save = |record| {
            take(record);
            Ok(())
        };
        run(self, std::slice::from_ref(stretch), options, save, progress).map(drop)
    }
}

/// Workers take the stretches in order, and the calling thread saves each record as it comes.
pub(crate) fn run(
    sweep: &Sweep,
    stretches: &[Stretch],
    options: &RunOptions,
    mut save: impl FnMut(Record) -> Result<(), Error>,
    mut report: impl FnMut(Progress),
) -> Result<Progress, Error> {
    let threads = thread_count(Some(options.threads).filter(|&count| count > 0))?;
    sweep.check_corrections()?;
    let workers = threads.min(stretches.len());
    let total = stretches.iter().map(|stretch| stretch.indices().len()).sum();
    let mut progress = Progress { total, ..Progress::default() };
    let (next, stop) = (AtomicUsize::new(0), Arc::new(AtomicBool::new(false)));

    thread::scope(|scope| {
        let _stop_on_return = StopOnDrop(&stop);
        // Bounded, so that finished points cannot pile up unsaved behind a slow disk.
        let (sender, receiver) = mpsc::sync_channel(workers);
        for _ in 0..workers {
            let (sender, next, stop) = (sender.clone(), &next, &stop);
            let work = move || {
                while let Some(stretch) = stretches.get(next.fetch_add(1, Relaxed)) {
                    let mut records = sweep.walk(stretch, threads / workers, stop);
                    if !records.all(|record| sender.send(record).is_ok()) || stop.load(Relaxed) {
                        break;
                    }
                }
            };
            thread::Builder::new().spawn_scoped(scope, work).map_err(|error| {
                Error::InvalidArgument(format!("cannot start {workers} threads: {error}"))
            })?;
        }
        drop(sender);
        loop {
            report(progress);
            if options.cancel.as_ref().is_some_and(|cancel| cancel.load(Relaxed)) {
                stop.store(true, Relaxed);
            }
            match receiver.recv_timeout(TICK) {
                Ok(record) => {
                    progress.failed += usize::from(record.outcome.is_err());
                    save(record)?;
                    progress.finished += 1;
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) if progress.finished == total => {
                    return Ok(progress);
                }
                Err(RecvTimeoutError::Disconnected) => return Err(Error::Cancelled),
            }
        }
    })
}

/// The threads asked for or, if none are, one for each core. A count of 0 is refused.
pub fn thread_count(asked: Option<usize>) -> Result<usize, Error> {
    match asked {
        None => Ok(thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS)),
        Some(count @ 1..=MAX_THREADS) => Ok(count),
        Some(count) => Err(Error::InvalidArgument(format!(
            "threads must be from 1 to {MAX_THREADS}, not {count}: leave it out to use every core"
        ))),
    }
}

/// Ends the workers' points early when saving fails or the callback panics.
struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
