//! From no starting value to a converged fit: a scan for the edge, then annealing.
//!
//! For precise data χ² has many minima in x₀; for noisy data it has few. So the data are first
//! treated as noisy, and the best minimum is followed as the assumed noise falls.

use crate::Error;
use crate::model::ansatz::{Ansatz, Families};
use crate::model::datum::Datum;
use crate::search::marquardt::{Data, State, on_cut};
use crate::search::prior::Prior;
use crate::tuning::*;
use std::ops::RangeInclusive;
use yanglee_dd::Dd;

/// An evenly spread selection, in the order of the input.
fn thinned(samples: &[Datum], most: usize) -> Vec<Datum> {
    if samples.len() <= most {
        return samples.to_vec();
    }
    // Multiples of the golden ratio do not line up with the rays of a regular grid.
    let share = most as f64 / samples.len() as f64;
    let chosen = |index: usize| (index as f64 * 0.618_033_988_749_895).fract() < share;
    let leftmost = |real: bool| {
        let of_kind = (0..samples.len()).filter(|&i| (samples[i].rows() == 1) == real);
        of_kind.min_by(|&a, &b| samples[a].x.re.to_f64().total_cmp(&samples[b].x.re.to_f64()))
    };
    let ends = [leftmost(true), leftmost(false)];
    (0..samples.len())
        .filter(|&i| chosen(i) || ends.contains(&Some(i)))
        .map(|i| samples[i])
        .collect()
}

/// The noise, in units of σ, at which the samples resolve `share` of their variation.
fn assumed_noise(samples: &[Datum], share: f64) -> f64 {
    (share * variation(samples) / least_sigma(samples)).max(1.0)
}

/// The samples as they weigh under `noise` times the smallest σ: alike, but for those that are
/// rougher still. Otherwise a few very precise points would decide the rough fit alone.
fn under_noise(samples: &[Datum], noise: f64) -> Vec<Datum> {
    let floor = least_sigma(samples);
    samples.iter().map(|&s| Datum { sigma: floor.max(s.sigma / noise), ..s }).collect()
}

fn least_sigma(samples: &[Datum]) -> f64 {
    samples.iter().map(|s| s.sigma).fold(f64::INFINITY, f64::min)
}

fn variation(samples: &[Datum]) -> f64 {
    samples.iter().map(|s| (s.y - samples[0].y).norm()).fold(1e-200, f64::max)
}

/// The best low-order fit of the samples, taken as noisy, over a wide range of x₀.
pub(crate) fn scan(data: Data, families: Families) -> Result<State, Error> {
    let few = thinned(data.samples, SCAN_SAMPLES);
    let data = Data { samples: &few, ..data };
    let left = few.iter().map(|s| s.x.re).reduce(|a, b| if b < a { b } else { a });
    let left = left.unwrap_or_default();
    let reach = few.iter().map(|s| (s.x - left).norm()).fold(0.0, f64::max);
    // The grid crowds toward the leftmost sample from outside, and is even among the samples.
    let outside = (-5..24).map(|n| -(0.65f64.powi(n)));
    let offsets = outside.chain((1..16).map(|n| f64::from(n) / 16.0));
    let ansatz = Ansatz::new(families, SCAN_ORDER);
    let least_noise = assumed_noise(&few, SCAN_NOISE);
    let ln_size = (FIRST_SIZE * variation(&few) / least_noise).ln();
    let prior = Prior { ln_size, ln_ratio: SCAN_LN_RATIO, reach, least_noise };
    let even = Data { samples: &under_noise(&few, least_noise), ..data };
    let trial = |offset: f64| {
        let parameters =
            [vec![Dd::ZERO; ansatz.edge_index()], vec![left + offset * reach]].concat();
        State::at(even, &ansatz, prior, parameters)
    };
    let grid: Vec<State> = offsets.filter_map(trial).collect();
    let is_dip = |&i: &usize| {
        let around = &grid[i.saturating_sub(1)..grid.len().min(i + 2)];
        around.iter().all(|other| other.chi_squared >= grid[i].chi_squared)
    };
    let mut dips: Vec<&State> = (0..grid.len()).filter(is_dip).map(|i| &grid[i]).collect();
    dips.sort_by(|a, b| a.chi_squared.total_cmp(&b.chi_squared));
    let mut candidates = Vec::new();
    for &dip in dips.iter().take(CANDIDATES) {
        let start = dip.clone().minimised(even)?;
        let noise = assumed_noise(&few, SCAN_NOISE / COOLING);
        candidates.push(anneal(data, &start, SCAN_ORDER..=*ORDERS.start(), noise)?);
    }
    candidates.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).ok_or_else(on_cut)
}

/// −2 ln(probability of the data), by which fits at different x₀ compare.
fn cost(state: &State) -> f64 {
    let solved = state.posterior();
    // That holds at the linearised minimum, which a fit that is stuck has not reached.
    solved.cost() + (state.chi_squared - solved.chi_squared) / solved.noise.powi(2)
}

/// Whether the last whole power of v makes the data more probable, and the noise that is left.
fn wants_more(state: &State) -> (bool, f64) {
    let (ansatz, solved) = (&state.ansatz, state.posterior());
    let lower = ansatz.by_power().partition_point(|&i| ansatz.sixths(i) <= ansatz.order - 6);
    (solved.costs[lower - 1] > solved.cost() + WORTH_A_ROUND, solved.noise)
}

/// Lowers the assumed noise in stages to `least_noise`, or to the scatter of the data, and
/// raises the order within `orders` as the data ask for it.
fn anneal(
    data: Data,
    start: &State,
    orders: RangeInclusive<i32>,
    least_noise: f64,
) -> Result<State, Error> {
    let few = thinned(data.samples, SEARCH_SAMPLES);
    let (mut state, mut last) = (start.clone(), false);
    while !last {
        let mut prior = state.prior;
        let lowered = (prior.least_noise / COOLING).max(least_noise);
        prior.ln_size += (prior.least_noise / lowered).ln();
        prior.least_noise = lowered;
        let data = Data { samples: &under_noise(&few, lowered), ..data };
        let (mut ansatz, mut least_left) = (state.ansatz.clone(), f64::INFINITY);
        loop {
            state = state.carried(data, &ansatz, prior)?.minimised(data)?;
            prior = prior.tuned(&ansatz, &state.problem);
            state.prior = prior;
            let ((more, noise), order) = (wants_more(&state), state.ansatz.order);
            last = lowered <= least_noise || noise > REAL_SCATTER * lowered;
            // Noise that falls as the order rises was not noise.
            let more =
                more || (noise > SUSPECT_SCATTER * lowered && noise < SHRINKING * least_left);
            least_left = least_left.min(noise);
            if order >= *orders.end() || !(more || last && order < *orders.start()) {
                break;
            }
            ansatz = ansatz.up_to(order + 6);
        }
    }
    let data = Data { samples: &under_noise(&few, least_noise), ..data };
    state.carried(data, &state.ansatz, state.prior)?.minimised(data)
}

/// Anneals `start` fully. A false minimum never fixes x₀ well, so if x₀ stays loose, the same is
/// tried from either side of it.
pub(crate) fn converge(
    data: Data,
    start: &State,
    orders: RangeInclusive<i32>,
) -> Result<State, Error> {
    let few = thinned(data.samples, SEARCH_SAMPLES);
    let data = Data { samples: &few, ..data };
    let mut best = anneal(data, start, orders.clone(), 1.0)?;
    let centre = best.edge();
    let nearest = few.iter().map(|s| (s.x - centre).norm()).fold(f64::INFINITY, f64::min);
    for shift in RESTARTS {
        let solved = best.posterior();
        if solved.noise * solved.triangle.deviation(0) < LOOSE * nearest {
            break;
        }
        // Two stages colder than the scan, so as not to slide back to where it led.
        let least_noise = (start.prior.least_noise / COOLING).max(1.0);
        let ln_size = (FIRST_SIZE * variation(&few) / least_noise).ln();
        let prior = Prior { ln_size, ln_ratio: RESTART_LN_RATIO, least_noise, ..start.prior };
        let mut moved = start.clone();
        moved.problem.parameters[start.ansatz.edge_index()] = centre + shift * nearest;
        let ansatz = start.ansatz.up_to((start.ansatz.order + 12).min(*orders.end()));
        let Ok(moved) = moved.carried(data, &ansatz, prior) else { continue };
        let rival = anneal(data, &moved, orders.clone(), 1.0)?;
        if cost(&rival) < cost(&best) - WORTH_A_NEW_EDGE {
            best = rival;
        }
    }
    Ok(best)
}

/// The final fit, on all the data.
pub(crate) fn finish(data: Data, state: &State, ansatz: &Ansatz) -> Result<State, Error> {
    let prior = Prior { least_noise: 1.0, ..state.prior };
    let state = state.carried(data, ansatz, prior)?.minimised(data)?;
    let mut prior = prior.tuned(ansatz, &state.problem);
    prior.ln_size += PRIOR_SLACK.ln();
    state.carried(data, ansatz, prior)?.minimised(data)
}
