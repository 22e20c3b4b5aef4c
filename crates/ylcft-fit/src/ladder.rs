//! From no starting value to a converged fit: a scan for the edge, then one order after another.

use crate::Error;
use crate::ansatz::{Ansatz, Families, Sample};
use crate::damping::{Damping, UNDAMPED};
use crate::marquardt::{Data, State};
use yanglee_dd::Dd;

/// The paper's order, v⁸, in sixths. The automatic choice never stops below it.
pub(crate) const PAPER_ORDER: i32 = 48;
/// The highest power of v that a fit may have.
pub const MAX_ORDER: u32 = 20;
/// The search runs on at most this many samples; only the last steps see all of them.
const SEARCH_SAMPLES: usize = 320;
/// The final fit allows terms this many times larger than the most probable size.
const SLACK: f64 = 3.0;
const STRIDE: i32 = 12;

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

/// The best fit up to v² over a wide range of x₀.
pub(crate) fn scan(data: Data, families: Families) -> Result<State, Error> {
    // Equal weights: a few very precise points must not decide the rough position.
    let sigma = data.samples.iter().map(|s| s.sigma).fold(0.0, f64::max);
    let few: Vec<_> = thinned(data.samples, 60).iter().map(|&s| Sample { sigma, ..s }).collect();
    let few = Data { samples: &few, ..data };
    let left = data.samples.iter().map(|s| s.x.re).reduce(|a, b| if b < a { b } else { a });
    let left = left.unwrap_or_default();
    let extent = data.samples.iter().map(|s| (s.x - left).norm()).fold(0.0, f64::max);
    let outside = (-3..16).map(|n| -0.5f64.powi(n));
    let offsets = outside.chain((1..20).map(|n| f64::from(n) / 20.0));
    let ansatz = Ansatz::linear(families, UNDAMPED);
    let damping = Damping { ln_size: 0.0, ln_ratio: -1.0, reach: extent };
    let trial = |offset: f64| {
        let mut parameters = vec![Dd::ZERO; ansatz.edge()];
        parameters.push(left + offset * extent);
        State::at(few, &ansatz, damping, parameters)
    };
    let best = offsets.filter_map(trial).min_by(|a, b| a.chi_squared.total_cmp(&b.chi_squared));
    best.ok_or_else(|| Error::NoEdge("their values overflow".into()))?.minimised(few)
}

/// Fits `ansatz` from `start`, with the damping tuned. Also returns the cost of that damping.
fn settle(data: Data, start: &State, ansatz: &Ansatz) -> Result<(State, f64), Error> {
    let mut state = start.carried(data, ansatz, start.damping)?;
    let mut cost = f64::INFINITY;
    for _ in 0..4 {
        let (damping, reached) = state.damping.tuned(ansatz, &state.problem);
        if (cost - reached).abs() < 1.0 {
            break;
        }
        (state, cost) = (state.carried(data, ansatz, damping)?.minimised(data)?, reached);
    }
    Ok((state, cost))
}

/// Raises the order from `first` to `last`, or without one until the data ask for no more.
pub(crate) fn climb(
    data: Data,
    start: &State,
    ansatz: impl Fn(i32) -> Ansatz,
    first: i32,
    last: Option<i32>,
) -> Result<State, Error> {
    let few = thinned(data.samples, SEARCH_SAMPLES);
    let data = Data { samples: &few, ..data };
    let mut start = start.clone();
    if start.ansatz.order == UNDAMPED {
        // Begin with almost no damping: terms as large as the values themselves.
        start.damping.reach = few.iter().map(|s| (s.x - start.edge()).norm()).fold(0.0, f64::max);
        start.damping.ln_size =
            few.iter().map(|s| s.y.norm()).fold(f64::MIN_POSITIVE, f64::max).ln();
    }
    let top = last.unwrap_or(6 * MAX_ORDER as i32);
    let (mut state, mut cost) = settle(data, &start, &ansatz(first.min(top)))?;
    while state.ansatz.order < top {
        let order = (state.ansatz.order + STRIDE).min(top);
        let before = cost;
        (state, cost) = settle(data, &state, &ansatz(order))?;
        if last.is_none() && order >= PAPER_ORDER && cost > before - 3.0 {
            break;
        }
    }
    Ok(state)
}

/// The final fit, on all the data.
pub(crate) fn finish(data: Data, state: &State) -> Result<State, Error> {
    let mut state = state.clone();
    if data.samples.len() > SEARCH_SAMPLES {
        state = state.carried(data, &state.ansatz, state.damping)?;
        state.damping = state.damping.tuned(&state.ansatz, &state.problem).0;
    }
    let damping = Damping { ln_size: state.damping.ln_size + SLACK.ln(), ..state.damping };
    state.carried(data, &state.ansatz, damping)?.minimised(data)
}
