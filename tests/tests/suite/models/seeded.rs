//! The first models of `cargo xtask phases`, and the checks of its oracle.

use super::*;
use ctm_core::BondDim;
use oracle::{Answer, Found, Reach, Shape, Trial};

/// Points with a longer ℓ, or a rougher truth, can take minutes and are left to the long run.
const QUICK_LENGTH: f64 = 5.0;
const QUICK_ERROR: f64 = 1e-3;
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

/// No answer may be wrong, and at most the share `refused` of the easy points may have none.
fn assert_right(trials: impl Iterator<Item = Trial>, refused: f64) {
    let (mut wrong, mut refusals, mut easy) = (Vec::new(), Vec::new(), 0.0);
    for trial in trials {
        let truth = trial.truth(Reach::Quick);
        if truth.error > QUICK_ERROR || truth.correlation_length.is_none_or(|l| l > QUICK_LENGTH) {
            continue;
        }
        let answers = Vec::from_iter((0..trial.digits.len()).map(|run| trial.answer(run, None)));
        wrong
            .extend(truth.faults(&answers).iter().map(|fault| format!("{}: {fault}", trial.model)));
        for answer in answers.iter().filter(|_| trial.is_easy(&truth)) {
            easy += 1.0;
            if answer.outcome.is_err() {
                refusals.push(format!("{}: {}", trial.model, answer.details));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(easy > 0.0 && refusals.len() as f64 <= refused * easy, "of {easy}: {refusals:#?}");
}

#[test]
fn random_models_are_right_or_refused() {
    let less_effort = |mut trial: Trial| {
        trial.digits = vec![trial.digits[0].min(8)];
        if !trial.model.is_positive() {
            (trial.options.bond_dim, trial.options.max_steps) = (BondDim::Auto { max: 16 }, 1000);
        }
        trial
    };
    assert_right((0..40).map(Trial::random_model).map(less_effort), 0.05);
}

/// Its smallest fluctuation spans several vertices, and a fixed boundary never builds it.
#[test]
fn a_frozen_start_gives_way_to_one_that_fluctuates() {
    let trial = Trial::random_model(526);
    let (truth, found) = (trial.truth(Reach::Quick), trial.answer(0, None).outcome.unwrap());
    assert_near(found.free_energy.re, truth.free_energy, found.error + truth.error);
    assert!(found.error + truth.error < 1e-8);
}

#[test]
fn complex_temperatures_are_right_or_refused() {
    let on_each_lattice = |index| SHAPES.map(|(shape, _)| Trial::complex_beta(shape, index));
    assert_right((0..10).flat_map(on_each_lattice), 0.02);
}
