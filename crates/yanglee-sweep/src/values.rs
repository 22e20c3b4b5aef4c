//! The values that one quantity takes in a sweep.

use crate::{Error, MAX_POINTS};
use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Dd};

/// A sequence of real or complex values. Both ends of a range are included.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Values {
    /// These values.
    List(Vec<Cdd>),
    /// Equal steps on a straight line.
    Linear {
        /// The first value.
        from: Cdd,
        /// The last value.
        to: Cdd,
        /// How many values.
        points: usize,
    },
    /// Equal ratios.
    Geometric {
        /// The first value.
        from: Cdd,
        /// The last value.
        to: Cdd,
        /// How many values.
        points: usize,
    },
    /// A rectangle of the complex plane, row by row.
    Plane {
        /// One corner.
        from: Cdd,
        /// The opposite corner.
        to: Cdd,
        /// How many real parts, and how many imaginary parts.
        points: (usize, usize),
    },
}

impl Values {
    /// How many there are, or `usize::MAX` if that overflows.
    pub(crate) fn count(&self) -> usize {
        match *self {
            Self::List(ref values) => values.len(),
            Self::Linear { points, .. } | Self::Geometric { points, .. } => points,
            Self::Plane { points: (columns, rows), .. } => columns.saturating_mul(rows),
        }
    }

    /// The values that were written out. The others lie between them.
    pub(crate) fn given(&self) -> Vec<Cdd> {
        match *self {
            Self::List(ref values) => values.clone(),
            Self::Linear { from, to, .. }
            | Self::Geometric { from, to, .. }
            | Self::Plane { from, to, .. } => vec![from, to],
        }
    }

    pub(crate) fn check(&self, field: &'static str) -> Result<(), Error> {
        let refuse =
            |problem: &str, fix| Err(Error::plan(field, format!("`{field}` {problem}"), fix));
        let is_flat = |from: Cdd, to: Cdd| from.re == to.re || from.im == to.im;
        match *self {
            _ if self.count() == 0 => refuse("has no points", "give at least one"),
            _ if !self.given().iter().all(|value| is_moderate(*value)) => {
                refuse("has a value that is not finite or is beyond 1e100", "use smaller numbers")
            }
            Self::Geometric { from, to, .. } if !has_geometric_path(from, to) => refuse(
                "is a geometric range that reaches or crosses zero",
                "use `Linear`, or ends on one side of zero",
            ),
            Self::Plane { from, to, .. } if is_flat(from, to) => refuse(
                "is a plane with no area",
                "give corners that differ in both their real and imaginary parts",
            ),
            _ => Ok(()),
        }
    }

    pub(crate) fn at(&self, index: usize) -> Cdd {
        match *self {
            Self::List(ref values) => values[index],
            Self::Linear { from, to, points } => Cdd::new(
                between(from.re, to.re, index, points),
                between(from.im, to.im, index, points),
            ),
            Self::Geometric { from, .. } if index == 0 => from,
            Self::Geometric { to, points, .. } if index + 1 == points => to,
            Self::Geometric { from, to, points } => {
                from * (to / from).powf(Dd::ratio(index as i64, points as i64 - 1))
            }
            Self::Plane { from, to, points: (columns, rows) } => Cdd::new(
                between(from.re, to.re, index % columns, columns),
                between(from.im, to.im, index / columns, rows),
            ),
        }
    }
}

/// Finite, and small enough that products of two do not overflow.
pub(crate) fn is_moderate(value: Cdd) -> bool {
    value.is_finite() && value.norm() <= 1e100
}

fn has_geometric_path(from: Cdd, to: Cdd) -> bool {
    let (from, to) = (from.to_c64(), to.to_c64());
    from.norm().min(to.norm()) >= 1e-100 && (to / from).arg().abs() < std::f64::consts::PI - 1e-12
}

fn between(from: Dd, to: Dd, index: usize, points: usize) -> Dd {
    if index == 0 || from == to {
        return from;
    }
    if index + 1 == points {
        return to;
    }
    let value = from + (to - from) * Dd::ratio(index as i64, points as i64 - 1);
    without_dust(value, from.to_f64().abs())
}

/// Rounding must not push a point off an axis: there the weights have a symmetry, or a cut.
pub(crate) fn without_dust(value: Dd, scale: f64) -> Dd {
    if value.to_f64().abs() < 1e-29 * scale { Dd::ZERO } else { value }
}

/// Refuses too many points, which are counted before any is made.
pub(crate) fn check_count(field: &'static str, count: usize) -> Result<(), Error> {
    if count <= MAX_POINTS {
        return Ok(());
    }
    let problem = format!("the plan has more than the limit of {MAX_POINTS} points");
    Err(Error::plan(field, problem, "use fewer, or split it into several plans"))
}

/// A value to six significant digits, for a label.
pub(crate) fn short(value: Cdd) -> String {
    let rounded = |x: Dd| format!("{x:.5e}").parse().unwrap_or(x);
    Cdd::new(rounded(value.re), rounded(value.im)).to_string()
}
