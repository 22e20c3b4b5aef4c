//! A ladder of falling τ, followed until the extrapolation meets its tolerance.

use crate::corrections::stored::inherited_error;
use crate::lattice::ising::is_lost;
use crate::lattice::isotherm::wrong_phase;
use crate::lattice::sheet::Target;
use crate::limit::parallel::map_parallel;
use crate::tuning::*;
use crate::{Ansatz, Error, Estimate, Isotherm, Phase, Rung, Value};
use crate::{measured_corrections, single_tau_corrections};
use ctm_core::{Options, tolerance_of_digits};
use ising_series::{Corrections, Lattice, MAX_TAU};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use yanglee_dd::{Cdd, Dd};

/// Options of [`phi`](crate::phi), [`g`](crate::g) and [`mass`](crate::mass). Start from the default
/// and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScalingOptions {
    /// The triangular or the square lattice.
    pub lattice: Lattice,
    /// Decimal places wanted; to miss them is an error. The default is 10.
    pub digits: Option<u32>,
    /// Without `digits`: give the value at this τ alone, with an error that includes its distance
    /// from the scaling limit. With `digits`: shift the ladder, and make this τ one of its rungs.
    pub tau: Option<Dd>,
    /// Use these corrections, and their lattice, instead of the measured ones.
    pub corrections: Option<Corrections>,
    /// From −1 to 1: moves the turn of a complex τ toward either end of its safe range. The limit
    /// does not depend on it, which is a check. Any value but 0 also turns where τ could be real.
    pub turn_shift: f64,
    /// Threads to use, at least one.
    pub threads: usize,
    /// The most bytes that the process may hold: see [`Options::memory`].
    pub memory: Option<usize>,
    /// Set this flag, from any thread, to stop.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for ScalingOptions {
    fn default() -> Self {
        Self {
            lattice: Lattice::Triangular,
            digits: None,
            tau: None,
            corrections: None,
            turn_shift: 0.0,
            threads: 1,
            memory: None,
            cancel: None,
        }
    }
}

/// What the ladder must know of a point.
pub(crate) struct Goal {
    /// The factor by which the ladder moves to smaller τ.
    shrink: f64,
    /// The error that more rungs cannot remove.
    floor: f64,
}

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
    phase: Phase,
    /// The τ that the caller named, with the sign of the phase.
    asked: Option<Dd>,
    pub corrections: Corrections,
    pub ansatz: Ansatz,
    pub tolerance: f64,
}

impl<'a> Ladder<'a> {
    pub fn new(options: &'a ScalingOptions, phase: Phase) -> Result<Self, Error> {
        let digits = options.digits.unwrap_or(DEFAULT_DIGITS);
        Error::unless_within("digits", digits.into(), [1.0, MAX_SCALING_DIGITS.into()])?;
        Error::unless_within("the shift of the turn", options.turn_shift, [-1.0, 1.0])?;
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
        let asked = options.tau.map(|tau| tau.abs() * phase.sign());
        Ok(Self {
            options,
            phase,
            asked,
            corrections,
            ansatz,
            tolerance: tolerance_of_digits(digits),
        })
    }

    /// The signed τ from the top, times `shrink`, down to `bottom`. The one asked for is among the
    /// first rungs, which are always computed.
    pub fn taus(&self, shrink: f64, bottom: f64) -> Vec<Dd> {
        let [top, ratio] = [TOP_TAU, RUNG_RATIO].map(|(above, below)| Dd::ratio(above, below));
        let anchor = self.asked.unwrap_or(top * self.phase.sign());
        let first = (top.to_f64() * shrink / anchor.to_f64().abs()).log(ratio.to_f64()) - 1e-9;
        let taus = (first.ceil() as i32..).map(|n| anchor * ratio.powi(n));
        let mut taus: Vec<Dd> = taus.take_while(|tau| tau.to_f64().abs() >= bottom).collect();
        if let Some(asked) = self.asked {
            taus.retain(|&tau| tau != asked);
            let above = taus.partition_point(|tau| tau.abs() > asked.abs());
            taus.insert(above.min(FIRST_RUNGS - 1), asked);
        }
        taus
    }

    pub fn solver_options(&self, tolerance: f64, threads: usize) -> Options {
        let mut options = Options::with_tolerance(tolerance);
        (options.threads, options.cancel) = (threads, self.options.cancel.clone());
        options.memory = self.options.memory;
        options
    }

    /// The error that the measured corrections pass on to the coefficient of ξ^`power`.
    pub fn inherited_error(&self, power: usize) -> f64 {
        let measured = self.options.corrections.is_none();
        if measured { inherited_error(self.options.lattice, self.phase, power) } else { 0.0 }
    }

    /// For `factor`·G(ξ) at a real τ.
    pub fn goal(&self, xi: Cdd, factor: f64) -> Goal {
        // The inherited error grows as ξ² at first, and as G itself where the ladder shrinks.
        let size = xi.norm() / rough_xi0();
        let growth = size.powi(2).min(4.0 * size.powf(16.0 / 15.0));
        let distance = xi.re.to_f64().hypot(xi.im.to_f64().abs() - rough_xi0()) / rough_xi0();
        Goal {
            // Past ξ₀ the field sets the correlation length, so a smaller τ is needed, and cheap.
            shrink: size.powf(-8.0 / 15.0).min(shrink_near_edge(distance)),
            floor: factor * self.inherited_error(2) * rough_xi0().powi(2) * growth,
        }
    }

    /// For a target at a complex τ, whose scale allows for the field already.
    pub fn turned_goal(&self, Target { place, factor, .. }: &Target) -> Goal {
        let size = place.eta.norm().max(MIN_EDGE_DISTANCE);
        let floor = self.goal(size.powf(-15.0 / 8.0).into(), factor.norm() * size * size).floor;
        Goal { shrink: shrink_near_edge(place.distance() * 15.0 / 8.0 / ROUGH_Z0), floor }
    }

    /// The τ whose own value is wanted, with no extrapolation.
    pub fn single(&self) -> Option<Dd> {
        self.asked.filter(|_| self.options.digits.is_none())
    }

    /// `targets` holds each point's goal, or the reason to refuse it. `evaluate` gives the point of
    /// an index.
    pub fn run(
        &self,
        targets: Vec<Result<Goal, Error>>,
        evaluate: impl Fn(&mut Isotherm, usize) -> Result<Value, Error> + Sync,
        progress: impl Fn(Dd) + Sync,
    ) -> Result<Vec<Result<Estimate, Error>>, Error> {
        let shrink = targets.iter().flatten().map(|goal| goal.shrink).fold(1.0, f64::min);
        let (taus, needed) = match self.single() {
            Some(tau) => {
                let has_room = |&m: &f64| m < 1.0 || 2.0 * tau.to_f64().abs() < MAX_TAU;
                let others = NEIGHBOURS.into_iter().filter(has_room).map(|m| tau * m);
                ([tau].into_iter().chain(others).collect(), 3)
            }
            None => (self.taus(shrink, BOTTOM_TAU * shrink), FIRST_RUNGS),
        };
        let corrections = match (self.single(), &self.options.corrections) {
            (Some(_), None) => single_tau_corrections(self.options.lattice)?,
            _ => self.corrections.clone(),
        };
        let start = |target: Result<Goal, Error>| {
            let floor = target.as_ref().map_or(0.0, |goal| goal.floor);
            let hopeless = self.single().is_none() && floor >= self.tolerance;
            let refusal = target.err().or(hopeless.then(|| self.missed(floor)));
            let finished = refusal.is_some();
            let outcome = Err(refusal.unwrap_or(self.missed(f64::INFINITY)));
            Descent { rungs: Vec::new(), outcome, finished, misses: 0, floor }
        };
        let mut points: Vec<Descent> = targets.into_iter().map(start).collect();
        let (first, rest) = taus.split_at(needed.min(taus.len()));
        for batch in std::iter::once(first).chain(rest.chunks(1)) {
            let open: Vec<usize> = (0..points.len()).filter(|&i| !points[i].finished).collect();
            if open.is_empty() {
                break;
            }
            let threads = (self.options.threads / batch.len()).max(1);
            let found = map_parallel(batch, self.options.threads, |&tau| {
                let options = self.solver_options(RUNG_SHARE * self.tolerance, threads);
                let mut isotherm = Isotherm::new(&corrections, tau, options)?;
                let values: Vec<_> = open.iter().map(|&i| evaluate(&mut isotherm, i)).collect();
                progress(tau);
                Ok(values)
            })?;
            for (slot, &i) in open.iter().enumerate() {
                let new = batch.iter().zip(&found).map(|(&tau, at)| (tau, at[slot].clone()));
                self.advance(&mut points[i], new, needed)?;
            }
        }
        Ok(points.into_iter().map(|point| point.outcome).collect())
    }

    /// Adds new rungs to a point and decides whether it needs more.
    fn advance(
        &self,
        point: &mut Descent,
        new: impl Iterator<Item = (Dd, Result<Value, Error>)>,
        needed: usize,
    ) -> Result<(), Error> {
        for (tau, found) in new {
            let is_spare = Some(tau) != self.asked;
            match (found, self.single()) {
                (Ok(found), _) => point.rungs.push(Rung { tau, found }),
                (Err(error), _) if error.is_cancelled() => return Err(error),
                (Err(error), Some(own)) if is_spare => {
                    // A neighbour next to one that failed is too near its limits to judge by.
                    point.rungs.truncate(1);
                    let (tau, cause) = (own.to_f64(), error.to_string());
                    point.outcome = Err(Error::NoNeighbours { tau, cause });
                }
                (Err(error), _) if is_spare && is_lost(&error) && point.misses < MAX_MISSES => {
                    point.misses += 1;
                }
                (Err(error), _) => {
                    (point.outcome, point.finished) = (Err(error), true);
                    return Ok(());
                }
            }
        }
        if point.rungs.len() >= needed {
            let estimate = match self.single() {
                Some(_) => Estimate::at_first_rung(point.rungs.clone()),
                None => Estimate::from_rungs(&self.ansatz, point.rungs.clone()),
            };
            let estimate = estimate?.widened(point.floor);
            point.finished = self.single().is_some() || estimate.error <= self.tolerance;
            point.outcome =
                if point.finished { Ok(estimate) } else { Err(self.missed(estimate.error)) };
        }
        Ok(())
    }

    pub fn missed(&self, error: f64) -> Error {
        Error::DigitsNotReached { tolerance: self.tolerance, error }
    }
}

/// The factor by which the ladder moves to smaller τ, at this relative distance of ξ from the edge.
fn shrink_near_edge(distance: f64) -> f64 {
    (distance / NEAR_EDGE).powf(1.0 / 6.0).min(1.0)
}
