//! A mistake and where it stands.

use crate::tree::offset;
use std::fmt;

/// Characters of the source line shown on each side of a mistake.
const CONTEXT: usize = 50;
/// The longest message kept, since a message may quote the file.
const MAX_MESSAGE: usize = 400;

/// A mistake in a text. It displays as the place, the cause, the source line and the fix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// What is wrong.
    pub message: String,
    /// What is likely to mend it.
    pub fix: Option<String>,
    excerpt: String,
    caret: usize,
}

impl Mistake {
    /// A mistake at the start of `part`, a slice of `text`. Any other `part` stands for the start.
    pub fn at(text: &str, part: &str, message: impl Into<String>) -> Self {
        let (before, after) = text.split_at_checked(offset(text, part)).unwrap_or(("", text));
        let left = before.rsplit('\n').next().unwrap_or_default();
        let right = after.lines().next().unwrap_or_default();
        let column = left.chars().count();
        let caret = column.min(CONTEXT);
        let shown = left.chars().skip(column - caret).chain(right.chars().take(CONTEXT));
        Self {
            line: before.matches('\n').count() + 1,
            column: column + 1,
            message: printable(message.into().chars().take(MAX_MESSAGE)),
            fix: None,
            excerpt: printable(shown),
            caret,
        }
    }

    /// The same mistake with its likely fix.
    pub fn with_fix(self, fix: impl Into<String>) -> Self {
        Self { fix: Some(fix.into()), ..self }
    }
}

fn printable(text: impl Iterator<Item = char>) -> String {
    text.map(|c| if c.is_control() { ' ' } else { c }).collect()
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)?;
        if !self.excerpt.trim().is_empty() {
            write!(f, "\n  | {}\n  | {:caret$}^", self.excerpt, "", caret = self.caret)?;
        }
        self.fix.iter().try_for_each(|fix| write!(f, "\n  fix: {fix}"))
    }
}

impl std::error::Error for Mistake {}

/// The name of which `word` is most likely a misspelling.
pub fn closest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(CONTEXT).collect();
    names
        .into_iter()
        .map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name))
        .filter(|&(distance, name)| distance <= name.len().max(word.len()) / 3)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// The fix for an unknown `word`: the closest of `names`, or else all of them.
pub fn suggestion(word: &str, names: &[&str]) -> String {
    match closest(word, names.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None if names.is_empty() => "remove it".into(),
        None => format!("use one of `{}`", names.join("`, `")),
    }
}
