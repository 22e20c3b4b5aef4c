//! Temperatures, free energies and magnetizations at H = 0.

use crate::{assert_close, dd};
use ising_series::{Lattice, modulus, tau_from_modulus};
use yanglee_dd::Dd;

#[test]
fn critical_couplings_have_their_closed_forms() {
    let root = |x: f64| Dd::from(x).sqrt();
    assert_close(Lattice::Triangular.critical_beta(), Dd::from(3.0).ln() / 4.0, 1e-31);
    assert_close(Lattice::Square.critical_beta(), (root(2.0) + 1.0).ln() / 2.0, 1e-31);
    assert_close(Lattice::Honeycomb.critical_beta(), (root(3.0) + 2.0).ln() / 2.0, 1e-31);
}

#[test]
fn beta_and_tau_invert_each_other() {
    let mut rng = fastrand::Rng::with_seed(1);
    for lattice in Lattice::ALL {
        for _ in 0..200 {
            let beta = Dd::from(10f64.powf(1.5 - 12.0 * rng.f64().powi(2)));
            assert_close(lattice.beta(lattice.tau(beta)) / beta, Dd::ONE, 2e-29);
        }
        assert_eq!(lattice.tau(Dd::ZERO).to_f64(), f64::INFINITY);
        assert_eq!(lattice.tau(1e4.into()).to_f64(), f64::NEG_INFINITY);
        assert!(lattice.tau((-0.1).into()).to_f64().is_nan());
    }
}

#[test]
fn the_modulus_follows_the_printed_formulas() {
    let beta = dd("0.23");
    let k = |lattice: Lattice| modulus(lattice.tau(beta));
    let (t, z) = ((-beta * 4.0).exp(), (-beta * 2.0).exp());
    assert_close(k(Lattice::Square), (beta * 2.0).sinh().powi(-2), 1e-29);
    let triangular = (t / (1.0 - t)).powi(3) * 16.0 / (t * 3.0 + 1.0);
    assert_close(k(Lattice::Triangular), triangular.sqrt(), 1e-29);
    let honeycomb = (z / (1.0 - z) / (1.0 - z * z)).powi(3) * (z.powi(3) + 1.0) * 16.0;
    assert_close(k(Lattice::Honeycomb), honeycomb.sqrt(), 1e-28);
    assert_close(tau_from_modulus(modulus(beta)), beta, 1e-31);
}

#[test]
fn the_integral_meets_the_closed_form_at_the_critical_point() {
    for lattice in Lattice::ALL {
        let integral = lattice.free_energy(lattice.critical_beta());
        assert_close(integral, lattice.critical_free_energy(), 1e-30);
    }
}

#[test]
fn the_free_energy_has_its_high_temperature_series() {
    let beta = dd("0.001");
    let v = beta.tanh();
    let polygons: [&[(i32, f64)]; 3] = [
        &[(3, 2.0), (4, 3.0), (5, 6.0), (6, 11.0), (7, 24.0), (8, 55.5)],
        &[(4, 1.0), (6, 2.0), (8, 4.5)],
        &[(6, 0.5)],
    ];
    for (lattice, terms) in Lattice::ALL.into_iter().zip(polygons) {
        let loops: Dd = terms.iter().map(|&(power, count)| v.powi(power) * count).sum();
        let bonds = beta.cosh().ln() * (lattice.neighbours() as f64 / 2.0);
        assert_close(lattice.free_energy(beta), -(Dd::LN_2 + bonds + loops), 2e-25);
        assert_close(lattice.free_energy(Dd::ZERO), -Dd::LN_2, 1e-30);
    }
}

#[test]
fn low_temperatures_flip_single_spins() {
    for lattice in Lattice::ALL {
        let neighbours = lattice.neighbours() as f64;
        let beta = Dd::from(15.0) / neighbours;
        let flip = Dd::from(-30.0).exp();
        assert_close(lattice.free_energy(beta), -flip - 7.5, 1e-17);
        assert_close(lattice.spontaneous_magnetization(beta), 1.0 - flip * 2.0, 1e-16);
        assert_close(lattice.free_energy(500.0.into()), (-250.0 * neighbours).into(), 1e-27);
        assert_eq!(lattice.spontaneous_magnetization(lattice.critical_beta()), Dd::ZERO);
        assert_eq!(lattice.spontaneous_magnetization(Dd::ZERO), Dd::ZERO);
    }
}

#[test]
fn lattices_are_read_by_name() {
    for lattice in Lattice::ALL {
        assert_eq!(lattice.to_string().to_uppercase().parse(), Ok(lattice));
        assert_eq!(serde_json::to_value(lattice).unwrap(), lattice.name());
    }
    assert!("kagome".parse::<Lattice>().unwrap_err().to_string().contains("kagome"));
}
