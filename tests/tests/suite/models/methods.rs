//! The solver on the Ising model: exact values, both methods, and the work it takes.

use super::helix::{Helix, PERIOD, no_face};
use super::{assert_near, distance, number, real};
use ctm_core::{BondDim, Boundary, Cdd, Complex64, Dd, Method, Options, Solution, Solver};
use ising_scaling::{Corrections, ScalingMap, weights};
use ising_series::Lattice;

const LATTICES: [Lattice; 3] = [Lattice::Triangular, Lattice::Square, Lattice::Honeycomb];

fn solver(tolerance: f64, method: Method) -> Solver {
    let mut options = Options::with_tolerance(tolerance);
    (options.boundary, options.method) = (Boundary::Free, method);
    Solver::new(options)
}

fn solve(solver: &mut Solver, lattice: Lattice, beta: Dd, field: Cdd) -> Solution {
    let found = solver.solve(&weights(lattice, beta, field).unwrap());
    found.unwrap_or_else(|error| panic!("{lattice}, β = {beta}, H = {field}: {error}"))
}

#[test]
fn zero_field_is_exact_to_22_digits() {
    for lattice in LATTICES {
        let beta = lattice.beta(real("0.1"));
        let found = solve(&mut solver(1e-22, Method::Fast), lattice, beta, Cdd::ZERO);
        assert!(found.error <= 1e-22);
        assert_near(found.free_energy, lattice.free_energy(beta), found.error);
    }
}

#[test]
fn both_methods_match_a_transfer_matrix_in_a_complex_field() {
    let (beta, field) = (real("0.03"), number("0.2+0.3i"));
    let sigma = |spin: usize| 1.0 - 2.0 * spin as f64;
    let site = |a| (field.to_c64() * sigma(a)).exp();
    let bond = |a, b| Complex64::from(beta.to_f64() * sigma(a) * sigma(b)).exp();
    for lattice in LATTICES {
        let truth =
            Helix { lattice, spins: 2, site: &site, bond: &bond, face: &no_face }.free_energy(13);
        for method in [Method::Fast, Method::Plain] {
            let found = solve(&mut solver(1e-15, method), lattice, beta, field);
            let miss = distance(found.free_energy, truth, PERIOD);
            assert!(miss < 1e-12, "{lattice}, {method:?}: {miss:.1e}");
        }
    }
}

#[test]
fn both_methods_agree_near_the_edge() {
    for (lattice, field) in LATTICES.into_iter().zip(["0.0005+0.02i", "0.017i", "0.001+0.011i"]) {
        let beta = lattice.beta(real("0.2"));
        let [fast, plain] = [Method::Fast, Method::Plain]
            .map(|method| solve(&mut solver(1e-17, method), lattice, beta, number(field)));
        assert_near(fast.free_energy, plain.free_energy, fast.error + plain.error);
    }
}

/// Cold starts this near the edge meet swaps of states, and small N without a fixed point.
#[test]
fn random_points_near_the_edge_converge_within_their_errors() {
    let mut random = fastrand::Rng::with_seed(7);
    let lattice = Lattice::Triangular;
    for _ in 0..40 {
        let map =
            ScalingMap::new(&Corrections::paper(), (0.15 + 0.3 * random.f64()).into()).unwrap();
        let offset = Complex64::from_polar(0.3 * 0.02f64.powf(random.f64()), 2.2 * random.f64());
        let field = map.field_at_z(Cdd::from(offset) + 2.43).unwrap();
        let mut solver = solver(1e-8 * 1e-5f64.powf(random.f64()), Method::Fast);
        let rough = solve(&mut solver, lattice, map.beta(), field);
        solver.options_mut().tolerance *= 1e-3;
        let fine = solve(&mut solver, lattice, map.beta(), field);
        assert_near(rough.free_energy, fine.free_energy, rough.error);
    }
}

/// After such moves the solver follows a lower stage, and grows from it at each point.
#[test]
fn long_moves_toward_the_edge_keep_their_errors() {
    let lattice = Lattice::Triangular;
    let map = ScalingMap::new(&Corrections::paper(), real("0.2")).unwrap();
    let mut warm = solver(1e-11, Method::Fast);
    for k in 0..7 {
        let offset = Complex64::from_polar(0.3 * 0.4f64.powi(k), 1.0);
        let field = map.field_at_z(Cdd::from(offset) + 2.4295).unwrap();
        let found = warm.solve_at(k.into(), &weights(lattice, map.beta(), field).unwrap()).unwrap();
        let truth = solve(&mut solver(1e-13, Method::Fast), lattice, map.beta(), field);
        assert!(found.error <= 1e-11);
        assert_near(found.free_energy, truth.free_energy, found.error);
    }
}

/// The stages below such an N stop at the tolerance, far short of their own truncation errors.
#[test]
fn a_fixed_bond_dimension_far_above_the_need_converges() {
    let lattice = Lattice::Triangular;
    let beta = lattice.beta(real("0.1"));
    for field in [number("0.001"), number("0.002+0.002i")] {
        let truth = solve(&mut solver(1e-16, Method::Fast), lattice, beta, field);
        let mut solver = solver(1e-7, Method::Fast);
        solver.options_mut().bond_dim = BondDim::Fixed(80);
        let found = solve(&mut solver, lattice, beta, field);
        assert_eq!(found.convergence.bond_dim, 80);
        assert!(found.error <= 1e-7);
        assert_near(found.free_energy, truth.free_energy, found.error);
    }
}

/// The work at a few points, with β scaled by `stretch`. In a real field N is left out, for it
/// can differ by one with rounding.
fn work(stretch: f64) -> String {
    let mut lines = Vec::new();
    for lattice in LATTICES {
        let beta = lattice.beta(real("0.1")) * stretch;
        let cold = |field| {
            solve(&mut solver(1e-13, Method::Fast), lattice, beta, number(field)).convergence
        };
        lines.push(format!("{lattice}, H = 0.001: {} steps", cold("0.001").steps));
        let record = cold("0.002+0.002i");
        let (n, steps) = (record.bond_dim, record.steps);
        lines.push(format!("{lattice}, H = 0.002+0.002i: N = {n}, {steps} steps"));
        let mut solver = solver(1e-13, Method::Fast);
        let ray = (0..6).map(|k| number("0.002+0.002i") + number("0.00002i") * f64::from(k));
        let steps: Vec<_> =
            ray.map(|field| solve(&mut solver, lattice, beta, field).convergence.steps).collect();
        lines.push(format!("{lattice}, along a ray: {steps:?} steps"));
    }
    lines.join("\n")
}

/// A slower solver shows here without a timer. A change in the last bits of β stands in for the
/// rounding of another CPU.
#[test]
fn steps_and_bond_dimensions() {
    let counts = work(1.0);
    for bits in 1..=10 {
        assert_eq!(work(1.0 + f64::from(bits) * f64::EPSILON), counts);
    }
    insta::assert_snapshot!(counts);
}
