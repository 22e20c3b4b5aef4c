//! Exact results, published constants and series.

use super::*;
use ising_scaling::{PointOptions, Temperature};

/// χ in powers of tanh β: OEIS A002920, A002906 and A002910.
const SUSCEPTIBILITY: [(Lattice, [u32; 15]); 3] = [
    (
        Lattice::Triangular,
        [
            1, 6, 30, 138, 606, 2586, 10818, 44574, 181542, 732678, 2935218, 11687202, 46296210,
            182588850, 717395262,
        ],
    ),
    (
        Lattice::Square,
        [1, 4, 12, 36, 100, 276, 740, 1972, 5172, 13492, 34876, 89764, 229628, 585508, 1486308],
    ),
    (Lattice::Honeycomb, [1, 3, 6, 12, 24, 48, 90, 168, 318, 600, 1098, 2004, 3696, 6792, 12270]),
];

fn kappa(point: &Point) -> Cdd {
    (-point.free_energy).exp()
}

#[test]
fn lattice_gases_have_their_published_entropy_constants() {
    // OEIS A085850 and A085851.
    for (name, published) in [
        ("hard-squares", "1.5030480824753322643220663294755536893857810"),
        ("hard-hexagons", "1.39548597247930273522950066356688806895410"),
    ] {
        let point = solved(&at(&shipped(name), "z=1"), 2e-25);
        assert_near(kappa(&point), number(published), 1e-24);
        assert_near(point.free_energy, -number(published).ln(), point.error);
    }
}

#[test]
fn the_susceptibility_matches_its_series_on_each_lattice() {
    let v = real("0.04");
    let beta = ((v + 1.0) / (1.0 - v)).ln() / 2.0;
    for (lattice, series) in SUSCEPTIBILITY {
        let truth = series.iter().rev().fold(Dd::ZERO, |sum, &term| sum * v + f64::from(term));
        let f = |field: &str| {
            solved(&ising(lattice, &format!("beta={beta} field={field}")), 1e-26).free_energy
        };
        // A real and an imaginary field together cancel f(0) and the H⁴ term.
        assert_near((f("1e-5i") - f("1e-5")) * 1e10, truth, 1e-11);
    }
}

#[test]
fn the_spontaneous_magnetization_is_exact_and_follows_the_boundary() {
    for lattice in Lattice::ALL {
        for (tau, spin) in [("-0.15", 1.0), ("-0.5", -1.0)] {
            let beta = lattice.beta(real(tau));
            let model = ising(lattice, &format!("beta={beta}"));
            let mut options = Options::with_tolerance(1e-24);
            options.boundary = model.boundary(spin.into()).unwrap();
            let point = model.point(options).unwrap();
            let exact = lattice.spontaneous_magnetization(beta) * spin;
            assert_near(point.magnetization.unwrap(), exact, 1e-12);
            assert_near(point.magnetization.unwrap(), exact, point.magnetization_error.unwrap());
            assert_near(point.free_energy, lattice.free_energy(beta), point.error);
        }
    }
}

/// Z(v) = v^E q^(−F) Z*(q/v) for E bonds and F faces, where v = e^β − 1.
#[test]
fn potts_obeys_duality() {
    for (lattice, dual, bonds, faces, v) in [
        (Lattice::Square, Lattice::Square, 2.0, 1.0, "1.1"),
        (Lattice::Square, Lattice::Square, 2.0, 1.0, "0.8+0.2i"),
        (Lattice::Triangular, Lattice::Honeycomb, 3.0, 2.0, "0.5"),
        (Lattice::Triangular, Lattice::Honeycomb, 3.0, 2.0, "1.5"),
    ] {
        let v = number(v);
        let f = |lattice, v: Cdd| {
            let model = shipped_on(lattice, "potts3").with("beta", (v + 1.0).ln()).unwrap();
            solved(&model, 2e-19).free_energy
        };
        let from_dual = (f(dual, 3.0 / v) + Dd::from(3.0).ln()) * faces - v.ln() * bonds;
        assert_near(f(lattice, v), from_dual, 1e-18);
    }
}

#[test]
fn blume_capel_reduces_to_ising() {
    for lattice in Lattice::ALL {
        for (settings, crystal_field) in [("beta=0.2 field=0.1+0.2i", -70.0), ("beta=0.9", -1e6)] {
            let model = at(&shipped_on(lattice, "blume-capel"), settings);
            let found = solved(&model.with("crystal_field", crystal_field.into()).unwrap(), 1e-20);
            let truth = solved(&ising(lattice, settings), 1e-20);
            assert_near(found.free_energy - crystal_field, truth.free_energy, 2e-20);
            assert_near(found.magnetization.unwrap(), truth.magnetization.unwrap(), 1e-9);
        }
    }
}

#[test]
fn a_table_and_face_exclusions_give_what_the_terms_give() {
    let terms = solved(&at(&shipped("hard-squares"), "z=-0.08"), 1e-22);
    for fields in [
        r#"face_table: {[0,0,0,0]: 1, [1,0,0,0]: "z^(1/4)", [1,0,1,0]: "sqrt(z)"},
           complete_by_symmetry: true"#,
        r#"site_weight: "z^s", exclude: [[1,1,0,0], [1,1,1,0], [1,1,1,1]]"#,
        r#"site_energy: "-s*ln(z)", bond_weight: "1 - s1*s2""#,
    ] {
        let model =
            written(Lattice::Square, &format!("spins: [0, 1], parameters: {{z: -0.08}}, {fields}"));
        assert_near(solved(&model, 1e-22).free_energy, terms.free_energy, 2e-22);
    }
}

/// Baxter and Wu's three-spin model is self-dual, with sinh 2K sinh 2K* = 1.
#[test]
fn the_baxter_wu_model_obeys_duality() {
    let model = written(
        Lattice::Triangular,
        r#"spins: [1, -1], parameters: {k: 0}, face_energy: "-k*s1*s2*s3""#,
    );
    let reduced = |k: Dd| {
        solved(&model.with("k", k.into()).unwrap(), 1e-16).free_energy + (k * 2.0).sinh().ln() / 2.0
    };
    let k = real("0.3");
    assert_near(reduced(k), reduced(-k.tanh().ln() / 2.0), 2e-16);
}

#[test]
fn a_critical_point_gives_nine_digits() {
    for lattice in Lattice::ALL {
        let model = ising(lattice, &format!("beta={}", lattice.critical_beta()));
        let mut options = Options::with_tolerance(5e-10);
        options.boundary = ctm_core::Boundary::Free;
        let found = ctm_core::Solver::new(options).solve(&model.weights().unwrap()).unwrap();
        assert_near(found.free_energy, lattice.critical_free_energy(), found.error);
    }
}

/// With few digits or few states, a nearly critical state is still young, or N sets its length.
#[test]
fn the_bars_hold_on_the_way_to_the_critical_point() {
    let mut random = fastrand::Rng::with_seed(1);
    for trial in 0..60 {
        let lattice = [Lattice::Square, Lattice::Square, Lattice::ALL[trial / 3 % 3]][trial % 3];
        let tau = 10f64.powf(-1.5 - 4.0 * random.f64()) * if random.bool() { 1.0 } else { -1.0 };
        let (beta, mut options) = (lattice.beta(tau.into()), PointOptions::default());
        options.digits = Some(random.u32(2..if tau.abs() > 2e-3 { 13 } else { 8 }));
        options.bond_dim = random.bool().then(|| random.usize(2..10));
        let found =
            ising_scaling::point(lattice, Temperature::Beta(beta), Cdd::ZERO, &options).unwrap();
        assert_near(found.free_energy, lattice.free_energy(beta), found.error);
        let magnetization = lattice.spontaneous_magnetization(beta);
        assert_near(found.magnetization, magnetization, found.magnetization_error);
        if lattice == Lattice::Square {
            // Below T_c the slowest decay is that of two particles.
            let mass = -beta.to_f64().tanh().ln() - 2.0 * beta.to_f64();
            let length = if tau > 0.0 { 1.0 / mass } else { -0.5 / mass };
            assert_near(found.correlation_length, length, found.correlation_length_error);
        }
    }
}

/// The lengths of the disordered phase are exact: Buffenoir and Wallon, J. Phys. A 26, 3045 (1993).
#[test]
fn a_weak_first_order_transition_does_not_pass_for_a_short_length() {
    for (q, length) in [(5, 2512.2), (6, 158.9), (8, 23.9)] {
        let beta = (q as f64).sqrt().ln_1p();
        let weights = ctm_core::Weights::square(q, |spins| {
            let equal = (0..4).filter(|&k| spins[k] == spins[(k + 1) % 4]).count();
            (0.5 * beta * equal as f64).exp().into()
        });
        let mut options = Options::with_tolerance(1e-3);
        (options.boundary, options.observables) = (ctm_core::Boundary::Free, true);
        let found = ctm_core::Solver::new(options).solve(&weights.unwrap()).unwrap();
        let found = found.observables.unwrap();
        assert_near(found.correlation_length, length, found.correlation_length_error);
    }
}

#[test]
fn a_critical_point_has_an_honest_error() {
    for lattice in Lattice::ALL {
        let mut options = Options::with_tolerance(1e-16);
        options.bond_dim = ctm_core::BondDim::UpTo(24);
        let model = ising(lattice, &format!("beta={}", lattice.critical_beta()));
        let point = model.point(options).unwrap();
        assert_near(point.free_energy, lattice.critical_free_energy(), point.error);
        assert_near(point.magnetization.unwrap(), 0.0, point.magnetization_error.unwrap());
        assert!(point.error < 1e-6);
    }
}
