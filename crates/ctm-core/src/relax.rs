//! Iterates an environment toward the fixed point at one N.

use crate::accelerated::Accelerated;
use crate::context::Context;
use crate::eigen_step::eigen_step;
use crate::environment::Environment;
use crate::progress::Progress;
use crate::scalar::Scalar;
use crate::truncation::Cut;
use crate::{Error, Method};

/// Rounding keeps the residual from falling much below this.
const RESIDUAL_FLOOR: f64 = 1e-15;

/// How far the mixing is held back after attempts that failed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Caution {
    /// Steps before the first extrapolation. They are slow, but do not lose their way.
    pub plain_steps: usize,
    /// Each one shrinks the largest extrapolation.
    pub setbacks: usize,
}

impl Caution {
    /// Asks for about `steps` plain steps, and more than the last time.
    pub fn wait(&mut self, steps: usize) {
        self.plain_steps = (self.plain_steps * 3 / 2).max(steps + 10);
    }
}

/// The iteration at one N. It can be run in several stretches, toward ever smaller residuals.
pub(crate) struct Relaxation<T> {
    pub progress: Progress,
    /// The residual has stopped falling.
    pub stalled: bool,
    /// The best estimate of the fixed point.
    pub environment: Environment<T>,
    /// The squared residual that truncation explains.
    pub explained: f64,
    /// `None` for the paper's method.
    fast: Option<Accelerated<T>>,
    /// The residual when it last fell markedly, and the steps since.
    milestone: (f64, usize),
}

impl<T: Scalar> Relaxation<T> {
    /// `length` is an estimate of the correlation length.
    pub fn new(
        context: &Context,
        environment: Environment<T>,
        length: f64,
        caution: Caution,
    ) -> Self {
        let progress = Progress::new(length);
        let fast = (context.options.method == Method::Fast)
            .then(|| Accelerated::new(context, &environment, &progress, caution));
        Self {
            progress,
            stalled: false,
            environment,
            explained: 0.0,
            fast,
            milestone: (f64::INFINITY, 0),
        }
    }

    /// The iteration has broken down before any mixing, so this N has no stable fixed point nearby.
    pub fn is_unstable(&self) -> bool {
        self.stalled && self.fast.as_ref().is_none_or(Accelerated::is_waiting)
    }

    /// Iterates until `enough` holds or the iteration stalls.
    pub fn run(
        &mut self,
        context: &Context,
        mut enough: impl FnMut(&Progress) -> bool,
    ) -> Result<(), Error> {
        while !self.stalled && !enough(&self.progress) {
            context.count_step()?;
            let (environment, progress) = (&mut self.environment, &mut self.progress);
            let (norm, patience) = match &mut self.fast {
                Some(fast) => {
                    let patience = 15.0 + 3.0 * progress.slowest().sqrt();
                    (fast.advance(context, environment, progress), patience.min(400.0))
                }
                None => {
                    let patience = 100.0 + 4.0 * progress.slowest();
                    (advance_plain(context, environment, progress), patience.min(5000.0))
                }
            };
            // Slow progress is worth waiting for only where a larger N would not help.
            let far = progress.residual().powi(2) > self.explained;
            let patience = if far { 2.0 * patience } else { patience };
            let pace = if far { 0.9 } else { 0.5 };
            let waiting = self.fast.as_ref().is_some_and(Accelerated::is_waiting);
            self.milestone = match norm {
                Some(norm) if waiting => (norm, 0),
                Some(norm) if norm < pace * self.milestone.0 => (norm, 0),
                _ => (self.milestone.0, self.milestone.1 + 1),
            };
            self.stalled = norm.is_none()
                || progress.residual() < RESIDUAL_FLOOR
                || self.milestone.1 as f64 > patience
                || context.out_of_steps();
            if let (true, Some(fast)) = (self.stalled, &self.fast) {
                fast.retreat(environment, progress);
            }
        }
        Ok(())
    }

    /// Takes `count` steps.
    pub fn take(&mut self, context: &Context, count: usize) -> Result<(), Error> {
        let mut left = 0..count;
        self.run(context, |_| left.next().is_none())
    }
}

/// One step of the paper's method. Its residual is the change of the corner spectrum, because
/// the eigensolver chooses the basis anew each time.
fn advance_plain<T: Scalar>(
    context: &Context,
    environment: &mut Environment<T>,
    progress: &mut Progress,
) -> Option<f64> {
    let (n, corners) = (environment.bond_dim(), context.network.shape.corners());
    let next = eigen_step(context, environment, Cut { least: n, most: n, negligible: 0.0 })?;
    let (old, new) = (environment.sizes(corners), next.sizes(corners));
    let pairs = old.iter().zip(&new).flat_map(|(old, new)| old.iter().zip(new));
    let change = pairs.map(|(x, y)| (x.powi(corners / 2) - y.powi(corners / 2)).powi(2));
    // The spectrum shows only a part of the change, and can pass through a turning point.
    progress.squares = [(16.0 * change.sum::<f64>()).max(0.5 * progress.squares[0]), 0.0];
    *environment = next;
    Some(progress.residual())
}
