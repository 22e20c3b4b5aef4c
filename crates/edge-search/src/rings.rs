//! The precise stage: rings of points that close in on the edge, and the fit to them.

use crate::probe::{Chart, Effort, Probe, Solved, Tally};
use crate::tuning::*;
use crate::walk::{RoughEdge, walk};
use crate::{Error, Options};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Sample, fit_edge};

/// The position of an edge.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub value: Dd,
    pub error: f64,
}

type Outcome = Result<Solved, Error>;

struct Search<'a, 'b> {
    chart: &'a dyn Chart,
    start: RoughEdge,
    threads: usize,
    tally: &'a mut Tally<'b>,
    /// The error wanted in x.
    goal: f64,
    /// It has an infinite error until the first fit.
    best: Found,
}

/// Finds the edge between x = `path[0]` and the smaller x = `path[1]`, aiming at this `tolerance`
/// in the user's parameter.
pub(crate) fn search(
    chart: &dyn Chart,
    path: [f64; 2],
    tolerance: f64,
    options: &Options,
    tally: &mut Tally,
) -> Result<Found, Error> {
    let start = walk(chart, path, Probe::new(options), tally)?;
    let goal = (0.9 * tolerance / chart.stretch(start.edge)).min(COARSEST * start.reach);
    let tolerance = DATA_SHARE * start.signal * (goal / start.reach).powf(DATA_POWER);
    let best = Found { value: start.edge, error: f64::INFINITY };
    let mut search = Search { chart, start, threads: options.threads, tally, goal, best };
    let (passes, limit) = if options.digits.is_some() { FULL_EFFORT } else { DEFAULT_EFFORT };
    let (mut effort, mut growth) = (Effort { tolerance, max_bond_dim: FIRST_PASS_BOND_DIM }, 1f64);
    for _ in 0..passes {
        let before = search.best.error;
        search.pass(effort)?;
        let (error, n) = (search.best.error, effort.max_bond_dim as f64);
        let is_capped = search.tally.progress.work.bond_dim as f64 > CAPPED * n;
        let power = (GAIN_SCATTER * (before / error).ln() / growth.ln()).min(STEEPEST_GAIN);
        let out_of_reach = is_capped && error > goal * (limit as f64 / n).powf(power);
        let is_near = error < NEAR_MISS * goal && effort.max_bond_dim < limit;
        let hopeless = options.digits.is_some() && out_of_reach && !is_near;
        if error <= goal || error > (LEAST_GAIN * before).max(NEAR_MISS * goal) || hopeless {
            break;
        }
        let gain = (OVERSHOOT * error / goal).min(MOST_GAIN);
        growth = gain.powf(USUAL_GAIN.recip()).min(limit as f64 / n);
        effort.max_bond_dim = (growth * n).round() as usize;
        effort.tolerance *= gain.powf(-DATA_POWER).min(TIGHTENING);
    }
    Ok(search.best)
}

impl Search<'_, '_> {
    /// Where the free energy is not real, only its real part on the path has real coefficients.
    /// Several points of the path then stand for one ring.
    fn point(&self, ring: usize, ray: usize) -> Cdd {
        let radius = |depth: f64| Dd::from(self.start.reach * RING_RATIO.powf(depth));
        let offset = match self.start.phase {
            Some(_) => Cdd::from_polar(radius(ring as f64), DEGREES[ray].to_radians().into()),
            None => radius(ring as f64 + ray as f64 / DEGREES.len() as f64).into(),
        };
        offset + self.best.value
    }

    fn keep(&mut self, solved: Solved) -> Sample {
        let mut sample = self.tally.count(solved);
        sample.y.im = self.start.phase.map_or(Dd::ZERO, |phase| sample.y.im - phase);
        sample
    }

    /// One point of each ray. A failure leaves a gap.
    fn ring(&self, probes: &mut [Probe], ring: usize, effort: Effort) -> Vec<Option<Outcome>> {
        let mut outcomes = vec![None; probes.len()];
        let points = (0..probes.len()).map(|ray| self.point(ring, ray));
        let mut jobs: Vec<_> = points.zip(probes).zip(&mut outcomes).collect();
        let (chart, share) = (self.chart, jobs.len().div_ceil(self.threads));
        std::thread::scope(|scope| {
            for jobs in jobs.chunks_mut(share) {
                scope.spawn(move || {
                    for ((x, probe), outcome) in jobs {
                        **outcome = Some(probe.solve(chart, *x, Some(ring as f64), effort));
                    }
                });
            }
        });
        outcomes
    }

    /// Adds rings at one accuracy until the goal is met or they no longer help.
    fn pass(&mut self, effort: Effort) -> Result<(), Error> {
        // Each ray starts from the one before, so that none crosses the cut.
        let (mut probe, mut probes, mut samples) = (self.start.probe.clone(), vec![], vec![]);
        for ray in 0..DEGREES.len() {
            let solved = match probe.solve(self.chart, self.point(0, ray), None, effort) {
                Err(Error::Solver { .. }) if self.best.error.is_finite() => return Ok(()),
                Err(error @ Error::Solver { .. }) => {
                    let reason = "the free energy is not analytic around the singularity ahead, \
                                  as it would be at such an edge";
                    return Err(Error::NoEdge(format!("{reason}; {error}")));
                }
                outcome => outcome?,
            };
            samples.push(self.keep(solved));
            probes.push(probe.clone());
        }
        let (mut errors, mut trouble) = (Vec::new(), None);
        for ring in 1..MAX_RINGS {
            let before = samples.len();
            for outcome in self.ring(&mut probes, ring, effort).into_iter().flatten() {
                match outcome {
                    Ok(solved) => samples.push(self.keep(solved)),
                    Err(error) if error.ends_search() => return Err(error),
                    Err(error) => trouble = Some(error),
                }
            }
            if samples.len() == before {
                break;
            }
            if ring + 1 >= FIRST_RINGS {
                errors.push(self.fit(&samples).unwrap_or_else(|error| {
                    trouble = Some(error);
                    f64::INFINITY
                }));
                let stalled = matches!(errors[..], [.., old, _, new] if new >= LEAST_GAIN * old);
                if stalled || self.best.error <= self.goal {
                    break;
                }
            }
        }
        trouble.filter(|_| self.best.error.is_infinite()).map_or(Ok(()), Err)
    }

    /// Fits the samples, keeps the result if it is the best so far, and returns its error.
    fn fit(&mut self, samples: &[Sample]) -> Result<f64, Error> {
        let other_kind = || {
            Error::NoEdge("the path meets a singularity that does not fit the power 5/6, such as an ordinary critical point".into())
        };
        let mut found = fit_edge(samples).map_err(|_| other_kind())?.location;
        if found.error > MISFIT * self.start.reach
            || (found.value - self.start.edge).abs().to_f64() > WALK_SLACK * self.start.reach
        {
            return Err(other_kind());
        }
        found.error *= SAFETY;
        if found.error < self.best.error {
            self.best = Found { value: found.value, error: found.error };
            self.tally.progress.error = found.error * self.chart.stretch(found.value);
        }
        Ok(found.error)
    }
}
