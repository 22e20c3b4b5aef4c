//! Edges against exact and published values, and paths that have none.

use ctm_core::Weights;
use edge_search::{Cdd, Dd, Edge, Error, Lattice, Options, Temperature, find_edge, ising_edge};
use std::sync::Arc;

fn digits(digits: u32) -> Options {
    let mut options = Options::default();
    options.digits = Some(digits);
    options
}

fn hexagons(activity: Cdd) -> Result<Weights, ctm_core::Error> {
    let by_particles = [Cdd::ONE, activity.powf(Dd::ratio(1, 6)), Cdd::ZERO, Cdd::ZERO];
    Weights::triangular(2, |spins| by_particles[spins.iter().sum::<usize>()])
}

fn squares(activity: Cdd) -> Result<Weights, ctm_core::Error> {
    Weights::square(2, |spins| match (0..4).any(|i| spins[i] * spins[(i + 1) % 4] == 1) {
        true => Cdd::ZERO,
        false => activity.sqrt().sqrt().powi(spins.iter().sum::<usize>() as i32),
    })
}

/// Baxter's edge of hard hexagons.
fn exact() -> Dd {
    (11.0 - Dd::from(125.0).sqrt()) / 2.0
}

fn along(
    family: impl Fn(Cdd) -> Result<Weights, ctm_core::Error> + Sync,
    [from, toward]: [f64; 2],
    options: &Options,
) -> Result<Edge, Error> {
    find_edge(family, from.into(), toward.into(), options, |_| ())
}

fn theta(lattice: Lattice, temperature: Temperature, places: u32) -> (f64, f64) {
    let edge = ising_edge(lattice, temperature, &digits(places), |_| ()).unwrap();
    (edge.theta.to_f64(), edge.error)
}

#[test]
fn hard_hexagons_match_baxter_from_any_start_and_to_any_digits() {
    for (path, places) in
        [([0.0, -1.0], 14), ([1.0, -0.1], 10), ([-0.08, -30.0], 8), ([-0.01, -0.2], 3)]
    {
        let edge = along(hexagons, path, &digits(places)).unwrap();
        assert!((edge.location - exact()).norm() <= edge.error, "{path:?}: {edge:?}");
        assert!(edge.error <= 0.5 * 10f64.powi(-(places as i32)));
    }
}

#[test]
fn hard_squares_match_todo() {
    // S. Todo, Int. J. Mod. Phys. C 10, 517 (1999): −0.11933888188(1).
    let mut options = Options::default();
    options.threads = 2;
    let edge = along(squares, [0.0, -1.0], &options).unwrap();
    assert!((edge.location + 0.119_338_881_88).norm() < 1e-11 + edge.error && edge.error < 1e-11);
}

/// The first passes end just short of these digits, and gain little on each other.
#[test]
fn a_near_miss_gets_further_passes() {
    let mut options = Options::default();
    (options.digits, options.threads) = (Some(13), 2);
    let edge = along(squares, [0.0, -1.0], &options).unwrap();
    assert!((edge.location + 0.119_338_881_88).norm() < 1e-11 && edge.error <= 5e-14);
}

#[test]
fn a_path_on_which_the_free_energy_is_complex() {
    let turned = |t: Cdd| {
        let (activity, phase) = (t * Cdd::I, (t * 0.1).exp());
        let by_particles = [Cdd::ONE, activity.powf(Dd::ratio(1, 6)), Cdd::ZERO, Cdd::ZERO];
        Weights::triangular(2, |spins| by_particles[spins.iter().sum::<usize>()] * phase)
    };
    let edge = find_edge(turned, Cdd::ZERO, Cdd::I, &digits(7), |_| ()).unwrap();
    assert!((edge.location * Cdd::I - exact()).norm() <= edge.error);
}

#[test]
fn the_square_lattice_is_near_the_published_edges() {
    // docs/yang_lee.md of github.com/JoeyT1994/TensorNetworkQuantumSimulator.jl. Its five-term fit
    // leaves a relative bias of 1e-6, which its stated errors do not include.
    for (tau, published) in [(0.1, 5.599_748_71e-3), (0.3, 4.046_982_02e-2)] {
        let (found, _) = theta(Lattice::Square, Temperature::Tau(tau.into()), 9);
        assert!((found / published - 1.0).abs() < 1.2e-6, "{found}");
    }
}

#[test]
fn the_scaling_limit_is_the_same_on_two_lattices() {
    for lattice in [Lattice::Triangular, Lattice::Square] {
        let (found, error) = theta(lattice, Temperature::Tau(1e-9.into()), 20);
        let unit = (lattice.c_tau().unwrap().to_f64() * 1e-9).powf(1.875)
            / lattice.c_h().unwrap().to_f64();
        assert!(
            (found - 0.189_350_605 * unit).abs() < error + 1e-8 * found && error < 3e-5 * found,
            "{found} ± {error}"
        );
    }
}

#[test]
fn at_high_temperature_the_edge_is_that_of_monomers_and_dimers() {
    // The dimer activity is −β tan²θ. Heilmann and Lieb bound its edge below by 1/(4(q − 1)), that
    // of the tree; loops raise it a little.
    for lattice in Lattice::ALL {
        let (found, _) = theta(lattice, Temperature::Beta(1e-12.into()), 10);
        let (activity, q) = (1e-12 * found.tan().powi(2), lattice.neighbours() as f64);
        assert!((1.0..1.2).contains(&(activity * 4.0 * (q - 1.0))), "{lattice:?}: {activity}");
    }
    let (free, _) = theta(Lattice::Square, Temperature::Beta(Dd::ZERO), 10);
    assert_eq!(free, std::f64::consts::FRAC_PI_2);
}

#[test]
fn more_digits_stay_within_the_error_of_fewer() {
    for (lattice, tau) in
        [(Lattice::Honeycomb, 1.0), (Lattice::Triangular, 0.5), (Lattice::Square, 3.0)]
    {
        let at = |places| theta(lattice, Temperature::Tau(tau.into()), places);
        let (rough, fine) = (at(5), at(10));
        assert!((rough.0 - fine.0).abs() <= rough.1 + fine.1, "{lattice:?}: {rough:?}, {fine:?}");
    }
}

#[test]
fn paths_with_no_such_edge_give_no_number() {
    let options = Options::default();
    let heated = |beta: Cdd| ising_scaling::weights(Lattice::Square, beta.re, Cdd::ZERO);
    let outcomes = [
        along(squares, [0.0, 2.0], &options),
        along(hexagons, [0.0, -0.0901], &options),
        along(|_| hexagons(Cdd::ONE), [0.0, 1.0], &options),
        find_edge(heated, 0.2.into(), 0.6.into(), &options, |_| ()),
    ];
    for outcome in outcomes {
        assert!(matches!(outcome, Err(Error::NoEdge(_))), "{outcome:?}");
    }
}

#[test]
fn bad_input_is_named_and_a_search_can_be_cancelled() {
    let at =
        |tau: f64| ising_edge(Lattice::Square, Temperature::Tau(tau.into()), &digits(5), |_| ());
    let refusals = [
        (at(0.0).unwrap_err(), "above T_c"),
        (at(-0.1).unwrap_err(), "above T_c"),
        (at(f64::NAN).unwrap_err(), "NaN"),
        (along(squares, [1.0, 1.0], &digits(5)).unwrap_err(), "two different"),
        (along(squares, [0.0, -1.0], &digits(99)).unwrap_err(), "digits"),
        (along(|_| hexagons(f64::NAN.into()), [0.0, 1.0], &digits(5)).unwrap_err(), "no weights"),
    ];
    for (error, cause) in refusals {
        assert!(error.is_bad_input() && error.to_string().contains(cause), "{error}");
    }
    let mut options = Options::default();
    options.cancel = Some(Arc::new(true.into()));
    assert_eq!(along(squares, [0.0, -1.0], &options).unwrap_err(), Error::Cancelled);
}
