//! Values and boundaries as users type them, outside a model file.

use crate::Error;
use crate::definition::list;
use crate::parser::Scope;
use ctm_core::{Boundary, Cdd, Dd};
use yanglee_dd::ParseError;

/// A typed spin value may miss by this much, as 1/3 does in 64 bits.
const FLOAT_ROUNDING: f64 = 1e-14;

/// Reads a real or complex number, or a formula of numbers such as `ln(1 + sqrt(3))`.
pub fn parse_value(text: &str) -> Result<Cdd, Error> {
    let not_finite = || Error::InvalidText(format!("`{text:.60}` is not a finite number"));
    match text.parse() {
        Ok(number) => return Ok(number),
        Err(ParseError::NotFinite(_)) => return Err(not_finite()),
        Err(_) => (),
    }
    let formula =
        Scope { file: text, spins: &[], parameters: &[] }.parse(text).map_err(|mistake| {
            let fix = mistake.fix.map_or(String::new(), |fix| format!("; {fix}"));
            Error::InvalidText(format!(
                "`{text:.60}` is not a real number, a complex one or a formula: {}{fix}",
                mistake.message
            ))
        })?;
    Some(formula.value(&[], &[])).filter(|value| value.is_finite()).ok_or_else(not_finite)
}

/// Reads a [`Boundary`] for a model with these spin values. A number is a spin's value, where
/// [`Boundary`]'s own parser would take it for an index.
pub fn parse_boundary(text: &str, spins: &[Dd]) -> Result<Boundary, Error> {
    let found = match parse_value(text) {
        Ok(value) => {
            let is_near = |&spin: &Dd| (value - spin).norm() < FLOAT_ROUNDING;
            spins.iter().position(is_near).map(Boundary::Spin)
        }
        Err(_) if text.contains(':') => Some(text.parse()?),
        Err(_) => text.parse().ok(),
    };
    found.ok_or_else(|| {
        let values = match spins {
            [first, second] => format!("{first} or {second}"),
            _ => format!("one of {}", list(spins)),
        };
        Error::InvalidText(format!(
            "`{text:.60}` is not a boundary: use {values} for a spin value, or `best`, `free`, \
             `cell:2x2` or `pattern:01/10`"
        ))
    })
}
