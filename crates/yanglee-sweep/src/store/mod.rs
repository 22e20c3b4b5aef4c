//! The store: a folder in which a sweep saves each point as it finishes.

mod folder;
mod format;

use crate::output::{self, OUTPUT_NAMES};
use crate::{Error, Progress, Record, Results, RunOptions, Shard, Stretch, Sweep, runner};
use format::{End, Entry};
use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const PROGRAM: &str = concat!("yanglee ", env!("CARGO_PKG_VERSION"));
/// A write survives a kill at once. Surviving a power cut takes a sync, which is too slow for each
/// of many quick points.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// The one writer of a sweep's folder, or of one shard in it.
#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
    shard: Shard,
    path: PathBuf,
    file: File,
    /// The bytes of the file that are whole lines.
    length: u64,
    /// A write failed, and may have left part of a line.
    is_torn: bool,
    synced: Instant,
    results: Results,
    _locks: Vec<File>,
}

impl Store {
    /// Opens the store in `folder`, or makes it. Points saved by any shard count as done.
    pub fn open(folder: impl AsRef<Path>, sweep: &Sweep, shard: Shard) -> Result<Self, Error> {
        let folder = folder.as_ref();
        fs::create_dir_all(folder).map_err(Error::writing(folder))?;
        let locks = folder::lock(folder, shard)?;
        let path = folder::store_file(folder, shard);
        let output = OUTPUT_NAMES.iter().map(|name| folder.join(name)).find(|path| path.exists());
        let files = folder::store_files(folder)?;
        if let Some(path) = output.filter(|_| files.is_empty()) {
            let reason = "the sweep would overwrite this file, and no store stands beside it: \
                          move it, or use another folder";
            return Err(Error::NotAStore { path, reason: reason.into() });
        }

        let mut results = Results::new(sweep);
        for other in files.iter().filter(|file| **file != path) {
            (results, _) = read_file(other, Some(results))?;
        }
        if !files.contains(&path) {
            folder::replace(&path, shard, |out| out.write_all(format::head(sweep).as_bytes()))?;
        }
        let (results, end) = read_file(&path, Some(results))?;
        let file = File::options().append(true).open(&path).map_err(Error::writing(&path))?;
        let mut store = Self {
            folder: folder.into(),
            shard,
            path,
            file,
            length: end.length,
            is_torn: true,
            synced: Instant::now(),
            results,
            _locks: locks,
        };
        store.append(if end.needs_line_end { "\n" } else { "" })?;
        if !end.programs.iter().any(|program| program == PROGRAM) {
            store.note_program(PROGRAM)?;
        }
        Ok(store)
    }

    /// Joins stores of one plan, such as its shards, into the store in `folder`, which may be one
    /// of them, and writes the outputs. The sources are only read.
    pub fn merge(sources: &[impl AsRef<Path>], folder: impl AsRef<Path>) -> Result<Self, Error> {
        let merged = read_all(sources)?;
        let mut store = Self::open(folder, merged.sweep(), Shard::WHOLE)?;
        // Only what the merged file itself holds counts, so that it can stand alone afterwards.
        let (mut held, _) = read_file(&store.path, None)?;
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
            Some(record) => options.retry_failed && record.outcome.is_err(),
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
        self.file.sync_data().map_err(Error::writing(&self.path))?;
        if self.shard != Shard::WHOLE {
            // Other shards may have saved points meanwhile.
            self.results = Results::read(&self.folder)?;
        }
        for (name, write) in output::files(&self.results) {
            let path = self.folder.join(name);
            folder::replace(&path, self.shard, |out| write(&self.results, out))?;
        }
        Ok(())
    }

    /// The files that [`Store::write_outputs`] writes: `phi.csv` and `failed.csv` for a sweep of Φ,
    /// `points.csv` and `plot.svg` for a sweep of parameters.
    pub fn outputs(&self) -> Vec<PathBuf> {
        output::files(&self.results).iter().map(|(name, _)| self.folder.join(name)).collect()
    }

    fn share(&self) -> impl Iterator<Item = Stretch> {
        let stretches = self.results.sweep().stretches().into_iter().enumerate();
        stretches.filter(|(place, _)| self.shard.holds(*place)).map(|(_, stretch)| stretch)
    }

    fn note_program(&mut self, program: &str) -> Result<(), Error> {
        self.append(&Entry::Program(program.into()).line())?;
        self.results.programs.insert(program.into());
        Ok(())
    }

    fn append(&mut self, line: &str) -> Result<(), Error> {
        let failed = Error::writing(&self.path);
        if self.is_torn {
            // Through a handle of its own, since Windows cannot shorten a file opened to append.
            let file = File::options().write(true).open(&self.path).map_err(&failed)?;
            file.set_len(self.length).map_err(&failed)?;
        }
        self.is_torn = true;
        self.file.write_all(line.as_bytes()).map_err(&failed)?;
        if self.synced.elapsed() >= SYNC_INTERVAL {
            self.file.sync_data().map_err(&failed)?;
            self.synced = Instant::now();
        }
        (self.length, self.is_torn) = (self.length + line.len() as u64, false);
        Ok(())
    }
}

impl Results {
    /// Reads a store: a folder with all its shards, or one of its files. It takes no lock, so the
    /// sweep may still be running.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        read_all(&[path])
    }

    /// Reads the contents of one file of a store. `name` stands for it in errors.
    pub fn from_reader(input: impl BufRead, name: impl AsRef<Path>) -> Result<Self, Error> {
        format::read(input, name.as_ref(), None).map(|(results, _)| results)
    }
}

/// The path is a folder, or a file with the ending of a store.
pub(crate) fn is_store(path: &Path) -> bool {
    path.is_dir() || path.extension().is_some_and(|ending| ending == "ron")
}

fn read_file(path: &Path, results: Option<Results>) -> Result<(Results, End), Error> {
    format::read(BufReader::new(File::open(path).map_err(Error::reading(path))?), path, results)
}

fn read_all(sources: &[impl AsRef<Path>]) -> Result<Results, Error> {
    let mut results = None;
    for path in sources.iter().map(AsRef::as_ref) {
        let files = if path.is_dir() { folder::store_files(path)? } else { vec![path.into()] };
        if files.is_empty() {
            let reason = "the folder holds no store: give one that a sweep has written to".into();
            return Err(Error::NotAStore { path: path.into(), reason });
        }
        for file in files {
            results = Some(read_file(&file, results)?.0);
        }
    }
    results.ok_or_else(|| Error::InvalidArgument("no store was given".into()))
}
