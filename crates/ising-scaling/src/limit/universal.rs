//! Φ(z) and G(ξ) in the scaling limit.

use crate::limit::descent::Ladder;
use crate::limit::isotherm::{check_xi, wrong_phase};
use crate::{Error, Estimate, Phase, check_z};
use ising_series::{Corrections, Lattice, xi_from_z};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use yanglee_dd::{Cdd, Dd};

/// Options of [`phi`] and [`g`]. Start from `ScalingOptions::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScalingOptions {
    /// The triangular or the square lattice.
    pub lattice: Lattice,
    /// Decimal places wanted; to miss them is an error. The default is 10.
    pub digits: Option<u32>,
    /// Without `digits`: give the value at this τ alone, with an error that includes its distance
    /// from the scaling limit. With `digits`: shift the ladder so that it passes through this τ.
    pub tau: Option<Dd>,
    /// Use these corrections, and their lattice, instead of the measured ones.
    pub corrections: Option<Corrections>,
    /// Threads to use.
    pub threads: usize,
    /// Set this flag, from any thread, to stop.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for ScalingOptions {
    fn default() -> Self {
        let lattice = Lattice::Triangular;
        Self { lattice, digits: None, tau: None, corrections: None, threads: 1, cancel: None }
    }
}

/// Φ(z) = z² G_high(−i z^(−15/8)), the scaling function in an imaginary field.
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
    Ladder::new(options, Phase::High)?.run(points, &|isotherm, i| isotherm.phi(path[i]), &progress)
}

/// The scaling function G(ξ): for any ξ off the cuts above T_c, and for real ξ below.
pub fn g(xi: Cdd, phase: Phase, options: &ScalingOptions) -> Result<Estimate, Error> {
    let points = vec![check_xi(xi, phase).map(|()| (xi, 1.0))];
    Ladder::new(options, phase)?.run(points, &|isotherm, _| isotherm.g(xi), &|_| ())?.remove(0)
}
