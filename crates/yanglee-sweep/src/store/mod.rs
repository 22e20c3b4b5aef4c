//! The store: a folder in which a sweep saves each point as it finishes.

mod disk;
mod folder;
mod format;
mod reading;

pub(crate) use reading::is_store;

use crate::output::{self, OUTPUT_NAMES};
use crate::{Error, Progress, Record, Results, RunOptions, Shard, Stretch, Sweep, runner};
use disk::Disk;
use format::Entry;
use reading::{begun_files, open, read_all, read_other_shards};
use std::borrow::Cow;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const PROGRAM: &str = concat!("yanglee ", env!("CARGO_PKG_VERSION"));
/// A write survives a kill at once. Surviving a power cut takes a sync, which is too slow for each
/// of many quick points.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// The one writer of a sweep's folder, or of one shard in it.
#[derive(Debug)]
pub struct Store {
    disk: Disk,
    path: PathBuf,
    file: File,
    /// The bytes of the file that are whole lines.
    length: u64,
    /// A write failed, and may have left part of a line.
    is_torn: bool,
    synced: Instant,
    results: Results,
}

impl Store {
    /// Opens the store in `folder`, or makes it. Points saved by any shard count as done.
    pub fn open(folder: impl AsRef<Path>, sweep: &Sweep, shard: Shard) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let mut disk = Disk::lock(folder, shard)?;
        let path = folder::store_file(folder, shard);
        let output = OUTPUT_NAMES.iter().map(|name| folder.join(name)).find(|path| path.exists());
        let files = begun_files(folder)?;
        if let Some(path) = output.filter(|_| files.is_empty()) {
            let reason = "the sweep would overwrite this file, and no store stands beside it: \
                          move it, or use another folder";
            return Err(Error::NotAStore { path, reason: reason.into() });
        }

        let mut results = Results::new(sweep);
        read_other_shards(&mut disk, &files, &mut results)?;
        if !files.contains(&path) {
            disk.replace(&path, &format::head(sweep))?;
        }
        let end = format::read(open(&path)?, &path, |_| &mut results)?;
        let file = File::options().append(true).open(&path).map_err(Error::writing(&path))?;
        let mut store = Self {
            disk,
            path,
            file,
            length: end.length,
            is_torn: true,
            synced: Instant::now(),
            results,
        };
        store.append(if end.needs_line_end { "\n" } else { "" })?;
        if !end.programs.iter().any(|program| program == PROGRAM) {
            store.note_program(PROGRAM)?;
        }
        store.sync()?;
        Ok(store)
    }

    /// What the store has had to go on without since the last call: locks or syncs that the file
    /// system lacks, or the points of another shard that is damaged.
    pub fn new_warnings(&mut self) -> &[String] {
        self.disk.new_warnings()
    }

    /// Joins stores of one plan, such as its shards, into the store in `folder`, which may be one
    /// of them, and writes the outputs. The sources are only read.
    pub fn merge(sources: &[impl AsRef<Path>], folder: impl AsRef<Path>) -> Result<Self, Error> {
        let merged = read_all(sources)?;
        let mut store = Self::open(folder, merged.sweep(), Shard::WHOLE)?;
        // Only what the merged file itself holds counts, so that it can stand alone afterwards.
        let mut held = Results::read(&store.path)?;
        std::mem::swap(&mut held, &mut store.results);
        for results in [&merged, &held] {
            for program in &results.programs {
                if !store.results.programs.contains(program) {
                    store.note_program(program)?;
                }
            }
            results.records().try_for_each(|record| store.record(record.clone()))?;
        }
        store.write_outputs()?;
        Ok(store)
    }

    /// The points known so far.
    pub fn results(&self) -> &Results {
        &self.results
    }

    /// Closes the store and keeps its points.
    pub fn into_results(self) -> Results {
        self.results
    }

    /// What this shard still has to compute, dearest first.
    pub fn pending(&self, options: &RunOptions) -> Vec<Stretch> {
        let is_pending = |index| match self.results.get(index) {
            Some(record) => {
                options.retry_failed && record.outcome.is_err() || record.lacked_memory()
            }
            None => true,
        };
        self.share().filter_map(|stretch| stretch.keeping(is_pending)).collect()
    }

    /// The records of this shard's share of the plan.
    pub fn own_records(&self) -> Vec<&Record> {
        let mut indices: Vec<usize> = self.share().flat_map(Stretch::into_indices).collect();
        indices.sort_unstable();
        indices.into_iter().filter_map(|index| self.results.get(index)).collect()
    }

    /// Saves a record, unless its point is known: a task that ran twice is harmless.
    pub fn record(&mut self, record: Record) -> Result<(), Error> {
        if self.results.is_news(&record)? {
            self.append(&Entry::Point(Cow::Borrowed(&record)).line())?;
            self.results.insert(record);
        }
        Ok(())
    }

    /// Computes and saves the pending points, then writes the outputs. It returns what this run
    /// did; points that failed are in the results, and are no error.
    pub fn run(
        &mut self,
        options: &RunOptions,
        progress: impl FnMut(Progress),
    ) -> Result<Progress, Error> {
        let (sweep, pending) = (self.results.sweep().clone(), self.pending(options));
        let done = runner::run(&sweep, &pending, options, |record| self.record(record), progress)?;
        self.write_outputs()?;
        Ok(done)
    }

    /// Writes the tables and the plot of the points in the folder: see [`Store::outputs`].
    pub fn write_outputs(&mut self) -> Result<(), Error> {
        self.sync()?;
        if self.disk.shard != Shard::WHOLE {
            // Other shards may have saved points meanwhile.
            let files = begun_files(&self.disk.folder)?;
            read_other_shards(&mut self.disk, &files, &mut self.results)?;
        }
        for (name, contents) in output::files(&self.results) {
            self.disk.replace(&self.disk.folder.join(name), &contents(&self.results))?;
        }
        Ok(())
    }

    /// The files that [`Store::write_outputs`] writes: `phi.csv` and `failed.csv` for a sweep of Φ,
    /// `points.csv` and `plot.svg` for a sweep of parameters.
    pub fn outputs(&self) -> Vec<PathBuf> {
        output::files(&self.results).iter().map(|(name, _)| self.disk.folder.join(name)).collect()
    }

    fn share(&self) -> impl Iterator<Item = Stretch> {
        let stretches = self.results.sweep().stretches().into_iter().enumerate();
        stretches.filter(|(place, _)| self.disk.shard.holds(*place)).map(|(_, stretch)| stretch)
    }

    fn note_program(&mut self, program: &str) -> Result<(), Error> {
        self.append(&Entry::Program(program.into()).line())?;
        self.results.programs.insert(program.into());
        Ok(())
    }

    fn append(&mut self, line: &str) -> Result<(), Error> {
        let failed = |cause| Error::writing(&self.path)(cause);
        if self.is_torn {
            // Through a handle of its own, since Windows cannot shorten a file opened to append.
            let file = File::options().write(true).open(&self.path).map_err(failed)?;
            file.set_len(self.length).map_err(failed)?;
        }
        self.is_torn = true;
        self.file.write_all(line.as_bytes()).map_err(failed)?;
        if self.synced.elapsed() >= SYNC_INTERVAL {
            self.sync()?;
        }
        (self.length, self.is_torn) = (self.length + line.len() as u64, false);
        Ok(())
    }

    fn sync(&mut self) -> Result<(), Error> {
        self.disk.sync(&self.file).map_err(Error::writing(&self.path))?;
        self.synced = Instant::now();
        Ok(())
    }
}
