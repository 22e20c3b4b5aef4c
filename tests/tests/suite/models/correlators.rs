//! Correlators, against Toeplitz determinants and exact maps between models.

use super::derivatives::built_in;
use super::*;
use ctm_core::{BondDim, Boundary, Solver};
use fastrand::Rng;
use yanglee_sweep::{Estimate, Request, System};

const REACH: usize = 20;

fn correlator(system: &System, options: Options) -> Vec<Estimate> {
    let mut request = Request::default();
    request.correlator = Some(REACH);
    let found = system.measure(&mut Solver::new(options), &request).unwrap().1.correlator.unwrap();
    assert_eq!(found.len(), REACH + 1);
    found
}

/// The connected correlator in a row of the square lattice, with the coupling `along` it. ⟨σσ′⟩ is
/// the Toeplitz determinant of the phase of (1 − α₁w)(1 − α₂/w) on the unit circle.
fn toeplitz(along: Dd, across: Dd) -> Vec<Estimate> {
    const NODES: i64 = 1024;
    let (z, dual) = (along.tanh(), (across * -2.0).exp());
    let mut moments = [Dd::ZERO; 2 * REACH + 1];
    for node in 0..NODES {
        let w = Cdd::from_polar(Dd::ONE, Dd::PI * Dd::ratio(2 * node + 1, NODES));
        let symbol = (1.0 - w * (z * dual)) * (1.0 - w.conj() * (dual / z));
        let mut term = symbol / symbol.abs() * w.powi(-(REACH as i32)) / NODES as f64;
        for moment in &mut moments {
            (*moment, term) = (*moment + term.re, term * w);
        }
    }
    let k = ((along * 2.0).sinh() * (across * 2.0).sinh()).recip();
    let order = if k < Dd::ONE { (1.0 - k * k).sqrt().sqrt() } else { Dd::ZERO };
    let mut rows = Vec::from_iter((0..REACH).map(|i| moments[REACH - i..][..REACH].to_vec()));
    let mut minors = vec![Dd::ONE];
    for i in 0..REACH {
        let pivot = rows[i].clone();
        minors.push(minors[i] * pivot[i]);
        for row in &mut rows[i + 1..] {
            let factor = row[i] / pivot[i];
            row.iter_mut().zip(&pivot).for_each(|(x, &y)| *x -= factor * y);
        }
    }
    minors.into_iter().map(|minor| ((minor - order).into(), 0.0)).collect()
}

#[track_caller]
fn assert_agree(found: &[Estimate], truth: &[Estimate], accuracy: f64) {
    for (found, truth) in found.iter().zip(truth) {
        assert_near(found.0, truth.0, accuracy.min(found.1 + truth.1));
    }
}

#[test]
fn a_row_of_the_square_lattice_has_its_toeplitz_determinants() {
    for tau in ["0.05", "-0.05", "0.5", "-0.5"] {
        let (system, beta) =
            (built_in(Lattice::Square, &format!("tau={tau}")), Lattice::Square.beta(real(tau)));
        assert_agree(
            &correlator(&system, Options::with_tolerance(5e-13)),
            &toeplitz(beta, beta),
            1e-12,
        );
    }
}

#[test]
fn neighbours_have_the_correlation_that_yastn_tests() {
    let found = correlator(&built_in(Lattice::Square, "beta=0.5"), Options::default());
    // At distance 0 it is 1 − M².
    assert_near(found[1].0 + (1.0 - found[0].0), 0.872783, 1e-6);
}

#[test]
fn the_triangular_and_honeycomb_lattices_agree_by_the_star_triangle_relation() {
    for tau in ["0.3", "-0.3"] {
        let [triangular, honeycomb] = [Lattice::Triangular, Lattice::Honeycomb].map(|lattice| {
            correlator(&built_in(lattice, &format!("tau={tau}")), Options::default())
        });
        assert_agree(&honeycomb, &triangular, 1e-12);
        let (lattice, step) = (Lattice::Triangular, 1e-9);
        let beta = lattice.beta(real(tau));
        let energy =
            (lattice.free_energy(beta + step) - lattice.free_energy(beta - step)) / (2.0 * step);
        let exact = -energy / 3.0 - lattice.spontaneous_magnetization(beta).powi(2);
        assert_agree(&triangular[1..], &[(exact.into(), 0.0)], 1e-12);
    }
}

#[test]
fn both_schemes_give_the_same_for_complex_weights_and_for_vertices() {
    let mut systems =
        Lattice::ALL.map(|lattice| built_in(lattice, "beta=0.2 field=0.1+0.2i")).to_vec();
    systems.extend(["monomer-dimer", "blume-capel"].map(|name| shipped(name).into()));
    for system in systems {
        let [symmetric, general] =
            [Boundary::Spin(0), "pattern:0".parse().unwrap()].map(|boundary| {
                let mut options = Options::with_tolerance(1e-12);
                options.boundary = boundary;
                correlator(&system, options)
            });
        assert_agree(&general, &symmetric, 1e-10);
    }
}

#[test]
fn the_error_shows_what_only_one_half_plane_knows() {
    // The lower bonds of a row are the spins of a chain, of which the rows below know nothing. So
    // one state gives the exact f, and no correlation.
    let fields = r#"spins: [1, -1], symmetric: false,
        vertex_weight: "delta(down, right) * (2 + left * right)""#;
    let found = correlator(&written(Lattice::Square, fields).into(), Options::default());
    for (distance, (value, error)) in (0..).zip(found) {
        assert_near(value, 0.5f64.powi(distance), error);
    }
}

#[test]
fn the_errors_cover_the_truth_in_seeded_cases() {
    for seed in 0..16 {
        let rng = &mut Rng::with_seed(seed);
        let tau = (0.08 + 0.6 * rng.f64().powi(2)) * if rng.bool() { 1.0 } else { -1.0 };
        let beta = Lattice::Square.beta(tau.into());
        // Unequal couplings as far from T_c, and a negative one, which alternates along the row.
        let ratio = if rng.bool() { 1.0 } else { 0.5 + rng.f64() };
        let coupling = |sinh: Dd| (sinh + (sinh * sinh + 1.0).sqrt()).ln() / 2.0;
        let [along, across] =
            [(beta * 2.0).sinh() * ratio, (beta * 2.0).sinh() / ratio].map(coupling);
        let sign: f64 = if rng.u8(..6) == 0 { -1.0 } else { 1.0 };
        let system = built_in(Lattice::Square, &format!("k1={} k2={across}", along * sign));
        let mut options = Options::with_tolerance(10f64.powi(-rng.i32(2..10)));
        if rng.u8(..4) == 0 {
            options.bond_dim = BondDim::Fixed(rng.usize(3..12));
        }
        let exact = (0..).zip(toeplitz(along, across)).map(|(r, (x, _))| (x * sign.powi(r), 0.0));
        assert_agree(&correlator(&system, options), &Vec::from_iter(exact), 1.0);
    }
}
