//! The masses of the field theory, against exact values, the free energy and each other.

use crate::{assert_covers, cdd, dd};
use ising_scaling::{Cdd, Dd, Error, Estimate, Lattice, MassAt, Phase, ScalingOptions, mass};
use std::f64::consts::PI;
use ylcft_fit::{c_yl, f_yl};

fn limit(at: MassAt, particle: usize, lattice: Lattice, digits: u32) -> Result<Estimate, Error> {
    let mut options = ScalingOptions::default();
    (options.lattice, options.digits) = (lattice, Some(digits));
    mass(at, particle, &options, |_| ())
}

#[test]
fn without_a_field_the_mass_is_that_of_the_fermion() {
    for lattice in [Lattice::Triangular, Lattice::Square] {
        let found = limit(MassAt::Xi(Cdd::ZERO, Phase::High), 1, lattice, 7).unwrap();
        assert_covers(found.value, found.error, 1.0, 5e-8);
    }
}

#[test]
fn the_critical_isotherm_has_the_masses_of_e8() {
    // The vacuum energy of that theory, Φ₀, is exact, and is a known multiple of M₁².
    let factor = 16.0 * 3f64.sqrt() * (PI / 30.0).cos() * (PI / 5.0).sin();
    let lightest = (1.197_733_383_797_993_4 * factor).sqrt();
    let critical = |particle, digits| {
        limit(MassAt::Eta(Dd::ZERO), particle, Lattice::Triangular, digits).unwrap()
    };
    let (first, second) = (critical(1, 8), critical(2, 3));
    assert_covers(first.value, first.error, lightest, 5e-9);
    assert_covers(second.value, second.error, 2.0 * (PI / 5.0).cos() * lightest, 5e-4);
}

#[test]
fn near_the_edge_the_mass_follows_from_the_couplings_of_the_free_energy() {
    let v = cdd("0.1+0.1i");
    let z = v + dd("2.4291691693");
    let lambda = v * (v * (v * 0.0617 - 0.0551085) + 0.1720895938);
    let bare = lambda.powf(Dd::ratio(5, 12)) * c_yl();
    let expected = z * bare / (bare * bare * f_yl() * (v * -0.617 - 1.3376597) + 1.0);
    let found = limit(MassAt::Z(z), 1, Lattice::Triangular, 4).unwrap();
    // The next terms are of relative order v^(7/3), and have small coefficients.
    assert_covers(found.value, 1e-3, expected, 1e-3);
}

#[test]
fn at_random_points_two_variables_on_two_lattices_agree_within_their_errors() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..8 {
        let (eta, digits) = (7.0 * random.f64() - 5.0, random.u32(3..7));
        let phase = if eta < 0.0 { Phase::High } else { Phase::Low };
        let xi = Dd::from(eta.abs()).powf(Dd::ratio(-15, 8));
        let ours = limit(MassAt::Eta(eta.into()), 1, Lattice::Triangular, digits).unwrap();
        let other = limit(MassAt::Xi((-xi).into(), phase), 1, Lattice::Square, digits).unwrap();
        let error = ours.error + eta.abs() * other.error;
        assert_covers(ours.value, error, other.value * eta.abs(), 3e-3);
    }
}

#[test]
fn the_error_at_one_temperature_covers_the_limit() {
    let mut options = ScalingOptions::default();
    (options.lattice, options.tau) = (Lattice::Square, Some(dd("0.2")));
    let found = mass(MassAt::Xi(Cdd::ZERO, Phase::High), 1, &options, |_| ()).unwrap();
    assert_covers(found.value, found.error, 1.0, 1e-2);
}

#[test]
fn a_continuum_is_no_particle() {
    let mut options = ScalingOptions::default();
    (options.lattice, options.tau) = (Lattice::Square, Some(dd("-0.6")));
    let outcome = mass(MassAt::Xi(Cdd::ZERO, Phase::Low), 1, &options, |_| ());
    assert_eq!(outcome.unwrap_err(), Error::NoParticle { particle: 1 });
}
