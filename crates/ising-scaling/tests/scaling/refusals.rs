//! Bad input gets an error that names its cause, before any work.

use crate::{cdd, dd};
use ising_scaling::{
    Cdd, Corrections, Error, Isotherm, Lattice, Options, Phase, PointOptions, ScalingOptions,
    Temperature, g, phi, phi_along, point,
};
use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

#[track_caller]
fn assert_refused<T: Debug>(outcome: Result<T, Error>, cause: &str) {
    let error = outcome.unwrap_err();
    assert!(error.is_bad_input() && error.to_string().contains(cause), "{error}");
}

#[test]
fn points_without_a_value() {
    let mut options = PointOptions::default();
    for lattice in Lattice::ALL {
        let at = |tau: f64, field| point(lattice, Temperature::Tau(tau.into()), field, &options);
        assert_refused(at(f64::NAN, Cdd::ZERO), "τ is not a finite");
        assert_refused(at(0.1, f64::NAN.into()), "H is not a finite");
        assert_refused(at(0.1, cdd("1e9")), "|H|");
        assert_refused(at(0.1, cdd("0.5i")), "cut");
        assert_refused(at(0.1, cdd("-2.5i")), "cut");
        assert_refused(at(-0.1, cdd("1e-9i")), "cut");
    }
    let square = |field, options: &PointOptions| {
        point(Lattice::Square, Temperature::Tau(dd("0.1")), cdd(field), options)
    };
    assert_refused(square("0.0057i", &options), "cut");
    options.digits = Some(40);
    assert_refused(square("0", &options), "digits");
    (options.digits, options.bond_dim) = (None, Some(1 << 20));
    assert_refused(square("0", &options), "N =");
}

#[test]
fn scaling_variables_without_a_value() {
    let mut options = ScalingOptions::default();
    for (z, cause) in [
        ("2.4291691718", "edge"),
        ("2.4", "cut"),
        ("0", "branch point"),
        ("-3", "arg z"),
        ("1e9", "|z|"),
    ] {
        assert_refused(phi(cdd(z), &options), cause);
    }
    assert_refused(phi(f64::NAN.into(), &options), "z is not a finite");
    for (xi, cause) in
        [("0.18935060551i", "edge"), ("-0.18935060551i", "edge"), ("0.2i", "cut"), ("-3i", "cut")]
    {
        assert_refused(g(cdd(xi), Phase::High, &options), cause);
    }
    assert_refused(g(cdd("0.1i"), Phase::Low, &options), "tie");
    for tau in ["0", "-0.05", "0.7"] {
        options.tau = Some(dd(tau));
        assert_refused(phi(cdd("3"), &options), "τ");
        let isotherm = Isotherm::new(&Corrections::paper(), dd(tau), Options::default());
        assert_refused(isotherm.and_then(|mut isotherm| isotherm.phi(cdd("3"))), "τ");
    }
    (options.tau, options.lattice) = (None, Lattice::Honeycomb);
    assert_refused(phi(cdd("3"), &options), "honeycomb");
}

#[test]
fn one_bad_point_does_not_stop_a_path() {
    let mut options = ScalingOptions::default();
    options.digits = Some(6);
    let found = phi_along(&["4", "2", "3.5"].map(cdd), &options, |_| ()).unwrap();
    assert_eq!(found.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
}

#[test]
fn the_cancel_flag_stops_the_ladder() {
    let mut options = ScalingOptions::default();
    options.cancel = Some(Arc::new(AtomicBool::new(true)));
    assert!(phi(cdd("3"), &options).unwrap_err().is_cancelled());
}

#[test]
fn digits_beyond_the_corrections_fail_before_any_work() {
    let mut options = ScalingOptions::default();
    options.digits = Some(17);
    let found = phi_along(&[cdd("2.5")], &options, |tau| panic!("computed τ = {tau}")).unwrap();
    assert!(matches!(found[0], Err(Error::DigitsNotReached { .. })));
}
