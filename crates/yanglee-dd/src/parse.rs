//! Reading numbers from decimal text in full precision.

use crate::{Cdd, Dd};
use std::str::FromStr;

/// Digits past this many cannot change a double-double.
const DIGITS_READ: usize = 36;

/// Why a text is not a number.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// The text is no real number.
    #[error("`{0}` is not a real number; write it like -0.25 or 2.5e-3")]
    NotReal(String),
    /// The text is no complex number.
    #[error("`{0}` is not a number; write it like -0.25, 2e-3i or 2.5+0.1i")]
    NotComplex(String),
    /// The text is NaN, an infinity, or beyond the range of `f64`.
    #[error("`{0}` is not a finite number")]
    NotFinite(String),
}

fn excerpt(text: &str) -> String {
    text.chars().take(60).collect()
}

fn normalised(text: &str) -> String {
    text.trim().replace('\u{2212}', "-")
}

impl FromStr for Dd {
    type Err = ParseError;

    /// Reads what `f64` reads, except NaN and infinities. A Unicode minus is accepted.
    fn from_str(original: &str) -> Result<Self, ParseError> {
        let text = normalised(original);
        let rough: f64 = text.parse().map_err(|_| ParseError::NotReal(excerpt(original)))?;
        if !rough.is_finite() {
            return Err(ParseError::NotFinite(excerpt(original)));
        }
        // Near the ends of the range the low part underflows or the scaling overflows.
        if !(1e-290..1e300).contains(&rough.abs()) {
            return Ok(rough.into());
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let exponent: i64 = exponent.parse().map_err(|_| ParseError::NotReal(excerpt(original)))?;
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
        let digits = digits.trim_start_matches('0');
        let kept = digits[..digits.len().min(DIGITS_READ)].trim_end_matches('0');
        let exponent = (exponent - places as i64 + (digits.len() - kept.len()) as i64) as i32;

        let integer = kept.bytes().fold(0u128, |sum, digit| sum * 10 + u128::from(digit - b'0'));
        let high = integer as f64;
        let integer = Dd::from_sum(high, (integer as i128 - high as i128) as f64);
        let fives = Dd::from(5.0).powi(exponent.abs());
        let value = if exponent < 0 { integer / fives } else { integer * fives };
        Ok(value.ldexp(exponent) * rough.signum())
    }
}

impl FromStr for Cdd {
    type Err = ParseError;

    /// Reads `2.5`, `0.002i`, `2.5+0.1i`, `2.5 - 0.1j` and `(1+2j)`.
    fn from_str(original: &str) -> Result<Self, ParseError> {
        let text = normalised(original);
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let text = inner.unwrap_or(&text).trim();
        let real = |part: &str| {
            part.parse::<Dd>().map_err(|error| match error {
                ParseError::NotFinite(_) => ParseError::NotFinite(excerpt(original)),
                _ => ParseError::NotComplex(excerpt(original)),
            })
        };
        let Some(body) = text.strip_suffix(['i', 'j', 'I', 'J']) else {
            return real(text).map(Self::from);
        };
        let mut signs = body.rmatch_indices(['+', '-']).map(|(at, _)| at);
        let (re, im) =
            body.split_at(signs.find(|&at| !body[..at].ends_with(['e', 'E'])).unwrap_or(0));
        let (sign, size) = im.split_at(usize::from(im.starts_with(['+', '-'])));
        let size = if size.trim().is_empty() { Dd::ONE } else { real(size)? };
        let re = if re.is_empty() { Dd::ZERO } else { real(re)? };
        Ok(Self::new(re, if sign == "-" { -size } else { size }))
    }
}
