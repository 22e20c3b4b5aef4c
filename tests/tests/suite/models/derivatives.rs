//! Derivatives of the free energy, against those of exact solutions and series.

use super::*;
use ctm_core::{BondDim, Boundary, Solver, tolerance_of_digits};
use fastrand::Rng;
use yanglee_sweep::{Error, Estimate, Quantities, Request, System};

pub(super) fn built_in(lattice: Lattice, settings: &str) -> System {
    settings.split_whitespace().fold(System::ising(lattice), |system, setting| {
        let (name, value) = setting.split_once('=').unwrap();
        system.with(name, number(value)).unwrap()
    })
}

fn digits(digits: u32) -> Options {
    Options::with_tolerance(tolerance_of_digits(digits))
}

/// `wanted` has derivatives, and perhaps the word `thermodynamics`, with spaces between.
fn measure(system: &System, options: Options, wanted: &str) -> Result<(Point, Quantities), Error> {
    let mut request = Request::default();
    request.derivative = wanted.split(' ').map(String::from).collect();
    request.thermodynamics = request.derivative.pop_if(|last| last == "thermodynamics").is_some();
    system.measure(&mut Solver::new(options), &request)
}

/// A derivative of a function that is known to 29 digits, and regular within 100 `step`s of `x`:
/// Richardson's extrapolation of central differences.
fn differentiate(f: &dyn Fn(Dd) -> Cdd, x: Dd, order: usize, step: f64) -> Estimate {
    fn difference(f: &dyn Fn(Dd) -> Cdd, x: Dd, order: usize, step: f64) -> Cdd {
        let lower = |by: f64| difference(f, x + by, order - 1, step);
        if order == 0 { f(x) } else { (lower(step / 2.0) - lower(-step / 2.0)) / step }
    }
    let mut row = [1.0, 2.0, 4.0, 8.0].map(|k| difference(f, x, order, k * step)).to_vec();
    let mut last = row[0];
    for factor in [3.0, 15.0, 63.0] {
        last = row[0];
        row = row.windows(2).map(|pair| pair[0] + (pair[0] - pair[1]) / factor).collect();
    }
    (row[0], (row[0] - last).norm() + 1e-29 * (2.0 / step).powi(order as i32))
}

#[track_caller]
fn assert_covers((value, error): Estimate, (truth, doubt): Estimate, largest_error: f64) {
    assert_near(value, truth, error + doubt);
    assert!(error <= largest_error, "{value} has the error {error:.1e}");
}

#[test]
fn energy_and_specific_heat_are_exact_to_fifteen_digits() {
    for lattice in Lattice::ALL {
        for tau in ["0.05", "-0.05", "1", "-1"] {
            let system = built_in(lattice, &format!("tau={tau}"));
            let found = measure(&system, digits(15), "beta beta,beta").unwrap().1.derivatives;
            let beta = lattice.beta(real(tau));
            let exact =
                |order| differentiate(&|x| lattice.free_energy(x).into(), beta, order, 8e-6);
            assert!(exact(2).1 < 1e-17);
            assert_covers(found["beta"], exact(1), 1e-15);
            assert_covers(found["beta,beta"], exact(2), 1e-15 / beta.to_f64().powi(2));
        }
    }
}

#[test]
fn the_susceptibility_matches_its_series_and_its_known_value() {
    // In tanh β: OEIS A002920, A002906 and A002910.
    let series = [
        "1 6 30 138 606 2586 10818 44574 181542 732678 2935218 11687202 46296210 182588850 717395262",
        "1 4 12 36 100 276 740 1972 5172 13492 34876 89764 229628 585508 1486308",
        "1 3 6 12 24 48 90 168 318 600 1098 2004 3696 6792 12270",
    ];
    let susceptibility = |system: System, count| {
        let (value, error) =
            measure(&system, digits(count), "field,field").unwrap().1.derivatives["field,field"];
        (-value, error)
    };
    for (lattice, terms) in Lattice::ALL.into_iter().zip(series) {
        let v = real("0.02").tanh();
        let sum = terms.split(' ').rev().fold(Dd::ZERO, |sum, term| sum * v + real(term));
        let rest = 5.0 * real(terms.rsplit(' ').next().unwrap()).to_f64() * v.to_f64().powi(15);
        assert_covers(
            susceptibility(built_in(lattice, "beta=0.02"), 16),
            (sum.into(), rest),
            1e-15,
        );
    }
    let known = (number("211.513908168"), 5e-10);
    assert_covers(susceptibility(built_in(Lattice::Triangular, "tau=0.05"), 12), known, 5e-10);
}

#[test]
fn the_ten_state_potts_model_has_baxters_latent_heat() {
    let fields = r#"spins: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], parameters: {"beta": 1},
        bond_energy: "-beta * delta(s1, s2)""#;
    let root = Dd::from(10.0).sqrt();
    let potts = written(Lattice::Square, fields).with("beta", (root + 1.0).ln().into()).unwrap();
    let [disordered, ordered] =
        [(Boundary::Free, 26), (Boundary::Spin(0), 18)].map(|(boundary, n)| {
            let mut options = Options::default();
            (options.boundary, options.bond_dim) = (boundary, BondDim::Fixed(n));
            measure(&potts.clone().into(), options, "beta").unwrap().1.derivatives["beta"]
        });
    // Baxter's solution, with 2 cosh θ = √q. By duality the mean of the two is −(1 + 1/√q).
    let (theta, mean) = ((root.to_f64() / 2.0).acosh(), 1.0 + 1.0 / root.to_f64());
    let product: f64 = (1..60).map(|n| (f64::from(n) * theta).tanh().powi(2)).product();
    let latent_heat = 2.0 * mean * (theta / 2.0).tanh() * product;
    assert_covers(disordered, ((latent_heat / 2.0 - mean).into(), 0.0), 0.01);
    assert_covers(ordered, ((-latent_heat / 2.0 - mean).into(), 0.0), 0.01);
    assert_near(disordered.0 - ordered.0, latent_heat, 1e-3);
}

#[test]
fn an_ordered_state_keeps_its_side_and_its_magnetization_gets_the_digits() {
    let spontaneous = Lattice::Square.spontaneous_magnetization(real("0.6"));
    for (boundary, sign) in [(Boundary::Best, 1.0), (Boundary::Spin(1), -1.0)] {
        let mut options = digits(20);
        options.boundary = boundary;
        let (point, _) = measure(&built_in(Lattice::Square, "beta=0.6"), options, "field").unwrap();
        let found = point.magnetization.zip(point.magnetization_error).unwrap();
        assert_covers(found, ((spontaneous * sign).into(), 0.0), 5e-21);
    }
    // The Néel state, as the race finds it, in a field that its weights have no cell for.
    let neel = built_in(Lattice::Square, "beta=-0.6");
    let (point, found) = measure(&neel, digits(12), "staggered_field").unwrap();
    let up = point.sublattice_probabilities.unwrap()[0][0].re.to_f64();
    let order = spontaneous * (0.5 - up).signum();
    assert_covers(found.derivatives["staggered_field"], (order.into(), 0.0), 5e-13);
}

#[test]
fn a_gas_has_its_virial_coefficients_where_its_weights_vanish() {
    // ln κ = z − 5z²/2 + 31z³/3 − 209z⁴/4 + …
    let empty = at(&shipped("hard-squares"), "z=0").into();
    let (_, found) = measure(&empty, digits(14), "z z,z z,z,z z,z,z,z").unwrap();
    for (&found, exact) in found.derivatives.values().zip([-1.0, 5.0, -62.0, 1254.0]) {
        assert_covers(found, (exact.into(), 0.0), 1e-11);
    }
}

#[test]
fn the_thermodynamics_of_a_chain_is_exact_however_its_weights_are_written() {
    let fields = r#"spins: [1, -1], parameters: {"beta": 0.4, "field": 0.3}, symmetric: false,
        bond_weight: ["exp(beta * s1 * s2)", "1"], site_energy: "-field * s""#;
    let (beta, field) = (real("0.4"), number("0.3"));
    let in_beta = |order| differentiate(&|x| chain(x.into(), field), beta, order, 1e-5);
    let in_field = |order| differentiate(&|x| chain(beta.into(), x.into()), field.re, order, 1e-5);
    let entropy = in_beta(1).0 * beta + in_field(1).0 * field - chain(beta.into(), field);
    let exact = [in_beta(1).0, entropy, -in_beta(2).0 * beta * beta, -in_field(2).0];
    let (_, found) =
        measure(&written(Lattice::Square, fields).into(), digits(14), "thermodynamics").unwrap();
    assert_eq!(found.thermodynamics.len(), exact.len());
    for (&found, exact) in found.thermodynamics.values().zip(exact) {
        assert_covers(found, (exact, 1e-18), 1e-13);
    }
    let [file, own] = [
        ising(Lattice::Honeycomb, "beta=0.4 field=0.1+0.2i").into(),
        built_in(Lattice::Honeycomb, "beta=0.4 field=0.1+0.2i"),
    ]
    .map(|system| measure(&system, digits(10), "thermodynamics").unwrap().1.thermodynamics);
    assert_covers(file["entropy"], own["entropy"], 1e-10);
}

#[test]
fn a_parameter_may_be_in_small_units() {
    let fields = r#"spins: [1, -1], parameters: {"a": 2e-12}, bond_energy: "-1e11*a*s1*s2""#;
    let system = System::from(written(Lattice::Square, fields));
    let (value, error) = measure(&system, digits(8), "a").unwrap().1.derivatives["a"];
    let truth =
        differentiate(&|beta| Lattice::Square.free_energy(beta).into(), real("0.2"), 1, 1e-4);
    assert_covers((value / 1e11, error / 1e11), truth, 1e-8);
}

#[test]
fn a_singularity_is_an_error() {
    let kink = r#"spins: [1, -1], parameters: {"x": 0}, site_energy: "abs(x) * s^2""#;
    let branch_point = r#"spins: [1, -1], parameters: {"x": 0}, site_energy: "x * sqrt(x) * s^2""#;
    let cases = [
        (built_in(Lattice::Square, "tau=0"), "beta,beta"),
        (written(Lattice::Square, kink).into(), "x"),
        (written(Lattice::Square, branch_point).into(), "x,x"),
    ];
    for (system, wanted) in cases {
        let error = measure(&system, digits(4), wanted).unwrap_err();
        assert!(matches!(error, Error::Singular { .. }) && !error.is_bad_input(), "{error}");
    }
}

fn chain(coupling: Cdd, field: Cdd) -> Cdd {
    -coupling - (field.cosh() + (field.sinh().powi(2) + (coupling * -4.0).exp()).sqrt()).ln()
}

/// A system, the parameters of a derivative, and its true value.
fn seeded_case(rng: &mut Rng) -> (System, Vec<&'static str>, Estimate) {
    let (lattice, order, kind) = (Lattice::ALL[rng.usize(..3)], rng.usize(1..=4), rng.u8(..3));
    let tau = (0.25 + rng.f64()) * if kind == 1 || rng.bool() { -1.0 } else { 1.0 };
    let beta = lattice.beta(tau.into());
    let system = System::ising(lattice).with("beta", beta.into()).unwrap();
    match kind {
        0 => {
            let truth = differentiate(&|x| lattice.free_energy(x).into(), beta, order, 2e-4);
            (system, vec!["beta"; order], truth)
        }
        1 => {
            let slope = |x| Cdd::from(-lattice.spontaneous_magnetization(x));
            let names = [vec!["field"], vec!["beta"; order - 1]].concat();
            (system, names, differentiate(&slope, beta, order - 1, 1e-4))
        }
        _ => {
            let mut complex = || Cdd::new((0.6 * rng.f64()).into(), (0.2 * rng.f64()).into());
            let (coupling, field, in_field) = (complex(), complex() + 0.05, rng.usize(..=order));
            let inner = |x: Dd| {
                let along = |y: Dd| chain(coupling + x, field + y);
                differentiate(&along, Dd::ZERO, in_field, 2e-4)
            };
            let (truth, doubt) = differentiate(&|x| inner(x).0, Dd::ZERO, order - in_field, 2e-4);
            let doubt = doubt + 100.0 * inner(Dd::ZERO).1 + 1e-29 * 1e4f64.powi(order as i32);
            let system = built_in(Lattice::Square, &format!("k1={coupling} k2=0 field={field}"));
            (
                system,
                [vec!["field"; in_field], vec!["k1"; order - in_field]].concat(),
                (truth, doubt),
            )
        }
    }
}

#[test]
fn the_errors_cover_the_truth_in_seeded_cases() {
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let (system, names, truth) = seeded_case(rng);
        let mut options = digits(rng.u32(4..=12));
        if names.len() == 1 && rng.bool() {
            options.bond_dim = BondDim::Fixed(rng.usize(2..6));
        }
        let found = measure(&system, options, &names.join(","));
        let (value, error) = found.unwrap().1.derivatives[&names.join(",")];
        let miss = (value - truth.0).norm();
        assert!(miss <= error + truth.1, "seed {seed}: {miss:.1e} against {error:.1e}");
    }
}
