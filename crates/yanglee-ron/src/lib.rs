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

mod explain;
mod mistake;
mod outline;

pub use mistake::{Mistake, closest, suggestion};

use outline::Outline;
use ron::extensions::Extensions;
use serde::Deserialize;

/// The deepest nesting of brackets accepted.
pub const MAX_NESTING: usize = 32;

/// Reads `text` as a `T`. `Some` may be left out, and so may the inner brackets of `Variant((…))`.
///
/// A top-level `version` outside `1..=newest_version` is refused before anything else, since the
/// other fields of such a file may be unknown.
pub fn parse<'a, T: Deserialize<'a>>(text: &'a str, newest_version: u32) -> Result<T, Mistake> {
    let outline = Outline::of(text)?;
    if let Some(digits) = outline.version {
        let version = digits.parse().unwrap_or(u32::MAX);
        if !(1..=newest_version).contains(&version) {
            let message = format!(
                "the file has format version {digits}, and the newest known is {newest_version}"
            );
            let fix = if version == 0 { "versions count from 1" } else { "update the program" };
            return Err(Mistake::at(text, digits, message).with_fix(fix));
        }
    }
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
        .from_str(text)
        .map_err(|error| explain::explain(text, &error, outline.unbalanced, newest_version))
}
