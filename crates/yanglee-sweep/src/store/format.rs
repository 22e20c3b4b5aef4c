//! The store's file: a title with the format version, then one RON entry and its CRC-32 a line.
//!
//! The file only ever grows by whole lines, so a kill or a full disk can spoil the last line
//! alone, and that line then lacks its line end.

use crate::settings::Settings;
use crate::{Error, Record, Results, STORE_VERSION, Sweep};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::io::{BufRead, Read};
use std::path::Path;

const TITLE: &str = "// yanglee store, format ";
const CHECKSUM_MARK: &str = " // ";
/// Above the longest plan, which is a list of [`MAX_POINTS`](crate::MAX_POINTS) numbers.
const MAX_LINE_BYTES: u64 = 128 << 20;
const FIX_HEAD: &str = "restore the file from a copy, or remove it to compute its points again";
const FIX_POINT: &str = "delete that line and run the sweep again, which recomputes what it held";

#[derive(Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "entries are handled one at a time")]
pub(super) enum Entry<'a> {
    /// The first entry.
    Sweep(Box<Cow<'a, Settings>>),
    /// The version of a program that computed some of the points.
    Program(Cow<'a, str>),
    Point(Cow<'a, Record>),
}

impl Entry<'_> {
    pub(super) fn line(&self) -> String {
        let text = ron::to_string(self).expect("an entry has only types that RON can write");
        format!("{text}{CHECKSUM_MARK}{:08x}\n", crc32fast::hash(text.as_bytes()))
    }

    fn parse(line: &[u8]) -> Result<Self, String> {
        let (text, checksum) = str::from_utf8(line)
            .ok()
            .and_then(|line| line.trim_end().rsplit_once(CHECKSUM_MARK))
            .ok_or("it has no checksum")?;
        if checksum != format!("{:08x}", crc32fast::hash(text.as_bytes())) {
            return Err("its checksum does not match".into());
        }
        let parser = ron::Options::default().with_recursion_limit(yanglee_ron::MAX_NESTING);
        parser.from_str(text).map_err(|error| format!("no entry, at column {}", error.span.end.col))
    }
}

/// The lines that a new file begins with.
pub(super) fn head(sweep: &Sweep) -> String {
    let settings = Entry::Sweep(Box::new(Cow::Borrowed(sweep.settings())));
    title() + &settings.line()
}

fn title() -> String {
    format!("{TITLE}{STORE_VERSION}\n")
}

/// The file ends within its head, so it holds no point. A crash leaves such a file, or one of zero
/// bytes, where syncs are not honoured.
pub(super) fn is_cut_in_head(input: impl BufRead) -> bool {
    let (mut input, mut start) = (input.take(MAX_LINE_BYTES), Vec::new());
    if (0..2).any(|_| input.read_until(b'\n', &mut start).is_err()) || input.limit() == 0 {
        return false;
    }
    let written = &start[..start.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    match written.strip_prefix(title().as_bytes()) {
        Some(plan) => !plan.iter().any(|byte| b"\r\n".contains(byte)),
        None => title().as_bytes().starts_with(written),
    }
}

/// Where a writer carries on.
#[derive(Default)]
pub(super) struct End {
    /// The bytes before an unfinished last line.
    pub(super) length: u64,
    /// The last entry is whole but for its line end.
    pub(super) needs_line_end: bool,
    pub(super) programs: Vec<String>,
}

/// Adds the points of one file to the results that `results` gives for the file's sweep. They must
/// have the same plan. The points before a damaged line are added too.
pub(super) fn read<'a>(
    input: impl BufRead,
    path: &Path,
    results: impl FnOnce(&Sweep) -> &'a mut Results,
) -> Result<End, Error> {
    let mut lines = Lines { input, path, number: 0, line: Vec::new() };
    let mut end = End::default();
    lines.read_title()?;
    end.length += lines.line.len() as u64;

    lines.advance(MAX_LINE_BYTES)?;
    let sweep = match Entry::parse(&lines.line) {
        Ok(Entry::Sweep(settings)) => Sweep::try_from(Cow::into_owned(*settings))
            .map_err(|error| lines.damaged(error.to_string()))?,
        Ok(_) => return Err(lines.damaged("the plan is missing".into())),
        Err(cause) => return Err(lines.damaged(cause)),
    };
    let results = results(&sweep);
    if let Some(change) = sweep.settings().difference(results.sweep().settings()) {
        return Err(Error::PlanChanged { path: path.into(), change });
    }

    loop {
        end.length += lines.line.len() as u64;
        end.needs_line_end = !lines.is_whole();
        if end.needs_line_end || !lines.advance(MAX_LINE_BYTES)? {
            break;
        }
        match Entry::parse(&lines.line) {
            Ok(Entry::Point(record)) => results
                .record(record.into_owned())
                .map_err(|error| lines.damaged(error.to_string()))?,
            Ok(Entry::Program(version)) => end.programs.push(version.into_owned()),
            Ok(Entry::Sweep(_)) => return Err(lines.damaged("it is a second plan".into())),
            Err(_) if !lines.is_whole() => break,
            Err(_) if lines.line.trim_ascii().is_empty() => {}
            Err(cause) => return Err(lines.damaged(cause)),
        }
    }
    results.programs.extend(end.programs.iter().cloned());
    Ok(end)
}

struct Lines<'a, R> {
    input: R,
    path: &'a Path,
    number: usize,
    line: Vec<u8>,
}

impl<R: BufRead> Lines<'_, R> {
    /// Reads the next line, with its line end, and says whether there was one.
    fn advance(&mut self, limit: u64) -> Result<bool, Error> {
        self.line.clear();
        self.number += 1;
        let mut input = self.input.by_ref().take(limit);
        let length = input.read_until(b'\n', &mut self.line).map_err(Error::reading(self.path))?;
        if length as u64 == MAX_LINE_BYTES {
            return Err(self.damaged("it is longer than any entry".into()));
        }
        Ok(length > 0)
    }

    fn is_whole(&self) -> bool {
        self.line.ends_with(b"\n")
    }

    fn read_title(&mut self) -> Result<(), Error> {
        self.advance(100)?;
        let title = String::from_utf8_lossy(&self.line);
        let version = title.trim_start_matches('\u{FEFF}').trim_end().strip_prefix(TITLE);
        match version.and_then(|version| version.parse().ok()) {
            Some(1..=STORE_VERSION) => Ok(()),
            Some(version @ 1..) => Err(Error::NewerStore { path: self.path.into(), version }),
            _ if super::folder::has_store_name(self.path) => {
                Err(self.damaged(format!("a store is UTF-8 and begins with `{TITLE}…`")))
            }
            _ => Err(Error::NotAStore {
                path: self.path.into(),
                reason: "this is no store: give the folder that a sweep has written to".into(),
            }),
        }
    }

    fn damaged(&self, cause: String) -> Error {
        let fix = if self.number <= 2 { FIX_HEAD } else { FIX_POINT };
        Error::Damaged { path: self.path.into(), line: self.number, cause, fix }
    }
}
