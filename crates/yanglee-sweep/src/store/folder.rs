//! The files in a store's folder, their locks, and replacing one safely.

use crate::{Error, Shard};
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub(super) fn store_file(folder: &Path, shard: Shard) -> PathBuf {
    folder.join(format!("store{}.ron", shard.suffix()))
}

/// The file of the whole sweep and those of its shards, in a fixed order.
pub(super) fn store_files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(Error::reading(folder))? {
        let path = entry.map_err(Error::reading(folder))?.path();
        if has_store_name(&path) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

pub(super) fn has_store_name(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let shard = name.strip_prefix("store-").and_then(|rest| rest.strip_suffix(".ron"));
    name == "store.ron" || shard.is_some_and(|i| i.replace("-of-", "/").parse::<Shard>().is_ok())
}

/// Takes the locks of a writer: the folder for itself, or the folder together with other shards and
/// its own shard for itself. The system frees them when the files close or the process dies.
pub(super) fn lock(folder: &Path, shard: Shard) -> Result<Vec<File>, Error> {
    let take = |shard: Shard, lock: fn(&File) -> Result<(), TryLockError>| {
        let path = folder.join(format!(".lock{}", shard.suffix()));
        let file = File::options().read(true).append(true).create(true).open(&path);
        let file = file.map_err(Error::writing(&path))?;
        match lock(&file) {
            Err(TryLockError::WouldBlock) => Err(Error::Locked { path: folder.into() }),
            // Some cluster file systems are mounted without locks. The checksums remain.
            Err(TryLockError::Error(error)) if error.kind() != io::ErrorKind::Unsupported => {
                Err(Error::Io { action: "lock", path, cause: error })
            }
            _ => Ok(file),
        }
    };
    let shared = (shard != Shard::WHOLE).then(|| take(Shard::WHOLE, File::try_lock_shared));
    shared.into_iter().chain([take(shard, File::try_lock)]).collect()
}

/// Writes a file under a temporary name and renames it, so that it is never seen in part.
pub(super) fn replace(
    path: &Path,
    shard: Shard,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let draft = path.with_file_name(format!(".draft{}", shard.suffix()));
    let attempt = || {
        let mut out = BufWriter::new(File::create(&draft)?);
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
        fs::rename(&draft, path)
    };
    attempt().map_err(|cause| {
        // The draft only takes room, and the error that matters is the first.
        let _ = fs::remove_file(&draft);
        Error::writing(path)(cause)
    })
}
