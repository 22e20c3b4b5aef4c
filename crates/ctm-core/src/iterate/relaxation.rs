//! The loop of steps at one N, in one basis.

use super::accelerated::Accelerated;
use super::convergence::{Monitor, Verdict};
use super::retry::Caution;
use crate::linalg::Scalar;
use crate::measure::Progress;
use crate::state::{Context, Environment, Truncation};
use crate::tuning::{
    FAST_PATIENCE, LEAST_STEPS, MOMENTUM_PATIENCE, PLAIN_PATIENCE, SPECTRUM_MEMORY, SPECTRUM_SHARE,
};
use crate::{Error, scheme};

/// The iteration at one N. It can be run in several stretches, toward ever smaller residuals.
pub(crate) struct Relaxation<T> {
    /// The best estimate of the fixed point.
    pub environment: Environment<T>,
    pub progress: Progress,
    pub monitor: Monitor,
    /// `None` for the paper's method.
    fast: Option<Accelerated<T>>,
}

impl<T: Scalar> Relaxation<T> {
    /// Takes the first few steps, or the plain ones of a retry: its goal may be met from the start.
    /// Of `progress` it needs the kind, and an estimate of the correlation length.
    pub fn start(
        context: &Context,
        environment: Environment<T>,
        progress: Progress,
        caution: Caution,
    ) -> Result<Self, Error> {
        let progress =
            Progress { positive: context.positive, monotone: context.is_monotone(), ..progress };
        let fast = context.is_fast();
        let monitor = Monitor::new(match (fast, progress.suits_momentum()) {
            (true, true) => MOMENTUM_PATIENCE,
            (true, false) => FAST_PATIENCE,
            (false, _) => PLAIN_PATIENCE,
        });
        let fast = fast.then(|| Accelerated::new(context, &environment, &progress, caution));
        let (mut relaxation, mut left) = (
            Self { environment, progress, monitor, fast },
            0..LEAST_STEPS.max(caution.plain_steps),
        );
        relaxation.run(context, |_| left.next().is_none())?;
        Ok(relaxation)
    }

    /// Iterates until the goal is `reached` or the iteration stalls.
    pub fn run(
        &mut self,
        context: &Context,
        mut reached: impl FnMut(&Progress) -> bool,
    ) -> Result<(), Error> {
        while self.monitor.verdict(reached(&self.progress)) == Verdict::Continue {
            context.count_step()?;
            let slowest = self.progress.slowest();
            let norm = match &mut self.fast {
                Some(fast) => fast.advance(context, &mut self.environment, &mut self.progress),
                None => plain_step(context, &mut self.environment, &mut self.progress),
            };
            let waiting = self.fast.as_ref().is_some_and(Accelerated::is_waiting);
            self.monitor.record(norm, slowest, &self.progress, waiting);
            if context.out_of_steps() {
                self.monitor.stop();
            }
            if let (true, Some(fast)) = (self.has_stalled(), &self.fast) {
                fast.retreat(&mut self.environment, &mut self.progress);
            }
        }
        Ok(())
    }

    pub fn has_stalled(&self) -> bool {
        self.monitor.verdict(false) == Verdict::Stalled
    }

    /// The iteration has broken down before any mixing, so this N has no stable fixed point nearby.
    pub fn is_unstable(&self) -> bool {
        self.has_stalled() && self.fast.as_ref().is_none_or(Accelerated::is_waiting)
    }
}

/// One step of the paper's method. Its residual is the change of the corner spectrum, because
/// the eigensolver chooses the basis anew each time.
fn plain_step<T: Scalar>(
    context: &Context,
    environment: &mut Environment<T>,
    progress: &mut Progress,
) -> Option<f64> {
    let (n, corners) = (environment.bond_dim(), context.network.shape.corners());
    let next = scheme::resize(context, environment, Truncation::between(n, n))?;
    let (old, new) = (environment.sizes(&context.network), next.sizes(&context.network));
    let pairs = old.iter().zip(&new).flat_map(|(old, new)| old.iter().zip(new));
    let change = pairs.map(|(x, y)| (x.powi(corners / 2) - y.powi(corners / 2)).powi(2));
    let whole = change.sum::<f64>() / SPECTRUM_SHARE;
    progress.squares = [whole.max(SPECTRUM_MEMORY * progress.squares[0]), 0.0];
    *environment = next;
    Some(progress.residual())
}
