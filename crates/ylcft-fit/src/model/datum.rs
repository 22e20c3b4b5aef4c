//! The values that are fitted, and the sheets they lie on.

use crate::Error;
use crate::tuning::{MIN_POINTS, ROUNDING};
use std::f64::consts::TAU;
use yanglee_dd::{Cdd, Dd};

/// One value of a function that is real for real x > x₀ and has its cut on x < x₀.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// The argument.
    pub x: Cdd,
    /// The value.
    pub y: Cdd,
    /// The error of the real part of `y`, and of its imaginary part.
    pub sigma: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sheet {
    /// |arg v| < π
    Front,
    /// π ≤ arg v ≤ 2π for Im v ≤ 0, and the mirror image of that for Im v > 0.
    Behind,
}

impl Sheet {
    /// arg v on this sheet.
    pub fn angle(self, v: Cdd) -> f64 {
        let principal = v.to_c64().arg();
        match self {
            Self::Behind if v.im > Dd::ZERO => principal - TAU,
            Self::Behind if principal <= 0.0 => principal + TAU,
            _ => principal,
        }
    }

    /// ln v on this sheet.
    pub fn ln(self, v: Cdd) -> Cdd {
        let principal = v.ln();
        let turns = ((self.angle(v) - principal.im.to_f64()) / TAU).round();
        Cdd::new(principal.re, principal.im + Dd::PI * (2.0 * turns))
    }
}

/// A [`Sample`] on a sheet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Datum {
    pub x: Cdd,
    pub y: Cdd,
    pub sigma: f64,
    pub sheet: Sheet,
    /// Its position in the input.
    pub index: usize,
}

impl Datum {
    /// A real value gives one equation, a complex one two.
    pub fn rows(&self) -> usize {
        if self.x.im == Dd::ZERO && self.sheet == Sheet::Front { 1 } else { 2 }
    }
}

/// Mirrors the samples to positive angles and drops repeats, which carry no information but would
/// shrink the error bars. The order that results does not depend on that of the input.
pub(crate) fn distinct(mut samples: Vec<Datum>) -> Result<Vec<Datum>, Error> {
    let floor = ROUNDING * samples.iter().map(|s| s.y.norm()).fold(1e-200, f64::max);
    for sample in &mut samples {
        sample.sigma = sample.sigma.max(floor);
        let negative = match sample.sheet {
            Sheet::Front => sample.x.im < Dd::ZERO,
            Sheet::Behind => sample.x.im > Dd::ZERO,
        };
        if negative {
            (sample.x, sample.y) = (sample.x.conj(), sample.y.conj());
        }
    }
    let key = |s: &Datum| (s.sheet, [s.x.re, s.x.im, s.y.re, s.y.im, s.sigma.into()]);
    samples.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    samples.dedup_by(|a, b| (a.sheet, a.x, a.y) == (b.sheet, b.x, b.y));
    let found = samples.chunk_by(|a, b| (a.sheet, a.x) == (b.sheet, b.x)).count();
    if found < MIN_POINTS {
        return Err(Error::TooFewPoints { found, needed: MIN_POINTS });
    }
    Ok(samples)
}
