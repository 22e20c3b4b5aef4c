//! Every second try that the solver makes: its reason, and what is done differently.

use crate::tuning::{
    LEAST_WAIT, RETRIES, RETRY_PACE, SETBACK_FACTOR, TRUST, WAIT_GROWTH, WAIT_SHARES,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Retry {
    /// From the same start, with shorter extrapolations.
    SpuriousState,
    /// In a new basis, with plain steps first.
    FarFromFixedPoint,
    /// After several steps that choose the basis anew.
    BrokeDown,
    /// In a new basis, truncated at another gap.
    Stalled,
    /// At a larger N: a small one has its own edge singularity, short of the true one.
    NoFixedPoint,
    /// From a bare boundary.
    WarmStartFailed,
    /// From more boundaries.
    PhaseInDoubt,
}

impl Retry {
    pub fn reason(self) -> &'static str {
        match self {
            Self::SpuriousState => "a spurious state outgrew the physical one",
            Self::FarFromFixedPoint => "the mixing stalled far from the fixed point",
            Self::BrokeDown => "the fast step broke down before any mixing",
            Self::Stalled => "the states next to the truncation did not settle",
            Self::NoFixedPoint => "this N has no fixed point",
            Self::WarmStartFailed => "the warm start failed",
            Self::PhaseInDoubt => "another phase may be the dominant one",
        }
    }
}

/// How one attempt at one N fell short.
#[derive(Clone, Copy)]
pub(super) enum Shortfall {
    /// The residual stopped falling; `far` above what truncation explains, or not. The N is the
    /// `last` one. The state is `ringing` if it is still on its way from the boundary.
    Stalled { residual: f64, far: bool, last: bool, ringing: bool },
    /// A spurious state outgrew the physical one, and the attempt was thrown away.
    Lost,
}

/// How far the mixing is held back, after the attempts at this N so far.
#[derive(Clone, Copy)]
pub(crate) struct Caution {
    /// Steps before the first extrapolation. They are slow, but do not lose their way.
    pub plain_steps: usize,
    /// The largest relative change that one extrapolation may make.
    pub trust: f64,
    setbacks: i32,
    truncations: i32,
    broke_down: bool,
    /// The residual at which the last attempt stalled.
    residual: f64,
}

impl Caution {
    pub const NONE: Self = Self {
        plain_steps: 0,
        trust: TRUST,
        setbacks: 0,
        truncations: 0,
        broke_down: false,
        residual: f64::INFINITY,
    };

    /// The retry that is worth making. The slowest mode takes `slowest` steps, and the iteration
    /// is `unstable` if it broke down before any mixing.
    pub(super) fn after(
        &mut self,
        shortfall: Shortfall,
        slowest: usize,
        unstable: bool,
    ) -> Option<Retry> {
        match shortfall {
            Shortfall::Lost if !unstable && self.setbacks < RETRIES => {
                self.setbacks += 1;
                self.trust = TRUST / SETBACK_FACTOR.powi(self.setbacks);
                self.wait(slowest / WAIT_SHARES[0]);
                Some(Retry::SpuriousState)
            }
            // A larger N does not help this far from the fixed point; plain steps do.
            Shortfall::Stalled { residual, far: true, .. }
                if !unstable && residual < RETRY_PACE * self.residual =>
            {
                self.residual = residual;
                self.wait(slowest / WAIT_SHARES[1]);
                Some(Retry::FarFromFixedPoint)
            }
            Shortfall::Stalled { far: true, ringing: true, .. } if unstable && !self.broke_down => {
                self.broke_down = true;
                Some(Retry::BrokeDown)
            }
            Shortfall::Stalled { last: true, .. } if self.truncations < RETRIES => {
                self.truncations += 1;
                Some(Retry::Stalled)
            }
            _ => None,
        }
    }

    /// Asks for about `steps` plain steps, and more than the last time.
    fn wait(&mut self, steps: usize) {
        self.plain_steps =
            ((WAIT_GROWTH * self.plain_steps as f64) as usize).max(steps + LEAST_WAIT);
    }
}
