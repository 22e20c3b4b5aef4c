//! The scaling functions against published values, exact coefficients and each other.

use crate::{assert_covers, cdd, dd};
use ising_scaling::{
    Cdd, Corrections, Dd, Isotherm, Lattice, Options, Phase, ScalingOptions, g, g_coefficients,
    phi, phi_along, single_tau_corrections,
};
use ising_series::published;

/// z and Φ from the paper's appendix: k = 50 at 0° and 90°, and k = 10 at 90°.
const APPENDIX: [(&str, &str); 3] = [
    ("2.6292691718", "0.4036451802"),
    ("2.4291691718+0.2001i", "0.4549270260-0.1299695344i"),
    ("2.4291691718+0.0401i", "0.5232243020-0.0478275482i"),
];

pub fn with_digits(digits: u32) -> ScalingOptions {
    let mut options = ScalingOptions::default();
    options.digits = Some(digits);
    options
}

#[test]
fn phi_matches_the_appendix() {
    let found = phi_along(&APPENDIX.map(|row| cdd(row.0)), &with_digits(10), |_| ()).unwrap();
    for (found, (_, printed)) in found.into_iter().zip(APPENDIX) {
        let found = found.unwrap();
        assert_covers(found.value, found.error + 1.9e-10, cdd(printed), 2.4e-10);
    }
}

#[test]
fn the_papers_largest_delta_beta_matches_the_appendix_on_its_own() {
    let lattice = Lattice::Triangular;
    let tau = lattice.tau(lattice.critical_beta() - dd("0.012"));
    let corrections = single_tau_corrections(lattice).unwrap();
    let mut isotherm = Isotherm::new(&corrections, tau, Options::with_tolerance(2e-11)).unwrap();
    for (z, printed) in APPENDIX {
        assert_covers(isotherm.phi(cdd(z)).unwrap().value, 2e-10, cdd(printed), 2e-10);
    }
}

#[test]
fn each_side_of_the_cut_continues_its_own_half_plane() {
    let at = |z| phi(cdd(z), &with_digits(7)).unwrap().value;
    let (near, far, below) = (at("2+1e-9i"), at("2+0.01i"), at("2-1e-9i"));
    assert!(near.im.to_f64() < -0.3 && (near - far).norm() < 0.01, "{near} {far}");
    assert!((below - near.conj()).norm() < 1e-7, "{below}");
}

#[test]
fn disjoint_ladders_agree_to_thirteen_digits() {
    let (z, mut options) = (cdd("3.4"), with_digits(13));
    let first = phi(z, &options).unwrap();
    options.tau = Some(dd("0.18"));
    let second = phi(z, &options).unwrap();
    assert!(first.rungs.iter().all(|a| second.rungs.iter().all(|b| a.tau != b.tau)));
    assert_covers(first.value, first.error.max(second.error), second.value, 5e-14);
    let budget = first.budget;
    let sum = budget.bond_dim + budget.convergence + budget.extrapolation;
    assert!((sum / first.error - 1.0).abs() < 1e-12);
}

#[test]
fn other_lattices_and_corrections_give_the_same_function() {
    let xi = cdd("0.3+0.1i");
    let reference = g(xi, Phase::High, &with_digits(11)).unwrap();
    let (mut square, mut bare, mut single) = (with_digits(9), with_digits(6), with_digits(1));
    square.lattice = Lattice::Square;
    bare.corrections = Some(Corrections::none(Lattice::Triangular));
    (single.digits, single.tau) = (None, Some(dd("0.1")));
    for (options, limit) in [(square, 5e-10), (bare, 5e-7), (single, 1e-5)] {
        let found = g(xi, Phase::High, &options).unwrap();
        assert_covers(found.value, found.error + reference.error, reference.value, 1.1 * limit);
    }
}

#[test]
fn small_fields_follow_the_published_series() {
    let high = g(cdd("0.02+0.01i"), Phase::High, &with_digits(12)).unwrap();
    assert_covers(
        high.value,
        high.error + 2e-14,
        published::g_high_series(cdd("0.02+0.01i")),
        1e-12,
    );
    let xi = dd("0.002");
    let series: Dd =
        published::g_low().iter().map(|term| term.value * xi.powi(term.power as i32)).sum();
    for sign in [1.0, -1.0] {
        let low = g((xi * sign).into(), Phase::Low, &with_digits(12)).unwrap();
        assert_covers(low.value, low.error + 1e-14, series, 1e-12);
    }
    let zero = g(Cdd::ZERO, Phase::Low, &with_digits(10)).unwrap();
    assert_covers(zero.value, zero.error, 0.0, 5e-11);
}

#[test]
fn large_fields_join_the_two_phases() {
    // Φ(η) = Φ₀ + Φ₁η + Φ₂η² + Φ₃η³ − η² ln η²/8π, as collected by J. Kent-Dobias.
    let terms = ["-1.1977333837979933945", "-0.31881012489061", "0.110886196683", "0.01642689465"];
    for (eta, phase) in [(dd("-0.01"), Phase::High), (dd("0.01"), Phase::Low)] {
        let series: Dd = (0..).zip(terms).map(|(n, term)| dd(term) * eta.powi(n)).sum();
        let square = eta * eta;
        let expected = series / square - square.ln() / Dd::PI.ldexp(3);
        let found = g(eta.abs().powf(dd("-1.875")).into(), phase, &with_digits(7)).unwrap();
        // The next term, Φ₄η², is below 10⁻⁷.
        assert_covers(found.value, found.error + 1e-7, expected, 2e-7);
    }
}

#[test]
fn taylor_coefficients_match_the_exact_and_published_ones() {
    let options = with_digits(14);
    let high = g_coefficients(Phase::High, &options, |_| ()).unwrap();
    let low = g_coefficients(Phase::Low, &options, |_| ()).unwrap();
    let (known_high, known_low) = (published::g_high(), published::g_low());
    for (found, known, limit) in [
        (&high[0], known_high[0], 1e-10),
        (&high[1], known_high[1], 1e-7),
        (&high[2], known_high[2], 1e-4),
        (&low[0], known_low[0], 1e-11),
        (&low[1], known_low[1], 1e-8),
    ] {
        assert_eq!(found.power, known.power);
        assert_covers(found.estimate.value, found.estimate.error + known.error, known.value, limit);
    }
}
