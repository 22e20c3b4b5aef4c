//! What the solver refuses, and what its options promise.

use ctm_core::{BondDim, Boundary, Cdd, Error, Options, Solver, Weights};
use std::sync::Arc;

fn ising(beta: f64, field: Cdd) -> Weights {
    let face = |spins: [usize; 4]| {
        let [a, b, c, d] = spins.map(|spin| 1.0 - 2.0 * spin as f64);
        (field * ((a + b + c + d) / 4.0) + beta * (a + c) * (b + d) / 2.0).exp()
    };
    Weights::square(2, face).unwrap()
}

fn solve(weights: &Weights, edit: impl FnOnce(&mut Options)) -> Result<ctm_core::Solution, Error> {
    let mut options = Options::default();
    edit(&mut options);
    Solver::new(options).solve(weights)
}

#[track_caller]
fn assert_bad_input<T: std::fmt::Debug>(outcome: Result<T, Error>, cause: &str) {
    let error = outcome.unwrap_err();
    assert!(error.is_bad_input() && error.to_string().contains(cause), "{error}");
}

#[test]
fn bad_weights_are_named() {
    assert_bad_input(Weights::square(0, |_| Cdd::ONE), "1 to 16 spin values");
    assert_bad_input(Weights::square(usize::MAX, |_| Cdd::ONE), "1 to 16 spin values");
    assert_bad_input(Weights::triangular(2, |_| Cdd::ONE * f64::NAN), "not finite");
    assert_bad_input(Weights::triangular(2, |_| Cdd::ZERO), "is zero");
    assert_bad_input(Weights::square(2, |[a, ..]| Cdd::ONE + a as f64), "symmetry");
    assert_bad_input(Weights::honeycomb(2, |_| Cdd::ONE, |[a, _]| Cdd::ONE + a as f64), "symmetry");
}

#[test]
fn bad_options_are_named() {
    let weights = ising(0.3, Cdd::ZERO);
    assert_bad_input(solve(&weights, |o| o.tolerance = f64::NAN), "tolerance");
    assert_bad_input(solve(&weights, |o| o.tolerance = 1e-40), "tolerance");
    assert_bad_input(solve(&weights, |o| o.bond_dim = BondDim::Fixed(0)), "bond dimension");
    assert_bad_input(solve(&weights, |o| o.bond_dim = BondDim::UpTo(1 << 40)), "bond dimension");
    assert_bad_input(solve(&weights, |o| o.boundary = Boundary::Spin(2)), "boundary");
    assert_bad_input(solve(&weights, |o| o.threads = 0), "threads");
}

#[test]
fn limits_end_in_an_error_and_never_in_a_number() {
    let weights = ising(0.42, Cdd::ZERO);
    let small = solve(&weights, |o| o.bond_dim = BondDim::Auto { max: 6 });
    assert!(matches!(small, Err(Error::ToleranceNotReached { bond_dim: ..=6, .. })), "{small:?}");
    let short = solve(&weights, |o| o.max_steps = 20);
    assert!(matches!(short, Err(Error::NotConverged { .. })), "{short:?}");
    let cancelled = solve(&weights, |o| o.cancel = Some(Arc::new(true.into())));
    assert_eq!(cancelled.unwrap_err(), Error::Cancelled);
}

#[test]
fn digits_out_of_reach_are_refused_early_and_those_named_can_be_had() {
    const MAX: usize = 100;
    let critical = 0.5 * 2f64.sqrt().ln_1p();
    for weights in
        [ising(0.438, Cdd::ZERO), ising(0.435, Cdd::I * 1e-4), ising(critical, Cdd::ZERO)]
    {
        let mut options = Options::with_tolerance(1e-26);
        (options.bond_dim, options.boundary) = (BondDim::Auto { max: MAX }, Boundary::Free);
        let mut solver = Solver::new(options);
        let refusal = solver.solve(&weights).unwrap_err().to_string();
        assert!(solver.last_estimate().unwrap().convergence.bond_dim < MAX / 2, "{refusal}");
        let named = refusal.split(['(', ' ']).rev().nth(3).unwrap().parse().unwrap();
        solver.options_mut().tolerance = ctm_core::tolerance_of_digits(named);
        let found = solver.solve(&weights).unwrap();
        assert!(found.convergence.bond_dim > MAX / 3, "{named} digits are too few: {found:?}");
    }
}

#[test]
fn a_fixed_bond_dimension_is_kept_and_its_error_is_honest() {
    let weights = ising(0.42, Cdd::I * 0.001);
    let truth = solve(&weights, |o| o.tolerance = 1e-19).unwrap();
    for n in [1, 2, 5, 7, 11, 16, 23] {
        let found = solve(&weights, |o| o.bond_dim = BondDim::Fixed(n)).unwrap();
        assert_eq!(found.convergence.bond_dim, n);
        assert!((found.free_energy - truth.free_energy).norm() <= found.error, "N = {n}");
    }
}

#[test]
fn threads_do_not_change_a_single_bit() {
    let weights = ising(0.42, Cdd::I * 0.001);
    let [one, two] = [1, 2].map(|threads| {
        solve(&weights, |o| (o.bond_dim, o.threads) = (BondDim::Fixed(48), threads)).unwrap()
    });
    assert_eq!(one.free_energy, two.free_energy);
}
