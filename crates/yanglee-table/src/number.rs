//! Numbers as numpy, Fortran, Mathematica, Julia and spreadsheets write them.

use crate::error::excerpt;
use yanglee_dd::{Cdd, Dd, ParseError};

/// Longer cells are not numbers; exact decimal expansions of `f64` are shorter.
const LONGEST_NUMBER: usize = 4000;

/// Reads the numbers of one table, and checks that they agree on the decimal mark: beside `2.5`,
/// `1,234` could be a thousand.
#[derive(Clone, Copy, Default)]
pub(crate) struct NumberReader {
    decimal_mark: Option<char>,
}

impl NumberReader {
    pub(crate) fn real(&mut self, cell: &str) -> Result<Dd, String> {
        let value = self.complex(cell)?;
        if value.im == Dd::ZERO {
            Ok(value.re)
        } else {
            Err(format!("`{}` is complex, but the column is real", excerpt(cell)))
        }
    }

    pub(crate) fn complex(&mut self, cell: &str) -> Result<Cdd, String> {
        if cell.is_empty() {
            return Err("the cell is empty; fill it or remove the row".into());
        }
        let refuse = |why: &str| format!("`{}` {why}", excerpt(cell));
        if cell.len() > LONGEST_NUMBER {
            return Err(refuse("is too long for a number"));
        }
        let text = in_plain_notation(cell);
        if self.decimal_mark != Some('.') && is_pair_of_integers(&text) {
            return Err(refuse(
                "may be a pair (re,im) or have a decimal comma; write it like 1+2i",
            ));
        }
        let text = pair_as_sum(&text).unwrap_or(text);
        if text.starts_with('(') && !text.contains(['i', 'j', 'I', 'J']) {
            return Err(refuse(
                "may be negative in accounting style; write it without parentheses",
            ));
        }
        let value = text.replace(',', ".").parse().map_err(|error| match error {
            ParseError::NotFinite(_) => refuse("is not a finite number; remove the row"),
            _ if text.contains(',') && text.contains('.') => {
                refuse("has both a comma and a point; write it without thousands separators")
            }
            _ => refuse("is not a number; write it like -0.25, 2.5e-3 or 2.5+0.1i"),
        })?;
        for mark in ['.', ','].into_iter().filter(|&mark| text.contains(mark)) {
            let earlier = *self.decimal_mark.get_or_insert(mark);
            if earlier != mark {
                return Err(refuse(&format!(
                    "has `{mark}` where earlier numbers have `{earlier}`, so one of them may \
                     separate thousands; use one decimal mark throughout"
                )));
            }
        }
        Ok(value)
    }
}

/// The cell is a number or stands for one, as NaN does.
pub(crate) fn is_number_like(cell: &str) -> bool {
    if cell.len() > LONGEST_NUMBER {
        return false;
    }
    match in_plain_notation(cell).replace(',', ".").parse::<Cdd>() {
        // A lone `i` or `j` is a word.
        Ok(_) => cell.contains(|c: char| c.is_ascii_digit()),
        Err(error) => matches!(error, ParseError::NotFinite(_)),
    }
}

fn in_plain_notation(cell: &str) -> String {
    // Spreadsheets keep long numbers as text with '1.5 or ="1.5".
    let cell = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
    let mut text = String::with_capacity(cell.len());
    let mut characters = cell.trim_matches('\'').chars().peekable();
    while let Some(c) = characters.next() {
        let after_digit = text.ends_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
        match c {
            '\u{2212}' | '\u{2010}'..='\u{2013}' => text.push('-'),
            '\u{200B}'..='\u{200F}' => {}
            'd' | 'D' | 'q' | 'Q' if after_digit => text.push('e'),
            // Mathematica's precision mark, as in 1.5`20.
            '`' => while characters.next_if(|&c| c.is_ascii_digit() || c == '.').is_some() {},
            '*' if characters.next_if_eq(&'^').is_some() => text.push('e'),
            '*' if characters.peek() == Some(&'I') => {}
            'm' if text.ends_with('i') => {}
            // Older numpy writes (1+-2j).
            '+' if characters.peek() == Some(&'-') => {}
            _ => text.push(c),
        }
    }
    text
}

fn pair(text: &str) -> Option<(&str, &str)> {
    let (re, im) = text.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
    (!im.trim_end().ends_with(['i', 'j', 'I', 'J'])).then_some((re.trim(), im.trim()))
}

fn is_pair_of_integers(text: &str) -> bool {
    pair(text).is_some() && !text.contains('.')
}

/// Fortran and C++ write a complex number as `(re,im)`.
fn pair_as_sum(text: &str) -> Option<String> {
    let (re, im) = pair(text).filter(|(re, im)| !re.is_empty() && !im.is_empty())?;
    Some(format!("{re}{}{im}i", if im.starts_with(['+', '-']) { "" } else { "+" }))
}
