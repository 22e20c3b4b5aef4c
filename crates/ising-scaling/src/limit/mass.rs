//! The masses of the Ising field theory.

use crate::lattice::isotherm::{check_xi, wrong_phase};
use crate::limit::ladder::Ladder;
use crate::tuning::{DEFAULT_MASS_DIGITS, MAX_ETA, MAX_MASS_DIGITS, rough_xi0};
use crate::{Error, Estimate, Isotherm, Phase, ScalingOptions, check_z};
use ctm_core::{MAX_MASSES, tolerance_of_digits};
use ising_series::{MAX_TAU, xi_from_z};
use yanglee_dd::{Cdd, Dd};

/// A point of the field theory. Its variable sets the unit of a [`mass`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MassAt {
    /// M/|m| at ξ = h/|m|^(15/8): any ξ off the cuts above T_c, and a real one below.
    Xi(Cdd, Phase),
    /// M/(ih)^(8/15) at z = (iξ)^(−8/15), above T_c.
    Z(Cdd),
    /// M/h^(8/15) at a real η = m/h^(8/15), which is positive below T_c.
    Eta(Dd),
}

/// The mass of a `particle` in the scaling limit. They count from 1, by rising real part.
///
/// `options.digits` is 8 by default. At an η, `options.tau` stands for the larger of |m| and Z₀h^(8/15), over C_τ.
/// `progress` is told each τ that is finished.
///
/// ```
/// use ising_scaling::{Dd, MassAt, ScalingOptions, mass};
///
/// let mut options = ScalingOptions::default();
/// options.digits = Some(5);
/// let found = mass(MassAt::Eta(Dd::ZERO), 1, &options, |_| ())?;
/// assert_eq!(format!("{:.4}", found.value.re), "4.4049");
/// # Ok::<(), ising_scaling::Error>(())
/// ```
pub fn mass(
    at: MassAt,
    particle: usize,
    options: &ScalingOptions,
    progress: impl Fn(Dd) + Sync,
) -> Result<Estimate, Error> {
    let digits = options.digits.unwrap_or(DEFAULT_MASS_DIGITS);
    Error::unless_within("digits", digits.into(), [1.0, MAX_MASS_DIGITS.into()])?;
    Error::unless_within("the particle", particle as f64, [1.0, MAX_MASSES as f64])?;
    let (xi, phase) = match at {
        MassAt::Xi(xi, phase) => check_xi(xi, phase).map(|()| (xi, phase))?,
        MassAt::Z(z) => match options.tau.filter(|&tau| tau <= Dd::ZERO) {
            Some(tau) => return Err(wrong_phase(tau)),
            None => check_z(z).map(|()| (xi_from_z(z), Phase::High))?,
        },
        MassAt::Eta(eta) => {
            Error::unless_within("η", eta.to_f64(), [-MAX_ETA, MAX_ETA])?;
            if let Some(tau) = options.tau.filter(|&tau| tau <= Dd::ZERO) {
                let range = format!("at an η it only sets the scale, so use 0 < τ ≤ {MAX_TAU}");
                return Err(Error::out_of_range("τ", tau.to_f64(), range));
            }
            // The scale already allows for the field, so the ladder stays as it is up to this ξ.
            (rough_xi0().into(), Phase::High)
        }
    };
    // The free fermion is alone above T_c, and comes only in pairs below. A search would be long.
    if xi == Cdd::ZERO && (phase == Phase::Low || particle > 1) {
        return Err(Error::NoParticle { particle });
    }
    let mut ladder = Ladder::new(options, phase)?;
    ladder.ansatz = ladder.ansatz.for_masses(ladder.corrections.lattice);
    ladder.tolerance = tolerance_of_digits(digits);
    let evaluate = |isotherm: &mut Isotherm, _| {
        let found = match at {
            MassAt::Xi(..) => isotherm.mass(xi, Cdd::ONE, particle),
            MassAt::Z(z) => isotherm.mass(xi, z, particle),
            MassAt::Eta(eta) => isotherm.mass_at_eta(eta, particle),
        }?;
        // The lower rungs would be worse still.
        let hopeless = found.error > ladder.tolerance && ladder.single().is_none();
        if hopeless { Err(ladder.missed(found.error)) } else { Ok(found) }
    };
    // What G inherits from the corrections is far below the rounding of a mass.
    ladder.run(vec![Ok(ladder.goal(xi, 0.0))], evaluate, progress)?.remove(0)
}
