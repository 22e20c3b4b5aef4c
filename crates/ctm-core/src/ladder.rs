//! Climbs through growing N until the error is small enough.
//!
//! Each rung is iterated only as far as its truncation error warrants, so the slow, long-range
//! modes converge where steps are cheap.

use crate::channel::rough_length;
use crate::context::Context;
use crate::defects::Defects;
use crate::eigen_step::eigen_step;
use crate::environment::Environment;
use crate::progress::Progress;
use crate::relax::Relaxation;
use crate::scalar::Scalar;
use crate::truncation::Cut;
use crate::{BondDim, Error};

/// The truncation error in ln κ is up to about five times the discarded weight; this leaves room.
const ERROR_PER_DISCARDED_WEIGHT: f64 = 15.0;
/// N of the first rung.
const FIRST_RUNG: usize = 4;
/// Steps of the paper's method that grow the bare boundary into the first rung.
const OPENING_STEPS: usize = 6;

/// An environment and what is known of its errors.
#[derive(Clone, Debug)]
pub(crate) struct Rung<T> {
    pub environment: Environment<T>,
    pub progress: Progress,
    pub defects: Defects,
    /// No eigensolver has changed the basis since the start.
    pub same_basis: bool,
}

impl<T: Scalar> Rung<T> {
    pub fn truncation_error(&self) -> f64 {
        ERROR_PER_DISCARDED_WEIGHT * self.defects.discarded
    }

    pub fn error(&self) -> f64 {
        self.truncation_error() + self.progress.iteration_error() + self.defects.imbalance
    }

    /// The step has converged, but not to a solution of Baxter's equations.
    fn has_sublattices(&self) -> bool {
        let rest = self.truncation_error() + self.progress.iteration_error();
        self.defects.imbalance > 1e3 * rest + 1e-7
    }

    /// What is left to iterate is no more than truncation explains: the states next to the cut
    /// may never settle, but they weigh little more than those beyond it.
    pub fn is_settled(&self) -> bool {
        self.progress.residual().powi(2) <= 30.0 * self.defects.discarded + 1e-28
            && self.error() < 0.1
            && !self.has_sublattices()
    }
}

pub(crate) struct Ladder<T> {
    pub rung: Rung<T>,
    /// The rung is the answer.
    pub done: bool,
    /// The rung is still to be iterated.
    fresh: bool,
    /// N and the discarded weight of the rung below.
    below: Option<(usize, f64)>,
    /// The settled rung of least error.
    fallback: Option<Rung<T>>,
    /// The largest N that a cut has been allowed.
    reach: usize,
    /// Rungs that failed for a cause other than truncation.
    failures: usize,
    /// Rungs that did not raise N.
    repeats: usize,
}

impl<T: Scalar> Ladder<T> {
    /// Starts from a bare boundary, fixed to `spin` or free.
    pub fn cold(context: &Context, spin: Option<usize>) -> Result<Self, Error> {
        let mut environment = Environment::boundary(context.weights, spin);
        let cut = cut(context, FIRST_RUNG);
        for _ in 0..OPENING_STEPS {
            context.count_step()?;
            environment = eigen_step(context, &environment, cut).ok_or_else(|| {
                Error::InvalidWeights("the partition function is zero with this boundary".into())
            })?;
        }
        Ok(Self { reach: cut.most, ..Self::warm(environment, 1.0) })
    }

    pub fn warm(environment: Environment<T>, length: f64) -> Self {
        let progress = Progress::new(length);
        let reach = environment.bond_dim();
        let rung = Rung { environment, progress, defects: Defects::UNKNOWN, same_basis: true };
        Self {
            rung,
            done: false,
            fresh: true,
            below: None,
            fallback: None,
            reach,
            failures: 0,
            repeats: 0,
        }
    }

    pub fn finish(mut self, context: &Context) -> Result<Rung<T>, Error> {
        while !self.done {
            self.advance(context)?;
        }
        Ok(self.rung)
    }

    /// Climbs one rung.
    pub fn advance(&mut self, context: &Context) -> Result<(), Error> {
        if !std::mem::take(&mut self.fresh) {
            self.grow(context)?;
        }
        self.relax(context, self.reach >= limit(context))?;
        let (options, n) = (context.options, self.rung.environment.bond_dim());
        let top = self.reach >= limit(context);
        let (rung, tolerance) = (&self.rung, options.tolerance);
        // Once rounding is all that is left, a larger N cannot help either.
        let rounded = rung.progress.residual() < 5e-15 && rung.defects.discarded < 1e-30;
        let top = top || rounded;
        if rung.has_sublattices() && (top || rung.truncation_error() < tolerance.max(1e-12)) {
            return Err(Error::BrokenTranslation);
        }
        let improves = self.fallback.as_ref().is_none_or(|best| rung.error() < best.error());
        if matches!(options.bond_dim, BondDim::UpTo(_)) && rung.is_settled() && improves {
            self.fallback = Some(rung.clone());
        }
        let accurate = rung.error() <= 0.9 * tolerance;
        let final_rung = top && (rung.is_settled() || accurate);
        self.done = match options.bond_dim {
            BondDim::Auto { .. } => accurate,
            BondDim::UpTo(_) => accurate || final_rung,
            BondDim::Fixed(_) => final_rung,
        };
        if self.done {
            return Ok(());
        }
        let falling = self.below.is_some_and(|(_, discarded)| discarded > rung.defects.discarded);
        let hopeless = n >= 32 && falling && self.needed(tolerance) > 4.0 * limit(context) as f64;
        if matches!(options.bond_dim, BondDim::Auto { .. })
            && rung.is_settled()
            && (top || hopeless)
        {
            return Err(Error::ToleranceNotReached { tolerance, error: rung.error(), bond_dim: n });
        }
        // A small N has its own edge singularity, which the true one may lie beyond.
        let unexplained = rung.progress.residual().powi(2) > 1000.0 * rung.defects.discarded;
        self.failures += usize::from(!rung.is_settled() && (unexplained || top));
        if self.failures >= 3 || self.repeats >= 6 || context.out_of_steps() {
            // Positive weights have no cut to fear, so a lower rung is a valid, rougher answer.
            if matches!(options.bond_dim, BondDim::UpTo(_)) && context.network.is_positive() {
                if let Some(fallback) = self.fallback.take() {
                    (self.rung, self.done) = (fallback, true);
                    return Ok(());
                }
            }
            return Err(self.not_converged(context));
        }
        Ok(())
    }

    /// Iterates the rung: to the tolerance if its N suffices, and else to its truncation error.
    fn relax(&mut self, context: &Context, top: bool) -> Result<(), Error> {
        let rung = &mut self.rung;
        let tolerance = 0.9 * context.options.tolerance;
        let fixed = matches!(context.options.bond_dim, BondDim::Fixed(_));
        // The iteration error to reach, and whether this rung may be the last.
        let goal = |discarded: f64| {
            let truncation = ERROR_PER_DISCARDED_WEIGHT * discarded;
            if truncation < 0.5 * tolerance && (top || !fixed) {
                (tolerance - truncation, true)
            } else if top {
                (0.1 * truncation, true)
            } else {
                (100.0 * truncation.max(0.1 * tolerance), false)
            }
        };
        let (mut regrades, mut delay, mut before) = (0, 0, f64::INFINITY);
        loop {
            let environment = std::mem::take(&mut rung.environment);
            let mut relaxation = Relaxation::new(context, environment, rung.progress.length);
            relaxation.delay_mixing(delay);
            // New states take a few steps to reach their size.
            relaxation.take(context, 4)?;
            let mut measured = false;
            let (reached, last) = loop {
                rung.defects = Defects::of(context, &relaxation.environment);
                relaxation.discarded = rung.defects.discarded;
                let (goal, last) = goal(rung.defects.discarded);
                let reached = relaxation.progress.iteration_error() <= goal;
                let over = reached || relaxation.stalled;
                if over && (measured || !last) {
                    break (reached, last);
                } else if over {
                    relaxation.progress.length = rough_length(context, &relaxation.environment)?;
                    measured = true;
                }
                relaxation.run(context, |progress| progress.iteration_error() <= goal)?;
            };
            if !measured {
                relaxation.progress.length =
                    relaxation.progress.slowest().min(2.0 * relaxation.progress.length + 20.0);
            }
            let unstable = relaxation.is_unstable();
            (rung.environment, rung.progress) = (relaxation.environment, relaxation.progress);
            rung.environment.normalize();
            if reached || context.out_of_steps() {
                return Ok(());
            }
            let (n, residual) = (rung.environment.bond_dim(), rung.progress.residual().powi(2));
            let cut = Cut {
                least: if fixed && top { n } else { (n as f64 * 0.85) as usize },
                most: n,
                negligible: 0.0,
            };
            if residual > 100.0 * rung.defects.discarded + 1e-26
                && !unstable
                && residual < 0.7 * before
            {
                // A larger N does not help this far from the fixed point, but plain steps do.
                before = residual;
                delay = (delay * 3 / 2).max((1.0 * rung.progress.slowest()) as usize + 10);
            } else if regrades < if last { 2.0 } else { 0.0 } as usize {
                regrades += 1;
            } else {
                return Ok(());
            }
            context.count_step()?;
            let Some(regraded) = eigen_step(context, &rung.environment, cut) else { return Ok(()) };
            (rung.environment, rung.same_basis) = (regraded, false);
        }
    }

    /// The N at which the error would meet the tolerance, if it kept falling as a power of N.
    fn needed(&self, tolerance: f64) -> f64 {
        let n = self.rung.environment.bond_dim() as f64;
        let slope = self.below.map(|(below, discarded)| {
            (discarded / self.rung.defects.discarded).ln() / (n / below as f64).ln()
        });
        let slope = slope.filter(|slope| slope.is_finite()).unwrap_or(12.0).clamp(8.0, 30.0);
        n * (5.0 * self.rung.truncation_error() / tolerance).powf(1.0 / slope)
    }

    fn grow(&mut self, context: &Context) -> Result<(), Error> {
        let n = self.rung.environment.bond_dim();
        let fixed = matches!(context.options.bond_dim, BondDim::Fixed(_));
        let needed = if fixed { f64::INFINITY } else { self.needed(context.options.tolerance) };
        let wanted = needed.max(1.12 * n as f64).min(1.5 * n as f64).ceil() as usize;
        let cut = cut(context, wanted.max(n + 2).max(if fixed { self.reach * 3 / 2 } else { 0 }));
        context.count_step()?;
        let grown = eigen_step(context, &self.rung.environment, cut);
        let grown = grown.ok_or_else(|| self.not_converged(context))?;
        self.repeats += usize::from(grown.bond_dim() <= n && (!fixed || self.reach >= cut.most));
        (self.below, self.reach) = (Some((n, self.rung.defects.discarded)), cut.most);
        if grown.bond_dim() < cut.least && grown.bond_dim() > n {
            // The enlarged corner had too few states, so a later rung can still be larger.
            self.reach = self.reach.min(limit(context) - 1);
        }
        (self.rung.environment, self.rung.same_basis) = (grown, false);
        Ok(())
    }

    fn not_converged(&self, context: &Context) -> Error {
        let (bond_dim, residual) =
            (self.rung.environment.bond_dim(), self.rung.progress.residual());
        Error::NotConverged { steps: context.steps(), bond_dim, residual }
    }
}

fn limit(context: &Context) -> usize {
    context.options.bond_dim.limit().min(context.network.affordable_bond_dim())
}

/// A cut at the best gap from `least` on.
pub(crate) fn cut(context: &Context, least: usize) -> Cut {
    let (limit, options) = (limit(context), context.options);
    let most = (least + (least as f64 * 0.2) as usize).min(limit);
    match options.bond_dim {
        BondDim::Fixed(_) if most == limit => Cut { least: limit, most, negligible: 0.0 },
        BondDim::Fixed(_) => Cut { least, most, negligible: 0.0 },
        _ => Cut { least: least.min(most - most / 8), most, negligible: 1e-7 * options.tolerance },
    }
}
