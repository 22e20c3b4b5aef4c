//! Points behind the cut, the error of the fitted Φ, and the response to a change of the points.

use crate::truth::{Truth, normal};
use fastrand::Rng;
use ylcft_fit::{Cdd, Dd, Options, Point, fit, fit_sheets};

#[test]
fn the_fitted_function_lies_within_its_error_on_both_sheets() {
    let mut pulls = Vec::new();
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let truth = Truth::random(rng);
        let [front, behind] = truth.fan(0.3, 8, 1e-13, rng);
        let found = fit_sheets(&front, &behind, &Options::default()).unwrap();
        for _ in 0..50 {
            let (radius, degrees) = (0.3 * 3e-7f64.powf(rng.f64()), 660.0 * rng.f64() - 330.0);
            let Point { z, phi, .. } = truth.on_ray(radius, degrees, 0.0, rng);
            let (fitted, error) = match degrees.abs() < 180.0 {
                true => (found.phi(z), found.phi_error(z)),
                false => (found.phi_behind_cut(z), found.phi_error_behind_cut(z)),
            };
            pulls.push((fitted.unwrap() - phi).norm() / error.unwrap());
        }
    }
    pulls.sort_by(f64::total_cmp);
    assert!(pulls[pulls.len() * 95 / 100] < 1.0 && pulls[pulls.len() / 2] > 0.05, "{pulls:?}");
}

#[test]
fn rays_behind_the_cut_sharpen_the_edge_and_their_mirror_images_say_the_same() {
    let rng = &mut Rng::with_seed(0);
    let truth = Truth::random(rng);
    let [front, behind] = truth.fan(0.3, 8, 1e-12, rng);
    let mut options = Options::default();
    let found = fit_sheets(&front, &behind, &options).unwrap();
    assert!(10.0 * found.z0_error < fit(&front, &options).unwrap().z0_error);
    let listed = found.residuals.iter().zip(front.iter().chain(&behind));
    assert!(listed.clone().all(|(r, point)| r.z == point.z && r.residual.norm() < 1e-11));
    assert_eq!(listed.count(), 88);

    // The ray at 180° is its own mirror image in z, and stands for the upper side of the cut.
    let mirrored = |p: &Point| match p.z.im == Dd::ZERO {
        true => *p,
        false => Point { z: p.z.conj(), phi: p.phi.conj(), ..*p },
    };
    let mirrored: Vec<_> = behind.iter().map(mirrored).collect();
    assert_eq!(fit_sheets(&front, &mirrored, &options).unwrap().z0, found.z0);
    options.free_exponent = true;
    let exponent = fit_sheets(&front, &behind, &options).unwrap().exponent.unwrap();
    assert!((exponent.value - Dd::ratio(5, 6)).abs().to_f64() < 2.0 * exponent.error);
    assert!(exponent.error < 1e-7);
}

#[test]
fn far_points_that_outdo_the_series_are_left_out() {
    for seed in 0..2 {
        let rng = &mut Rng::with_seed(seed);
        let truth = Truth::random(rng);
        let [front, behind] = truth.fan(1.0, 12, 1e-17, rng);
        let found = fit_sheets(&front, &behind, &Options::default()).unwrap();
        let miss = (found.z0 - truth.z0).abs().to_f64();
        assert!(miss < found.z0_error && found.z0_error < 1e-15);
        assert_eq!(found.residuals.iter().filter(|r| r.used).count(), found.points);
    }
}

#[test]
fn the_response_is_the_change_of_a_second_fit() {
    let rng = &mut Rng::with_seed(1);
    let truth = Truth::random(rng);
    let [mut front, behind] = truth.fan(0.3, 8, 1e-12, rng);
    front.iter_mut().step_by(3).for_each(|p| (p.z, p.phi) = (p.z.conj(), p.phi.conj()));
    let before = fit_sheets(&front, &behind, &Options::default()).unwrap();
    let mut points = [&front[..], &behind[..]].concat();
    let mut draw = || Cdd::new(normal(rng).into(), normal(rng).into()) * 1e-14;
    let changes: Vec<Cdd> = points.iter().map(|_| draw()).collect();
    points.iter_mut().zip(&changes).for_each(|(point, &change)| point.phi += change);
    let (front, behind) = points.split_at(front.len());
    let after = fit_sheets(front, behind, &Options::default()).unwrap();
    let response = before.response(|index| changes[index]);
    let (before, after) = (before.expansion, after.expansion);
    for (linear, before, after) in [
        (response.z0, before.z0, after.z0),
        (response.lambda[1], before.lambda[1], after.lambda[1]),
        (response.alpha[0], before.alpha[0], after.alpha[0]),
        (response.b0, before.b0, after.b0),
    ] {
        let change = (after.value - before.value).to_f64();
        assert!((linear / change - 1.0).abs() < 0.02, "{linear:e} against {change:e}");
    }
}
