//! Linear least squares.

use fastrand::Rng;
use ylcft_fit::{Dd, Equation, Error, least_squares};

#[test]
fn ill_conditioned_and_badly_scaled_polynomials_are_recovered() {
    let rng = &mut Rng::with_seed(5);
    for scale in [1e-12, 1.0, 1e12] {
        let exact: Vec<Dd> = (0..18).map(|n| (rng.f64() + 1.0) / Dd::from(scale).powi(n)).collect();
        let equation = |row| {
            let basis: Vec<Dd> = (0..18).map(|n| (Dd::ratio(row, 50) * scale).powi(n)).collect();
            let value = basis.iter().zip(&exact).map(|(&b, &c)| b * c).sum();
            Equation { basis, value, sigma: 0.1 + rng.f64() }
        };
        let fit = least_squares(&(0..50).map(equation).collect::<Vec<_>>()).unwrap();
        assert!(fit.chi_squared < 1e-55 && fit.degrees_of_freedom == 32);
        for (&found, &exact) in fit.coefficients.iter().zip(&exact) {
            assert!((found / exact - 1.0).abs().to_f64() < 1e-17);
        }
    }
}

#[test]
fn a_weighted_mean_has_its_textbook_error_and_lost_rank_is_reported() {
    let equation = |value: f64, sigma| Equation {
        basis: vec![Dd::ONE, Dd::ratio(1, 3), Dd::ZERO],
        value: value.into(),
        sigma,
    };
    let equations = [equation(1.0, 1.0), equation(4.0, 0.5), equation(1.0, 1.0)];
    let fit = least_squares(&equations).unwrap();
    assert_eq!((&fit.dependent[..], fit.error(1)), (&[1, 2][..], f64::INFINITY));
    assert!((fit.truncated(1)[0] - 3.0).abs().to_f64() < 1e-30);
    assert!((fit.predict(&equations[0].basis) - 3.0).abs().to_f64() < 1e-30);
    assert!((fit.covariance(&[Dd::ONE], &[Dd::ONE]) - 1.0 / 6.0).abs() < 1e-15);
    assert!((fit.chi_squared - 12.0).abs() < 1e-13);
    assert!(matches!(least_squares(&equations[..2]), Err(Error::TooFewPoints { .. })));
}

#[test]
fn a_prior_is_one_more_equation() {
    // c₀ = 5 ± 1 under the prior 0 ± 2, and a c₁ that only its prior determines.
    let measured = [Equation { basis: vec![Dd::ONE, Dd::ZERO], value: 5.0.into(), sigma: 1.0 }];
    let fit = ylcft_fit::least_squares_with_priors(&measured, &[2.0, 3.0]).unwrap();
    assert!((fit.coefficients[0] - 4.0).abs().to_f64() < 1e-30);
    assert!((fit.error(0) - 0.8f64.sqrt()).abs() < 1e-15 && (fit.error(1) - 3.0).abs() < 1e-15);
    for sizes in [[f64::INFINITY; 2], [2.0, 0.0], [2.0, f64::NAN]] {
        let refusal = ylcft_fit::least_squares_with_priors(&measured, &sizes).unwrap_err();
        assert!(refusal.is_bad_input(), "{refusal}");
    }
}
