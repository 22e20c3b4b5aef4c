//! Writing CSV that spreadsheets open safely.

use std::io::{self, Write};
use yanglee_dd::Dd;

/// One cell of a CSV file. Make it with `From`: a number, text, or an `Option` of either.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell(String);

impl From<&str> for Cell {
    /// Text that a spreadsheet would run as a formula gets an apostrophe in front.
    fn from(text: &str) -> Self {
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
        let guard = if is_formula || text.starts_with(['\t', '\r']) { "'" } else { "" };
        // Semicolons and tabs are quoted because some locales split rows at them.
        if text.contains([',', ';', '\t', '"', '\n', '\r']) || text.starts_with('#') {
            Self(format!("\"{guard}{}\"", text.replace('"', "\"\"")))
        } else {
            Self(format!("{guard}{text}"))
        }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Dd> for Cell {
    fn from(number: Dd) -> Self {
        Self(number.to_string())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self(format!("{number:?}"))
    }
}

impl From<usize> for Cell {
    fn from(number: usize) -> Self {
        Self(number.to_string())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map(Into::into).unwrap_or_default()
    }
}

/// Writes comma-separated rows in UTF-8. Numbers keep all their digits and text stays text.
/// For a file that Excel may open, use [`csv_text`].
///
/// ```
/// use yanglee_table::{Cell, CsvWriter};
///
/// let mut csv = CsvWriter::new(Vec::new(), ["name", "value"])?;
/// csv.row([Cell::from("=1+1"), Cell::from(-0.5)])?;
/// assert_eq!(csv.finish()?, b"name,value\n'=1+1,-0.5\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct CsvWriter<W> {
    out: W,
}

impl<W: Write> CsvWriter<W> {
    /// Starts a table with its header.
    pub fn new(out: W, header: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<Self> {
        let mut writer = Self { out };
        writer.row(titles(header))?;
        Ok(writer)
    }

    /// Writes one row.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) -> io::Result<()> {
        self.out.write_all(line(cells).as_bytes())
    }

    /// Flushes the output and gives it back.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.flush()?;
        Ok(self.out)
    }
}

/// A whole table as the text of a file.
///
/// Excel reads CSV in a legacy code page unless it begins with a byte-order mark. A table in ASCII
/// gets none, since some other programs take the mark for a part of the first name.
///
/// ```
/// use yanglee_table::{Cell, csv_text};
///
/// assert_eq!(csv_text(["name"], [[Cell::from("xi")]]), "name\nxi\n");
/// assert_eq!(csv_text(["name"], [[Cell::from("ξ₀")]]), "\u{FEFF}name\nξ₀\n");
/// ```
pub fn csv_text(
    header: impl IntoIterator<Item = impl AsRef<str>>,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell>>,
) -> String {
    let mut text = line(titles(header));
    text.extend(rows.into_iter().map(line));
    if !text.is_ascii() {
        text.insert(0, '\u{FEFF}');
    }
    text
}

fn titles(header: impl IntoIterator<Item = impl AsRef<str>>) -> impl Iterator<Item = Cell> {
    header.into_iter().map(|title| title.as_ref().into())
}

fn line(cells: impl IntoIterator<Item = Cell>) -> String {
    Vec::from_iter(cells.into_iter().map(|cell| cell.0)).join(",") + "\n"
}
