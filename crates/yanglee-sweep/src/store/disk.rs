//! Locking and syncing, as far as the file system can. Those of clusters often cannot.

use crate::{Error, Shard};
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// A writer's hold on a folder, and what it has had to do without.
#[derive(Debug)]
pub(super) struct Disk {
    pub(super) folder: PathBuf,
    pub(super) shard: Shard,
    /// The system frees a lock when its file closes or the process dies.
    locks: Vec<File>,
    warnings: Vec<String>,
    /// How many of the warnings have been passed on.
    told: usize,
}

impl Disk {
    /// Locks the folder for itself, or the folder together with other shards and its own shard for
    /// itself.
    pub(super) fn lock(folder: &Path, shard: Shard) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(Error::writing(folder))?;
        let mut disk =
            Self { folder: folder.into(), shard, locks: vec![], warnings: vec![], told: 0 };
        if shard != Shard::WHOLE {
            disk.take(Shard::WHOLE, File::try_lock_shared)?;
        }
        disk.take(shard, File::try_lock)?;
        Ok(disk)
    }

    fn take(
        &mut self,
        shard: Shard,
        lock: fn(&File) -> Result<(), TryLockError>,
    ) -> Result<(), Error> {
        let path = self.folder.join(format!(".lock{}", shard.suffix()));
        let file = File::options().read(true).append(true).create(true).open(&path);
        let file = file.map_err(Error::writing(&path))?;
        match lock(&file) {
            Ok(()) => self.locks.push(file),
            Err(TryLockError::WouldBlock) => {
                return Err(Error::Locked { path: self.folder.clone() });
            }
            // Each file system has its own error number for this, and none of them harms the data.
            Err(TryLockError::Error(cause)) => self.warn(format!(
                "cannot lock {} ({cause}): take care that no second sweep writes the same shard",
                self.folder.display()
            )),
        }
        Ok(())
    }

    /// Has the file written to the disk. A failure that may have lost data stays an error.
    pub(super) fn sync(&mut self, file: &File) -> io::Result<()> {
        match file.sync_data() {
            Err(cause) if is_unsupported(&cause) => {
                self.warn(format!(
                    "cannot sync {} ({cause}): a power cut may lose points that were finished",
                    self.folder.display()
                ));
                Ok(())
            }
            other => other,
        }
    }

    /// Writes a file under a temporary name and renames it, so that it is never seen in part.
    pub(super) fn replace(&mut self, path: &Path, contents: &str) -> Result<(), Error> {
        let draft = self.folder.join(format!(".draft{}", self.shard.suffix()));
        let written = File::create(&draft).and_then(|mut file| {
            file.write_all(contents.as_bytes())?;
            self.sync(&file)
        });
        written.and_then(|()| fs::rename(&draft, path)).map_err(|cause| {
            // The draft only takes room, and the error that matters is the first.
            let _ = fs::remove_file(&draft);
            Error::writing(path)(cause)
        })
    }

    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(super) fn new_warnings(&mut self) -> &[String] {
        &self.warnings[std::mem::replace(&mut self.told, self.warnings.len())..]
    }
}

fn is_unsupported(cause: &io::Error) -> bool {
    // 524 is ENOTSUPP, a number internal to Linux that some network file systems let out.
    #[cfg(unix)]
    let numbers = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOTTY, 524];
    #[cfg(not(unix))]
    let numbers: [i32; 0] = [];
    matches!(cause.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || cause.raw_os_error().is_some_and(|number| numbers.contains(&number))
}
