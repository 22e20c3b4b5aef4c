//! Splitting a sweep into tasks.
//!
//! Shards on different machines must agree on the split, so it uses only arithmetic that IEEE 754
//! defines exactly.

use serde::{Deserialize, Serialize};

/// A sweep is cut into about this many stretches, so that threads finish together.
const STRETCHES: f64 = 16.0;
/// A stretch is never cheaper than this many mean points, to be worth its cold start.
const LEAST_POINTS: f64 = 12.0;
/// Nor is it dearer than this many, so that large sweeps can use many machines.
const MOST_POINTS: f64 = 64.0;
/// A cold start costs about this many warm points at the same distance from the edge.
const COLD_START: f64 = 3.0;
/// Independent points are grouped only so far as to keep a scheduler's task list short.
const MOST_SCATTERED: usize = 1024;

/// One task: points that one thread computes in this order, each started from the ones before.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stretch {
    indices: Vec<usize>,
}

impl Stretch {
    /// The points' places in the plan.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    pub(crate) fn into_indices(self) -> Vec<usize> {
        self.indices
    }

    /// The part of the stretch that is wanted, if any is.
    pub(crate) fn keeping(mut self, is_wanted: impl Fn(usize) -> bool) -> Option<Self> {
        self.indices.retain(|&index| is_wanted(index));
        (!self.indices.is_empty()).then_some(self)
    }
}

/// A point of a path, with its distance from the edge.
#[derive(Clone, Copy)]
pub(crate) struct Waypoint {
    pub(crate) index: usize,
    pub(crate) distance: f64,
}

impl Waypoint {
    /// A rough model: N and the number of steps both grow slowly toward the edge.
    fn cost(&self) -> f64 {
        self.distance.clamp(1e-6, 1.0).sqrt().sqrt().recip()
    }
}

/// Cuts each path into stretches of about equal cost, and puts the dearest first.
pub(crate) fn along(paths: Vec<Vec<Waypoint>>) -> Vec<Stretch> {
    let cost = |points: &[Waypoint]| points.iter().map(Waypoint::cost).sum::<f64>();
    let total: f64 = paths.iter().map(|path| cost(path)).sum();
    let points = paths.iter().map(Vec::len).sum::<usize>() as f64;
    let target = (points / STRETCHES).clamp(LEAST_POINTS, MOST_POINTS) * total / points;

    let mut pieces: Vec<&[Waypoint]> = Vec::new();
    for path in &paths {
        let share = cost(path) / (cost(path) / target).round().max(1.0);
        let (mut start, mut spent, mut border) = (0, 0.0, share);
        for (place, point) in path.iter().enumerate() {
            if spent + point.cost() / 2.0 > border && place > start {
                pieces.push(&path[start..place]);
                (start, border) = (place, border + share);
            }
            spent += point.cost();
        }
        pieces.push(&path[start..]);
    }
    let with_start = |piece: &[Waypoint]| cost(piece) + COLD_START * piece[0].cost();
    pieces.sort_by(|a, b| with_start(b).total_cmp(&with_start(a)));
    let stretch =
        |points: &[Waypoint]| Stretch { indices: points.iter().map(|p| p.index).collect() };
    pieces.into_iter().map(stretch).collect()
}

/// Deals independent points out in turn, which spreads a dear region over many stretches.
pub(crate) fn scattered(points: usize) -> Vec<Stretch> {
    let count = points.min(MOST_SCATTERED);
    (0..count).map(|first| Stretch { indices: (first..points).step_by(count).collect() }).collect()
}
