//! The precise stage: rings of points that close in on the edge, and the fit to them.

use crate::approach::{Approach, approach};
use crate::probe::{Chart, Effort, Probe, Solved, Tally};
use crate::{Error, Options};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Estimate, Sample, fit_edge};

/// Angles from the path. Wide ones tell the close powers of the expansion apart.
const DEGREES: [f64; 4] = [25.0, 70.0, 110.0, 140.0];
/// The ratio of the radii of successive rings.
const RATIO: f64 = 0.62;
/// Rings before the first fit, and in all.
const FIRST_RINGS: usize = 4;
const MAX_RINGS: usize = 16;
/// The largest N of each pass. Without a request for digits only the first two are made.
const BOND_DIMS: [usize; 5] = [32, 48, 72, 108, 160];
/// The fit's error is a 95% interval with long tails, and the search takes the best of several fits.
const SAFETY: f64 = 10.0;
/// However few digits are asked, the edge is fixed to this share of the reach of its expansion.
const COARSEST: f64 = 1e-5;

/// The edge in the coordinate of the chart.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub x: Dd,
    pub error: f64,
}

struct Search<'a, 'b> {
    chart: &'a dyn Chart,
    start: Approach,
    threads: usize,
    tally: &'a mut Tally<'b>,
    /// The error wanted in x.
    goal: f64,
    best: Option<Estimate>,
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
    let start = approach(chart, path, Probe::new(options), tally)?;
    let stretch = chart.stretch(start.edge);
    let goal = (0.9 * tolerance / stretch).min(COARSEST * start.reach);
    // The fit keeps about four in five of the digits of its data.
    let mut accuracy = 0.003 * start.signal * (goal / start.reach).powf(1.25);
    let mut search =
        Search { chart, start, threads: options.threads.max(1), tally, goal, best: None };
    let passes = if options.digits.is_some() { BOND_DIMS.len() } else { 2 };
    for (pass, &max_bond_dim) in BOND_DIMS[..passes].iter().enumerate() {
        let before = search.error();
        search.pass(Effort { tolerance: accuracy, max_bond_dim })?;
        // A larger N gains at most three digits.
        let hopeless = search.error() > goal * 1e3f64.powi((BOND_DIMS.len() - pass - 1) as i32);
        // The error of a fit scatters, so a near miss is worth another pass even after no gain.
        let stalled = search.error() > (0.5 * before).max(10.0 * goal);
        if search.error() <= goal || stalled || hopeless {
            break;
        }
        accuracy *= 1e-2;
    }
    Ok(Found { x: search.edge(), error: search.error() })
}

impl Search<'_, '_> {
    fn edge(&self) -> Dd {
        self.best.map_or(self.start.edge, |best| best.value)
    }

    fn error(&self) -> f64 {
        self.best.map_or(f64::INFINITY, |best| best.error)
    }

    /// Where the free energy is not real, only its real part on the path has real coefficients.
    /// Several points of the path then stand for one ring.
    fn offset(&self, ring: usize, ray: usize) -> Cdd {
        let radius = |depth: f64| Dd::from(self.start.reach * RATIO.powf(depth));
        match self.start.phase {
            Some(_) => Cdd::from_polar(radius(ring as f64), DEGREES[ray].to_radians().into()),
            None => radius(ring as f64 + ray as f64 / DEGREES.len() as f64).into(),
        }
    }

    fn keep(&mut self, solved: Solved) -> Sample {
        let mut sample = self.tally.count(solved);
        sample.y.im = self.start.phase.map_or(Dd::ZERO, |phase| sample.y.im - phase);
        sample
    }

    /// One point of each ray. A failure leaves a gap.
    fn ring(
        &self,
        probes: &mut [Probe],
        ring: usize,
        effort: Effort,
    ) -> Vec<Result<Solved, Error>> {
        let points: Vec<Cdd> =
            (0..probes.len()).map(|ray| self.offset(ring, ray) + self.edge()).collect();
        let (chart, share) = (self.chart, probes.len().div_ceil(self.threads));
        std::thread::scope(|scope| {
            let mut workers = Vec::new();
            for (probes, points) in probes.chunks_mut(share).zip(points.chunks(share)) {
                let solve = move |(probe, &x): (&mut Probe, &Cdd)| {
                    probe.solve(chart, x, Some(ring as f64), effort)
                };
                workers.push(
                    scope.spawn(move || {
                        probes.iter_mut().zip(points).map(solve).collect::<Vec<_>>()
                    }),
                );
            }
            let joined = workers.into_iter().map(|worker| worker.join());
            joined
                .flat_map(|r| r.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        })
    }

    /// Adds rings at one accuracy until the goal is met or they no longer help.
    fn pass(&mut self, effort: Effort) -> Result<(), Error> {
        // Each ray starts from the one before, so that none crosses the cut.
        let (mut probe, mut probes, mut samples) =
            (self.start.probe.clone(), Vec::new(), Vec::new());
        for ray in 0..DEGREES.len() {
            let solved = match probe.solve(
                self.chart,
                self.offset(0, ray) + self.edge(),
                None,
                effort,
            ) {
                Err(Error::Solver { .. }) if self.best.is_some() => return Ok(()),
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
            for outcome in self.ring(&mut probes, ring, effort) {
                match outcome {
                    Ok(solved) => samples.push(self.keep(solved)),
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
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
                let stalled = matches!(errors[..], [.., old, _, new] if new >= 0.5 * old);
                if stalled || self.error() <= self.goal {
                    break;
                }
            }
        }
        trouble.filter(|_| self.best.is_none()).map_or(Ok(()), Err)
    }

    /// Fits the samples, keeps the result if it is the best so far, and returns its error.
    fn fit(&mut self, samples: &[Sample]) -> Result<f64, Error> {
        let other_kind = || {
            Error::NoEdge("the path meets a singularity that does not fit the power 5/6, such as an ordinary critical point".into())
        };
        let fit = fit_edge(samples).map_err(|_| other_kind())?;
        let mut found = fit.location;
        if found.error > 1e-3 * self.start.reach
            || (found.value - self.start.edge).abs().to_f64() > 0.5 * self.start.reach
        {
            return Err(other_kind());
        }
        found.error *= SAFETY;
        if found.error < self.error() {
            self.best = Some(found);
            self.tally.progress.error = found.error * self.chart.stretch(found.value);
        }
        Ok(found.error)
    }
}
