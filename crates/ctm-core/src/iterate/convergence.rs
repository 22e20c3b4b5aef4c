//! Decides whether an iteration is done, goes on, or has stalled.

use crate::measure::Progress;
use crate::tuning::{FAR_PACE, FAR_PATIENCE, NEAR_PACE, Patience, RESIDUAL_FLOOR};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Converged,
    Continue,
    Stalled,
}

pub(crate) struct Monitor {
    /// The squared residual that truncation explains.
    pub explained: f64,
    patience: Patience,
    /// The residual when it last fell markedly, and the steps since.
    milestone: (f64, usize),
    stalled: bool,
}

impl Monitor {
    pub fn new(patience: Patience) -> Self {
        Self { explained: 0.0, patience, milestone: (f64::INFINITY, 0), stalled: false }
    }

    /// Records a step whose residual has this `norm`, or `None` if it broke down. Steps taken
    /// while `waiting` for the mixing to start need make no progress.
    pub fn record(&mut self, norm: Option<f64>, slowest: f64, progress: &Progress, waiting: bool) {
        // Slow progress is worth waiting for only where a larger N would not help.
        let far = progress.residual().powi(2) > self.explained;
        let (pace, factor) = if far { (FAR_PACE, FAR_PATIENCE) } else { (NEAR_PACE, 1.0) };
        self.milestone = match norm {
            Some(norm) if waiting || norm < pace * self.milestone.0 => (norm, 0),
            _ => (self.milestone.0, self.milestone.1 + 1),
        };
        self.stalled = norm.is_none()
            || progress.residual() < RESIDUAL_FLOOR
            || self.milestone.1 as f64 > factor * self.patience.steps(slowest);
    }

    /// Ends the iteration from outside.
    pub fn stop(&mut self) {
        self.stalled = true;
    }

    /// `reached` says whether the caller's goal is met.
    pub fn verdict(&self, reached: bool) -> Verdict {
        match (reached, self.stalled) {
            (true, _) => Verdict::Converged,
            (false, true) => Verdict::Stalled,
            (false, false) => Verdict::Continue,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tuning::FAST_PATIENCE;

    /// The step at which residuals that fall by `ratio` in each are called stalled.
    fn stalls_at(ratio: f64, explained: f64, waiting: bool) -> Option<i32> {
        let mut monitor = Monitor { explained, ..Monitor::new(FAST_PATIENCE) };
        (0..200).find(|&step| {
            let norm = 1e-3 * ratio.powi(step);
            let progress = Progress { squares: [norm * norm, 0.0], ..Progress::new(1.0) };
            monitor.record(Some(norm), 1.0, &progress, waiting);
            monitor.verdict(false) == Verdict::Stalled
        })
    }

    #[test]
    fn a_falling_residual_goes_on_until_rounding() {
        assert_eq!(stalls_at(0.9, 0.0, false), None);
        assert_eq!(stalls_at(0.5, 0.0, false), Some(40));
    }

    #[test]
    fn a_flat_residual_stalls_unless_the_mixing_is_yet_to_start() {
        assert!(stalls_at(1.0, 1.0, false).unwrap() < stalls_at(1.0, 0.0, false).unwrap());
        assert_eq!(stalls_at(1.0, 0.0, true), None);
    }

    #[test]
    fn slow_progress_counts_only_where_truncation_does_not_explain_the_residual() {
        assert_eq!(stalls_at(0.99, 0.0, false), None);
        assert!(stalls_at(0.99, 1.0, false).is_some());
    }

    #[test]
    fn a_breakdown_stalls_at_once_but_leaves_a_goal_that_was_met() {
        let mut monitor = Monitor::new(FAST_PATIENCE);
        assert_eq!(monitor.verdict(false), Verdict::Continue);
        monitor.record(None, 1.0, &Progress::new(1.0), false);
        assert_eq!(
            [false, true].map(|met| monitor.verdict(met)),
            [Verdict::Stalled, Verdict::Converged]
        );
    }
}
