//! From the parser's error to the writer's mistake.

use crate::brackets::{is_word, unbalanced};
use crate::{MAX_NESTING, Mistake, suggestion};
use ron::error::{Error, Position, SpannedError};

const QUOTE_IT: &str = "put an expression or a complex number in quotes, as in \"2.5+0.1i\"";

pub(crate) fn explain(text: &str, error: &SpannedError, newest_version: u32) -> Mistake {
    if text.trim().is_empty() {
        return Mistake::at(text, text, "the file is empty");
    }
    let start = from(text, error.span.start).trim_start();
    let end = from(text, error.span.end);
    let here = |message: String| Mistake::at(text, start, message);
    match &error.code {
        Error::NoSuchStructField { expected, found, .. } => {
            here(format!("unknown field `{found}`")).with_fix(suggestion(found, expected))
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            here(format!("unknown name `{found}`")).with_fix(suggestion(found, expected))
        }
        Error::DuplicateStructField { field, .. } => {
            here(format!("the field `{field}` is given twice")).with_fix("remove one of them")
        }
        Error::MissingStructField { field, .. } => {
            let value = if *field == "version" { newest_version.to_string() } else { "…".into() };
            Mistake::at(text, end, format!("the field `{field}` is missing"))
                .with_fix(format!("add `{field}: {value},`"))
        }
        Error::ExpectedDifferentStructName { expected, found } => {
            here(format!("expected `{expected}(…)` but found `{found}`"))
                .with_fix(format!("write `{expected}(…)`, or only `(…)`"))
        }
        Error::ExceededRecursionLimit => {
            here(format!("brackets nest more than {MAX_NESTING} deep"))
        }
        Error::Message(message) => here(message.clone()),
        code @ (Error::InvalidValueForType { .. } | Error::ExpectedDifferentLength { .. }) => {
            here(uncapitalised(code))
        }
        code => unbalanced(text).unwrap_or_else(|| syntax(text, end, code)),
    }
}

fn syntax(text: &str, rest: &str, code: &Error) -> Mistake {
    let before = text[..text.len() - rest.len()].trim_end();
    let rest = rest.trim_start();
    let same_line = !text[before.len()..text.len() - rest.len()].contains('\n');
    let next = rest.chars().next().unwrap_or(' ');
    let after_word = rest.trim_start_matches(is_word).trim_start();
    let fix = match code {
        _ if next == '#' => "comments begin with `//`",
        _ if next == '=' => "write `name: value`, with a colon",
        _ if next == ';' => "separate the entries with commas",
        _ if "'“”‘’".contains(next) => "use plain double quotes: \"…\"",
        Error::ExpectedComma | Error::ExpectedStructLikeEnd | Error::ExpectedMapEnd
            if next == '.' && before.ends_with(|c: char| c.is_ascii_digit()) =>
        {
            "write a whole number here"
        }
        Error::ExpectedComma | Error::ExpectedStructLikeEnd | Error::ExpectedMapEnd
            if same_line
                && !after_word.starts_with(':')
                && ("+-*/^".contains(next) || next.is_alphabetic()) =>
        {
            QUOTE_IT
        }
        Error::ExpectedComma | Error::ExpectedStructLikeEnd | Error::ExpectedMapEnd => {
            "add a comma after the entry before this"
        }
        Error::ExpectedFloat => QUOTE_IT,
        Error::ExpectedIdentifier if next == '"' => "write the name without quotes",
        Error::ExpectedIdentifier if next == ',' => "remove the extra comma",
        Error::ExpectedIdentifier => "a name belongs here, as in `name: value`",
        Error::ExpectedString => "put the text in double quotes",
        Error::ExpectedArray => "write a list in square brackets: `[a, b]`",
        Error::ExpectedMap => "write the entries in braces: `{key: value}`",
        Error::ExpectedMapColon => "put a colon between the name and its value",
        Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_) => {
            "write the fields in round brackets: `(name: value, …)`"
        }
        Error::ExpectedInteger | Error::InvalidIntegerDigit { .. } => "write a whole number here",
        Error::IntegerOutOfBounds => "the number is negative or too large for this field",
        Error::ExpectedBoolean => "write `true` or `false`",
        Error::TrailingCharacters => "remove what follows the last closing bracket",
        _ => return Mistake::at(text, rest, uncapitalised(code)),
    };
    Mistake::at(text, rest, uncapitalised(code)).with_fix(fix)
}

/// The text from `position` on.
fn from(text: &str, position: Position) -> &str {
    let lines = text.split_inclusive('\n').take(position.line.saturating_sub(1));
    let mut rest = text[lines.map(str::len).sum()..].chars();
    rest.by_ref().take(position.col.saturating_sub(1)).for_each(drop);
    rest.as_str()
}

fn uncapitalised(code: &Error) -> String {
    let mut message = code.to_string();
    if let Some(first) = message.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    message
}
