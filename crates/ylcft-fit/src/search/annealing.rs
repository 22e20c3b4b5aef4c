//! From no starting value to a converged fit: a scan for the edge, then ever sharper fits.
//!
//! For precise data χ² has many minima in x₀; for noisy data it has few. So the data are first
//! treated as noisy, and the best minimum is followed as the assumed noise falls.

use crate::Error;
use crate::model::ansatz::{Ansatz, Families, Sample};
use crate::search::marquardt::{Data, State, on_cut};
use crate::search::prior::Damping;
use std::ops::RangeInclusive;
use yanglee_dd::Dd;

/// The paper's order, v⁸, in sixths.
const PAPER_ORDER: i32 = 48;
/// The highest power of v that a fit may have.
pub const MAX_ORDER: u32 = 20;
/// The orders that the automatic choice may end at.
pub(crate) const ORDERS: RangeInclusive<i32> = PAPER_ORDER..=6 * MAX_ORDER as i32;
/// The search runs on at most this many samples; only the last steps see all of them.
const SEARCH_SAMPLES: usize = 320;
/// The final fit allows terms this many times larger than the most probable size.
const SLACK: f64 = 3.0;
/// The order of the scan, in sixths, and the share of the variation of the values that it resolves.
const FIRST_ORDER: i32 = 36;
const FIRST_BLUR: f64 = 1e-3;
/// The deepest minima of the scan are each followed for one stage.
const CANDIDATES: usize = 3;
/// x₀ is loose if its error is more than this share of its distance to the nearest sample.
const LOOSE: f64 = 3e-4;
/// The assumed noise falls by this factor at each stage.
const SHARPENING: f64 = 100.0;

/// An evenly spread selection, in the order of the input.
pub(crate) fn thinned(samples: &[Sample], most: usize) -> Vec<Sample> {
    if samples.len() <= most {
        return samples.to_vec();
    }
    // Multiples of the golden ratio do not fall in step with the rays of a regular grid.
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
fn blur(samples: &[Sample], share: f64) -> f64 {
    let sharpest = samples.iter().map(|s| s.sigma).fold(f64::INFINITY, f64::min);
    (share * variation(samples) / sharpest).max(1.0)
}

/// The samples as they weigh under `noise` times the smallest σ: alike, but for those that are
/// rougher still. Otherwise a few very precise points would decide the rough fit alone.
fn blurred(samples: &[Sample], noise: f64) -> Vec<Sample> {
    let floor = samples.iter().map(|s| s.sigma).fold(f64::INFINITY, f64::min);
    samples.iter().map(|&s| Sample { sigma: floor.max(s.sigma / noise), ..s }).collect()
}

fn variation(samples: &[Sample]) -> f64 {
    samples.iter().map(|s| (s.y - samples[0].y).norm()).fold(1e-200, f64::max)
}

/// The best low-order fit of the blurred samples over a wide range of x₀.
pub(crate) fn scan(data: Data, families: Families) -> Result<State, Error> {
    let few = thinned(data.samples, 60);
    let data = Data { samples: &few, ..data };
    let left = few.iter().map(|s| s.x.re).reduce(|a, b| if b < a { b } else { a });
    let left = left.unwrap_or_default();
    let reach = few.iter().map(|s| (s.x - left).norm()).fold(0.0, f64::max);
    let outside = (-5..24).map(|n| -(0.65f64.powi(n)));
    let offsets = outside.chain((1..16).map(|n| f64::from(n) / 16.0));
    let ansatz = Ansatz::new(families, FIRST_ORDER);
    let least_noise = blur(&few, FIRST_BLUR);
    let ln_size = (0.03 * variation(&few) / least_noise).ln();
    let damping = Damping { ln_size, ln_ratio: -1.0, reach, least_noise };
    let even = Data { samples: &blurred(&few, least_noise), ..data };
    let trial = |offset: f64| {
        let parameters = [vec![Dd::ZERO; ansatz.edge()], vec![left + offset * reach]].concat();
        State::at(even, &ansatz, damping, parameters)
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
        let orders = FIRST_ORDER..=FIRST_ORDER + 12;
        let state = sharpen(data, &start, orders, blur(&few, FIRST_BLUR / SHARPENING))?;
        candidates.push((cost(&state), state));
    }
    let best = candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, state)| state).ok_or_else(on_cut)
}

/// −2 ln(probability of the data), by which fits at different x₀ compare.
fn cost(state: &State) -> f64 {
    let solved = state.problem.solve(&state.ansatz, &state.ansatz.by_power(), &state.damping, &[]);
    // That holds at the linearised minimum, which a fit that is stuck has not reached.
    solved.cost() + (state.chi_squared - solved.chi_squared) / solved.noise.powi(2)
}

/// Whether the last whole power of v makes the data more probable, and the noise that is left.
fn wants_more(state: &State) -> (bool, f64) {
    let State { ansatz, problem, damping, .. } = state;
    let unknowns = ansatz.by_power();
    let solved = problem.solve(ansatz, &unknowns, damping, &[]);
    let lower = unknowns.partition_point(|&index| ansatz.sixths(index) <= ansatz.order - 6);
    (solved.costs[lower - 1] > solved.costs[unknowns.len() - 1] + 1.0, solved.noise)
}

/// Lowers the assumed noise step by step to `least_noise`, or to the scatter of the data, and
/// raises the order within `orders` as the data ask for it.
fn sharpen(
    data: Data,
    start: &State,
    orders: RangeInclusive<i32>,
    least_noise: f64,
) -> Result<State, Error> {
    let few = thinned(data.samples, SEARCH_SAMPLES);
    let (mut state, mut last) = (start.clone(), false);
    while !last {
        let mut damping = state.damping;
        let lowered = (damping.least_noise / SHARPENING).max(least_noise);
        damping.ln_size += (damping.least_noise / lowered).ln();
        damping.least_noise = lowered;
        let data = Data { samples: &blurred(&few, lowered), ..data };
        let (mut ansatz, mut least_left) = (state.ansatz.clone(), f64::INFINITY);
        loop {
            state = state.carried(data, &ansatz, damping)?.minimised(data)?;
            damping = damping.tuned(&ansatz, &state.problem);
            state.damping = damping;
            let ((more, noise), order) = (wants_more(&state), state.ansatz.order);
            last = lowered <= least_noise || noise > 3.0 * lowered;
            // Noise that falls as the order rises was not noise.
            let more = more || (noise > 1.5 * lowered && noise < 0.9 * least_left);
            least_left = least_left.min(noise);
            if order >= *orders.end() || !(more || last && order < *orders.start()) {
                break;
            }
            ansatz = ansatz.up_to(order + 6);
        }
    }
    let data = Data { samples: &blurred(&few, least_noise), ..data };
    state.carried(data, &state.ansatz, state.damping)?.minimised(data)
}

/// Sharpens `start` fully. A false minimum never fixes x₀ well, so if x₀ stays loose, the same is
/// tried from either side of it.
pub(crate) fn converge(
    data: Data,
    start: &State,
    orders: RangeInclusive<i32>,
) -> Result<State, Error> {
    let few = thinned(data.samples, SEARCH_SAMPLES);
    let data = Data { samples: &few, ..data };
    let mut best = sharpen(data, start, orders.clone(), 1.0)?;
    let centre = best.edge();
    let nearest = few.iter().map(|s| (s.x - centre).norm()).fold(f64::INFINITY, f64::min);
    for shift in [-0.1, 0.1, -0.3, 0.3, -0.03, 0.03, -1.0] {
        let solved = best.problem.solve(&best.ansatz, &best.ansatz.by_power(), &best.damping, &[]);
        if solved.noise * solved.triangle.deviation(0) < LOOSE * nearest {
            break;
        }
        // Two stages sharper than the scan, so as not to slide back to where it led.
        let least_noise = (start.damping.least_noise / SHARPENING).max(1.0);
        let ln_size = (0.03 * variation(&few) / least_noise).ln();
        let damping = Damping { ln_size, ln_ratio: -0.7, least_noise, ..start.damping };
        let mut moved = start.clone();
        moved.problem.parameters[start.ansatz.edge()] = centre + shift * nearest;
        let ansatz = start.ansatz.up_to((start.ansatz.order + 12).min(*orders.end()));
        let Ok(moved) = moved.carried(data, &ansatz, damping) else { continue };
        let rival = sharpen(data, &moved, orders.clone(), 1.0)?;
        if cost(&rival) < cost(&best) - 2.0 {
            best = rival;
        }
    }
    Ok(best)
}

/// The final fit, on all the data.
pub(crate) fn finish(data: Data, state: &State, ansatz: &Ansatz) -> Result<State, Error> {
    let damping = Damping { least_noise: 1.0, ..state.damping };
    let state = state.carried(data, ansatz, damping)?.minimised(data)?;
    let mut damping = damping.tuned(ansatz, &state.problem);
    damping.ln_size += SLACK.ln();
    state.carried(data, ansatz, damping)?.minimised(data)
}
