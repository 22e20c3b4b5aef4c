//! Splitting a row into cells.

/// The most columns in a table.
pub const MAX_COLUMNS: usize = 1000;
/// A parenthesis that is not closed within this many bytes does not hold a complex number.
const LONGEST_GROUP: usize = 400;

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Mark(char),
    Spaces,
}

impl Separator {
    /// In the order tried: a comma may also be decimal, and spaces may also be padding.
    pub(crate) const ALL: [Self; 5] =
        [Self::Mark('\t'), Self::Mark(';'), Self::Mark('|'), Self::Mark(','), Self::Spaces];

    fn ends_cell(self, c: char) -> bool {
        match self {
            Self::Mark(mark) => c == mark || c == '\n',
            Self::Spaces => c.is_whitespace(),
        }
    }

    fn skip_padding(self, text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n' && self != Self::Mark(c))
    }
}

/// The cells of the first row of `text`, without quotes and padding, and the text after that row.
/// A row is one line, unless a quoted cell holds a line break.
pub(crate) fn split_row(text: &str, separator: Separator) -> Result<(Vec<&str>, &str), String> {
    let mut cells = Vec::new();
    let mut rest = separator.skip_padding(text);
    loop {
        let (cell, after) = match rest.strip_prefix('"') {
            Some(inside) => quoted_cell(inside, separator)?,
            None => plain_cell(rest, separator),
        };
        cells.push(cell.trim());
        if cells.len() > MAX_COLUMNS {
            return Err(format!("more than the limit of {MAX_COLUMNS} columns"));
        }
        rest = separator.skip_padding(after);
        if rest.is_empty() || rest.starts_with('\n') {
            return Ok((cells, rest.get(1..).unwrap_or_default()));
        }
        if let Separator::Mark(mark) = separator {
            rest = separator.skip_padding(&rest[mark.len_utf8()..]);
        }
    }
}

fn quoted_cell(inside: &str, separator: Separator) -> Result<(&str, &str), String> {
    let mut from = 0;
    while let Some(at) = inside[from..].find('"').map(|at| from + at) {
        let after = &inside[at + 1..];
        if after.starts_with('"') {
            from = at + 2;
            continue;
        }
        let next =
            if separator == Separator::Spaces { after } else { separator.skip_padding(after) };
        return match next.chars().next() {
            Some(c) if !separator.ends_cell(c) => Err("text follows a closing quote".into()),
            _ => Ok((&inside[..at], after)),
        };
    }
    Err("a quote is never closed".into())
}

/// A separator inside `(1.0, 2.0)` or `(1 + 2j)` does not end the cell.
fn plain_cell(text: &str, separator: Separator) -> (&str, &str) {
    let in_number = |byte: &u8| !matches!(byte, b')' | b'\n');
    let group = text.bytes().take(LONGEST_GROUP).take_while(in_number).count();
    let is_group = text.starts_with('(') && text.as_bytes().get(group) == Some(&b')');
    let start = if is_group { group } else { 0 };
    let end = text[start..].find(|c| separator.ends_cell(c));
    text.split_at(end.map_or(text.len(), |end| start + end))
}
