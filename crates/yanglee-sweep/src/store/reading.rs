//! Reading the files of one store, or of several.

use super::disk::Disk;
use super::folder;
use super::format::{self, End};
use crate::{Error, Results};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

impl Results {
    /// Reads a store: a folder with all its shards, or one of its files. It takes no lock, so the
    /// sweep may still be running.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        read_all(&[path])
    }

    /// Reads the contents of one file of a store. `name` stands for it in errors.
    pub fn from_reader(input: impl BufRead, name: impl AsRef<Path>) -> Result<Self, Error> {
        let mut results = None;
        add(input, name.as_ref(), &mut results)?;
        Ok(results.expect("a file that was read has a plan"))
    }
}

/// The path is a folder, or a file with the ending of a store.
pub(crate) fn is_store(path: &Path) -> bool {
    path.is_dir() || path.extension().is_some_and(|ending| ending == "ron")
}

pub(super) fn open(path: &Path) -> Result<BufReader<File>, Error> {
    File::open(path).map(BufReader::new).map_err(Error::reading(path))
}

/// The store files of a folder, without those that were cut short before their first point.
pub(super) fn begun_files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = folder::store_files(folder)?;
    files.retain(|file| !open(file).is_ok_and(format::is_cut_in_head));
    Ok(files)
}

/// A writer needs only its own file, so it takes from the others what can be read.
pub(super) fn read_other_shards(
    disk: &mut Disk,
    files: &[PathBuf],
    results: &mut Results,
) -> Result<(), Error> {
    let own = folder::store_file(&disk.folder, disk.shard);
    for file in files.iter().filter(|file| **file != own) {
        match open(file).and_then(|input| format::read(input, file, |_| &mut *results)) {
            Err(error @ (Error::Damaged { .. } | Error::Io { .. })) => {
                disk.warn(format!("going on without a part of another shard: {error}"));
            }
            other => drop(other?),
        }
    }
    Ok(())
}

/// Adds a file's points to `results`. If there are none yet, the file's plan starts them.
fn add(input: impl BufRead, path: &Path, results: &mut Option<Results>) -> Result<End, Error> {
    format::read(input, path, |sweep| results.get_or_insert_with(|| Results::new(sweep)))
}

pub(super) fn read_all(sources: &[impl AsRef<Path>]) -> Result<Results, Error> {
    let mut results = None;
    for path in sources.iter().map(AsRef::as_ref) {
        let files = if path.is_dir() { begun_files(path)? } else { vec![path.into()] };
        if files.is_empty() {
            let reason = "the folder holds no store: give one that a sweep has written to".into();
            return Err(Error::NotAStore { path: path.into(), reason });
        }
        for file in files {
            add(open(&file)?, &file, &mut results)?;
        }
    }
    results.ok_or_else(|| Error::InvalidArgument("no store was given".into()))
}
