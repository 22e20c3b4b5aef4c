//! Computing stretches on many threads.

use crate::options::{RunOptions, thread_count};
use crate::{Error, Record, Results, Stretch, Sweep};
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// The longest wait before the cancel flag is read and the progress callback is called.
const TICK: Duration = Duration::from_millis(100);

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

/// Computes the stretches, and saves each record as it comes.
pub(crate) fn run(
    sweep: &Sweep,
    stretches: &[Stretch],
    options: &RunOptions,
    mut save: impl FnMut(Record) -> Result<(), Error>,
    mut report: impl FnMut(Progress),
) -> Result<Progress, Error> {
    let threads = thread_count(Some(options.threads).filter(|&count| count > 0))?;
    sweep.check_corrections()?;
    let total = stretches.iter().map(|stretch| stretch.indices().len()).sum();
    let mut progress = Progress { total, ..Progress::default() };
    let (mut left, mut workers) = (stretches.to_vec(), threads.min(stretches.len()));
    loop {
        // Idle workers hold memory too, so a point that lacked it beside them gets a turn alone.
        let mut deferred = BTreeSet::new();
        work(sweep, &left, options, [threads, workers], |record| {
            match record {
                Some(record) if workers > 1 && record.lacked_memory() => {
                    _ = deferred.insert(record.index)
                }
                Some(record) => {
                    progress.failed += usize::from(record.outcome.is_err());
                    save(record)?;
                    progress.finished += 1;
                }
                None => {}
            }
            report(progress);
            Ok(())
        })?;
        if progress.finished == total {
            return Ok(progress);
        }
        if options.is_cancelled() || deferred.is_empty() {
            return Err(Error::Cancelled);
        }
        let rest = |stretch: Stretch| stretch.keeping(|index| deferred.contains(&index));
        (left, workers) = (left.into_iter().filter_map(rest).collect(), 1);
    }
}

/// Workers take the stretches in order. The calling thread gives `take` each record, and `None`
/// at the start and while none comes.
fn work(
    sweep: &Sweep,
    stretches: &[Stretch],
    options: &RunOptions,
    [threads, workers]: [usize; 2],
    mut take: impl FnMut(Option<Record>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (next, stop) = (AtomicUsize::new(0), Arc::new(AtomicBool::new(false)));
    let (threads, cancel) = (threads / workers.max(1), Some(stop.clone()));
    let each = &RunOptions { threads, cancel, ..options.clone() };

    thread::scope(|scope| {
        let _stop_on_return = StopOnDrop(&stop);
        // Bounded, so that finished points cannot pile up unsaved behind a slow disk.
        let (sender, receiver) = mpsc::sync_channel(workers);
        for _ in 0..workers {
            let (sender, next, stop) = (sender.clone(), &next, &stop);
            let work = move || {
                while let Some(stretch) = stretches.get(next.fetch_add(1, Relaxed)) {
                    let mut records = sweep.walk(stretch, each);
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
        take(None)?;
        loop {
            if options.is_cancelled() {
                stop.store(true, Relaxed);
            }
            match receiver.recv_timeout(TICK) {
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                received => take(received.ok())?,
            }
        }
    })
}

/// Ends the workers' points early when saving fails or the callback panics.
struct StopOnDrop<'a>(&'a AtomicBool);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
