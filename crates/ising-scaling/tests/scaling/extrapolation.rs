//! The limit τ → 0 of made-up data.

use crate::assert_covers;
use ising_scaling::{Ansatz, Cdd, Dd, Lattice, Sample, Term, extrapolate};

fn ladder(count: i32) -> impl Iterator<Item = Dd> {
    (0..count).map(|n| Dd::ratio(1, 5) * Dd::ratio(4, 5).powi(n))
}

#[test]
fn the_error_covers_random_series_and_noise() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut uniform = move || 2.0 * rng.f64() - 1.0;
    let ansatz = Ansatz::corrected(Lattice::Triangular);
    let terms = [
        (6.0, 0, 1.0),
        (7.5, 0, 0.02),
        (8.0, 0, 2.0),
        (8.75, 0, 0.1),
        (9.75, 1, 0.1),
        (10.0, 0, 2.0),
    ];
    for trial in 0..100 {
        let scale = 10f64.powf(6.0 * uniform());
        let error = scale * 10f64.powf(4.0 * uniform() - 15.0);
        let coefficients =
            terms.map(|term| Cdd::new(uniform().into(), uniform().into()) * (term.2 * scale));
        let sample = |tau: Dd| {
            let term = |(&(power, logs, _), &c): (&(f64, i32, f64), &Cdd)| {
                c * tau.powf(power.into()) * tau.ln().powi(logs)
            };
            let sum: Cdd = terms.iter().zip(&coefficients).map(term).sum();
            Sample { tau, value: sum + 1.0 + error * uniform(), error }
        };
        let limit =
            extrapolate(&ansatz, &ladder(4 + trial % 7).map(sample).collect::<Vec<_>>()).unwrap();
        assert_covers(limit.value, limit.error, 1.0, 1e-8 * scale);
        assert!((limit.weights.iter().sum::<f64>() - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_term_outside_the_ansatz_shows_in_the_error() {
    let sample =
        |tau: Dd| Sample { tau, value: (tau.powi(6) + tau.powi(5) * 1e-3).into(), error: 1e-20 };
    let samples: Vec<Sample> = ladder(7).map(sample).collect();
    let limit = extrapolate(&Ansatz::corrected(Lattice::Triangular), &samples).unwrap();
    assert_covers(limit.value, limit.error, 0.0, 1e-9);
}

#[test]
fn constant_data_keep_their_error() {
    let sample = |tau| Sample { tau, value: Cdd::I, error: 1e-12 };
    let samples: Vec<Sample> = ladder(5).map(sample).collect();
    let limit = extrapolate(&Ansatz::uncorrected(Lattice::Square), &samples).unwrap();
    assert_covers(limit.value, limit.error, Cdd::I, 1e-11);
    assert!(limit.error >= 1e-12);
}

#[test]
fn unusable_samples_are_refused() {
    let ansatz = Ansatz::new(vec![Term { power: 1.0, logs: 0, size: 1.0 }]).unwrap();
    let refusal = |taus: &[f64]| {
        let sample = |&tau: &f64| Sample { tau: tau.into(), value: Cdd::ONE, error: 0.0 };
        extrapolate(&ansatz, &taus.iter().map(sample).collect::<Vec<_>>()).err()
    };
    assert_eq!(refusal(&[0.1, 0.2, 0.3]), None);
    for taus in [
        &[0.1, 0.2][..],
        &[0.1, 0.2, 0.2],
        &[0.1, 0.2, -0.3],
        &[0.1, 0.2, 0.0],
        &[0.1, 0.2, f64::NAN],
    ] {
        assert!(refusal(taus).unwrap().is_bad_input(), "{taus:?}");
    }
    assert!(Ansatz::new(Vec::new()).is_err());
}
