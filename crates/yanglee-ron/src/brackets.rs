//! Advice on a text that `ron` has refused: it names where it stopped, and the cause is often a
//! bracket or quote far before that.

use crate::Mistake;
use ron::{Deserializer, Error};
use serde::Deserialize;

/// The first bracket or quote without a partner. `ron` itself passes over comments and strings.
pub(crate) fn unbalanced(text: &str) -> Option<Mistake> {
    let mistake = |opener: &str, fault: &str, closer: char| {
        let mistake = Mistake::at(text, opener, format!("this `{}` {fault}", &opener[..1]));
        Some(mistake.with_fix(format!("add the closing `{closer}`")))
    };
    let mut open: Vec<(&str, char)> = Vec::new();
    // A string over several lines is legal, but explains a quote left over at the end.
    let mut long_string = None;
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let mut after = &rest[first.len_utf8()..];
        match first {
            '/' => after = Deserializer::from_str(rest).ok()?.remainder(),
            _ if ["\"", "r\"", "r#\"", "r##"].iter().any(|start| rest.starts_with(start)) => {
                let mut input = Deserializer::from_str(rest).ok()?;
                if let Err(error) = String::deserialize(&mut input) {
                    let quote = long_string.or(rest.find('"').map(|at| &rest[at..]))?;
                    return mistake(quote, "is never closed", '"')
                        .filter(|_| error == Error::ExpectedStringEnd);
                }
                after = input.remainder();
                if first == '"' && rest[..rest.len() - after.len()].contains('\n') {
                    long_string.get_or_insert(rest);
                }
            }
            '(' => open.push((rest, ')')),
            '[' => open.push((rest, ']')),
            '{' => open.push((rest, '}')),
            ')' | ']' | '}' => {
                if let Some((opener, closer)) = open.pop().filter(|(_, closer)| *closer != first) {
                    return mistake(opener, &format!("is closed by `{first}`"), closer);
                }
            }
            _ if is_word(first) => after = rest.trim_start_matches(is_word),
            _ => {}
        }
        rest = after;
    }
    open.pop().and_then(|(opener, closer)| mistake(opener, "is never closed", closer))
}

pub(crate) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
