//! A descending ladder of temperatures, followed until the extrapolation meets its tolerance.

use crate::corrections::stored::{inherited_error, single_tau_corrections};
use crate::lattice::ising::is_lost;
use crate::lattice::point::tolerance_of;
use crate::limit::isotherm::{edge_xi, wrong_phase};
use crate::limit::parallel::map_parallel;
use crate::{
    Ansatz, Error, Estimate, Isotherm, Phase, Rung, ScalingOptions, Value, measured_corrections,
};
use ctm_core::Options;
use ising_series::{Corrections, MAX_TAU};
use yanglee_dd::{Cdd, Dd};

/// The most decimal places of Φ or G.
pub const MAX_SCALING_DIGITS: u32 = 18;
const DEFAULT_DIGITS: u32 = 10;
/// The ladder runs between these |τ|, by this ratio.
const TOP: f64 = 0.2;
const BOTTOM: f64 = 0.008;
const RATIO: (i64, i64) = (4, 5);
/// Rungs that are always computed.
const FIRST_RUNGS: usize = 4;
/// Rungs that may fail for one point.
const MAX_MISSES: usize = 2;
/// The share of the tolerance that each rung gets, since the extrapolation amplifies errors.
const RUNG_SHARE: f64 = 0.02;

/// Evaluates the point of this index.
pub(crate) type Evaluate<'a> = &'a (dyn Fn(&mut Isotherm, usize) -> Result<Value, Error> + Sync);

/// One point on its way down the ladder.
struct Descent {
    rungs: Vec<Rung>,
    /// The outcome so far, and whether it is final.
    outcome: Result<Estimate, Error>,
    finished: bool,
    misses: usize,
    /// The error that more rungs cannot remove.
    floor: f64,
}

pub(crate) struct Ladder<'a> {
    options: &'a ScalingOptions,
    pub corrections: Corrections,
    pub ansatz: Ansatz,
    sign: f64,
    tolerance: f64,
}

impl<'a> Ladder<'a> {
    pub fn new(options: &'a ScalingOptions, phase: Phase) -> Result<Self, Error> {
        let digits = options.digits.unwrap_or(DEFAULT_DIGITS);
        Error::unless_within("digits", digits.into(), [1.0, MAX_SCALING_DIGITS.into()])?;
        if let Some(tau) = options.tau {
            Error::unless_within("|τ|", tau.to_f64().abs(), [1e-4, MAX_TAU])?;
            if phase == Phase::High && tau < Dd::ZERO {
                return Err(wrong_phase(tau));
            }
        }
        let (corrections, ansatz) = match options.corrections.clone() {
            Some(own) => (own.clone(), Ansatz::uncorrected(own.lattice)),
            None => (measured_corrections(options.lattice)?, Ansatz::corrected(options.lattice)),
        };
        let sign = if phase == Phase::High { 1.0 } else { -1.0 };
        Ok(Self { options, corrections, ansatz, sign, tolerance: tolerance_of(digits) })
    }

    /// The signed temperatures from `top` down to `bottom`.
    pub fn taus(&self, top: f64, bottom: f64) -> Vec<Dd> {
        let ratio = Dd::ratio(RATIO.0, RATIO.1);
        let anchor = self.options.tau.map_or(Dd::ratio(1, 5), Dd::abs);
        let steps = ((top / anchor.to_f64()).ln() / ratio.to_f64().ln() - 1e-9).ceil();
        let taus = (steps as i32..).map(|n| anchor * ratio.powi(n));
        taus.take_while(|tau| tau.to_f64() >= bottom).map(|tau| tau * self.sign).collect()
    }

    pub fn solver_options(&self, tolerance: f64, threads: usize) -> Options {
        let mut options = Options::with_tolerance(tolerance);
        options.threads = threads;
        options.cancel = self.options.cancel.clone();
        options
    }

    /// The error that the measured corrections pass on to the coefficient of ξ^`power`.
    pub fn inherited_error(&self, phase: Phase, power: usize) -> f64 {
        let measured = self.options.corrections.is_none();
        if measured { inherited_error(self.options.lattice, phase, power) } else { 0.0 }
    }

    /// The error that they pass on to G at this |ξ|. It grows as ξ² at first, and as G itself
    /// where the ladder shrinks to keep H in its usual range.
    fn floor(&self, xi: f64) -> f64 {
        let size = xi / edge_xi();
        let growth = size.powi(2).min(4.0 * size.powf(16.0 / 15.0));
        self.inherited_error(Phase::High, 2) * edge_xi().powi(2) * growth
    }

    /// `targets` holds ξ and the size of the factor of G for each point, or the reason to refuse it.
    pub fn run(
        &self,
        targets: Vec<Result<(Cdd, f64), Error>>,
        evaluate: Evaluate,
        progress: &(dyn Fn(Dd) + Sync),
    ) -> Result<Vec<Result<Estimate, Error>>, Error> {
        let shrink = targets.iter().flatten().map(|&(xi, _)| shrink_at(xi)).fold(1.0, f64::min);
        let single = self.options.tau.filter(|_| self.options.digits.is_none());
        let taus = match single.map(|tau| tau.abs() * self.sign) {
            Some(tau) if tau.to_f64().abs() < 0.3 => vec![tau, tau * 1.5, tau * 2.0],
            Some(tau) => vec![tau, tau * 0.75, tau * 0.5],
            None => self.taus(TOP * shrink, BOTTOM * shrink),
        };
        let corrections = match (single, &self.options.corrections) {
            (Some(_), None) => single_tau_corrections(self.options.lattice)?,
            _ => self.corrections.clone(),
        };
        let start = |target: Result<(Cdd, f64), Error>| {
            let floor = target.as_ref().map_or(0.0, |&(xi, factor)| factor * self.floor(xi.norm()));
            let hopeless = single.is_none() && floor >= self.tolerance;
            let refusal = target.err().or(hopeless.then(|| self.missed(floor)));
            let finished = refusal.is_some();
            let outcome = Err(refusal.unwrap_or(self.missed(f64::INFINITY)));
            Descent { rungs: Vec::new(), outcome, finished, misses: 0, floor }
        };
        let mut points: Vec<Descent> = targets.into_iter().map(start).collect();
        let (first, rest) = taus.split_at(FIRST_RUNGS.min(taus.len()));
        for batch in std::iter::once(first).chain(rest.chunks(1)) {
            let open: Vec<usize> = (0..points.len()).filter(|&i| !points[i].finished).collect();
            if open.is_empty() {
                break;
            }
            let threads = (self.options.threads / batch.len()).max(1);
            let found = map_parallel(batch, self.options.threads, |&tau| {
                let options = self.solver_options(RUNG_SHARE * self.tolerance, threads);
                let mut isotherm = Isotherm::new(&corrections, tau, options)?;
                let rung = |&i: &usize| evaluate(&mut isotherm, i).map(|found| Rung { tau, found });
                let rungs: Vec<_> = open.iter().map(rung).collect();
                progress(tau);
                Ok::<_, Error>(rungs)
            });
            let found = found.into_iter().collect::<Result<Vec<_>, _>>()?;
            for (slot, &i) in open.iter().enumerate() {
                let rungs = found.iter().map(|at_tau| at_tau[slot].clone()).collect();
                self.advance(&mut points[i], rungs, single.is_some())?;
            }
        }
        Ok(points.into_iter().map(|point| point.outcome).collect())
    }

    /// Adds new rungs to a point and decides whether it needs more.
    fn advance(
        &self,
        point: &mut Descent,
        new: Vec<Result<Rung, Error>>,
        single: bool,
    ) -> Result<(), Error> {
        for rung in new {
            match rung {
                Ok(rung) => point.rungs.push(rung),
                Err(error) if error.is_cancelled() => return Err(error),
                // The other rungs can do without one that the solver missed.
                Err(error) if is_lost(&error) && !single && point.misses < MAX_MISSES => {
                    point.misses += 1;
                }
                Err(error) => {
                    (point.outcome, point.finished) = (Err(error), true);
                    return Ok(());
                }
            }
        }
        if single {
            point.outcome = Ok(at_one_tau(&point.rungs).widened(point.floor));
        } else if point.rungs.len() >= FIRST_RUNGS {
            let estimate =
                Estimate::from_rungs(&self.ansatz, point.rungs.clone())?.widened(point.floor);
            point.finished = estimate.error <= self.tolerance;
            point.outcome =
                if point.finished { Ok(estimate) } else { Err(self.missed(estimate.error)) };
        }
        Ok(())
    }

    fn missed(&self, error: f64) -> Error {
        Error::DigitsNotReached { tolerance: self.tolerance, error }
    }
}

/// The factor by which the ladder moves to smaller τ at this ξ.
fn shrink_at(xi: Cdd) -> f64 {
    // Past ξ₀ the field sets the correlation length, so that a smaller τ is needed, and cheap.
    let strong_field = (edge_xi() / xi.norm()).powf(8.0 / 15.0);
    // The lattice's own edge is about 0.1 τ⁶ from ξ₀, relatively, and must stay far from the point.
    let distance = xi.re.to_f64().hypot(xi.im.to_f64().abs() - edge_xi()) / edge_xi();
    strong_field.min((distance / 1e-4).powf(1.0 / 6.0)).min(1.0)
}

/// The first rung's value. Whatever the corrections miss is at least of order τ^(7/4), and the
/// other rungs show its size. There are two, since one could agree with the first by accident.
fn at_one_tau(rungs: &[Rung]) -> Estimate {
    let Rung { tau, found: own } = rungs[0];
    let remainder = |other: &Rung| {
        let change = (other.found.value - own.value).norm() + other.found.error + own.error;
        change / ((other.tau / tau).to_f64().powf(1.75) - 1.0).abs()
    };
    let lattice = rungs[1..].iter().map(remainder).fold(0.0, f64::max);
    Estimate::new(own.value, [own.error, own.truncation_error, lattice], rungs.to_vec())
}
