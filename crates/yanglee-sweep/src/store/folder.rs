//! The names of the files in a store's folder.

use crate::{Error, Shard};
use std::fs;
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
