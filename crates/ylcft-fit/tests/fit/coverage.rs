//! The error bars hold the truth at least 95 times in 100, and are not empty of meaning.

use crate::truth::{Truth, normal};
use fastrand::Rng;
use ylcft_fit::{Cdd, Dd, EdgeFit, Model, Options, Point, Sample, fit_edge, fit_sheets};

const TRIALS: u64 = 40;

/// Fits seeded data sets and checks |fit − truth|/error over the leading coefficients.
fn check(model: Model, data: impl Fn(&Truth, &mut Rng) -> Vec<Point>) {
    check_sheets(model, |truth, rng| [data(truth, rng), Vec::new()]);
}

fn check_sheets(model: Model, data: impl Fn(&Truth, &mut Rng) -> [Vec<Point>; 2]) {
    let mut options = Options::default();
    options.model = model;
    let mut pulls = vec![Vec::new(); 8];
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        let truth = Truth::random(rng);
        let [front, behind] = data(&truth, rng);
        let found = fit_sheets(&front, &behind, &options).unwrap().expansion;
        let pairs = [
            (found.z0, truth.z0),
            (found.g[0], truth.g[0].into()),
            (found.g[2], truth.g[2].into()),
            (found.lambda[1], truth.lambda[1].into()),
            (found.lambda[3], truth.lambda[3].into()),
            (found.alpha[0], truth.alpha[0].into()),
            (found.alpha[1], truth.alpha[1].into()),
            (found.c_beta[0], truth.c_beta[0].into()),
        ];
        for (pulls, (estimate, exact)) in pulls.iter_mut().zip(pairs) {
            pulls.push((estimate.value - exact).to_f64().abs() / estimate.error);
        }
    }
    let misses = |pulls: &[f64]| pulls.iter().filter(|&&pull| pull > 1.0).count();
    let mut all = pulls.concat();
    all.sort_by(f64::total_cmp);
    let (median, worst) = (all[all.len() / 2], all[all.len() - 1]);
    println!("missed {} of {}, median pull {median:.2}, worst {worst:.2}", misses(&all), all.len());
    assert!(misses(&all) * 20 <= all.len());
    // At a true rate of 5%, 6 or more misses in 40 have a chance of 1.4%.
    assert!(pulls.iter().all(|pulls| misses(pulls) <= 5));
    assert!(median > 0.05 && worst < 2.5);
}

#[test]
fn resummed_model_with_stated_errors() {
    check(Model::Resummed, |truth, rng| truth.rays(48, 1e-10, rng));
}

#[test]
fn linear_model_with_precise_data() {
    check(Model::Linear, |truth, rng| truth.rays(48, 1e-14, rng));
}

#[test]
fn errors_that_are_missing_or_understated() {
    check(Model::Resummed, |truth, rng| {
        let error = rng.bool().then_some(1e-11);
        truth.rays(32, 1e-8, rng).into_iter().map(|point| Point { error, ..point }).collect()
    });
}

#[test]
fn errors_shared_along_each_ray() {
    check(Model::Resummed, |truth, rng| {
        let mut points = truth.rays(100, 1e-10, rng);
        let offsets = [(); 4].map(|()| Cdd::new(normal(rng).into(), normal(rng).into()) * 2e-10);
        for (point, offset) in points.iter_mut().zip(offsets.iter().cycle()) {
            point.phi += if point.z.im == Dd::ZERO { offset.re.into() } else { *offset };
        }
        points
    });
}

#[test]
#[ignore = "takes half a minute"]
fn rays_behind_the_cut() {
    check_sheets(Model::Resummed, |truth, rng| truth.fan(0.3, 6, 1e-12, rng));
}

#[test]
fn errors_shared_along_rays_behind_the_cut() {
    check_sheets(Model::Resummed, |truth, rng| {
        let mut sheets = truth.fan(0.2, 8, 1e-10, rng);
        for points in &mut sheets {
            let offset = |_| Cdd::new(normal(rng).into(), normal(rng).into()) * 2e-10;
            let offsets: Vec<_> = (0..points.len() / 8).map(offset).collect();
            points.iter_mut().zip(offsets.iter().cycle()).for_each(|(p, &offset)| p.phi += offset);
        }
        sheets
    });
}

#[test]
#[ignore = "takes a minute"]
fn precise_and_far_rays_behind_the_cut() {
    check_sheets(Model::Resummed, |truth, rng| {
        truth.fan(1.0, 12, 1e-12 * 1e-5f64.powf(rng.f64()), rng)
    });
}

/// Few, precise and far points, as the search for an edge has them, give χ² many false minima.
#[test]
fn the_edge_from_few_far_points() {
    let (mut missed, mut refused) = (0, 0);
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        let (truth, reach) = (Truth::random(rng), 0.2 + 0.5 * rng.f64());
        let on_rings = |n: i32| (reach * 0.62f64.powi(n / 4), 0.4 + 0.67 * f64::from(n % 4));
        let on_axis = |n: i32| (reach * 0.87f64.powi(n), 0.0);
        let sample = |n| {
            let (radius, angle) = if seed % 2 == 0 { on_rings(n) } else { on_axis(n) };
            let Point { z, phi, .. } =
                truth.point(Cdd::from_polar(radius.into(), angle.into()), 1e-15, rng);
            Sample { x: z, y: phi, sigma: 1e-15 }
        };
        match fit_edge(&(0..20).map(sample).collect::<Vec<_>>()) {
            Ok(EdgeFit { location, .. }) => {
                missed += u64::from((location.value - truth.z0).abs().to_f64() > location.error)
            }
            Err(_) => refused += 1,
        }
    }
    println!("missed {missed} and refused {refused} of {TRIALS}");
    assert!(missed * 20 <= TRIALS && refused * 20 <= TRIALS);
}
