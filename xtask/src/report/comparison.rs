//! One of our values beside a published one.

use super::short;
use serde::Serialize;
use yanglee_dd::Dd;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// The difference is within the sum of the two errors.
    Agrees,
    /// Our error is as large as our value, so we have no digit to compare.
    Undetermined,
    /// The difference exceeds the sum of the two errors.
    Differs,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Undetermined => "undetermined",
            Self::Differs => "differs",
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    pub quantity: String,
    pub published: Dd,
    /// As stated, or else half a unit of the last printed digit.
    pub published_error: f64,
    pub ours: Dd,
    pub error: f64,
    /// Ours less the published value.
    pub difference: f64,
    pub verdict: Verdict,
    #[serde(skip)]
    printed: String,
}

impl Comparison {
    pub const COLUMNS: [&str; 6] =
        ["quantity", "published", "ours", "our error", "difference", "verdict"];

    /// `published` is the number as printed: `0.0928378351`, `2.4291691718(2)` or `3.089±0.008`.
    ///
    /// # Panics
    /// If it has none of these forms. It is a literal in the source, never a user's text.
    pub fn new(quantity: impl Into<String>, published: &str, ours: Dd, error: f64) -> Self {
        let (value, published_error) =
            parse(published).unwrap_or_else(|| panic!("{published:?} is not a printed number"));
        let difference = (ours - value).to_f64();
        let verdict = if error > published_error && error >= ours.abs().to_f64() {
            Verdict::Undetermined
        } else if difference.abs() <= error + published_error {
            Verdict::Agrees
        } else {
            Verdict::Differs
        };
        Self {
            quantity: quantity.into(),
            published: value,
            published_error,
            ours,
            error,
            difference,
            verdict,
            printed: published.into(),
        }
    }

    pub fn cells(&self) -> Vec<String> {
        vec![
            self.quantity.clone(),
            self.printed.clone(),
            self.ours.with_error(self.error),
            short(self.error),
            short(self.difference),
            self.verdict.word().into(),
        ]
    }
}

/// A printed number and its error.
fn parse(text: &str) -> Option<(Dd, f64)> {
    if let Some((value, error)) = text.split_once('±') {
        return Some((value.trim().parse().ok()?, error.trim().parse().ok()?));
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (digits, units) = match mantissa.split_once('(') {
        Some((digits, units)) => (digits, units.strip_suffix(')')?.parse().ok()?),
        None => (mantissa, 0.5),
    };
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let unit = 10f64.powi(exponent.parse::<i32>().ok()? - places);
    Some((format!("{digits}e{exponent}").parse().ok()?, units * unit))
}
