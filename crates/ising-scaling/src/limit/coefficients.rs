//! The Taylor coefficients of G(ξ) in the scaling limit.

use crate::lattice::taylor::Circle;
use crate::limit::ladder::Ladder;
use crate::limit::parallel::map_parallel;
use crate::tuning::{CIRCLE_SHARE, MAX_SCALING_DIGITS, lowest_taylor_tau};
use crate::{Error, Estimate, Isotherm, Phase, Rung, ScalingOptions, Taylor};
use ctm_core::tolerance_of_digits;
use serde::{Deserialize, Serialize};
use yanglee_dd::Dd;

/// One Taylor coefficient of the scaling function.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GCoefficient {
    /// The power of ξ.
    pub power: usize,
    /// Its value, which is real, with the error budget.
    pub estimate: Estimate,
}

/// G₂, G₄, … G₁₄ above T_c, or G̃₁ … G̃₄ below, extrapolated to τ = 0: Table I.
///
/// Here `options.digits` sets the effort: it is the accuracy of G on the circle of ξ, and 18
/// by default. Each coefficient reports the error that it reaches. `progress` is told each τ
/// that is finished.
pub fn g_coefficients(
    phase: Phase,
    options: &ScalingOptions,
    progress: impl Fn(Dd) + Sync,
) -> Result<Vec<GCoefficient>, Error> {
    let ladder = Ladder::new(options, phase)?;
    let digits = options.digits.unwrap_or(MAX_SCALING_DIGITS);
    let taus = ladder.taus(1.0, lowest_taylor_tau(digits));
    let found = map_parallel(&taus, options.threads, |&tau| {
        let solver = ladder.solver_options(CIRCLE_SHARE * tolerance_of_digits(digits), 1);
        let taylor = Isotherm::new(&ladder.corrections, tau, solver)?.taylor();
        progress(tau);
        taylor
    })?;
    let coefficient = |n: usize| {
        let rung = |taylor: &Taylor| Rung { tau: taylor.tau, found: taylor.coefficients[n] };
        let estimate = Estimate::from_rungs(&ladder.ansatz, found.iter().map(rung).collect())?;
        let power = (n + 1) * Circle::of(phase).stride;
        Ok(GCoefficient { power, estimate: estimate.widened(ladder.inherited_error(power)) })
    };
    (0..found[0].coefficients.len()).map(coefficient).collect()
}
