//! One pass over the brackets of a text, which needs no knowledge of its fields.

use crate::{MAX_NESTING, Mistake};

pub(crate) struct Outline<'a> {
    /// The digits of the top-level `version` field.
    pub version: Option<&'a str>,
    /// The first bracket or quote without a partner.
    pub unbalanced: Option<Mistake>,
}

impl<'a> Outline<'a> {
    /// Fails only if the brackets nest too deeply.
    pub fn of(text: &'a str) -> Result<Self, Mistake> {
        let mut outline = Self { version: None, unbalanced: None };
        let mut open: Vec<(char, &str)> = Vec::new();
        // A string over several lines is legal, but explains a quote left over at the end.
        let mut long_string = None;
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            match first {
                '/' if rest.starts_with("//") => length = rest.find('\n').unwrap_or(rest.len()),
                '/' if rest.starts_with("/*") => {
                    length = rest.find("*/").map_or(rest.len(), |end| end + 2);
                }
                '"' => {
                    let closed = string_length(rest);
                    length = closed.unwrap_or(rest.len());
                    if closed.is_none() {
                        outline.note(text, long_string.unwrap_or(rest), "is never closed", '"');
                    } else if rest[..length].contains('\n') {
                        long_string.get_or_insert(rest);
                    }
                }
                '(' | '[' | '{' if open.len() == MAX_NESTING => {
                    let message = format!("brackets nest more than {MAX_NESTING} deep");
                    return Err(Mistake::at(text, rest, message));
                }
                '(' => open.push((')', rest)),
                '[' => open.push((']', rest)),
                '{' => open.push(('}', rest)),
                ')' | ']' | '}' => match open.pop() {
                    Some((closer, opener)) if closer != first => {
                        outline.note(text, opener, &format!("is closed by `{first}`"), closer);
                    }
                    _ => {}
                },
                _ if first.is_alphabetic() => {
                    length = rest.len() - rest.trim_start_matches(is_word).len();
                    if open.len() == 1 && &rest[..length] == "version" {
                        outline.version = outline.version.or(field_digits(&rest[length..]));
                    }
                }
                _ => {}
            }
            rest = &rest[length..];
        }
        if let Some((closer, opener)) = open.pop() {
            outline.note(text, opener, "is never closed", closer);
        }
        Ok(outline)
    }

    fn note(&mut self, text: &str, opener: &str, fault: &str, closer: char) {
        self.unbalanced.get_or_insert_with(|| {
            Mistake::at(text, opener, format!("this `{}` {fault}", &opener[..1]))
                .with_fix(format!("add the closing `{closer}`"))
        });
    }
}

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn string_length(quoted: &str) -> Option<usize> {
    let mut escaped = true;
    let end = quoted.bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    end.map(|end| end + 1)
}

fn field_digits(after_name: &str) -> Option<&str> {
    let value = after_name.trim_start().strip_prefix(':')?.trim_start();
    let digits = value.split(|c| !is_word(c)).next()?;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}
