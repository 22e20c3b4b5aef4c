//! Masses, against the exact ones of the Ising model and the spectra of cylinders.

use super::*;
use ctm_core::{Complex64, Error};

/// One mass has a quicker search than several.
const COUNTS: [usize; 2] = [1, 3];

#[track_caller]
pub fn with_masses(model: &Model, tolerance: f64, count: usize) -> (Vec<(Cdd, f64)>, Point) {
    let point = model.point(Options::with_tolerance(tolerance).with_masses(count));
    let point = point.unwrap_or_else(|error| panic!("{}: {error}", described(model)));
    let (values, errors) = (point.masses.clone().unwrap(), point.masses_error.clone().unwrap());
    (values.into_iter().zip(errors).collect(), point)
}

/// The zero of the integrand of the exact free energy, at zero momentum along the rows.
fn exact_mass(lattice: Lattice, tau: Dd) -> Dd {
    if lattice == Lattice::Square {
        let x = (lattice.beta(tau) * -2.0).exp();
        return ((x + 1.0) / (1.0 - x) * x).ln();
    }
    // The star-triangle relation keeps τ, and makes the bonds √3 times as long.
    let x = (Lattice::Triangular.beta(tau) * 2.0).exp();
    let (cosh, sinh) = ((x + 1.0 / x) / 2.0, (x - 1.0 / x) / 2.0);
    let cosh_mass = ((cosh.powi(3) + sinh.powi(3)) / sinh - 1.0) / 2.0;
    let row = Dd::from(if lattice == Lattice::Honeycomb { 2.25 } else { 0.75 }).sqrt();
    (cosh_mass + (cosh_mass * cosh_mass - 1.0).sqrt()).ln() / row
}

#[track_caller]
fn check_exact(lattice: Lattice, tau: Dd, tolerance: f64, count: usize) -> f64 {
    let model = ising(lattice, "").with("beta", lattice.beta(tau).into()).unwrap();
    let (masses, point) = with_masses(&model, tolerance, count);
    let ([(mass, error)], truth) = (&masses[..], exact_mass(lattice, tau)) else {
        panic!("{lattice} at τ = {tau} has one particle, not {masses:?}")
    };
    assert_near(*mass, truth, *error);
    let length = Dd::from(point.correlation_length.unwrap());
    assert_near(length, 1.0 / truth, point.correlation_length_error.unwrap());
    point.correlation_length_error.unwrap() * truth.to_f64().powi(2)
}

#[test]
fn each_lattice_has_its_exact_mass_and_the_correlation_length_gets_its_digits() {
    for (lattice, count) in Lattice::ALL.into_iter().flat_map(|x| COUNTS.map(|count| (x, count))) {
        let error = check_exact(lattice, real("0.05"), 1e-16, count);
        assert!(error < 1e-11, "{lattice}: {error:e}");
    }
}

#[test]
fn a_long_round_of_newtons_method_leaves_no_rounding_beyond_the_error() {
    check_exact(Lattice::Triangular, real("0.046"), 5e-16, 1);
}

#[test]
fn the_error_covers_the_exact_mass_at_random_temperatures_and_tolerances() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let (lattice, tau) = (Lattice::ALL[random.usize(..3)], 0.1 * 30f64.powf(random.f64()));
        let tolerance = 10f64.powi(-random.i32(7..20));
        for count in COUNTS {
            check_exact(lattice, tau.into(), tolerance, count);
        }
    }
}

/// −ln(λ₁/λ₀) at zero momentum on a ring of the square lattice, from the weights of a bond and a site.
fn cylinder_gap(
    [q, width]: [usize; 2],
    bond: impl Fn(usize, usize) -> f64,
    site: impl Fn(usize) -> Complex64,
) -> Complex64 {
    let (size, stride) = (q.pow(width as u32), |k: usize| q.pow((k % width) as u32));
    let spin = |state: usize, k: usize| state / stride(k) % q;
    let factor = |n, k| site(spin(n, k)).sqrt() * bond(spin(n, k), spin(n, k + 1)).sqrt();
    let half_row: Vec<Complex64> =
        (0..size).map(|n| (0..width).map(|k| factor(n, k)).product()).collect();
    let bonds: Vec<f64> = (0..q * q).map(|pair| bond(pair / q, pair % q)).collect();
    let weigh = |x: Vec<Complex64>| Vec::from_iter(x.iter().zip(&half_row).map(|(x, w)| x * w));
    // Each pass replaces the first spin, and moves it to the end.
    let pass = |x: Vec<Complex64>, _| {
        let new = |b: usize| x.chunks(q).map(move |old| (old, b));
        let sum = |(old, b): (&[Complex64], usize)| (0..q).map(|a| old[a] * bonds[a * q + b]).sum();
        (0..q).flat_map(new).map(sum).collect()
    };
    let dot = |x: &[Complex64], y: &[Complex64]| x.iter().zip(y).map(|(x, y)| x * y).sum();
    let mut found: Vec<(Complex64, Vec<Complex64>)> = Vec::new();
    for _ in 0..2 {
        let zeros = |n| (0..width).filter(|&k| spin(n, k) == 0).count() as f64;
        let (mut value, mut x) =
            (Complex64::ONE, Vec::from_iter((0..size).map(|n| zeros(n).into())));
        for _ in 0..16 {
            let mut image = weigh((0..width).fold(weigh(x.clone()), pass));
            for (_, known) in &found {
                let overlap: Complex64 = dot(known, &image);
                image.iter_mut().zip(known).for_each(|(x, y)| *x -= overlap * y);
            }
            let norm: Complex64 = dot(&image, &image);
            (value, x) = (dot(&x, &image), image.iter().map(|x| x / norm.sqrt()).collect());
        }
        found.push((value, x));
    }
    (found[0].0 / found[1].0).ln()
}

#[test]
fn in_an_imaginary_or_complex_field_the_mass_is_the_gap_of_a_cylinder() {
    for field in ["0.2i", "0.3+0.4i"] {
        let model = ising(Lattice::Square, &format!("beta=0.08 field={field}"));
        let (sigma, field) = (|spin: usize| 1.0 - 2.0 * spin as f64, number(field).to_c64());
        let bond = |a, b| (0.08 * sigma(a) * sigma(b)).exp();
        let gap = cylinder_gap([2, 14], bond, |a| (field * sigma(a)).exp());
        for (mass, error) in COUNTS.map(|count| with_masses(&model, 1e-22, count).0[0]) {
            assert_near(mass, gap, 1e-11);
            assert!(error < 1e-11, "{error:e}");
        }
    }
}

#[test]
fn the_doublet_of_the_potts_model_is_listed_once_and_a_field_splits_it() {
    let potts = |field: f64| at(&shipped("potts3"), &format!("beta=0.1 field={field}"));
    let bond = |a, b| (0.1 * f64::from(a == b)).exp();
    let gap = |field: f64| cylinder_gap([3, 8], bond, |a| (field * f64::from(a == 0)).exp().into());
    for (field, count) in [(0.0, 1), (0.3, 2)] {
        let masses = with_masses(&potts(field), 1e-18, 3).0;
        assert_eq!(masses.len(), count, "{masses:?}");
        // The cylinder starts in the sector that is even under the swap of 1 and 2.
        assert_near(masses[0].0, gap(field), 1e-8);
    }
}

#[test]
fn one_mass_is_the_first_of_several_also_among_close_levels() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut models = Vec::from_iter((0..12).map(|_| {
        let (lattice, tau) = (Lattice::ALL[random.usize(..3)], 0.5 - random.f64());
        let field = 0.003 * 100f64.powf(random.f64());
        ising(lattice, &format!("field={field}")).with("beta", lattice.beta(tau.into()).into())
    }));
    for field in [1e-4, -1e-4, 1e-2, -1e-2] {
        models.push(at(&shipped("potts3"), "beta=0.5").with("field", field.into()));
    }
    let mut compared = 0;
    for model in models.into_iter().map(Result::unwrap) {
        match COUNTS.map(|count| with_masses(&model, 1e-15, count).0.first().copied()) {
            [Some((one, error)), Some((first, margin))] => {
                assert_near(one, first, error.min(margin));
                compared += 1;
            }
            // Below T_c a weak field binds too weakly to be seen at this N.
            both => assert_eq!(both, [None; 2], "{}", described(&model)),
        }
    }
    assert!(compared >= 10, "{compared}");
}

#[test]
fn the_errors_cover_the_weakly_bound_particles_of_e8() {
    let critical = Lattice::Triangular.beta(Dd::ZERO).into();
    let model = ising(Lattice::Triangular, "field=0.01").with("beta", critical).unwrap();
    let mut options = Options::default().with_masses(4);
    options.bond_dim = ctm_core::BondDim::Fixed(52);
    let point = model.point(options).unwrap();
    let (masses, errors) = (point.masses.unwrap(), point.masses_error.unwrap());
    assert_eq!(masses.len(), 3);
    // The lattice changes this ratio by less than a hundredth of the error.
    let truth = masses[0] * (2.0 * (std::f64::consts::PI / 30.0).cos());
    assert_near(masses[2], truth, errors[2]);
    assert!(errors[2] < 4e-3 * masses[0].norm(), "{:e}", errors[2]);
}

#[test]
fn the_doublet_is_one_level_at_loose_tolerances_too() {
    for (beta, tolerance) in [("beta=0.9", 5e-9), ("beta=0.95", 5e-7), ("beta=0.95", 5e-10)] {
        for count in COUNTS {
            let masses = with_masses(&at(&shipped("potts3"), beta), tolerance, count).0;
            assert_eq!(masses.len(), 1, "{beta} at {tolerance:e}: {masses:?}");
        }
    }
}

#[test]
fn a_continuum_has_no_masses_and_leaves_the_correlation_length_alone() {
    for (lattice, settings) in [
        (Lattice::Square, "beta=0.5"),
        (Lattice::Square, "beta=1.2"),
        (Lattice::Triangular, "beta=0.3"),
        (Lattice::Honeycomb, "beta=0.8"),
        // The particle of an antiferromagnet is lightest at the momentum π.
        (Lattice::Square, "beta=-0.3 field=0.1"),
        (Lattice::Square, "beta=0 field=0.1"),
        // Too nearly frozen to have a second N.
        (Lattice::Square, "beta=5 field=0.1"),
        (Lattice::Triangular, "beta=3 field=0.1"),
    ] {
        for tolerance in [1e-8, 1e-12, 1e-18] {
            let model = ising(lattice, settings);
            // A correlator, too, has the length measured at two fixed points.
            let mut options = Options::with_tolerance(tolerance);
            options.correlator = Some(0);
            let length = model.point(options).unwrap().correlation_length;
            for (masses, point) in COUNTS.map(|count| with_masses(&model, tolerance, count)) {
                assert_eq!(masses, [], "{lattice} {settings} at {tolerance:e}");
                assert_eq!(point.correlation_length, length);
            }
        }
    }
}

#[test]
fn the_general_scheme_says_that_it_has_no_masses() {
    let refusal = |model: Model| match model.point(Options::default().with_masses(1)) {
        Err(lattice_model::Error::Solver(error)) => error,
        other => panic!("{other:?}"),
    };
    assert!(refusal(shipped("eight-vertex")).is_bad_input());
    let ordered = refusal(at(&shipped("hard-squares"), "z=10"));
    assert!(matches!(ordered, Error::MassesOutOfReach { .. }), "{ordered}");
}
