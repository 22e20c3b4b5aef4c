//! Reading a plan's text, and finding its mistakes in it.

use crate::{Error, MAX_PLAN_BYTES, PLAN_VERSION, Plan, Sweep};
use std::path::Path;
use yanglee_ron::Mistake;

impl Plan {
    /// Reads the text of a plan. [`Sweep::new`] checks its meaning.
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        let parse = |text: &str| {
            yanglee_ron::parse(text, PLAN_VERSION)
                .map_err(|mistake| Error::Mistake { path: None, mistake: Box::new(mistake) })
        };
        // The first reading finds mistakes at their true columns.
        let plan = parse(text)?;
        with_long_numbers_quoted(text).map_or(Ok(plan), |exact| parse(&exact))
    }
}

impl Sweep {
    /// Reads and checks the text of a plan. Each mistake has its line and column.
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        Self::new(Plan::from_ron(text)?).map_err(|error| located(error, text))
    }

    /// Reads and checks a plan file. Its `model` is found relative to the file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_with(path, |_| ())
    }

    /// As [`Sweep::read`], with the plan changed by `edit` before it is checked.
    pub fn read_with(path: impl AsRef<Path>, edit: impl FnOnce(&mut Plan)) -> Result<Self, Error> {
        let path = path.as_ref();
        let text = yanglee_table::read_text(path, MAX_PLAN_BYTES)?;
        let sweep = Plan::from_ron(&text).and_then(|mut plan| {
            plan.model = plan.model.map(|model| path.with_file_name("").join(model));
            edit(&mut plan);
            Self::new(plan)
        });
        sweep.map_err(|error| match located(error, &text) {
            Error::Mistake { mistake, .. } => Error::Mistake { path: Some(path.into()), mistake },
            other => other,
        })
    }
}

/// Points at the field at fault or, if the text lacks it, at the start of the plan.
fn located(error: Error, text: &str) -> Error {
    let Error::InvalidPlan { field, problem, fix } = error else { return error };
    let code = || text.lines().map(|line| line.split("//").next().unwrap_or_default());
    let in_line = |line| {
        let places = str::match_indices(line, field).map(|(at, _)| line.split_at(at));
        let mut names = places.filter(|(before, _)| {
            !before.ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '"')
        });
        names.find(|(_, rest)| rest[field.len()..].trim_start().starts_with(':'))
    };
    let start = || code().map(str::trim).find(|line| !line.is_empty());
    let place = code().find_map(in_line).map(|(_, rest)| rest).or_else(start).unwrap_or(text);
    Error::Mistake {
        path: None,
        mistake: Box::new(Mistake::at(text, place, problem).with_fix(fix)),
    }
}

/// RON reads a bare number as an `f64`, which keeps 15 digits. In quotes it keeps them all.
fn with_long_numbers_quoted(text: &str) -> Option<String> {
    let mut exact = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let through = |end: &str| rest[1..].find(end).map_or(rest.len(), |at| 1 + at + end.len());
        let in_word = |c: char| c.is_alphanumeric() || "+-._".contains(c);
        let length = match first {
            '"' => through("\""),
            '/' if rest.starts_with("//") => through("\n"),
            '/' if rest.starts_with("/*") => through("*/"),
            _ => (rest.len() - rest.trim_start_matches(in_word).len()).max(first.len_utf8()),
        };
        let token;
        (token, rest) = rest.split_at(length);
        let number = (length > 16 && token.contains('.')).then(|| token.replace('_', ""));
        match number.filter(|number| number.parse::<f64>().is_ok()) {
            Some(number) => exact.extend(["\"", &number, "\""]),
            None => exact.push_str(token),
        }
    }
    (exact != text).then_some(exact)
}
