//! The density of the Yang-Lee zeros.

use crate::assert_covers;
use ising_scaling::{Dd, Error, Lattice, Temperature, Zeros, ZerosOptions, zeros};
use std::f64::consts::{FRAC_PI_2, PI};

fn attempt(lattice: Lattice, beta: f64, theta: Dd, digits: Option<u32>) -> Result<Zeros, Error> {
    let mut options = ZerosOptions::default();
    options.digits = digits;
    zeros(lattice, Temperature::Beta(beta.into()), theta, &options)
}

fn at(lattice: Lattice, beta: f64, theta: f64) -> Zeros {
    attempt(lattice, beta, theta.into(), Some(10)).unwrap()
}

/// The means of 1, cos 2θ and cos 4θ over the zeros are 1, −c₁ and −2c₂, where the high-field
/// series is ln κ = H + qβ/2 + Σ cₙ e^(−2nH).
fn moments(lattice: Lattice, beta: f64) -> [f64; 3] {
    let (q, u) = (lattice.neighbours() as f64, (-2.0 * beta).exp());
    [1.0, -u.powf(q), (q + 1.0) * u.powf(2.0 * q) - q * u.powf(2.0 * q - 2.0)]
}

/// The same means from nodes with weights, and the error that they inherit.
fn integrals(nodes: &[(f64, f64, Zeros)]) -> [(f64, f64); 3] {
    [0.0, 2.0, 4.0].map(|n| {
        let mean = nodes.iter().map(|(theta, w, at)| w * at.density.to_f64() * (n * theta).cos());
        (mean.sum(), nodes.iter().map(|(_, weight, at)| weight * at.error).sum())
    })
}

#[test]
fn below_tc_it_integrates_to_one_and_has_the_moments_of_the_high_field_series() {
    for lattice in Lattice::ALL {
        let beta = 1.6 * lattice.critical_beta().to_f64();
        let thetas = (0..64).map(|node| (f64::from(node) + 0.5) * FRAC_PI_2 / 64.0);
        let nodes =
            Vec::from_iter(thetas.map(|theta| (theta, PI / 64.0, at(lattice, beta, theta))));
        for ((found, error), exact) in integrals(&nodes).into_iter().zip(moments(lattice, beta)) {
            assert_covers(found.into(), error, exact, 2e-10);
        }
    }
}

#[test]
fn above_tc_it_is_zero_in_the_gap_and_the_rest_integrates_to_one() {
    // `yanglee edge` gives 0.0628810.
    let (lattice, beta, before, after) = (Lattice::Triangular, 0.2, 0.0627, 0.0631);
    for theta in [0.0, 0.01, before, PI - before] {
        let found = at(lattice, beta, theta);
        assert_eq!((found.density, found.error, found.fraction), (Dd::ZERO, 0.0, Dd::ZERO));
    }
    // Fejér's rule in ln(θ − before), from `after` on.
    let (low, high, count) = ((after - before).ln(), (FRAC_PI_2 - before).ln(), 72);
    let node = |node: i32| {
        let angle = (f64::from(node) + 0.5) * PI / f64::from(count);
        let wave = |k: f64| (2.0 * k * angle).cos() / (4.0 * k * k - 1.0);
        let weight = 1.0 - 2.0 * (1..=count / 2).map(f64::from).map(wave).sum::<f64>();
        let distance = (0.5 * (high + low + (high - low) * angle.cos())).exp();
        let weight = 2.0 * (high - low) * distance * weight / f64::from(count);
        (
            before + distance,
            weight,
            attempt(lattice, beta, (before + distance).into(), Some(8)).unwrap(),
        )
    };
    let nodes = Vec::from_iter((0..count).map(node));
    // The few zeros that are left lie between `before` and `after`.
    let rest = attempt(lattice, beta, after.into(), Some(8)).unwrap().fraction.to_f64();
    assert!(rest < 1e-3);
    for (n, (found, error)) in integrals(&nodes).into_iter().enumerate() {
        let [most, least] = [before, after].map(|theta| rest * (2.0 * n as f64 * theta).cos());
        let exact = moments(lattice, beta)[n];
        assert_covers((found + least).into(), error + most - least, exact, 2e-7);
    }
}

#[test]
fn at_the_origin_it_is_the_spontaneous_magnetization() {
    for lattice in Lattice::ALL {
        let beta = 1.1 * lattice.critical_beta().to_f64();
        let (found, exact) =
            (at(lattice, beta, 0.0), lattice.spontaneous_magnetization(beta.into()));
        assert_covers(found.density.into(), found.error, exact / Dd::PI, 5e-11);
        let critical = zeros(lattice, Temperature::Tau(Dd::ZERO), Dd::ZERO, &Default::default());
        assert_eq!(critical.unwrap().density, Dd::ZERO);
    }
}

/// The three highest temperatures take the continuation.
#[test]
fn at_half_pi_it_is_that_of_lee_and_yang() {
    for (beta, limit) in [(1.0, 1e-12), (0.4, 1e-10), (0.25, 1e-7), (0.2, 1e-4), (0.1, 1e-2)] {
        let found = attempt(Lattice::Square, beta, Dd::PI * 0.5, None).unwrap();
        let u = (Dd::from(beta) * -4.0).exp();
        let fourth = (u + 1.0).powi(2) / (1.0 - u) / (u * u + u * 6.0 + 1.0).sqrt();
        assert_covers(found.density.into(), found.error, fourth.sqrt().sqrt() / Dd::PI, limit);
        assert_covers(found.fraction.into(), found.fraction_error, 1.0, limit);
    }
}

#[test]
fn where_a_cold_start_fails_it_lies_between_its_neighbours() {
    for (beta, theta) in [(0.1, 0.6), (0.2, 0.2601)] {
        let density = |shift: f64| attempt(Lattice::Square, beta, (theta + shift).into(), None);
        let [before, found, after] = [-1e-4, 0.0, 1e-4].map(|shift| density(shift).unwrap());
        assert!(before.density > found.density && found.density > after.density);
        assert!(found.error < 1e-7, "{found:?}");
    }
}

#[test]
fn it_is_even_and_periodic() {
    let [own, images @ ..] =
        [0.4, -0.4, PI - 0.4, 0.4 + 3.0 * PI].map(|x| at(Lattice::Square, 0.3, x));
    for image in images {
        assert_covers(image.density.into(), image.error + own.error, own.density, 1e-10);
    }
}

#[test]
fn what_has_no_density_or_too_few_digits_is_refused() {
    for (beta, theta, digits) in [(0.0, 1.0, 8), (-0.3, 1.0, 8), (0.3, f64::NAN, 8), (0.3, 1.0, 13)]
    {
        let refusal = attempt(Lattice::Square, beta, theta.into(), Some(digits)).unwrap_err();
        assert!(refusal.is_bad_input(), "{refusal}");
    }
    for (beta, digits) in [(0.2, Some(10)), (0.05, None)] {
        let failure = attempt(Lattice::Square, beta, Dd::PI * 0.5, digits).unwrap_err();
        assert!(matches!(failure, Error::DensityNotReached { .. }) && !failure.is_bad_input());
    }
}
