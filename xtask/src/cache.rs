//! Finished pieces of the run, one file each, so that a run that is stopped loses little.

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::fs;
use std::path::{Path, PathBuf};

/// The version of the layout of a file.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    format: u32,
    /// Everything that the value depends on.
    settings: String,
    value: T,
}

pub struct Cache {
    folder: PathBuf,
    /// Counts the pieces.
    bar: ProgressBar,
}

impl Cache {
    pub fn open(folder: &Path, bar: ProgressBar) -> Result<Self> {
        crate::report::prepare(folder)?;
        Ok(Self { folder: folder.into(), bar })
    }

    /// The stored value, or else `compute`'s. A file that is damaged, of another format or for
    /// other settings is computed again.
    pub fn get<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        settings: String,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let path = self.folder.join(format!("{name}.json"));
        let read = |path: &Path| serde_json::from_slice::<Entry<T>>(&fs::read(path).ok()?).ok();
        if let Some(entry) = read(&path).filter(|e| e.format == FORMAT && e.settings == settings) {
            self.bar.inc(1);
            return Ok(entry.value);
        }
        let text = serde_json::to_vec(&Entry { format: FORMAT, settings, value: compute()? })?;
        let draft = path.with_extension(format!("{}.part", std::process::id()));
        let written = fs::write(&draft, &text).and_then(|()| fs::rename(&draft, &path));
        written.with_context(|| format!("cannot write {}", path.display()))?;
        self.bar.inc(1);
        // The value as stored, so that a resumed run gives the same digits.
        Ok(serde_json::from_slice::<Entry<T>>(&text)?.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_intact_file_with_the_same_settings_is_reused() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::open(folder.path(), ProgressBar::hidden()).unwrap();
        let get =
            |settings: &str, fresh: u32| cache.get("x", settings.into(), || Ok(fresh)).unwrap();
        assert_eq!([get("a", 1), get("a", 2), get("b", 3)], [1, 1, 3]);
        for (fresh, text) in
            (4..).zip([r#"{"format":1,"set"#, r#"{"format":2,"settings":"b","value":0}"#])
        {
            fs::write(folder.path().join("x.json"), text).unwrap();
            assert_eq!(get("b", fresh), fresh);
        }
    }
}
