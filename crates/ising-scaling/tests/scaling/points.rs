//! The lattice model at single points.

use crate::{assert_covers, cdd, dd};
use ising_scaling::{Boundary, Cdd, Dd, Lattice, Point, PointOptions, Temperature, point};

fn solve(lattice: Lattice, temperature: Temperature, field: Cdd, digits: u32) -> Point {
    let mut options = PointOptions::default();
    options.digits = Some(digits);
    point(lattice, temperature, field, &options).unwrap()
}

#[test]
fn zero_field_is_exact_on_both_sides() {
    for lattice in Lattice::ALL {
        for tau in ["0.3", "-0.3"] {
            let found = solve(lattice, Temperature::Tau(dd(tau)), Cdd::ZERO, 22);
            assert_covers(found.free_energy, found.error, lattice.free_energy(found.beta), 1e-22);
            let exact = lattice.spontaneous_magnetization(found.beta);
            assert_covers(found.magnetization, found.magnetization_error, exact, 1e-10);
        }
    }
}

#[test]
fn a_best_effort_at_the_critical_point_is_honest() {
    for lattice in Lattice::ALL {
        let mut options = PointOptions::default();
        options.bond_dim = Some(16);
        let found = point(lattice, Temperature::Tau(Dd::ZERO), Cdd::ZERO, &options).unwrap();
        assert_covers(found.free_energy, found.error, lattice.critical_free_energy(), 1e-5);
        assert_covers(found.magnetization, found.magnetization_error, 0.0, 2.0);
    }
}

#[test]
fn the_field_or_the_boundary_selects_the_ordered_state() {
    let cold = Temperature::Tau(dd("-0.4"));
    let up = solve(Lattice::Square, cold, cdd("0.001+0.002i"), 16);
    let down = solve(Lattice::Square, cold, cdd("-0.001-0.002i"), 16);
    assert!((up.free_energy - down.free_energy).norm() < 1e-16);
    assert!(
        up.magnetization.re.to_f64() > 0.9 && (up.magnetization + down.magnetization).norm() < 1e-8
    );
    let mut options = PointOptions::default();
    options.boundary = Boundary::Spin(1);
    let chosen = point(Lattice::Square, cold, Cdd::ZERO, &options).unwrap();
    assert!(chosen.magnetization.re.to_f64() < -0.9);
}

#[test]
fn the_imaginary_part_is_continuous_from_real_fields() {
    for lattice in Lattice::ALL {
        for field in ["0.5+2i", "0.5+7i", "-0.5+4i", "2-40i"].map(cdd) {
            // Free spins: κ = e^H (1 + e^(−2H)) for Re H > 0.
            let aligned = if field.re < Dd::ZERO { -field } else { field };
            let exact = -aligned - ((-aligned * 2.0).exp() + 1.0).ln();
            let found = solve(lattice, Temperature::Beta(Dd::ZERO), field, 20);
            assert_covers(found.free_energy, found.error, exact, 1e-20);
        }
    }
}

#[test]
fn extreme_couplings_do_not_overflow() {
    for lattice in Lattice::ALL {
        for (beta, field) in [(1000.0, 0.0), (0.25, -5000.0), (5.0, 50.0)] {
            let found = solve(lattice, Temperature::Beta(beta.into()), field.into(), 20);
            let ground = -(beta * lattice.neighbours() as f64 / 2.0 + f64::abs(field));
            assert_covers(found.free_energy, found.error, ground, 1e-20);
        }
    }
}

#[test]
fn the_gap_around_i_pi_repeats_the_one_around_zero() {
    let (warm, shift) = (Temperature::Tau(dd("0.3")), Cdd::I * Dd::PI);
    for lattice in Lattice::ALL {
        let near_zero = solve(lattice, warm, cdd("0.01i"), 14);
        let shifted = solve(lattice, warm, cdd("0.01i") + shift, 14);
        assert_covers(shifted.free_energy + shift, shifted.error, near_zero.free_energy, 1e-14);
    }
}
