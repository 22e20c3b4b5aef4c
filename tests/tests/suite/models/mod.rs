//! Models that users write down, against exact results, series and transfer matrices.

mod cells;
mod correlators;
mod derivatives;
mod exact;
mod hard_cases;
mod helix;
mod hexagons;
mod masses;
mod methods;
mod phases;
mod random;
mod rivals;
mod seeded;
mod vertices;

use ctm_core::{Cdd, Dd, Options};
use ising_series::Lattice;
use lattice_model::{Model, Point};

fn number(text: &str) -> Cdd {
    text.parse().unwrap()
}

fn real(text: &str) -> Dd {
    text.parse().unwrap()
}

/// A copy of `model` with settings such as `"beta=0.3 field=0.1i"`.
fn at(model: &Model, settings: &str) -> Model {
    settings.split_whitespace().fold(model.clone(), |model, setting| {
        let (name, value) = setting.split_once('=').unwrap();
        model.with(name, number(value)).unwrap()
    })
}

fn shipped(name: &str) -> Model {
    Model::read(format!("{}/../models/{name}.ron", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A shipped model of the square lattice, moved to another.
fn shipped_on(lattice: Lattice, name: &str) -> Model {
    Model::from_ron(&shipped(name).source().replace("Square,", &format!("{lattice:?},"))).unwrap()
}

fn written(lattice: Lattice, fields: &str) -> Model {
    Model::from_ron(&format!("(version: 1, lattice: {lattice:?}, {fields})")).unwrap()
}

/// The Ising model, with each site's weight multiplied by `scale`.
fn ising(lattice: Lattice, settings: &str) -> Model {
    let fields = r#"spins: [1, -1], parameters: {"beta": 0, "field": 0, "scale": 1},
        bond_energy: "-beta*s1*s2", site_energy: "-field*s", site_weight: "scale""#;
    at(&written(lattice, fields), settings)
}

#[track_caller]
fn solved(model: &Model, tolerance: f64) -> Point {
    let solution = model.point(Options::with_tolerance(tolerance));
    solution.unwrap_or_else(|error| panic!("{}: {error}", described(model)))
}

/// The solver's own result, with observables.
#[track_caller]
fn solution(weights: &ctm_core::Weights, tolerance: f64) -> ctm_core::Solution {
    let mut options = Options::with_tolerance(tolerance);
    options.observables = true;
    let found = ctm_core::Solver::new(options).solve(weights).unwrap();
    assert!(found.error <= tolerance);
    found
}

fn described(model: &Model) -> String {
    format!("{} {:?}", model.lattice(), Vec::from_iter(model.parameters()))
}

/// The distance between two free energies whose imaginary parts are defined modulo 2π/`sites`.
fn distance(a: Cdd, b: Cdd, sites: u32) -> f64 {
    let period = Dd::PI * 2.0 / f64::from(sites);
    let difference = a - b;
    Cdd::new(difference.re, difference.im - period * (difference.im / period).round()).norm()
}

#[track_caller]
fn assert_near(found: impl Into<Cdd>, truth: impl Into<Cdd>, tolerance: f64) {
    let (found, truth) = (found.into(), truth.into());
    let miss = (found - truth).norm();
    assert!(miss <= tolerance, "{found} is {miss:.1e} from {truth}, not within {tolerance:.1e}");
}
