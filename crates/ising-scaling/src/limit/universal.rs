//! Φ(z) and G(ξ) in the scaling limit.

use crate::lattice::isotherm::{check_xi, wrong_phase};
use crate::lattice::taylor::Circle;
use crate::limit::ladder::Ladder;
use crate::limit::parallel::map_parallel;
use crate::tuning::{CIRCLE_SHARE, MAX_SCALING_DIGITS, lowest_taylor_tau};
use crate::{Error, Estimate, Isotherm, Phase, Rung, ScalingOptions, Taylor, check_z};
use ctm_core::tolerance_of_digits;
use ising_series::xi_from_z;
use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Dd};

/// Φ(z) = z² G_high(−i z^(−15/8)), the scaling function in an imaginary field: Eq. (75).
pub fn phi(z: Cdd, options: &ScalingOptions) -> Result<Estimate, Error> {
    phi_along(&[z], options, |_| ())?.remove(0)
}

/// Φ at each point of a path, each started from the one before: put the farthest from the edge
/// first. `progress` is told each τ that is finished.
pub fn phi_along(
    path: &[Cdd],
    options: &ScalingOptions,
    progress: impl Fn(Dd) + Sync,
) -> Result<Vec<Result<Estimate, Error>>, Error> {
    if let Some(tau) = options.tau.filter(|&tau| tau <= Dd::ZERO) {
        return Err(wrong_phase(tau));
    }
    let points =
        path.iter().map(|&z| check_z(z).map(|()| (xi_from_z(z), z.norm().powi(2)))).collect();
    Ladder::new(options, Phase::High)?.run(points, |isotherm, i| isotherm.phi(path[i]), progress)
}

/// The scaling function G(ξ) of Eq. (12): for any ξ off the cuts above T_c, and for real ξ below.
pub fn g(xi: Cdd, phase: Phase, options: &ScalingOptions) -> Result<Estimate, Error> {
    let points = vec![check_xi(xi, phase).map(|()| (xi, 1.0))];
    Ladder::new(options, phase)?.run(points, |isotherm, _| isotherm.g(xi), |_| ())?.remove(0)
}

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
