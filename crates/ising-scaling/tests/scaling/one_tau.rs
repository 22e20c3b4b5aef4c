//! Results at a τ that the caller names, against the scaling limit.

use crate::{assert_covers, cdd, dd};
use ising_scaling::{
    Corrections, Dd, Error, Isotherm, Lattice, Options, Phase, Sample, ScalingOptions,
    extrapolate_to, fit_at_tau, g, phi, single_tau_corrections,
};

fn options(tau: Option<&str>, digits: Option<u32>) -> ScalingOptions {
    let mut options = ScalingOptions::default();
    (options.tau, options.digits) = (tau.map(dd), digits);
    options
}

/// Other points than those by which the fit measures the drift.
fn rays(corrections: &Corrections, tau: Dd) -> Vec<ylcft_fit::Point> {
    let cold = Isotherm::new(corrections, tau, Options::with_tolerance(5e-12)).unwrap();
    let radii = (0..10).map(|n| Dd::from(0.3 * 0.75f64.powi(n)));
    let ray = |angle: f64| cold.clone().walk_ray(dd("2.4295"), angle.into(), radii.clone());
    let values = [0.0, 0.8, 1.6, 2.1].into_iter().flat_map(ray);
    values.map(|(z, found)| found.unwrap().to_point(z)).collect()
}

#[test]
fn the_errors_of_a_fit_at_one_tau_reach_the_limit() {
    let measured = |lattice| single_tau_corrections(lattice).unwrap();
    // The square lattice's edge crosses Z₀ near τ = 0.25, where its couplings are still off.
    for (corrections, tau, limit) in [
        (measured(Lattice::Triangular), "0.5", 3e-4),
        (measured(Lattice::Triangular), "0.15", 1e-7),
        (measured(Lattice::Square), "0.25", 1e-7),
        (measured(Lattice::Square), "0.1", 3e-8),
        (Corrections::paper(), "0.1", 1e-6),
    ] {
        let points = rays(&corrections, dd(tau));
        let fit = fit_at_tau(&points, &corrections, dd(tau), &Default::default(), 1).unwrap();
        // From `cargo xtask reproduce --beyond`, whose errors are far smaller.
        assert_covers(fit.z0.into(), fit.z0_error, dd("2.4291691693097"), limit);
        assert_covers(fit.xi0.into(), fit.xi0_error, dd("0.18935060587935"), limit);
        assert_covers(fit.g[0].into(), fit.g_error[0], 0.092_837_837_117_3, 20.0 * limit);
        assert_covers(fit.g[1].into(), fit.g_error[1], 0.103_571_886, 1e-2);
        assert_covers(fit.lambda[1].into(), fit.lambda_error[1], 0.172_089_593_8, 1e-3);
        assert_covers(fit.lambda[2].into(), fit.lambda_error[2], -0.055_108_5, 0.1);
        assert_covers(fit.alpha[0].into(), fit.alpha_error[0], -1.337_659_7, 0.5);
    }
}

#[test]
fn a_field_too_strong_for_larger_tau_takes_its_error_from_smaller_ones() {
    let z = cdd("0.2+0.2i");
    let (found, limit) = (phi(z, &options(Some("0.1"), None)), phi(z, &options(None, Some(8))));
    let (found, limit) = (found.unwrap(), limit.unwrap());
    assert_eq!(found.rungs[0].tau, dd("0.1"));
    assert_covers(found.value, found.error - limit.error, limit.value, 1e-2);
    let refusal = phi(z, &options(Some("0.3"), None)).unwrap_err();
    assert!(refusal.is_bad_input() && refusal.to_string().contains("0.3"), "{refusal}");
}

#[test]
fn the_tau_asked_for_is_a_rung_wherever_it_lies() {
    let limit = phi(cdd("3.4"), &options(None, Some(12))).unwrap();
    for (tau, digits) in [("0.5", 8), ("0.5", 11), ("0.128", 8), ("0.05", 8)] {
        let found = phi(cdd("3.4"), &options(Some(tau), Some(digits))).unwrap();
        assert_eq!(found.rungs.iter().filter(|rung| rung.tau == dd(tau)).count(), 1, "{tau}");
        assert_covers(found.value, found.error + limit.error, limit.value, 1e-8);
    }
}

#[test]
fn each_phase_inherits_the_error_of_its_own_coefficient() {
    #[derive(serde::Deserialize)]
    struct File {
        lattices: Vec<Entry>,
    }
    #[derive(serde::Deserialize)]
    struct Entry {
        universal_errors: [Vec<(usize, f64)>; 2],
    }
    let file: File = ron::from_str(include_str!("../../data/corrections.ron")).unwrap();
    for (phase, errors) in
        [Phase::High, Phase::Low].into_iter().zip(&file.lattices[0].universal_errors)
    {
        let refusal = g(cdd("0.1"), phase, &options(None, Some(18))).unwrap_err();
        let Error::DigitsNotReached { error, .. } = refusal else { panic!("{refusal}") };
        assert!((error / (errors[0].1 * 0.01) - 1.0).abs() < 1e-12, "{phase:?}: {error}");
    }
}

#[test]
fn richardson_is_exact_for_its_powers_and_carries_the_errors() {
    let curve = |tau: Dd| 2.0 + tau.powi(6) * 3.0 - tau.powf(dd("8.75"));
    let samples = ["0.3", "0.1", "0.2"].map(|tau| Sample::new(dd(tau), curve(dd(tau)), 1e-9));
    for tau in [Dd::ZERO, dd("0.05"), dd("0.4")] {
        let found = extrapolate_to(tau, &[6.0, 8.75, 10.0], &samples).unwrap();
        let exact = if tau == Dd::ZERO { 2.0.into() } else { curve(tau) };
        assert!((found.value - exact).norm() < 1e-28 && found.error >= 1e-9, "{found:?}");
    }
    assert!(extrapolate_to(Dd::ZERO, &[6.0], &samples).unwrap_err().is_bad_input());
}

#[test]
fn no_threads_is_bad_input() {
    let mut options = ScalingOptions::default();
    options.threads = 0;
    assert!(phi(cdd("3"), &options).unwrap_err().to_string().starts_with("threads = 0"));
}
