//! Grows N, stage by stage, until the error is small enough.
//!
//! Each stage is iterated only as far as its truncation error warrants, so the slow, long-range
//! modes converge where steps are cheap.

use super::opening::open;
use crate::iterate::{Goal, Retry, Stage};
use crate::linalg::Scalar;
use crate::measure::Defects;
use crate::model::Seed;
use crate::state::{Context, Environment, Truncation};
use crate::tuning::growth::*;
use crate::{BondDim, Error, memory, scheme, trace};

pub(super) struct Growth<T> {
    pub stage: Stage<T>,
    /// The stage is the answer.
    pub done: bool,
    /// The last settled stage in the basis of a warm start, once N has grown beyond it.
    pub outgrown: Option<Stage<T>>,
    /// The stage is still to be iterated.
    fresh: bool,
    /// N and the discarded weight of each stage before.
    lower: Vec<(usize, f64)>,
    /// For [`BondDim::UpTo`]: the settled stage of least error.
    fallback: Option<Stage<T>>,
    /// The largest N that a truncation has been allowed.
    reach: usize,
    /// Stages that failed for a cause other than truncation.
    failures: usize,
    /// Stages that did not raise N.
    repeats: usize,
}

impl<T: Scalar> Growth<T> {
    /// Starts from a bare boundary, fixed to `seed` or free.
    pub fn cold(context: &Context, seed: Option<&Seed>, opening: Opening) -> Result<Self, Error> {
        let first = truncation(context, FIRST_BOND_DIM);
        context.reserve::<T>(first.most)?;
        let environment = open(context, seed, opening, first)?;
        Ok(Self { reach: first.most, ..Self::new(environment, 1.0, false) })
    }

    /// Starts from a solution nearby, which had this correlation `length` and `discarded` weight.
    pub fn warm(
        context: &Context,
        start: Environment<T>,
        length: f64,
        discarded: f64,
    ) -> Option<Self> {
        let (n, options) = (start.bond_dim(), context.options);
        let fixed = matches!(options.bond_dim, BondDim::Fixed(_));
        let oversized = !fixed && n > WORTH_SHRINKING && discarded < OVERSIZED * context.tolerance;
        if !oversized && n <= options.bond_dim.limit() {
            return Some(Self::new(start, length, context.is_fast()));
        }
        let negligible = if fixed { 0.0 } else { SHRUNK * context.tolerance };
        let start =
            scheme::resize(context, &start, Truncation { negligible, ..truncation(context, n) })?;
        Some(Self::new(start, length, false))
    }

    fn new(environment: Environment<T>, length: f64, same_basis: bool) -> Self {
        Self {
            reach: environment.bond_dim(),
            stage: Stage { same_basis, ..Stage::new(environment, length) },
            done: false,
            outgrown: None,
            fresh: true,
            lower: Vec::new(),
            fallback: None,
            failures: 0,
            repeats: 0,
        }
    }

    /// Grows N once, and iterates there.
    pub fn advance(&mut self, context: &Context) -> Result<(), Error> {
        if !std::mem::take(&mut self.fresh) {
            self.grow(context)?;
        }
        let top = self.reach >= context.max_bond_dim();
        let fixed = matches!(context.options.bond_dim, BondDim::Fixed(_));
        let decisive = top || !fixed && self.reach >= DECISIVE_BOND_DIM;
        let [tolerance, asked] = [context.tolerance, context.options.tolerance].map(|x| ROOM * x);
        let goal = |defects: &Defects| {
            let truncation = defects.truncation_error();
            if truncation < TRUNCATION_SHARE * tolerance && (top || !fixed) {
                let imbalance = defects.imbalance.min((1.0 - ROOM) * tolerance);
                Goal { iteration_error: tolerance - truncation - imbalance, last: true }
            } else if top || decisive && truncation < TRUNCATION_SHARE * asked {
                Goal { iteration_error: ITERATION_SHARE * truncation, last: true }
            } else {
                let iteration_error = SLACK * defects.discarded.max(LEAST_DISCARDED * tolerance);
                Goal { iteration_error, last: false }
            }
        };
        let bond_dim = self.stage.environment.bond_dim();
        context.among_threads(bond_dim, || self.stage.settle(context, fixed && top, goal))?;
        let stage = &self.stage;
        // Below a fixed N the goal can be far above the truncation error, and to meet it is enough.
        let goal = goal(&stage.defects);
        let passed = !goal.last && goal.is_met(&stage.progress);
        // Once rounding is all that is left, a larger N cannot help either.
        let top = top || stage.progress.residual() < EXACT.0 && stage.defects.discarded < EXACT.1;
        // Positive weights have no edge that the stricter tolerance would have shown.
        let decisive = decisive || context.positive && context.out_of_steps();
        let enough = if (top || decisive) && stage.is_settled() { asked } else { tolerance };
        let accurate = stage.measured && stage.error() <= enough;
        self.done = match context.options.bond_dim {
            BondDim::Auto { .. } => accurate,
            BondDim::UpTo(_) => accurate || top && stage.is_settled(),
            BondDim::Fixed(_) => top && (accurate || stage.is_settled()),
        };
        if self.done { Ok(()) } else { self.check_prospects(context, top, passed) }
    }

    /// Gives up early where more stages cannot lead to an answer.
    fn check_prospects(&mut self, context: &Context, top: bool, passed: bool) -> Result<(), Error> {
        let (stage, tolerance) = (&self.stage, context.options.tolerance);
        let bond_dim = stage.environment.bond_dim();
        if stage.has_sublattices() && (top || stage.defects.truncation_error() < CLEARLY_ORDERED) {
            return Err(Error::BrokenTranslation);
        }
        match context.options.bond_dim {
            BondDim::Auto { .. } if stage.is_settled() => {
                if top {
                    let error = stage.error();
                    return Err(Error::ToleranceNotReached { tolerance, error, bond_dim });
                }
                let (critical, bond_dim) = (self.is_critical(), context.max_bond_dim());
                match self.forecast(bond_dim as f64, critical) {
                    Some([error, least]) if least > tolerance && critical => {
                        return Err(Error::Critical { tolerance, error });
                    }
                    Some([error, least]) if least > tolerance => {
                        return Err(Error::ToleranceNotReached { tolerance, error, bond_dim });
                    }
                    _ => {}
                }
            }
            // Positive weights have no cut to fear, so a smaller N is a valid, rougher answer.
            BondDim::UpTo(_) if stage.is_settled() && context.positive => {
                let earlier = self.fallback.take().filter(|best| best.error() < stage.error());
                self.fallback = earlier.or_else(|| Some(stage.clone()));
            }
            _ => {}
        }
        let unexplained = stage.lost || !passed && stage.excess() > UNEXPLAINED;
        let failed = !stage.is_settled() && (unexplained || top);
        self.failures += usize::from(failed);
        if self.failures >= FAILURES || self.repeats >= REPEATS || context.out_of_steps() {
            self.stage = self.fallback.take().ok_or_else(|| self.not_converged(context))?;
            self.done = true;
        } else if failed {
            trace::retry(bond_dim, Retry::NoFixedPoint.reason());
            // On a cut the state is one of two conjugate ones.
            self.stage.environment.mirrored = false;
        }
        Ok(())
    }

    /// The discarded weight may fall only as a low power of N.
    fn is_critical(&self) -> bool {
        self.stage.progress.positive && self.stage.progress.length > CRITICAL_LENGTH
    }

    /// The last stage that is smaller by this `factor`. The spectrum falls in stairs, so a slope
    /// needs some distance.
    fn below(&self, factor: f64) -> Option<&(usize, f64)> {
        let n = self.stage.environment.bond_dim() as f64;
        self.lower.iter().rfind(|(lower, _)| factor * *lower as f64 <= n)
    }

    /// The N at which the error would meet the tolerance, if it kept falling as a power of N.
    fn needed(&self, tolerance: f64) -> f64 {
        let (n, defects) = (self.stage.environment.bond_dim() as f64, self.stage.defects);
        let slope = self.below(SLOPE_BASE).or(self.lower.first()).map(|&(below, discarded)| {
            (discarded / defects.discarded).ln() / (n / below as f64).ln()
        });
        let [least, usual, most] = SLOPES;
        let least = if self.is_critical() { CRITICAL_SLOPE } else { least };
        let slope = slope.filter(|slope| slope.is_finite()).unwrap_or(usual).clamp(least, most);
        n * (OVERSHOOT * defects.truncation_error() / tolerance).powf(1.0 / slope)
    }

    /// A tolerance that an N up to this `limit` should meet, and one that it cannot.
    ///
    /// The logarithm of the discarded weight falls as ln²N, and at a `critical` point as ln N.
    fn forecast(&self, limit: f64, critical: bool) -> Option<[f64; 2]> {
        let (n, defects) = (self.stage.environment.bond_dim(), self.stage.defects);
        let &(below, discarded) = self.below(FORECAST_BASE).filter(|_| n >= RELIABLE_SLOPE)?;
        let (power, least) = if critical { (1, CRITICAL_SLOPE) } else { (2, 0.0) };
        let [below, here, limit] = [below as f64, n as f64, limit].map(|n| n.ln().powi(power));
        let rate = ((discarded / defects.discarded).ln() / (here - below)).max(least);
        let error = |share: f64| defects.truncation_error() * (share * rate * (here - limit)).exp();
        let [cautious, hopeful] = FORECAST_RANGE.map(error);
        (rate > 0.0).then_some([cautious / (ROOM * TRUNCATION_SHARE), hopeful])
    }

    fn grow(&mut self, context: &Context) -> Result<(), Error> {
        if self.stage.same_basis && self.stage.is_settled() {
            self.outgrown = Some(self.stage.clone());
        }
        let n = self.stage.environment.bond_dim();
        let wanted = match context.options.bond_dim {
            BondDim::Fixed(_) if self.stage.defects.truncation_error() < context.tolerance => {
                SPARE_GROWTH * self.reach as f64
            }
            BondDim::Fixed(_) => MOST_GROWTH * self.reach as f64,
            _ => (self.needed(context.tolerance))
                .clamp(LEAST_GROWTH * n as f64, MOST_GROWTH * n as f64),
        };
        let truncation = truncation(context, (wanted.ceil() as usize).max(n + LEAST_NEW_STATES));
        if !self.stage.resize(context, truncation)? {
            return Err(self.not_converged(context));
        }
        let grown = self.stage.environment.bond_dim();
        self.repeats += usize::from(grown <= n && truncation.most <= self.reach);
        // If the enlarged corner had too few states, a later stage can still be larger.
        let short = n < grown && grown < truncation.least;
        self.reach = truncation.most.min(context.max_bond_dim() - usize::from(short));
        self.lower.push((n, self.stage.defects.discarded));
        Ok(())
    }

    /// The bytes of the stages that it holds.
    pub fn bytes(&self) -> usize {
        let stages = [&self.stage].into_iter().chain(&self.outgrown).chain(&self.fallback);
        let blocks = stages.flat_map(|stage| stage.environment.blocks());
        blocks.map(|block| memory::column::<T>(block.nrows()) * block.ncols()).sum()
    }

    pub fn not_converged(&self, context: &Context) -> Error {
        let (bond_dim, residual) =
            (self.stage.environment.bond_dim(), self.stage.progress.residual());
        Error::NotConverged { steps: context.steps(), bond_dim, residual }
    }
}

/// A truncation at the best gap from `least` on.
fn truncation(context: &Context, least: usize) -> Truncation {
    let limit = context.max_bond_dim();
    let most = (least + (least / GAP_RANGE).max(1)).min(limit);
    match context.options.bond_dim {
        BondDim::Fixed(_) => Truncation::between(if most == limit { limit } else { least }, most),
        _ => {
            let least = least.min(most - most / GAP_RANGE_BELOW);
            Truncation { least, most, negligible: NEGLIGIBLE * context.tolerance }
        }
    }
}
