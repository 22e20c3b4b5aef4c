//! Each misprint of the paper: the printed form fails and the corrected one holds.

use crate::{assert_close, dd};
use ising_series::{Corrections, Lattice, ScalingMap, modulus, published};
use std::f64::consts::{PI, TAU};
use yanglee_dd::Dd;

#[test]
fn the_third_cosine_of_the_free_energy_has_a_minus_sign() {
    let beta = 0.15_f64;
    let r = (3.0 + (8.0 * beta).exp()) / (2.0 * (4.0 * beta).exp_m1());
    let integral = |sign: f64| {
        let angles = || (0..64).map(|n| TAU * f64::from(n) / 64.0);
        let row = |a: f64| -> f64 {
            angles().map(|b| (r - a.cos() - b.cos() + sign * (a + b).cos()).ln()).sum()
        };
        -0.5 * (4.0 * (2.0 * beta).sinh()).ln() - 0.5 * angles().map(row).sum::<f64>() / 4096.0
    };
    let exact = Lattice::Triangular.free_energy(beta.into()).to_f64();
    assert!((integral(-1.0) - exact).abs() < 1e-14);
    assert!((integral(1.0) - exact).abs() > 1e-2);
}

#[test]
fn the_energy_has_the_other_sign_and_a_further_term() {
    let (lattice, tau) = (Lattice::Triangular, dd("0.05"));
    let (beta, step) = (lattice.beta(tau), dd("1e-10"));
    let slope =
        (lattice.free_energy(beta + step) - lattice.free_energy(beta - step)) / (step * 2.0);
    let start = (Dd::ONE, (1.0 - modulus(tau).powi(-2)).sqrt());
    let (mean, _) = (0..8).fold(start, |(a, b), _| ((a + b) / 2.0, (a * b).sqrt()));
    let (x, coth) = ((beta * 2.0).exp(), (beta * 2.0).tanh().recip());
    let printed = x * (x * x - 3.0) * coth / (mean * 2.0);
    assert_close(printed, dd("-0.37167"), 1e-5);
    assert_close(slope, dd("-1.70617"), 1e-5);
    assert_close(slope, -coth - printed, 1e-17);
}

#[test]
fn the_first_term_of_f_sub_has_another_amplitude_and_sign() {
    let terms = Corrections::paper().irrelevant;
    assert_close(terms[6], dd("0.0966887515557236"), 1e-16);
    assert_close(terms[7] / terms[6], dd("0.5"), 1e-30);
    assert_close(terms[8] / terms[6], dd("-0.8824449774"), 1e-10);
}

#[test]
fn the_cubic_term_of_b_has_the_other_sign() {
    let miss = |corrections: &Corrections| {
        let map = ScalingMap::new(corrections, dd("0.05")).unwrap();
        (map.susceptibility(published::g_high()[0].value) - dd("211.513908168")).abs()
    };
    let mut corrections = Corrections::paper();
    assert_close(miss(&corrections), dd("1.3e-6"), 1e-7);
    corrections.mass[3] = -corrections.mass[3];
    assert_close(miss(&corrections), Dd::ZERO, 1e-8);
}

#[test]
fn the_leading_singular_amplitude_has_no_factor_two() {
    // Γ(3/5), Γ(4/5), Γ(2/3) and Γ(5/6).
    let gamma = [1.489192248812817, 1.164229713725303, 1.3541179394264005, 1.128787029908126];
    let c_yl = 2f64.powf(19.0 / 12.0) * PI.sqrt() / 5f64.powf(5.0 / 16.0)
        * f64::powf(gamma[0] * gamma[1], 5.0 / 12.0)
        / (gamma[2] * gamma[3]);
    let amplitude = -(3f64.sqrt() / 12.0) * c_yl * c_yl * 0.1720881869_f64.powf(5.0 / 6.0);
    assert!((amplitude + 0.23263840094).abs() < 1e-10, "{amplitude}");
}
