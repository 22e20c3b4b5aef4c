//! Recognising the header, and reading a row by it.

use crate::cells::{Separator, split_row};
use crate::number::{NumberReader, is_number_like};
use std::cmp::Reverse;
use yanglee_dd::Cdd;

const NAMES: [&str; 8] = ["z_re", "z_im", "z", "phi_re", "phi_im", "phi", "error", "behind_cut"];
const Z: usize = 0;
const PHI: usize = 3;
const ERROR: usize = 6;
const BEHIND_CUT: usize = 7;
/// Offsets from [`Z`] and [`PHI`] in [`NAMES`].
const IMAGINARY: usize = 1;
const WHOLE: usize = 2;

/// One row of a table.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DataPoint {
    /// The argument z.
    pub z: Cdd,
    /// Φ(z)
    pub phi: Cdd,
    /// The absolute error of Φ, if the table has that column. It is positive.
    pub error: Option<f64>,
    /// Φ is continued through its cut, to an angle of z − Z₀ beyond ±180°.
    pub behind_cut: bool,
}

/// The index in [`NAMES`] of a column's title, whatever its case and punctuation.
fn meaning(title: &str) -> Option<usize> {
    if title.len() > 40 || title.contains(['|', '^', '*', '/']) {
        return None;
    }
    let letters: String = title.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    let name = letters.replace(['φ', 'ϕ'], "phi").replace("real", "re").replace("imag", "im");
    Some(match name.as_str() {
        "zre" | "rez" => Z,
        "zim" | "imz" => Z + IMAGINARY,
        "z" => Z + WHOLE,
        "phire" | "rephi" => PHI,
        "phiim" | "imphi" => PHI + IMAGINARY,
        "phi" => PHI + WHOLE,
        "error" => ERROR,
        "behindcut" | "behindthecut" => BEHIND_CUT,
        _ => return None,
    })
}

/// Which cell of a row holds what.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub(crate) separator: Separator,
    /// Cells up to the last titled one.
    width: usize,
    /// Cells including untitled ones at the end.
    full_width: usize,
    columns: [Option<usize>; NAMES.len()],
    repeated: Option<usize>,
}

impl Header {
    /// The reading of `line` that names the most columns, if it names any.
    pub(crate) fn find(line: &str) -> Option<Self> {
        let headers = Separator::ALL.into_iter().rev().filter_map(|separator| {
            split_row(line, separator).ok().map(|(titles, _)| Self::new(&titles, separator))
        });
        headers.max_by_key(Self::known_columns).filter(|header| header.known_columns() > 0)
    }

    fn new(titles: &[&str], separator: Separator) -> Self {
        let mut columns = [None; NAMES.len()];
        let mut repeated = None;
        for (column, title) in titles.iter().enumerate() {
            if let Some(name) = meaning(title)
                && columns[name].replace(column).is_some()
            {
                repeated = Some(name);
            }
        }
        Self { separator, width: filled(titles), full_width: titles.len(), columns, repeated }
    }

    /// The same columns, with another separator.
    pub(crate) fn with(&self, separator: Separator) -> Self {
        Self { separator, ..self.clone() }
    }

    /// Both split rows alike, into as many cells.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.separator, self.width) == (other.separator, other.width)
    }

    /// More known columns, and then fewer other words, make a line more likely the header.
    pub(crate) fn rank(&self) -> (usize, Reverse<usize>) {
        (self.known_columns(), Reverse(self.width))
    }

    pub(crate) fn known_columns(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    /// The names of the columns that are needed and absent.
    pub(crate) fn missing(&self) -> Vec<&'static str> {
        let absent = |name: &usize| self.columns[*name].is_none();
        let missing_parts = |first: usize| {
            let parts: Vec<_> = [first, first + IMAGINARY].into_iter().filter(absent).collect();
            if parts.len() == 2 && !absent(&(first + WHOLE)) { Vec::new() } else { parts }
        };
        [Z, PHI].into_iter().flat_map(missing_parts).map(|name| NAMES[name]).collect()
    }

    pub(crate) fn repeated(&self) -> Option<&'static str> {
        self.repeated.map(|name| NAMES[name])
    }

    /// The row holds words where numbers belong: units under the header, or a closing remark.
    pub(crate) fn is_remark(&self, cells: &[&str], below_header: bool) -> bool {
        let mut wanted = self.columns.iter().flatten().filter_map(|&column| cells.get(column));
        let words = cells.iter().flat_map(|cell| cell.split([' ', '\t', ';', ',', '|']));
        let has_digits = |cell: &&str| cell.contains(|c: char| c.is_ascii_digit());
        if !cells.iter().any(has_digits) {
            let is_rule = !cells.iter().any(|cell| cell.contains(char::is_alphabetic));
            let may_be_words = is_rule || below_header || filled(cells) != self.width;
            return may_be_words && !wanted.any(|cell| is_number_like(cell));
        }
        filled(cells) == 1
            && cells[0].starts_with(char::is_alphabetic)
            && words.filter(|word| is_number_like(word)).count() < 2
    }

    pub(crate) fn read(
        &self,
        cells: &[&str],
        numbers: &mut NumberReader,
    ) -> Result<DataPoint, String> {
        self.check_width(cells)?;
        let cell = |name: usize| self.columns[name].map_or("", |column| cells[column]);
        let in_column = |name: usize| move |cause| format!("column {}: {cause}", NAMES[name]);
        let mut complex = |re: usize| -> Result<Cdd, String> {
            let (im, whole) = (re + IMAGINARY, re + WHOLE);
            if self.columns[re].is_none() {
                return numbers.complex(cell(whole)).map_err(in_column(whole));
            }
            let mut real = |name| numbers.real(cell(name)).map_err(in_column(name));
            Ok(Cdd::new(real(re)?, real(im)?))
        };
        let (z, phi) = (complex(Z)?, complex(PHI)?);
        let error = self.columns[ERROR].map(|_| match numbers.real(cell(ERROR))?.to_f64() {
            error if error > 0.0 => Ok(error),
            error => Err(format!("{error} is not positive; without errors, remove the column")),
        });
        let error = error.transpose().map_err(in_column(ERROR))?;
        let behind_cut = self.columns[BEHIND_CUT].map(|_| flag(cell(BEHIND_CUT), numbers));
        let behind_cut = behind_cut.unwrap_or(Ok(false)).map_err(in_column(BEHIND_CUT))?;
        Ok(DataPoint { z, phi, error, behind_cut })
    }

    fn check_width(&self, cells: &[&str]) -> Result<(), String> {
        let found = if cells.len() < self.width { cells.len() } else { filled(cells) };
        let hint = match self.separator {
            _ if cells.len() < self.width => "a cell is missing, or the separator has changed",
            _ if found <= self.width || cells.len() == self.full_width => return Ok(()),
            Separator::Mark(',') => {
                "if the numbers have decimal commas, separate the columns with semicolons"
            }
            Separator::Spaces => "name every column, and write no spaces inside a cell",
            Separator::Mark(_) => "name every column",
        };
        let cells = if found == 1 { "cell" } else { "cells" };
        Err(format!("the row has {found} {cells} but the header has {}; {hint}", self.width))
    }
}

fn flag(cell: &str, numbers: &mut NumberReader) -> Result<bool, String> {
    let word = cell.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    match (word.as_str(), numbers.real(cell).map(|number| number.to_f64())) {
        ("true" | "t" | "yes", _) | (_, Ok(1.0)) => Ok(true),
        ("false" | "f" | "no", _) | (_, Ok(0.0)) => Ok(false),
        _ => Err(format!("write 1 or 0, or true or false, not `{cell:.40}`")),
    }
}

/// The number of cells up to the last that is not empty.
fn filled(cells: &[&str]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}
