//! Data with little or no noise give back every coefficient.

use crate::truth::Truth;
use fastrand::Rng;
use ylcft_fit::{
    Cdd, Dd, Estimate, Model, Options, Sample, c_yl, exponent_test, f_yl, fit, fit_edge,
};

#[track_caller]
fn holds(estimate: Estimate, exact: impl Into<Dd>, most: f64) {
    let miss = (estimate.value - exact.into()).to_f64().abs();
    assert!(miss <= estimate.error && estimate.error < most, "off by {miss:e}: {estimate:?}");
}

fn setting() -> (Truth, Rng) {
    let mut rng = Rng::with_seed(1);
    (Truth::random(&mut rng), rng)
}

#[test]
fn the_mass_constant_is_zamolodchikovs() {
    // λ = 0.097048456 M^(12/5): Al. Zamolodchikov, Int. J. Mod. Phys. A 10, 1125 (1995).
    assert!((c_yl().to_f64().powf(-2.4) - 0.097_048_456).abs() < 1e-9);
}

#[test]
fn both_models_return_the_couplings() {
    let (truth, mut rng) = setting();
    let points = truth.rays(120, 1e-24, &mut rng);
    for model in [Model::Resummed, Model::Linear] {
        let mut options = Options::default();
        options.model = model;
        let found = fit(&points, &options).unwrap().expansion;
        holds(found.z0, truth.z0, 1e-16);
        holds(found.xi0, truth.z0.powf(Dd::ratio(-15, 8)), 1e-16);
        holds(found.g[0], truth.g[0], 1e-15);
        holds(found.lambda[1], truth.lambda[1], 1e-12);
        holds(found.alpha[0], truth.alpha[0], 1e-6);
        // Each further power of v costs about five digits.
        holds(found.g[1], truth.g[1], 1e-10);
        holds(found.lambda[2], truth.lambda[2], 1e-6);
        holds(found.alpha[1], truth.alpha[1], 0.1);
        let slope = Dd::from(truth.lambda[1]);
        holds(found.a[1][0], f_yl() * c_yl().powi(2) * slope.powf(Dd::ratio(5, 6)), 1e-12);
        let mass = c_yl() * slope.powf(Dd::ratio(5, 12));
        holds(found.b0, mass.powf(Dd::ratio(38, 5)) * truth.c_beta[0], 1.0);
    }
}

#[test]
fn the_series_in_v_and_u_sum_to_the_function() {
    let (truth, mut rng) = setting();
    let found = fit(&truth.rays(80, 1e-22, &mut rng), &Options::default()).unwrap().expansion;
    let sum = |table: &[Vec<Estimate>], x: Dd| {
        let row = |row: &Vec<Estimate>| row.iter().rev().fold(Dd::ZERO, |sum, c| sum * x + c.value);
        (0..).zip(table).map(|(k, c)| row(c) * x.powf(Dd::ratio(5 * k, 6))).sum::<Dd>()
    };
    let v = Dd::from(0.02);
    let in_v = sum(&found.a, v) + found.b0.value * v.powf(Dd::ratio(19, 6));
    assert!((truth.g_yl(v.into()) - in_v).norm() < 1e-13);

    let v = Dd::from(1e-4);
    let u = truth.z0.powf(Dd::ratio(-15, 4)) - (truth.z0 + v).powf(Dd::ratio(-15, 4));
    assert!((truth.g_yl(v.into()) - sum(&found.g_u, u)).norm() < 1e-13);
    let lambda = truth.lambda.iter().rev().fold(Dd::ZERO, |sum, &c| sum * v + c);
    assert!((sum(&[found.lambda_u], u) - lambda).abs().to_f64() < 1e-15);
}

#[test]
fn a_free_exponent_is_measured_not_assumed() {
    for exponent in [Dd::ratio(5, 6), Dd::ratio(833, 1000)] {
        let (truth, mut rng) = setting();
        let truth = Truth { exponent, ..truth };
        let mut options = Options::default();
        options.free_exponent = true;
        let found = fit(&truth.rays(80, 1e-14, &mut rng), &options).unwrap();
        holds(found.exponent.unwrap(), exponent, 1e-5);
    }
}

#[test]
fn the_slope_on_the_vertical_ray_gives_the_exponent() {
    let (truth, mut rng) = setting();
    let on_ray = |n| truth.point(Cdd::I * (0.0021 + 0.0002 * f64::from(n)), 0.0, &mut rng);
    let test = exponent_test(&(0..15).map(on_ray).collect::<Vec<_>>(), truth.z0).unwrap();
    assert!((test.exponent - 5.0 / 6.0).abs() < test.exponent_error && test.exponent_error < 0.01);
    let exact = (f_yl() * c_yl().powi(2)).to_f64() * truth.lambda[1].powf(5.0 / 6.0);
    assert!((test.amplitude / exact - 1.0).abs() < 0.05);
}

#[test]
fn the_result_does_not_depend_on_order_repeats_or_mirror_images() {
    let (truth, mut rng) = setting();
    let mut points = truth.rays(40, 1e-10, &mut rng);
    let first = fit(&points, &Options::default()).unwrap();
    points.extend_from_within(..);
    points[..50].iter_mut().for_each(|p| (p.z, p.phi) = (p.z.conj(), p.phi.conj()));
    rng.shuffle(&mut points);
    let second = fit(&points, &Options::default()).unwrap();
    assert_eq!((first.z0, first.z0_error, 40), (second.z0, second.z0_error, second.points));
}

#[test]
fn a_range_leaves_far_points_out_but_reports_their_residuals() {
    let (truth, mut rng) = setting();
    let mut points = truth.rays(60, 1e-12, &mut rng);
    points[0].phi += 1e-6;
    let mut options = Options::default();
    options.max_distance = Some(0.2);
    let found = fit(&points, &options).unwrap();
    holds(found.expansion.z0, truth.z0, 1e-9);
    assert!(found.residuals.iter().all(|r| r.used == (r.distance < 0.2)));
    assert!((found.residuals[0].residual - 1e-6).norm() < 1e-8 && found.rms_residual < 2e-12);
}

#[test]
fn one_ray_is_enough_and_so_are_rays_past_the_vertical() {
    let (truth, mut rng) = setting();
    for angle in [0.0, 1.0, 2.6] {
        let v = |n: i32| Cdd::from_polar((0.3 * 0.85f64.powi(n)).into(), angle.into());
        let points: Vec<_> = (0..30).map(|n| truth.point(v(n), 1e-13, &mut rng)).collect();
        holds(fit(&points, &Options::default()).unwrap().expansion.z0, truth.z0, 1e-8);
    }
}

#[test]
fn errors_that_grow_steeply_toward_the_edge() {
    for seed in 0..4 {
        let rng = &mut Rng::with_seed(seed);
        let truth = Truth::random(rng);
        let point = |n: i32| {
            let v = Cdd::from_polar(
                (0.3 * 0.93f64.powi(n)).into(),
                (0.5 + 0.6 * f64::from(n % 4)).into(),
            );
            truth.point(v, 1e-19 * 1.5f64.powi(n), rng)
        };
        let points: Vec<_> = (0..44).map(point).collect();
        let found = fit(&points, &Options::default()).unwrap();
        assert!(
            (found.z0 - truth.z0).abs().to_f64() < 2.0 * found.z0_error && found.z0_error < 1e-9
        );
    }
}

#[test]
fn thousands_of_points_all_count() {
    let (truth, mut rng) = setting();
    let mut error = |count| {
        let found = fit(&truth.rays(count, 1e-10, &mut rng), &Options::default()).unwrap();
        holds(found.expansion.z0, truth.z0, 1e-8);
        found.z0_error
    };
    assert!(error(3000) < 0.5 * error(200));
}

#[test]
fn the_edge_of_any_function_with_lattice_powers() {
    let edge = Dd::ratio(-1, 7);
    let sample = |n: i32| {
        let v = Cdd::from_polar((0.4 * 0.9f64.powi(n)).into(), f64::from(n % 3).into());
        let y = (v.powf(Dd::ratio(5, 6)) * 0.7).exp() / (2.0 + v) + v.powf(Dd::ratio(13, 6)) * 0.01;
        Sample { x: v + edge, y, sigma: 1e-20 }
    };
    let found = fit_edge(&(0..45).map(sample).collect::<Vec<_>>()).unwrap();
    holds(found.location, edge, 1e-13);
    holds(found.amplitude, Dd::from(0.7) / 2.0, 1e-9);
}
