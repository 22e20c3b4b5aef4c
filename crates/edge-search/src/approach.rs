//! The walk toward the edge, which finds it roughly without stepping onto the cut.
//!
//! Through the last five points passes one curve quadratic + c·(x − x₀)^(5/6). Each step goes a
//! small part of the way to its x₀, until that x₀ stands nearly still. At a singularity with
//! another power it never does.

use crate::Error;
use crate::probe::{Chart, Effort, Probe, Tally};
use yanglee_dd::Dd;
use ylcft_fit::Sample;

const EFFORT: Effort = Effort { tolerance: 1e-15, max_bond_dim: 24 };
const MAX_STEPS: usize = 200;
const MAX_FAILURES: usize = 12;
/// The first and the longest step, as shares of the path.
const FIRST_STEP: f64 = 1.0 / 4096.0;
const LONGEST_STEP: f64 = 1.0 / 16.0;
/// The share of the estimated distance that a step covers.
const ADVANCE: f64 = 0.2;
/// The walk ends when x₀ has twice in a row moved by less than this share of the step.
const STILL: f64 = 0.15;

/// What the walk found.
pub(crate) struct Approach {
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

struct Step {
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
    if fourth.abs() < 10.0 * noise || !too_near(near) || too_near(far) {
        return None;
    }
    for _ in 0..30 {
        let middle = (near * far).sqrt();
        *(if too_near(middle) { &mut near } else { &mut far }) = middle;
    }
    Some(last.x.re - near)
}

fn is_real(steps: &[Step], sample: &Sample) -> bool {
    steps.first().is_none_or(|Step { sample: first, .. }| {
        (sample.y.im - first.y.im).to_f64().abs() <= 1e-13 + 10.0 * (sample.sigma + first.sigma)
    })
}

fn arrived(steps: &[Step], chart: &dyn Chart) -> Option<Approach> {
    let [first, _, last] = steps.last_chunk()?;
    for pair in steps[steps.len() - 3..].windows(2) {
        let stride = pair[0].sample.x.re - pair[1].sample.x.re;
        if (pair[0].guess? - pair[1].guess?).abs() > stride * STILL {
            return None;
        }
    }
    let edge = last.guess?;
    let distance = |step: &Step| (step.sample.x.re - edge).to_f64();
    let reach = chart.reach().unwrap_or(distance(first));
    let points: Vec<Sample> = steps[steps.len() - 4..].iter().map(|step| step.sample).collect();
    let singular = |p: &Sample| (p.x.re - edge).powf(Dd::ratio(5, 6));
    let amplitude = difference(&points, |p| p.y.re) / difference(&points, singular);
    let real = steps.iter().all(|step| is_real(steps, &step.sample));
    Some(Approach {
        edge,
        reach,
        signal: amplitude.abs() * reach.powf(5.0 / 6.0),
        phase: real.then_some(last.sample.y.im),
        probe: steps.iter().find(|step| distance(step) <= reach).unwrap_or(last).probe.clone(),
    })
}

/// Walks from x = `start` down toward x = `end`.
pub(crate) fn approach(
    chart: &dyn Chart,
    [start, end]: [f64; 2],
    mut probe: Probe,
    tally: &mut Tally,
) -> Result<Approach, Error> {
    let length = start - end;
    let (mut x, mut stride) = (Dd::from(start), FIRST_STEP * length);
    let mut steps: Vec<Step> = Vec::new();
    let mut failures: Vec<(Dd, Error)> = Vec::new();
    for _ in 0..MAX_STEPS {
        // A failure is taken for the cut, unless the points since then place the edge well beyond.
        let expected = steps.last().and_then(|step| step.guess);
        let stray = |wall: &Dd| expected.is_some_and(|edge| x - *wall < (x - edge) * 0.1);
        let wall =
            failures.last().map(|failure| failure.0).filter(|wall| *wall < x && !stray(wall));
        let room = (x - wall.unwrap_or(end.into())).to_f64();
        let ahead = expected.map(|edge| (x - edge).to_f64());
        stride = stride.min(LONGEST_STEP * length).min(ADVANCE * ahead.unwrap_or(length));
        if wall.is_some() {
            stride = stride.min(room * if steps.len() < 5 { 0.1 } else { ADVANCE });
        } else if room < 1e-9 * length {
            break;
        }
        let (next, mut trial) = (x - stride.min(room), probe.clone());
        let real_so_far = steps.len() > 1 && steps.iter().all(|step| is_real(&steps, &step.sample));
        let outcome = trial.solve(chart, next.into(), None, EFFORT).and_then(|solved| {
            let sample = tally.count(solved);
            if real_so_far && !is_real(&steps, &sample) {
                let cause = ctm_core::Error::OnCut { phase: -sample.y.im.to_f64() };
                return Err(Error::Solver { at: chart.parameter(sample.x).to_c64(), cause });
            }
            Ok(sample)
        });
        match outcome {
            Ok(sample) => {
                let points: Vec<Sample> = steps.iter().map(|s| s.sample).chain([sample]).collect();
                (x, stride, probe) = (next, 2.0 * stride, trial.clone());
                steps.push(Step { sample, guess: guess(&points), probe: trial });
            }
            Err(error) if error.is_bad_input() || error == Error::Cancelled => return Err(error),
            Err(error) => failures.push((next, error)),
        }
        let on_path = |found: &Approach| found.edge.to_f64() > end - 0.3 * found.reach;
        match arrived(&steps, chart) {
            Some(found) if on_path(&found) => return Ok(found),
            _ if failures.len() > if steps.is_empty() { 4 } else { MAX_FAILURES } => break,
            _ => (),
        }
    }
    let reached = chart.parameter(x.into()).to_c64();
    Err(Error::NoEdge(match failures.pop() {
        Some((_, error)) if steps.is_empty() => {
            format!("the path must start where the free energy is analytic, but {error}")
        }
        Some((_, error)) => {
            format!("the path starts on a cut, or meets a singularity of another kind; {error}")
        }
        None => format!("the free energy has no singularity with the power 5/6 up to {reached:.6}"),
    }))
}
