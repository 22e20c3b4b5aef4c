//! The scaling variables.

use crate::{assert_close, dd};
use ising_series::{Corrections, Error, Lattice, ScalingMap, constants, published, xi_from_z};
use yanglee_dd::{Cdd, Dd};

const TAUS: [&str; 8] = ["0.6", "0.3", "0.024", "1e-3", "1e-5", "1e-8", "-0.05", "-0.6"];

#[test]
fn the_series_reproduce_the_exact_solution_on_both_sides() {
    for lattice in [Lattice::Triangular, Lattice::Square] {
        for tau in TAUS.map(dd) {
            let map = ScalingMap::new(&Corrections::none(lattice), tau).unwrap();
            let series = map.free_energy(Cdd::ZERO, Cdd::ZERO).re;
            assert_close(series, lattice.free_energy(map.beta()), 1e-29);
            if tau < Dd::ZERO {
                let field = Cdd::from(1e-3);
                let slope = map.fields(field).m.powi(2) * map.xi(field) / field;
                let exact = lattice.spontaneous_magnetization(map.beta());
                assert_close(-slope.re * constants::g_low_1(), exact, 1e-29);
            }
        }
    }
}

#[test]
fn the_maps_invert_each_other() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut corrections = Corrections::paper();
    corrections.resum_ttbar = true;
    corrections.irrelevant_shape = [3.0, 0.3, 5.0].map(Dd::from);
    for tau in TAUS.map(dd) {
        let map = ScalingMap::new(&corrections, tau).unwrap();
        for _ in 0..50 {
            let z =
                Cdd::from_polar((1.4 + 3.0 * rng.f64()).into(), (3.3 * rng.f64() - 1.65).into());
            let field = map.field_at_z(z).unwrap();
            assert!((map.z(field) - z).norm() < 1e-28, "{tau} {z}");
            let g = z.recip().powi(2);
            let back = map.scaling_function(field, map.free_energy(field, g));
            assert!((back - g).norm() * tau.to_f64().powi(2) < 1e-30, "{tau} {z}");
        }
    }
}

#[test]
fn real_z_is_an_exactly_imaginary_field() {
    let map = ScalingMap::new(&Corrections::paper(), dd("0.024")).unwrap();
    let field = map.field_at_z(2.5.into()).unwrap();
    assert!(field.re == Dd::ZERO && field.im < Dd::ZERO);
}

#[test]
fn the_series_of_g_gives_the_appendix_sign() {
    let z = Cdd::from(20.0);
    let leading = -published::g_high()[0].value * Dd::from(20.0).powf(dd("-3.75"));
    assert_close(published::g_high_series(xi_from_z(z)).re, leading, 2e-9);
}

#[test]
fn the_susceptibility_is_the_curvature_of_the_free_energy() {
    let map = ScalingMap::new(&Corrections::paper(), dd("0.1")).unwrap();
    let f = |field: Cdd| map.free_energy(field, published::g_high_series(map.xi(field))).re;
    let step = dd("1e-9");
    let curvature = (f(Cdd::ZERO) - f(step.into())) * 2.0 / (step * step);
    assert_close(curvature, map.susceptibility(published::g_high()[0].value), 1e-11);
}

#[test]
fn points_out_of_range_are_refused() {
    for tau in [0.0, 0.61, -0.61, f64::NAN, f64::INFINITY] {
        let refused = ScalingMap::new(&Corrections::paper(), tau.into());
        assert!(matches!(refused, Err(Error::TauOutOfRange(_))));
    }
    let map = ScalingMap::new(&Corrections::paper(), dd("0.1")).unwrap();
    for xi in [1e6, f64::NAN, f64::INFINITY] {
        assert!(matches!(map.field_at_xi(xi.into()), Err(Error::FieldOutOfRange { .. })));
    }
    assert!(map.field_at_z(Cdd::ZERO).is_err());
}

#[test]
fn the_field_at_fixed_xi_has_corrections_in_tau_to_the_eleven_fourths() {
    let excess = |tau: &str| {
        let field = |corrections| {
            ScalingMap::new(&corrections, dd(tau)).unwrap().field_at_xi(0.2.into()).unwrap().re
        };
        field(Corrections::paper()) / field(Corrections::none(Lattice::Triangular)) - 1.0
    };
    assert_close((excess("2e-6") / excess("1e-6")).ln() / Dd::LN_2, dd("2.75"), 1e-5);
}
