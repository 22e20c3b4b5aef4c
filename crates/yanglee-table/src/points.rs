//! Reading a table of (z, Φ), row by row.

use crate::cells::{Separator, split_row};
use crate::header::{DataPoint, Header};
use crate::number::NumberReader;
use crate::{Error, read_text};
use std::path::Path;

/// The most rows in a table.
pub const MAX_POINTS: usize = 1_000_000;
/// The largest table file, in bytes.
pub const MAX_TABLE_BYTES: u64 = 256 << 20;

const COLUMNS_WANTED: &str = "z_re, z_im, phi_re and phi_im (or complex z and phi)";
const COMMENT_MARKS: [&str; 5] = ["#", "%", "!", "//", "(*"];
/// What spreadsheets put in place of a value. These do not start a comment.
const FAILED_FORMULAS: [&str; 6] = ["#N/A", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!", "#NAME?"];

/// Reads the table in a file, in any encoding that [`read_text`] knows.
pub fn read_points(path: impl AsRef<Path>) -> Result<Vec<DataPoint>, Error> {
    let path = path.as_ref();
    parse_points(&read_text(path, MAX_TABLE_BYTES)?).map_err(|error| error.in_file(path))
}

/// Reads a table from text. The result has at least one point.
pub fn parse_points(text: &str) -> Result<Vec<DataPoint>, Error> {
    let mut reader = Reader::default();
    let (mut rest, mut line) = (text, 1);
    while !rest.is_empty() {
        let after = reader.advance(rest, line)?;
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    reader.finish(text)
}

#[derive(Default)]
struct Reader {
    header: Option<Header>,
    /// The header stands in a comment, as numpy and gnuplot put it.
    header_is_comment: bool,
    /// A row was read by the present header, so it is no title that happens to name z and phi.
    header_is_proven: bool,
    /// A later header in a comment, which takes over if a row follows it: two files were joined.
    next_header: Option<Header>,
    /// The first bad row under an unproven header. A later header shows that it was a title.
    held_error: Option<Error>,
    /// The line that came nearest to being a header, and the columns it names.
    near_miss: Option<(usize, Header)>,
    numbers: NumberReader,
    points: Vec<DataPoint>,
}

impl Reader {
    /// Takes the first row of `text` and returns what follows it.
    fn advance<'a>(&mut self, text: &'a str, line: usize) -> Result<&'a str, Error> {
        let (first_line, next_lines) = text.split_once('\n').unwrap_or((text, ""));
        if first_line.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c)) {
            return Ok(next_lines);
        }
        if let Some(comment) = comment(first_line) {
            self.take_header(comment, line, true)?;
            return Ok(next_lines);
        }
        // After a bad row, rows are single lines: else each could scan the file for its quote.
        let text = if self.held_error.is_some() { first_line } else { text };
        match self.read_row(text, first_line) {
            Some(Ok((point, rest))) => {
                self.held_error.take().map_or(Ok(()), Err)?;
                self.push(point, line)?;
                return Ok(rest);
            }
            _ if self.take_header(first_line, line, false)? => {}
            Some(Err(_)) if self.is_remark(first_line) => {}
            Some(Err(cause)) if self.points.is_empty() => {
                self.held_error.get_or_insert(Error::Line { line, cause });
            }
            Some(Err(cause)) => return Err(Error::Line { line, cause }),
            None => {}
        }
        Ok(next_lines)
    }

    fn push(&mut self, point: DataPoint, line: usize) -> Result<(), Error> {
        let cause = if self.points.len() == MAX_POINTS {
            format!("the table has more than the limit of {MAX_POINTS} points")
        } else if self.points.first().is_some_and(|p| p.error.is_some() != point.error.is_some()) {
            "some parts of the table have an error column and others do not".into()
        } else {
            self.header_is_proven = true;
            self.points.push(point);
            return Ok(());
        };
        Err(Error::Line { line, cause })
    }

    /// Adopts `text` as the header if it is one, and says whether it was.
    fn take_header(&mut self, text: &str, line: usize, is_comment: bool) -> Result<bool, Error> {
        let Some(header) = Header::find(text) else { return Ok(false) };
        if !header.missing().is_empty() {
            let best = self.near_miss.as_ref().map_or(0, |(_, best)| best.known_columns());
            if header.known_columns() > best {
                self.near_miss = Some((line, header));
            }
            return Ok(false);
        }
        // A remark such as "# phi against z" must not displace a fuller header.
        let outranks = |old: &Header| !self.header_is_comment || old.rank() > header.rank();
        if is_comment && self.header.as_ref().is_some_and(outranks) {
            return Ok(false);
        }
        // A header that repeats the doubted one does not make that one a title.
        if self.held_error.is_some() && self.header.as_ref().is_some_and(|old| old.is_like(&header))
        {
            return Ok(true);
        }
        if is_comment && self.header_is_proven {
            self.next_header = Some(header).filter(|header| header.repeated().is_none());
            return Ok(true);
        }
        self.held_error = header.repeated().map(|name| Error::Line {
            line,
            cause: format!("the header names the column {name} twice; rename one of them"),
        });
        if !self.points.is_empty() {
            self.held_error.take().map_or(Ok(()), Err)?;
        }
        (self.header, self.header_is_comment) = (Some(header), is_comment);
        (self.header_is_proven, self.next_header) = (false, None);
        Ok(true)
    }

    /// `None` if there is no header yet.
    fn read_row<'a>(
        &mut self,
        text: &'a str,
        first_line: &'a str,
    ) -> Option<Result<(DataPoint, &'a str), String>> {
        let present = self.header.as_ref()?;
        let mut headers: Vec<_> = self.next_header.take().into_iter().collect();
        headers.push(present.clone());
        if self.header_is_comment && (!self.header_is_proven || headers.len() > 1) {
            // numpy writes the header as it was given, whatever separates the numbers.
            let with = |header: &Header| Separator::ALL.map(|separator| header.with(separator));
            headers = headers.iter().flat_map(|h| [h.clone()].into_iter().chain(with(h))).collect();
        }
        let mut first_cause = None;
        for header in headers {
            let mut numbers = self.numbers;
            match read_with_comment(&header, text, first_line, &mut numbers) {
                Ok(row) => {
                    (self.header, self.numbers) = (Some(header), numbers);
                    return Some(Ok(row));
                }
                Err(cause) => first_cause = first_cause.or(Some(cause)),
            }
        }
        first_cause.map(Err)
    }

    fn is_remark(&self, line: &str) -> bool {
        self.header.as_ref().is_some_and(|header| {
            let row = split_row(line, header.separator);
            row.is_ok_and(|(cells, _)| header.is_remark(&cells, !self.header_is_proven))
        })
    }

    fn finish(self, text: &str) -> Result<Vec<DataPoint>, Error> {
        if let Some(error) = self.held_error {
            return Err(error);
        }
        if !self.points.is_empty() {
            return Ok(self.points);
        }
        Err(match (self.header, self.near_miss) {
            (Some(_), _) => Error::NoData("the table has a header but no rows".into()),
            (None, Some((line, header))) => {
                let missing = header.missing().join(", ");
                let cause = format!("the header lacks {missing}; a table needs {COLUMNS_WANTED}");
                Error::Line { line, cause }
            }
            _ if text.trim().is_empty() => Error::NoData("the file is empty".into()),
            _ => Error::Line {
                line: 1 + text.lines().take_while(|line| line.trim().is_empty()).count(),
                cause: format!(
                    "no header says which column is which; above the numbers, add a line that \
                     names the columns {COLUMNS_WANTED}"
                ),
            },
        })
    }
}

/// The text of a comment line, without its mark.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let mark = COMMENT_MARKS.iter().find(|mark| line.starts_with(**mark))?;
    let is_value = FAILED_FORMULAS.iter().any(|value| line.starts_with(value));
    (!is_value).then(|| line.trim_start_matches(mark).trim_end().trim_end_matches("*)"))
}

/// Reads a row as it stands or, failing that, without a comment at its end.
fn read_with_comment<'a>(
    header: &Header,
    text: &'a str,
    first_line: &'a str,
    numbers: &mut NumberReader,
) -> Result<(DataPoint, &'a str), String> {
    let mut read = |text| {
        let (cells, rest) = split_row(text, header.separator)?;
        Ok((header.read(&cells, numbers)?, rest))
    };
    read(text).or_else(|cause: String| {
        let (row, _) =
            first_line.split_once(" #").or(first_line.split_once("\t#")).ok_or(&cause)?;
        let (point, _) = read(row).map_err(|_| cause)?;
        Ok((point, text.get(first_line.len() + 1..).unwrap_or_default()))
    })
}
