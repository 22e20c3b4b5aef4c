//! An environment at one N with its errors, and the attempts that settle it.

use super::relaxation::Relaxation;
use super::retry::{Caution, Retry, Shortfall};
use crate::linalg::Scalar;
use crate::measure::{Defects, Margin, Progress};
use crate::model::Shape;
use crate::state::{Context, Environment, Truncation};
use crate::tuning::{
    AIM, CHAOS, DEGENERATE, EIGENVALUE_NOISE, LARGEST_SETTLED_ERROR, LEAST_IMBALANCE,
    LENGTH_GROWTH, LONGEST, NEW_BASES, RETRUNCATION_RANGE, ROUGH_LENGTH, UNEXPLAINED_IMBALANCE,
};
use crate::{Error, scheme, trace};

#[derive(Clone, Debug)]
pub(crate) struct Stage<T> {
    pub environment: Environment<T>,
    pub progress: Progress,
    pub defects: Defects,
    /// No step has changed the basis since the start.
    pub same_basis: bool,
    /// Every attempt ended in a spurious state, so the environment is still the start.
    pub lost: bool,
    /// The correlation length in `progress` was measured, so the error can be relied on.
    pub measured: bool,
    /// How many times longer the correlations are along one axis than along the other.
    pub anisotropy: f64,
}

/// How far to iterate.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub iteration_error: f64,
    /// The stage may be the answer, so its error has to be reliable.
    pub last: bool,
}

impl Goal {
    /// Modes that cost nothing in κ are still best removed on the way, where steps are cheap.
    pub fn is_met(self, progress: &Progress) -> bool {
        let error = if self.last { progress.iteration_error() } else { progress.worst_error() };
        error <= self.iteration_error
    }
}

impl<T: Scalar> Stage<T> {
    /// `length` is an estimate of the correlation length.
    pub fn new(environment: Environment<T>, length: f64) -> Self {
        let (progress, defects) = (Progress::new(length), Defects::UNKNOWN);
        Self {
            environment,
            progress,
            defects,
            same_basis: true,
            lost: false,
            measured: false,
            anisotropy: 1.0,
        }
    }

    /// The error of f, but for rounding.
    pub fn error(&self) -> f64 {
        self.defects.truncation_error() + self.progress.iteration_error() + self.defects.imbalance
    }

    /// The step has converged, but not to a solution of Baxter's equations.
    pub fn has_sublattices(&self) -> bool {
        let rest = self.defects.truncation_error() + self.progress.iteration_error();
        !self.lost && self.defects.imbalance > UNEXPLAINED_IMBALANCE * rest + LEAST_IMBALANCE
    }

    /// The squared residual in units of what truncation and rounding explain.
    pub fn excess(&self) -> f64 {
        self.progress.residual().powi(2) / self.defects.explained()
    }

    /// The stage is as good a fixed point as its N allows.
    pub fn is_settled(&self) -> bool {
        self.excess() <= 1.0
            && self.error() < LARGEST_SETTLED_ERROR
            && !self.lost
            && !self.has_sublattices()
    }

    /// It has been iterated, and is near no fixed point.
    pub fn is_chaotic(&self) -> bool {
        (CHAOS.0..f64::INFINITY).contains(&self.defects.discarded)
            && self.progress.residual() > CHAOS.1
    }

    /// Takes the step that truncates the spectrum anew. False if it broke down.
    pub fn resize(&mut self, context: &Context, truncation: Truncation) -> Result<bool, Error> {
        context.count_step()?;
        context.reserve::<T>(truncation.most)?;
        let Some(next) = scheme::resize(context, &self.environment, truncation) else {
            return Ok(false);
        };
        (self.environment, self.same_basis) = (next, false);
        Ok(true)
    }

    /// Iterates toward the `goal` for its defects. Unless `keep_size`, a retry may move
    /// the truncation down to a better gap.
    pub fn settle(
        &mut self,
        context: &Context,
        keep_size: bool,
        goal: impl Fn(&Defects) -> Goal,
    ) -> Result<(), Error> {
        let (mut caution, first_step) = (Caution::NONE, context.steps());
        'attempts: while !context.out_of_steps() {
            let Some(retry) = self.attempt(context, &mut caution, &goal)? else { break };
            let most = self.environment.bond_dim();
            trace::retry(most, retry.reason());
            let least = if keep_size { most } else { most - most / RETRUNCATION_RANGE };
            let bases = match retry {
                Retry::SpuriousState => 0,
                Retry::BrokeDown => NEW_BASES,
                _ => 1,
            };
            for _ in 0..bases {
                if context.out_of_steps()
                    || !self.resize(context, Truncation::between(least, most))?
                {
                    break 'attempts;
                }
            }
        }
        let steps = context.steps() - first_step;
        trace::stage(
            self.environment.bond_dim(),
            steps,
            &self.progress,
            &self.defects,
            self.error(),
        );
        Ok(())
    }

    /// One relaxation, and the retry that it calls for.
    fn attempt(
        &mut self,
        context: &Context,
        caution: &mut Caution,
        goal: &impl Fn(&Defects) -> Goal,
    ) -> Result<Option<Retry>, Error> {
        let mut relaxation = Relaxation::start(
            context,
            self.environment.clone(),
            Progress::new(self.progress.length),
            *caution,
        )?;
        let opening = relaxation.progress;
        self.measured = false;
        let (mut examined_at, mut defects) = (None, Defects::UNKNOWN);
        let (reached, last) = loop {
            if examined_at.replace(context.steps()) != Some(context.steps()) {
                defects = scheme::defects(context, &relaxation.environment);
            }
            let progress = &mut relaxation.progress;
            self.defects = defects.judged(margin(context), progress.length, self.anisotropy);
            if context.is_fast() {
                progress.steepness = defects.gradient / progress.square();
            }
            relaxation.monitor.explained = self.defects.explained();
            let goal = goal(&self.defects);
            let (reached, last) = (goal.is_met(&relaxation.progress), goal.last);
            if reached || relaxation.has_stalled() {
                if self.measured || !last && context.needs_last_length_only() {
                    break (reached, last);
                }
                let Some((length, anisotropy)) = rough_length(context, &relaxation.environment)?
                else {
                    let slowest = std::mem::replace(&mut self.progress, opening).slowest();
                    let defects = scheme::defects(context, &self.environment);
                    self.defects = defects.judged(margin(context), opening.length, 1.0);
                    self.lost = true;
                    return Ok(caution.after(
                        Shortfall::Lost,
                        slowest as usize,
                        relaxation.is_unstable(),
                    ));
                };
                (relaxation.progress.length, self.anisotropy, self.measured) =
                    (length, anisotropy, true);
                continue;
            }
            let goal = Goal { iteration_error: AIM * goal.iteration_error, ..goal };
            relaxation.run(context, |progress| goal.is_met(progress))?;
        };
        let unstable = relaxation.is_unstable();
        (self.environment, self.progress, self.lost) =
            (relaxation.environment, relaxation.progress, false);
        self.environment.normalize(&context.network);
        if !self.measured && context.positive {
            let (factor, added) = LENGTH_GROWTH;
            self.progress.length =
                self.progress.slowest().min(factor * self.progress.length + added);
        }
        let stalled = Shortfall::Stalled {
            residual: self.progress.residual(),
            far: self.excess() > 1.0,
            last,
            ringing: !context.weights.is_symmetric_ferromagnet() && !self.is_chaotic(),
        };
        Ok(if reached {
            None
        } else {
            caution.after(stalled, self.progress.slowest() as usize, unstable)
        })
    }
}

/// The discarded weight is that of a site, and f is that of a spin.
fn margin(context: &Context) -> f64 {
    let is_general = matches!(context.network.shape, Shape::Cell(_));
    let margin = Margin::of_truncation(context.weights, is_general);
    margin.in_use().1 / context.weights.spins_per_site() as f64
}

/// The correlation length in steps, 1/(1 − |λ₂/λ₁|), to some tens of percent, and its ratio between
/// the axes. `None` if a state outgrows the dominant one, which complex weights allow.
fn rough_length<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
) -> Result<Option<(f64, f64)>, Error> {
    let found = scheme::second_eigenvalues(context, now, ROUGH_LENGTH)?;
    let (Some(fastest), Some(slowest)) = (found.first(), found.last()) else {
        return Ok(Some((1.0, 1.0)));
    };
    let [short, long] = [fastest, slowest]
        .map(|found| (1.0 - found.value.norm()).abs().clamp(EIGENVALUE_NOISE, 1.0).recip());
    // A mixture of phases has no finite length along either axis, but nothing drives that mode.
    let anisotropy = if short < LONGEST { (long / short).max(1.0) } else { 1.0 };
    let dominant = slowest.value.norm() <= 1.0 + DEGENERATE + slowest.error;
    Ok(dominant.then(|| (long.min(LONGEST), anisotropy)))
}
