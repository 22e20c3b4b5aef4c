//! Reads hand-written RON, and reports a mistake with its line, column and likely fix.
//!
//! ```
//! #[derive(Debug, serde::Deserialize)]
//! #[serde(deny_unknown_fields)]
//! struct Plan {
//!     version: u32,
//!     points: usize,
//! }
//!
//! let mistake = yanglee_ron::parse::<Plan>("(version: 1,\n pionts: 5)", 1).unwrap_err();
//! assert_eq!((mistake.line, mistake.column), (2, 2));
//! assert_eq!(mistake.fix.as_deref(), Some("did you mean `points`?"));
//! ```

mod brackets;
mod explain;
mod mistake;
mod tree;

pub use mistake::{Mistake, closest, suggestion};
pub use tree::{field, text_of};

use ron::error::SpannedError;
use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

/// The deepest nesting of brackets accepted.
pub const MAX_NESTING: usize = 32;

/// Reads `text` as a `T`. `Some` may be left out, and so may the inner brackets of `Variant((…))`.
///
/// A top-level `version` outside `1..=newest_version` is refused before anything else, since the
/// other fields of such a file may be unknown.
pub fn parse<'a, T: Deserialize<'a>>(text: &'a str, newest_version: u32) -> Result<T, Mistake> {
    check_version(text, newest_version)?;
    // `ron` counts two levels for each bracket.
    let options = ron::Options::default().with_recursion_limit(2 * MAX_NESTING);
    let extensions = Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES;
    options.clone().with_default_extension(extensions).from_str(text).map_err(|error| {
        let is_too_deep = |error: &SpannedError| error.code == ron::Error::ExceededRecursionLimit;
        let error = options.from_str::<IgnoredAny>(text).err().filter(is_too_deep).unwrap_or(error);
        explain::explain(text, &error, newest_version)
    })
}

/// As [`parse`], for a `T` whose numbers may also be strings. A bare number with more digits than
/// an `f64` keeps reaches `T` as a string.
pub fn parse_exact<T: DeserializeOwned>(text: &str, newest_version: u32) -> Result<T, Mistake> {
    // The first reading finds mistakes at their true columns.
    let rounded = parse(text, newest_version)?;
    let (mut exact, mut copied) = (String::new(), 0);
    let mut values = vec![text];
    while let Some(value) = values.pop() {
        if value.len() <= f64::DIGITS as usize {
            continue;
        }
        let digits = text_of(value);
        if digits.parse::<f64>().is_ok() && digits.parse::<u64>().is_err() {
            let start = tree::offset(text, value);
            exact.extend([&text[copied..start], "\"", &digits, "\""]);
            copied = start + value.len();
        } else {
            values.extend(tree::parts(value).iter().rev().map(|part| part.value));
        }
    }
    if copied == 0 { Ok(rounded) } else { parse(&(exact + &text[copied..]), newest_version) }
}

fn check_version(text: &str, newest: u32) -> Result<(), Mistake> {
    let written = tree::parts(text).into_iter().find(|part| part.name == Some("version"));
    match written.map(|part| (part.value, ron::from_str::<u64>(part.value))) {
        Some((place, Ok(version))) if !(1..=newest.into()).contains(&version) => {
            let message =
                format!("the file has format version {version}, and the newest known is {newest}");
            let fix = if version == 0 { "versions count from 1" } else { "update the program" };
            Err(Mistake::at(text, place, message).with_fix(fix))
        }
        _ => Ok(()),
    }
}
