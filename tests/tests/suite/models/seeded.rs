//! The first models of `cargo xtask phases`, and the checks of its oracle.

use super::*;
use oracle::{Answer, Found, Reach, Shape, Trial};

const SHAPES: [(Shape, Lattice); 3] = [
    (Shape::Square, Lattice::Square),
    (Shape::Triangular, Lattice::Triangular),
    (Shape::Honeycomb, Lattice::Honeycomb),
];

#[test]
fn the_oracles_integral_has_the_known_values() {
    for (shape, lattice) in SHAPES {
        for beta in ["0.2", "0.9"].map(real) {
            let truth = oracle::Model::ising(shape, &[beta.into()]).exact().unwrap();
            assert_near(truth.free_energy, lattice.free_energy(beta), truth.error);
            assert!(truth.error < 1e-24);
        }
    }
    let beta = real("0.3");
    let truth = oracle::Model::ising(Shape::Square, &[beta.into()]).exact().unwrap();
    let onsagers = (-beta.tanh().ln() - beta * 2.0).recip();
    assert_near(truth.correlation_length.unwrap(), onsagers, 1e-2);
}

#[test]
fn the_errors_of_the_cylinders_cover_the_exact_integral() {
    let models = (0..).map(|index| (index, Trial::random_model(index).model));
    let solvable = models.filter_map(|(index, model)| Some((index, model.exact()?, model)));
    let mut sharp = 0;
    for (index, exact, model) in solvable.take(24) {
        let found = model.on_cylinders(Reach::Quick);
        let miss = (found.free_energy - exact.free_energy).abs().to_f64();
        assert!(miss <= found.error + exact.error, "{index}: {found:?}, not {exact:?}");
        sharp += usize::from(found.error < 1e-3);
    }
    assert!(sharp >= 16, "only {sharp} errors are below 1e-3");
}

#[test]
fn a_wrong_answer_is_a_fault() {
    let truth = Trial::complex_beta(Shape::Square, 0).truth(Reach::Quick);
    let answer = |offset: &str, error| Answer {
        digits: 6,
        outcome: Ok(Found { free_energy: number(offset) + truth.free_energy, error }),
        details: String::new(),
    };
    assert!(truth.faults(&[answer("1e-8", 1e-7), answer("0", 1e-7)]).is_empty());
    for answers in [
        vec![answer("2e-7", 1e-7)],
        vec![answer("0", 1e-5)],
        vec![answer("0", 1e-7), answer("1e-6i", 1e-7)],
    ] {
        assert_eq!(truth.faults(&answers).len(), 1, "{answers:?}");
    }
}
