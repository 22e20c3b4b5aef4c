//! From cylinders to the plane, with an error from their scatter.

use crate::cylinder::Cylinder;
use crate::{Model, Truth};
use std::f64::consts::SQRT_2;

/// The error is this many times the last change. A critical 1/L² needs 4.3 at L = 10.
const SAFETY: f64 = 5.0;
/// The last change may be small by accident, so it counts as at least this share of the one before.
const FASTEST_FALL: f64 = 0.2;

/// How wide the cylinders get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Up to 2¹⁶ states: a tenth of a second.
    Quick,
    /// Up to 2²⁰ states: some seconds.
    Wide,
}

#[derive(Clone, Copy)]
struct Ring {
    width: usize,
    free_energy: f64,
    error: f64,
}

impl Model {
    /// Re f from cylinders.
    pub fn on_cylinders(&self, reach: Reach) -> Truth {
        let states = if reach == Reach::Quick { 1 << 16 } else { 1 << 20 };
        let mut cylinder = Cylinder::new(self);
        let widths = (2..).take_while(|&width| self.spins.pow(2 * width as u32) <= states);
        let ring = |width| {
            let (free_energy, error) = cylinder.free_energy(width);
            Ring { width, free_energy, error }
        };
        limit(&Vec::from_iter(widths.map(ring)))
    }
}

/// A width that does not fit the state raises f. So the multiples of a period make a series of
/// their own if each lies below its neighbours, and the series with the lowest upper bound is taken.
fn limit(rings: &[Ring]) -> Truth {
    let is_dip = |ring: &Ring| {
        let mut beside = rings.iter().filter(|other| other.width.abs_diff(ring.width) == 1);
        beside.all(|other| ring.free_energy < other.free_energy)
    };
    let multiples = |period| rings.iter().copied().filter(|r| r.width % period == 0).collect();
    let fits = |series: &Vec<Ring>| series.len() > 1 && series.iter().all(is_dip);
    let series = (2..=4).map(multiples).filter(fits).chain([rings.to_vec()]);
    let upper_bound = |series: &[Ring]| series[series.len() - 1].free_energy + scatter(series);
    let best = series.min_by(|a, b| upper_bound(a).total_cmp(&upper_bound(b)));
    let best = best.expect("all widths are a series");
    let value = best[best.len() - 1].free_energy;

    // A dip at some other width may be a state of a longer period.
    let dips = rings[1..].iter().filter(|ring| 2 * ring.width > rings.len() && is_dip(ring));
    let depth = dips.map(|ring| value - ring.free_energy).fold(0.0, f64::max);
    let error = scatter(&best).max(2.0 * depth);
    let source = rings.iter().map(|ring| format!("L = {}: {:.12}", ring.width, ring.free_energy));
    Truth {
        free_energy: value.into(),
        error,
        correlation_length: correlation_length(&best),
        on_sublattices: false,
        source: Vec::from_iter(source).join(", "),
    }
}

fn change(pair: &[Ring]) -> f64 {
    (pair[1].free_energy - pair[0].free_energy).abs()
}

fn scatter(series: &[Ring]) -> f64 {
    let changes = series.windows(2).rev().zip([1.0, FASTEST_FALL]);
    let last = changes.map(|(pair, share)| share * change(pair)).fold(0.0, f64::max);
    SAFETY * (last + series[series.len() - 1].error)
}

/// A rough ℓ, from how much faster than a critical 1/L² the changes fall: by exp(−√2 L/ℓ).
/// With too few widths to tell it is 0, so that a refusal is not excused.
fn correlation_length(series: &[Ring]) -> Option<f64> {
    let pairs: Vec<&[Ring]> = series.windows(2).collect();
    let (middle, last) = (pairs[(pairs.len() - 1) / 2], pairs[pairs.len() - 1]);
    if pairs.len() == 1 || change(last) < last[0].error + last[1].error {
        return Some(0.0);
    }
    let inverse_square = |ring: Ring| (ring.width as f64).powi(-2);
    let slope = |pair: &[Ring]| change(pair) / (inverse_square(pair[0]) - inverse_square(pair[1]));
    let excess = (slope(middle) / slope(last)).ln();
    (excess > 0.0).then(|| SQRT_2 * (last[0].width - middle[0].width) as f64 / excess)
}
