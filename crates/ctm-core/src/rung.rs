//! An environment at one N with its errors, and the attempts that settle it.

use crate::Error;
use crate::channel::rough_length;
use crate::context::Context;
use crate::defects::Defects;
use crate::eigen_step::eigen_step;
use crate::environment::Environment;
use crate::progress::Progress;
use crate::relax::{Caution, Relaxation};
use crate::scalar::Scalar;
use crate::truncation::Cut;

/// The truncation error in ln κ is about three times the discarded weight; this leaves room.
const ERROR_PER_DISCARDED_WEIGHT: f64 = 25.0;
/// A squared residual up to this multiple of the discarded weight is explained by the truncation:
/// the states next to the cut may never settle.
const RESIDUAL_PER_DISCARDED_WEIGHT: f64 = 30.0;
/// New states take about this many steps to reach their size.
const LEAST_STEPS: usize = 4;
/// How often one rung may start again more cautiously, and how often it may be cut anew.
const RETRIES: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Rung<T> {
    pub environment: Environment<T>,
    pub progress: Progress,
    pub defects: Defects,
    /// No eigensolver has changed the basis since the start.
    pub same_basis: bool,
    /// Every attempt ended in a spurious state, so the environment is still the start.
    pub lost: bool,
    /// The correlation length in `progress` was measured, so the error can be relied on.
    pub measured: bool,
}

/// How far to iterate.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub iteration_error: f64,
    /// The rung may be the answer, so its error has to be reliable.
    pub last: bool,
}

/// How one attempt ended.
enum Outcome {
    Reached,
    /// The residual stopped falling; without any mixing, if `unstable`.
    Stalled {
        last: bool,
        unstable: bool,
    },
    /// A spurious state outgrew the physical one, and the attempt was thrown away.
    Lost {
        unstable: bool,
    },
}

impl<T: Scalar> Rung<T> {
    /// `length` is an estimate of the correlation length.
    pub fn new(environment: Environment<T>, length: f64) -> Self {
        let (progress, defects) = (Progress::new(length), Defects::UNKNOWN);
        Self { environment, progress, defects, same_basis: true, lost: false, measured: false }
    }

    pub fn truncation_error(&self) -> f64 {
        ERROR_PER_DISCARDED_WEIGHT * self.defects.discarded
    }

    pub fn error(&self) -> f64 {
        self.truncation_error() + self.progress.iteration_error() + self.defects.imbalance
    }

    /// The step has converged, but not to a solution of Baxter's equations.
    pub fn has_sublattices(&self) -> bool {
        let rest = self.truncation_error() + self.progress.iteration_error();
        !self.lost && self.defects.imbalance > 1e3 * rest + 1e-7
    }

    /// The squared residual in units of what truncation and rounding explain.
    pub fn excess(&self) -> f64 {
        self.progress.residual().powi(2) / explained(self.defects.discarded)
    }

    /// The rung is as good a fixed point as its N allows.
    pub fn is_settled(&self) -> bool {
        self.excess() <= 1.0 && self.error() < 0.1 && !self.lost && !self.has_sublattices()
    }

    /// Takes the paper's step, which cuts the spectrum anew. False if the step broke down.
    pub fn cut(&mut self, context: &Context, cut: Cut) -> Result<bool, Error> {
        context.count_step()?;
        let Some(next) = eigen_step(context, &self.environment, cut) else { return Ok(false) };
        (self.environment, self.same_basis) = (next, false);
        Ok(true)
    }

    /// Iterates toward the `goal` for its truncation error. Unless `keep_size`, a stalled rung
    /// may move its cut down to a better gap.
    pub fn settle(
        &mut self,
        context: &Context,
        keep_size: bool,
        goal: impl Fn(f64) -> Goal,
    ) -> Result<(), Error> {
        let mut caution = Caution::default();
        let (mut recuts, mut earlier_residual) = (0, f64::INFINITY);
        while !context.out_of_steps() {
            let slowest = self.progress.slowest() as usize;
            match self.attempt(context, caution, &goal)? {
                Outcome::Reached => break,
                Outcome::Lost { unstable } if unstable || caution.setbacks >= RETRIES => break,
                Outcome::Lost { .. } => {
                    caution.setbacks += 1;
                    caution.wait(slowest / 2);
                    continue;
                }
                Outcome::Stalled { last, unstable } => {
                    let residual = self.progress.residual();
                    if self.excess() > 1.0 && !unstable && residual < 0.85 * earlier_residual {
                        // A larger N does not help this far from the fixed point; plain steps do.
                        earlier_residual = residual;
                        caution.wait(self.progress.slowest() as usize / 3);
                    } else if last && recuts < RETRIES {
                        recuts += 1;
                    } else {
                        break;
                    }
                }
            }
            let most = self.environment.bond_dim();
            let least = if keep_size { most } else { most - most / 7 };
            if context.out_of_steps() || !self.cut(context, Cut { least, most, negligible: 0.0 })? {
                break;
            }
        }
        Ok(())
    }

    fn attempt(
        &mut self,
        context: &Context,
        caution: Caution,
        goal: &impl Fn(f64) -> Goal,
    ) -> Result<Outcome, Error> {
        let start = self.environment.clone();
        let mut relaxation = Relaxation::new(context, start, self.progress.length, caution);
        relaxation.take(context, LEAST_STEPS)?;
        let opening = relaxation.progress;
        self.measured = false;
        let mut examined_at = None;
        let (reached, last) = loop {
            if examined_at.replace(context.steps()) != Some(context.steps()) {
                self.defects = Defects::of(context, &relaxation.environment);
            }
            relaxation.explained = explained(self.defects.discarded);
            let Goal { iteration_error, last } = goal(self.truncation_error());
            let reached = relaxation.progress.iteration_error() <= iteration_error;
            if reached || relaxation.stalled {
                if self.measured || !last && context.needs_last_rung_only() {
                    break (reached, last);
                }
                let Some(length) = rough_length(context, &relaxation.environment)? else {
                    self.progress = opening;
                    (self.defects, self.lost) = (Defects::of(context, &self.environment), true);
                    return Ok(Outcome::Lost { unstable: relaxation.is_unstable() });
                };
                (relaxation.progress.length, self.measured) = (length, true);
            }
            relaxation.run(context, |progress| progress.iteration_error() <= iteration_error)?;
        };
        let unstable = relaxation.is_unstable();
        (self.environment, self.progress, self.lost) =
            (relaxation.environment, relaxation.progress, false);
        self.environment.normalize();
        if !self.measured {
            self.progress.length = self.progress.slowest().min(2.0 * self.progress.length + 20.0);
        }
        Ok(if reached { Outcome::Reached } else { Outcome::Stalled { last, unstable } })
    }
}

/// The squared residual that truncation and rounding explain.
fn explained(discarded: f64) -> f64 {
    RESIDUAL_PER_DISCARDED_WEIGHT * discarded + 1e-28
}
