//! The walk toward the edge, which finds it roughly without stepping onto the cut.
//!
//! Through the last five points passes one curve quadratic + c·(x − x₀)^(5/6). Each stride goes a
//! small part of the way to its x₀, until that x₀ stands nearly still. At a singularity with
//! another power it never does.

use crate::Error;
use crate::probe::{Chart, Effort, Probe, Tally};
use crate::tuning::*;
use yanglee_dd::Dd;
use ylcft_fit::Sample;

/// What the walk found.
pub(crate) struct RoughEdge {
    pub edge: Dd,
    /// The distance from the edge within which its expansion converges well.
    pub reach: f64,
    /// The size of the singular term at that distance.
    pub signal: f64,
    /// Im f on the path, if it is constant. Only then do points off the path help.
    pub phase: Option<Dd>,
    /// The solver near the distance `reach`.
    pub probe: Probe,
}

struct Waypoint {
    sample: Sample,
    /// The x₀ of the curve through the last five points.
    guess: Option<Dd>,
    probe: Probe,
}

/// The factor of each value in the highest divided difference at these points.
fn factors(points: &[Sample]) -> impl Iterator<Item = Dd> {
    points.iter().map(|p| {
        let others = points.iter().filter(|other| other.x != p.x);
        others.map(|other| p.x.re - other.x.re).product::<Dd>().recip()
    })
}

fn difference(points: &[Sample], value: impl Fn(&Sample) -> Dd) -> f64 {
    factors(points).zip(points).map(|(factor, p)| factor * value(p)).sum::<Dd>().to_f64()
}

/// `None` if the points show no singularity ahead.
fn guess(points: &[Sample]) -> Option<Dd> {
    let [first, .., last] = points.last_chunk::<5>()?;
    let points = &points[points.len() - 5..];
    let noise: f64 = factors(points).zip(points).map(|(f, p)| f.to_f64().abs() * p.sigma).sum();
    let (third, fourth) = (difference(&points[1..], |p| p.y.re), difference(points, |p| p.y.re));
    let span = (first.x - last.x).norm();
    let model = |distance: f64| {
        let singular = |p: &Sample| (p.x.re - last.x.re + distance).powf(Dd::ratio(5, 6));
        (difference(&points[1..], singular), difference(points, singular))
    };
    // The ratio of the fourth difference to the third is negative, and rises with the distance.
    let too_near = |distance: f64| {
        let (model_third, model_fourth) = model(distance);
        model_fourth / model_third < fourth / third
    };
    let (mut near, mut far) = (1e-4 * span, 1e3 * span);
    if fourth.abs() < SIGNIFICANT * noise || !too_near(near) || too_near(far) {
        return None;
    }
    for _ in 0..30 {
        let middle = (near * far).sqrt();
        *(if too_near(middle) { &mut near } else { &mut far }) = middle;
    }
    Some(last.x.re - near)
}

/// Im f is the same at all these points.
fn is_real(passed: &[Waypoint], next: Option<&Sample>) -> bool {
    let first = passed[0].sample;
    passed.iter().map(|at| &at.sample).chain(next).all(|at| {
        (at.y.im - first.y.im).to_f64().abs() <= 1e-13 + SIGNIFICANT * (at.sigma + first.sigma)
    })
}

fn arrived(passed: &[Waypoint], chart: &dyn Chart) -> Option<RoughEdge> {
    let [first, _, last] = passed.last_chunk()?;
    for pair in passed[passed.len() - 3..].windows(2) {
        let stride = pair[0].sample.x.re - pair[1].sample.x.re;
        if (pair[0].guess? - pair[1].guess?).abs() > stride * STILL {
            return None;
        }
    }
    let edge = last.guess?;
    let distance = |at: &Waypoint| (at.sample.x.re - edge).to_f64();
    let reach = chart.reach().unwrap_or(distance(first));
    let points: Vec<Sample> = passed[passed.len() - 4..].iter().map(|at| at.sample).collect();
    let singular = |p: &Sample| (p.x.re - edge).powf(Dd::ratio(5, 6));
    let amplitude = difference(&points, |p| p.y.re) / difference(&points, singular);
    Some(RoughEdge {
        edge,
        reach,
        signal: amplitude.abs() * reach.powf(5.0 / 6.0),
        phase: is_real(passed, None).then_some(last.sample.y.im),
        probe: passed.iter().find(|at| distance(at) <= reach).unwrap_or(last).probe.clone(),
    })
}

/// Walks from x = `start` down toward x = `end`.
pub(crate) fn walk(
    chart: &dyn Chart,
    [start, end]: [f64; 2],
    mut probe: Probe,
    tally: &mut Tally,
) -> Result<RoughEdge, Error> {
    let effort = Effort { tolerance: WALK_TOLERANCE, max_bond_dim: WALK_BOND_DIM };
    let length = start - end;
    let (mut x, mut stride) = (Dd::from(start), FIRST_STRIDE * length);
    let mut passed: Vec<Waypoint> = Vec::new();
    let mut failures: Vec<(Dd, Error)> = Vec::new();
    for _ in 0..MAX_WAYPOINTS {
        // A failure is taken for the cut, unless the points since then place the edge well beyond.
        let expected = passed.last().and_then(|at| at.guess);
        let stray = |wall: &Dd| expected.is_some_and(|edge| x - *wall < (x - edge) * BLIND_ADVANCE);
        let wall =
            failures.last().map(|failure| failure.0).filter(|wall| *wall < x && !stray(wall));
        let room = (x - wall.unwrap_or(end.into())).to_f64();
        let ahead = expected.map(|edge| (x - edge).to_f64());
        stride = stride.min(LONGEST_STRIDE * length).min(ADVANCE * ahead.unwrap_or(length));
        if wall.is_some() {
            stride = stride.min(room * if passed.len() < 5 { BLIND_ADVANCE } else { ADVANCE });
        } else if room < 1e-9 * length {
            break;
        }
        let (next, mut trial) = (x - stride.min(room), probe.clone());
        let outcome = trial.solve(chart, next.into(), None, effort).and_then(|solved| {
            let sample = tally.count(solved);
            if passed.len() > 1 && is_real(&passed, None) && !is_real(&passed, Some(&sample)) {
                let cause = ctm_core::Error::OnCut { phase: -sample.y.im.to_f64() };
                return Err(Error::Solver { at: chart.parameter(sample.x).to_c64(), cause });
            }
            Ok(sample)
        });
        match outcome {
            Ok(sample) => {
                let points: Vec<Sample> = passed.iter().map(|s| s.sample).chain([sample]).collect();
                (x, stride, probe) = (next, 2.0 * stride, trial.clone());
                passed.push(Waypoint { sample, guess: guess(&points), probe: trial });
            }
            Err(error) if error.is_bad_input() || error.ends_search() => return Err(error),
            Err(error) => failures.push((next, error)),
        }
        let on_path = |found: &RoughEdge| found.edge.to_f64() > end - END_SLACK * found.reach;
        match arrived(&passed, chart) {
            Some(found) if on_path(&found) => return Ok(found),
            _ if failures.len()
                > if passed.is_empty() { MAX_FALSE_STARTS } else { MAX_FAILURES } =>
            {
                break;
            }
            _ => (),
        }
    }
    let reached = chart.parameter(x.into()).to_c64();
    Err(Error::NoEdge(match failures.pop() {
        Some((_, error)) if passed.is_empty() => {
            format!("the path must start where the free energy is analytic, but {error}")
        }
        Some((_, error)) => {
            format!("the path starts on a cut, or meets a singularity of another kind; {error}")
        }
        None => format!("the free energy has no singularity with the power 5/6 up to {reached:.6}"),
    }))
}
