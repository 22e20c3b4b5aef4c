//! Climbs through growing N until the error is small enough.
//!
//! Each rung is iterated only as far as its truncation error warrants, so the slow, long-range
//! modes converge where steps are cheap.

use crate::context::Context;
use crate::eigen_step::eigen_step;
use crate::environment::Environment;
use crate::rung::{Goal, Rung};
use crate::scalar::Scalar;
use crate::truncation::Cut;
use crate::{BondDim, Error};

/// N of the first rung.
const FIRST_RUNG: usize = 4;
/// Steps of the paper's method that grow the bare boundary into the first rung.
const OPENING_STEPS: usize = 6;
/// The most that N grows from one rung to the next, before the cut looks for a gap. With complex
/// weights each rung takes many steps, so it pays to take them at the least N that will do.
const COMPLEX_GROWTH: f64 = 1.2;
const POSITIVE_GROWTH: f64 = 1.35;
/// The same toward a fixed N, once truncation is below the tolerance and new states change nothing.
const SPARE_GROWTH: f64 = 1.7;
/// The share of the tolerance that truncation may take on the last rung.
const TRUNCATION_SHARE: f64 = 0.7;
/// A rung on the way stops at this multiple of its truncation error. The bound on the iteration
/// error is cautious, so the true one is then about the truncation error.
const LOWER_RUNG_SLACK: f64 = 60.0;
/// A small N has its own edge singularity, which the true one may lie beyond. So this many rungs
/// may fail before the point does.
const FAILURES: usize = 3;

pub(crate) struct Ladder<T> {
    pub rung: Rung<T>,
    /// The rung is the answer.
    pub done: bool,
    /// The rung is still to be iterated.
    fresh: bool,
    /// N and the discarded weight of each rung below.
    lower: Vec<(usize, f64)>,
    /// For [`BondDim::UpTo`]: the settled rung of least error.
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
        let mut ladder = Self { reach: cut.most, ..Self::warm(environment, 1.0) };
        ladder.rung.same_basis = false;
        Ok(ladder)
    }

    /// `length` is an estimate of the correlation length.
    pub fn warm(environment: Environment<T>, length: f64) -> Self {
        Self {
            reach: environment.bond_dim(),
            rung: Rung::new(environment, length),
            done: false,
            fresh: true,
            lower: Vec::new(),
            fallback: None,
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
        let top = self.reach >= limit(context);
        let fixed = matches!(context.options.bond_dim, BondDim::Fixed(_));
        // The rest of the tolerance is for rounding.
        let tolerance = 0.9 * context.options.tolerance;
        let goal = |truncation: f64| {
            if truncation < TRUNCATION_SHARE * tolerance && (top || !fixed) {
                Goal { iteration_error: 0.9 * tolerance - truncation, last: true }
            } else if top {
                Goal { iteration_error: 0.1 * truncation, last: true }
            } else {
                let iteration_error = LOWER_RUNG_SLACK * truncation.max(0.1 * tolerance);
                Goal { iteration_error, last: false }
            }
        };
        self.rung.settle(context, fixed && top, goal)?;
        let rung = &self.rung;
        // Below a fixed N the goal can be far above the truncation error, and to meet it is enough.
        let Goal { iteration_error, last } = goal(rung.truncation_error());
        let passed = !last && rung.progress.iteration_error() <= iteration_error;
        // Once rounding is all that is left, a larger N cannot help either.
        let top = top || rung.progress.residual() < 5e-15 && rung.defects.discarded < 1e-30;
        let accurate = rung.measured && rung.error() <= tolerance;
        self.done = match context.options.bond_dim {
            BondDim::Auto { .. } => accurate,
            BondDim::UpTo(_) => accurate || top && rung.is_settled(),
            BondDim::Fixed(_) => top && (accurate || rung.is_settled()),
        };
        if self.done { Ok(()) } else { self.check_prospects(context, top, passed) }
    }

    /// Gives up early where more rungs cannot lead to an answer.
    fn check_prospects(&mut self, context: &Context, top: bool, passed: bool) -> Result<(), Error> {
        let (rung, tolerance) = (&self.rung, context.options.tolerance);
        let bond_dim = rung.environment.bond_dim();
        if rung.has_sublattices() && (top || rung.truncation_error() < tolerance.max(1e-12)) {
            return Err(Error::BrokenTranslation);
        }
        match context.options.bond_dim {
            BondDim::Auto { .. } if rung.is_settled() => {
                let falling = self.below().is_some_and(|(_, below)| below > rung.defects.discarded);
                let too_far = self.needed(tolerance) > 4.0 * limit(context) as f64;
                if top || bond_dim >= 32 && falling && too_far {
                    return Err(Error::ToleranceNotReached {
                        tolerance,
                        error: rung.error(),
                        bond_dim,
                    });
                }
            }
            // Positive weights have no cut to fear, so a lower rung is a valid, rougher answer.
            BondDim::UpTo(_) if rung.is_settled() && context.network.is_positive() => {
                let earlier = self.fallback.take().filter(|best| best.error() < rung.error());
                self.fallback = earlier.or_else(|| Some(rung.clone()));
            }
            _ => {}
        }
        let unexplained = rung.lost || !passed && rung.excess() > 30.0;
        self.failures += usize::from(!rung.is_settled() && (unexplained || top));
        if self.failures >= FAILURES || self.repeats >= 6 || context.out_of_steps() {
            self.rung = self.fallback.take().ok_or_else(|| self.not_converged(context))?;
            self.done = true;
        }
        Ok(())
    }

    /// The rung to take a slope from. The spectrum falls in stairs, so it should not be too near.
    fn below(&self) -> Option<(usize, f64)> {
        let n = self.rung.environment.bond_dim();
        let apart = self.lower.iter().rfind(|(lower, _)| 3 * lower <= 2 * n);
        apart.or(self.lower.first()).copied()
    }

    /// The N at which the error would meet the tolerance, if it kept falling as a power of N.
    fn needed(&self, tolerance: f64) -> f64 {
        let n = self.rung.environment.bond_dim() as f64;
        let slope = self.below().map(|(below, discarded)| {
            (discarded / self.rung.defects.discarded).ln() / (n / below as f64).ln()
        });
        let slope = slope.filter(|slope| slope.is_finite()).unwrap_or(12.0).clamp(8.0, 30.0);
        n * (2.5 * self.rung.truncation_error() / tolerance).powf(1.0 / slope)
    }

    fn grow(&mut self, context: &Context) -> Result<(), Error> {
        let n = self.rung.environment.bond_dim();
        let tolerance = context.options.tolerance;
        let growth = if context.network.is_positive() { POSITIVE_GROWTH } else { COMPLEX_GROWTH };
        let wanted = match context.options.bond_dim {
            BondDim::Fixed(_) if self.rung.truncation_error() < tolerance => {
                SPARE_GROWTH * self.reach as f64
            }
            BondDim::Fixed(_) => growth * self.reach as f64,
            _ => self.needed(tolerance).max(1.12 * n as f64).min(growth * n as f64),
        };
        let cut = cut(context, (wanted.ceil() as usize).max(n + 2));
        if !self.rung.cut(context, cut)? {
            return Err(self.not_converged(context));
        }
        let grown = self.rung.environment.bond_dim();
        self.repeats += usize::from(grown <= n && cut.most <= self.reach);
        // If the enlarged corner had too few states, a later rung can still be larger.
        let short = n < grown && grown < cut.least;
        self.reach = if short { cut.most.min(limit(context) - 1) } else { cut.most };
        self.lower.push((n, self.rung.defects.discarded));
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
    let most = (least + (least / 20).max(1)).min(limit);
    match options.bond_dim {
        BondDim::Fixed(_) if most == limit => Cut { least: limit, most, negligible: 0.0 },
        BondDim::Fixed(_) => Cut { least, most, negligible: 0.0 },
        _ => Cut { least: least.min(most - most / 8), most, negligible: 1e-7 * options.tolerance },
    }
}
