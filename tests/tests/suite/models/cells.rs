//! States on sublattices and weights without symmetry, on the three lattices.

use super::helix::{Helix, PERIOD, no_face};
use super::*;
use ctm_core::{BondDim, Boundary, Complex64, Error, PhaseCheck, Solver, tolerance_of_digits};
use oracle::Shape;

fn with_couplings(shape: Shape, couplings: &str) -> oracle::Model {
    oracle::Model::ising(shape, &Vec::from_iter(couplings.split(' ').map(number)))
}

/// The distance from the helices of 11 and 13 sites is within a few times theirs from each other.
#[track_caller]
fn assert_on_helix(found: Cdd, helix: &Helix, accuracy: f64) {
    let [narrow, wide] = [11, 13].map(|circumference| helix.free_energy(circumference));
    let (miss, scatter) = (distance(found, wide, PERIOD), distance(narrow, wide, PERIOD));
    assert!(miss <= (4.0 * scatter + 1e-13).min(accuracy), "{found}, not {wide} ± {scatter:e}");
}

#[test]
fn closed_forms_hold_to_18_digits() {
    let baxter_wu = written(Lattice::Triangular, r#"spins: [1, -1], face_energy: "-0.3*s1*s2*s3""#);
    for (weights, ln_kappa) in [
        (with_couplings(Shape::Square, "0.2 0.5").weights().unwrap(), "0.84437255964947224541"),
        (with_couplings(Shape::Square, "0.4 0.7").weights().unwrap(), "1.1169231994895164367"),
        (
            with_couplings(Shape::Triangular, "0.1 0.2 0.3").weights().unwrap(),
            "0.78105733798773911389",
        ),
        (baxter_wu.weights().unwrap(), "0.78266781139203683562"),
    ] {
        let found = solution(&weights, 1e-18);
        assert_near(-found.free_energy, number(ln_kappa), found.error + 5e-20);
    }
}

/// Nearly free chains, whose correlations are up to a million times longer along them. At that
/// extreme the steps may run out.
#[test]
fn errors_hold_for_very_unequal_couplings() {
    const EXTREME: &str = "7 5e-7";
    for couplings in ["3 0.001", "2e-4 4", "6 3e-6", EXTREME, "-5 2e-5"] {
        let model = with_couplings(Shape::Square, couplings);
        let truth = model.exact().unwrap();
        for digits in [8, 10] {
            let options = Options::with_tolerance(tolerance_of_digits(digits));
            match Solver::new(options).solve(&model.weights().unwrap()) {
                Ok(it) => assert_near(it.free_energy.re, truth.free_energy, it.error + truth.error),
                Err(Error::NotConverged { .. }) if couplings == EXTREME => {}
                Err(error) => panic!("{couplings} at {digits} digits: {error}"),
            }
        }
    }
}

/// Reversing one sublattice turns the antiferromagnet into the ferromagnet, and staggers its field.
#[test]
fn the_antiferromagnet_is_the_ferromagnet() {
    for shape in [Shape::Square, Shape::Honeycomb] {
        for (beta, field) in [("0.3", "0"), ("0.9", "0"), ("0.9", "0.1+0.2i"), ("0.25", "0.05i")] {
            let field = number(field);
            let ferromagnet = with_couplings(shape, beta).in_field(&[field]);
            let opposite = with_couplings(shape, &format!("-{beta}"));
            let opposite =
                if field == Cdd::ZERO { opposite } else { opposite.in_field(&[field, -field]) };
            let [a, b] =
                [ferromagnet, opposite].map(|model| solution(&model.weights().unwrap(), 5e-21));
            let miss = distance(a.free_energy, b.free_energy, 2);
            assert!(miss <= a.error + b.error, "{shape:?}, β = {beta}, H = {field}: {miss:e}");
        }
    }
}

#[test]
fn the_antiferromagnet_in_a_field_agrees_with_a_cylinder() {
    for (lattice, beta, fields, sublattices) in [
        (Lattice::Square, -0.8, ["0.7", "0.7+0.3i"], 2),
        (Lattice::Honeycomb, -1.7, ["0.7", "0.7+0.3i"], 2),
        (Lattice::Triangular, -1.5, ["4.5", "4.5+0.3i"], 3),
    ] {
        for field in fields {
            let model = ising(lattice, &format!("beta={beta} field={field}"));
            let found = solution(&model.weights().unwrap(), 1e-14);
            assert_eq!(found.sublattices, sublattices, "{}", described(&model));
            let sigma = |spin: usize| 1.0 - 2.0 * spin as f64;
            let site = &|a| (number(field).to_c64() * sigma(a)).exp();
            let bond = &|a, b| Complex64::from(beta * sigma(a) * sigma(b)).exp();
            let truth = Helix { lattice, spins: 2, site, bond, face: &no_face }.free_energy(13);
            let miss = distance(found.free_energy, truth, PERIOD);
            assert!(miss < 1e-7, "{}: {miss:e}", described(&model));
        }
    }
}

/// A real field with couplings of any signs that can all be satisfied, or a complex one with a
/// ferromagnet's.
#[test]
fn the_starts_of_a_theorem_reach_the_state_of_the_cylinders() {
    let mut random = fastrand::Rng::with_seed(7);
    for shape in [Shape::Square, Shape::Triangular].repeat(8) {
        let signs = [(); 2].map(|()| if random.bool() { 1.0 } else { -1.0 });
        let couplings =
            [signs[0], signs[1], signs[0] * signs[1]].map(|sign| sign * (0.6 + random.f64()));
        let twist = if signs == [1.0; 2] { 3.0 * random.f64() } else { 0.0 };
        let field = Cdd::from(Complex64::new(6.0 * random.f64(), twist));
        let model = oracle::Model::ising(shape, &couplings.map(Cdd::from)).in_field(&[field]);
        let found = Solver::new(Options::with_tolerance(1e-6)).solve(&model.weights().unwrap());
        let found = found.unwrap_or_else(|error| panic!("{model}: {error}"));
        assert!(matches!(found.phase_check, PhaseCheck::Theorem(_)), "{model}");
        let truth = model.on_cylinders(oracle::Reach::Quick);
        assert_near(found.free_energy.re, truth.free_energy, found.error + truth.error);
    }
}

/// Their correlations are long and oscillate, as beside a line of zeros, but Re H is not zero.
#[test]
fn nearly_free_chains_are_solved_beside_the_cut() {
    for (couplings, field) in [("0.01 0.5", "0.01+0.8i"), ("0 0.5", "0.03+0.8i")] {
        let model = with_couplings(Shape::Square, couplings).in_field(&[number(field)]);
        let found = solution(&model.weights().unwrap(), 1e-6);
        let truth = model.on_cylinders(oracle::Reach::Quick);
        assert_near(found.free_energy.re, truth.free_energy, found.error + truth.error);
    }
}

#[test]
fn hard_squares_are_solved_on_both_sides_of_their_transition() {
    // At the transition a helix of L = 13 sites is itself off by π/12L² = 1.5e-3.
    for (z, sublattices, accuracy) in
        [(2.0, 1, 1e-4), (3.6, 1, 1.6e-3), (4.0, 2, 1.6e-3), (8.0, 2, 1e-4f64)]
    {
        let found =
            solution(&at(&shipped("hard-squares"), &format!("z={z}")).weights().unwrap(), 1e-10);
        assert_eq!(found.sublattices, sublattices, "z = {z}");
        let site = &|a| f64::powi(z, a as i32).into();
        let bond = &|a, b| f64::from(a + b < 2).into();
        let helix = Helix { lattice: Lattice::Square, spins: 2, site, bond, face: &no_face };
        assert_on_helix(found.free_energy, &helix, accuracy);
    }
}

/// A pattern always takes the general scheme, and a spin the symmetric one.
#[test]
fn both_schemes_agree_on_symmetric_weights() {
    for lattice in Lattice::ALL {
        let cold = lattice.critical_beta() * 1.3;
        for model in [
            ising(lattice, "beta=0.15 field=0.1i"),
            ising(lattice, &format!("beta={cold} field=0.02+0.1i")),
            at(&shipped_on(lattice, "potts3"), "beta=0.4+0.1i field=0.2"),
            at(&shipped_on(lattice, "hard-squares"), "z=-0.07"),
        ] {
            let boundaries = [Boundary::Spin(0), Boundary::Pattern("0".parse().unwrap())];
            let [a, b] = boundaries.map(|boundary| {
                let mut options = Options::with_tolerance(1e-18);
                options.boundary = boundary;
                model
                    .point(options)
                    .unwrap_or_else(|error| panic!("{}: {error}", described(&model)))
            });
            let sum = |error: fn(&Point) -> Option<f64>| error(&a).unwrap() + error(&b).unwrap();
            assert_near(a.free_energy, b.free_energy, a.error + b.error);
            let [m, n] = [&a, &b].map(|point| point.magnetization.unwrap());
            assert_near(m, n, sum(|point| point.magnetization_error));
            let [l, k] = [&a, &b].map(|point| point.correlation_length.unwrap());
            assert_near(l, k, sum(|point| point.correlation_length_error));
        }
    }
}

/// Couplings of either sign give uniform, Néel and striped states.
#[test]
fn errors_of_the_general_scheme_cover_the_exact_solution() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut wrong = Vec::new();
    for shape in [Shape::Square, Shape::Triangular, Shape::Square, Shape::Honeycomb].repeat(12) {
        let size = if shape == Shape::Triangular { 0.6 } else { 1.2 };
        let couplings = [(); 3].map(|()| size * (2.0 * random.f64() - 1.0));
        let model = oracle::Model::ising(shape, &couplings.map(Cdd::from));
        let mut options = Options::with_tolerance(tolerance_of_digits(random.u32(3..=22)));
        (options.bond_dim, options.observables) = (BondDim::UpTo(random.usize(4..=16)), true);
        let case =
            format!("{shape:?} {couplings:?}, {:e}, {:?}", options.tolerance, options.bond_dim);
        let truth = model.exact().unwrap();
        let found = match Solver::new(options).solve(&model.weights().unwrap()) {
            Ok(found) => found,
            Err(_) if truth.correlation_length.is_none_or(|length| length > 20.0) => continue,
            Err(error) => {
                wrong.push(format!("{case}: {error}"));
                continue;
            }
        };
        let mut checks =
            vec![("f", (found.free_energy - truth.free_energy).norm(), found.error + truth.error)];
        if shape == Shape::Square {
            // Yang's and Chang's spontaneous magnetization, on each sublattice.
            let k = ((2.0 * couplings[0]).sinh() * (2.0 * couplings[1]).sinh()).recip();
            let exact = (1.0 - k * k).max(0.0).powf(0.125);
            let observables = found.observables.unwrap();
            for p in &observables.sublattice_probabilities {
                let miss = ((p[0] - p[1]).norm() - exact).abs();
                checks.push(("M", miss, 2.0 * observables.probability_error + 1e-15));
            }
        }
        let missed = checks.into_iter().filter(|(_, miss, error)| miss.is_nan() || miss > error);
        wrong.extend(
            missed.map(|(name, miss, error)| format!("{case}: {name} {miss:e} > {error:e}")),
        );
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
