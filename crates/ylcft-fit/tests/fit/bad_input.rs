//! Input that cannot be fitted gets an error that names the cause.

use crate::truth::{Truth, normal};
use fastrand::Rng;
use std::sync::Arc;
use ylcft_fit::{Cdd, Dd, Error, Options, Point, exponent_test, fit};

fn refusal(change: impl FnOnce(&mut Vec<Point>, &mut Options)) -> Error {
    let rng = &mut Rng::with_seed(2);
    let (mut points, mut options) = (Truth::random(rng).rays(40, 1e-10, rng), Options::default());
    change(&mut points, &mut options);
    fit(&points, &options).map(|fit| (fit.z0, fit.z0_error)).unwrap_err()
}

#[test]
fn faulty_points_are_named() {
    type Spoil = fn(&mut Point);
    let faults: [(Spoil, &str); 7] = [
        (|p| p.phi.re = f64::NAN.into(), "NaN"),
        (|p| p.z.im = f64::INFINITY.into(), "infinite"),
        (|p| p.error = Some(-1.0), "negative"),
        (|p| p.error = Some(f64::NAN), "NaN"),
        (|p| p.error = None, "all points or for none"),
        (|p| p.z = Cdd::ZERO, "out of range"),
        (|p| p.phi = 1e300.into(), "out of range"),
    ];
    for (spoil, cause) in faults {
        let error = refusal(|points, _| spoil(&mut points[6]));
        let text = error.to_string();
        assert!(
            error.is_bad_input() && text.starts_with("point 7") && text.contains(cause),
            "{text}"
        );
    }
}

#[test]
fn too_few_distinct_points_in_range() {
    let few = |found| Error::TooFewPoints { found, needed: 16 };
    assert_eq!(refusal(|points, _| points.clear()), few(0));
    assert_eq!(refusal(|points, _| points.truncate(15)), few(15));
    assert_eq!(refusal(|points, _| *points = points[..3].repeat(20)), few(3));
    assert_eq!(refusal(|_, options| options.max_distance = Some(1e-4)), few(0));
    assert!(matches!(exponent_test(&[], Dd::ONE), Err(Error::TooFewPoints { .. })));
}

#[test]
fn options_out_of_range_and_cancelling() {
    assert!(refusal(|_, options| options.max_distance = Some(f64::NAN)).is_bad_input());
    assert!(refusal(|_, options| options.order = Some(1000)).is_bad_input());
    assert_eq!(
        refusal(|_, options| options.cancel = Some(Arc::new(true.into()))),
        Error::Cancelled
    );
}

#[test]
fn values_with_no_such_edge_give_no_number() {
    let shapes: [fn(&Point, &mut Rng) -> Cdd; 7] = [
        |_, _| Cdd::ZERO,
        |_, _| Cdd::ONE,
        |p, _| p.z * p.z,
        |p, _| p.z.exp(),
        |_, rng| normal(rng).into(),
        |p, _| -p.phi,
        |p, _| p.phi.conj(),
    ];
    for (case, shape) in shapes.into_iter().enumerate() {
        let rng = &mut Rng::with_seed(3);
        let error = refusal(|points, _| points.iter_mut().for_each(|p| p.phi = shape(p, rng)));
        assert!(matches!(error, Error::NoEdge(_)), "case {case}: {error}");
    }
}

#[test]
fn points_that_nearly_coincide_give_no_number() {
    let rng = &mut Rng::with_seed(4);
    let truth = Truth::random(rng);
    let near = |n| truth.point((0.1 + 1e-9 * f64::from(n)).into(), 1e-10, rng);
    let error = fit(&(0..30).map(near).collect::<Vec<_>>(), &Options::default()).unwrap_err();
    assert!(matches!(error, Error::NoEdge(_)), "{error}");
}
