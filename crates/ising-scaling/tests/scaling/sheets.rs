//! The sheets that a complex temperature opens.

use crate::universal::with_digits;
use crate::{assert_covers, cdd, dd};
use ising_scaling::{Cdd, Dd, Function, Lattice, Phase, Side, phi, regular};

#[test]
fn the_critical_isotherm_has_its_exact_amplitude() {
    for (lattice, digits, limit) in [(Lattice::Triangular, 14, 1e-14), (Lattice::Square, 11, 1e-11)]
    {
        let mut options = with_digits(digits);
        options.lattice = lattice;
        let found = regular(Cdd::ZERO, &options).unwrap();
        assert_covers(found.value, found.error, dd("-1.1977333837979933945"), limit);
    }
}

#[test]
fn two_turns_and_the_table_agree_at_seeded_points() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..8 {
        let eta = Cdd::from_polar((4.0 * random.f64()).into(), Dd::PI * (2.0 * random.f64() - 1.0));
        let stored = Function::PhiOfEta.look_up(eta).unwrap();
        for shift in [-1.0, 1.0] {
            let mut options = with_digits(9);
            options.turn_shift = shift;
            let found = Function::PhiOfEta.solve(eta, &options, |_| ()).unwrap();
            assert_covers(found.value, found.error, stored.value, 5e-10);
        }
    }
}

#[test]
fn the_metastable_state_decays_through_the_droplet() {
    let (s, t) = (1.357_838_341_706_595_5, 0.1);
    let droplet = s * t / std::f64::consts::TAU * (-std::f64::consts::FRAC_PI_2 / (s * t)).exp();
    let found = Function::Metastable.solve((-t).into(), &with_digits(10), |_| ()).unwrap();
    // The first correction is of relative order t.
    assert!((found.value.im.to_f64() / droplet - 1.0).abs() < t, "{}", found.value);
}

#[test]
fn each_side_of_a_cut_continues_its_neighbours() {
    for (function, at, side, step) in [
        (Function::PhiOfZ, "1.5", Side::Above, "1e-9i"),
        (Function::PhiOfZ, "1.5", Side::Below, "-1e-9i"),
        (Function::PhiOfEta, "2i", Side::Left, "-1e-9"),
        (Function::G(Phase::High), "0.5i", Side::Right, "1e-9"),
        (Function::G(Phase::Low), "-0.5i", Side::Left, "-1e-9"),
        (Function::Metastable, "-0.5", Side::Below, "-1e-9i"),
    ] {
        let found = function.solve(side.of(cdd(at)), &with_digits(7), |_| ()).unwrap();
        let beside = function.look_up(cdd(at) + cdd(step)).unwrap();
        assert_covers(found.value, found.error + 1e-8, beside.value, 1e-7);
    }
}

#[test]
fn beside_the_edge_the_table_stands_in_for_the_solver() {
    let (z, mut options) = (cdd("2.4295+0.0008i"), with_digits(7));
    let stored = phi(z, &options).unwrap();
    options.tau = Some(dd("0.2"));
    let solved = phi(z, &options).unwrap();
    assert!(stored.rungs.is_empty() && stored.error < 1e-11 && !solved.rungs.is_empty());
    assert_covers(solved.value, solved.error, stored.value, 1e-7);
}

#[test]
fn the_error_from_the_table_includes_the_rounding_of_the_argument() {
    let z = cdd("2.4291691694");
    let [exact, rounded] = [z, z.to_c64().into()].map(|z| Function::PhiOfZ.look_up(z).unwrap());
    let shift = rounded.first.norm() * z.re.low().abs();
    assert!(shift > 0.0 && exact.error >= rounded.error + shift, "{exact:?}");
}
