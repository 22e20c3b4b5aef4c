//! Cases of kinds that have tripped other libraries.

use super::*;
use ctm_core::{BondDim, Solver, Weights};
use ising_scaling::{PointOptions, Temperature};

fn at_bond_dim(model: &Model, n: usize) -> Point {
    let mut options = Options::with_tolerance(1e-27);
    options.bond_dim = BondDim::Fixed(n);
    model.solve(&mut Solver::new(options)).unwrap_or_else(|error| panic!("N = {n}: {error}"))
}

#[test]
fn free_spins_in_an_imaginary_field() {
    let (sin, cos) = real("0.3").sin_cos();
    for lattice in Lattice::ALL {
        for beta in ["0", "1e-8"] {
            let point = solved(&ising(lattice, &format!("beta={beta} field=0.3i")), 1e-24);
            let m = Cdd::I * sin / cos;
            let first_order = m * m * real(beta) * (lattice.neighbours() as f64 / 2.0);
            let second_order = 10.0 * real(beta).to_f64().powi(2);
            assert_near(-point.free_energy, first_order + (cos * 2.0).ln(), 1e-24 + second_order);
            assert_near(point.magnetization.unwrap(), m, 1e-7);
            assert!((0.0..0.1).contains(&point.correlation_length.unwrap()), "{point:?}");
            let one_bond = -1.0 / real(beta).to_f64().ln();
            let error = point.correlation_length_error.unwrap();
            assert_near(point.correlation_length.unwrap(), one_bond, error.min(0.1));
        }
    }
}

#[test]
fn scaling_all_weights_only_shifts_the_free_energy() {
    let mut options = Options::with_tolerance(1e-20);
    options.observables = true;
    let bond = |a: usize, b: usize| number(if a == b { "1.2" } else { "1" });
    let site = |a: usize| number(["1", "0.9+0.1i"][a]);
    for (lattice, factors_per_spin) in
        [(Lattice::Square, 1.0), (Lattice::Triangular, 2.0), (Lattice::Honeycomb, 2.5)]
    {
        let solve = |scale: Cdd| {
            let face = |spins: &[usize]| {
                let sides = spins.iter().zip(spins.iter().cycle().skip(1));
                sides.map(|(&a, &b)| site(a) * bond(a, b)).product::<Cdd>() * scale
            };
            let weights = match lattice {
                Lattice::Square => Weights::square(2, |spins| face(&spins)),
                Lattice::Triangular => Weights::triangular(2, |spins| face(&spins)),
                Lattice::Honeycomb => {
                    Weights::honeycomb(2, |a| site(a) * scale, |[a, b]| bond(a, b) * scale)
                }
            };
            Solver::new(options.clone()).solve(&weights.unwrap()).unwrap()
        };
        let plain = solve(Cdd::ONE);
        let model = ising(lattice, "beta=0.2 field=0.05i");
        let from_file = solved(&model, 1e-20);
        for scale in ["1e-100", "1e100"].map(number) {
            let scaled = solve(scale);
            assert_near(
                scaled.free_energy + scale.ln() * factors_per_spin,
                plain.free_energy,
                2e-20,
            );
            assert_eq!(scaled.convergence.bond_dim, plain.convergence.bond_dim);
            let [a, b] = [&scaled, &plain].map(|solution| solution.observables.clone().unwrap());
            assert_near(
                a.spin_probabilities[0],
                b.spin_probabilities[0],
                2.0 * b.probability_error,
            );
            assert_near(a.correlation_length, b.correlation_length, b.correlation_length_error);

            let scaled = solved(&model.with("scale", scale).unwrap(), 1e-20);
            assert_near(scaled.free_energy + scale.ln(), from_file.free_energy, 2e-20);
            assert_eq!(scaled.bond_dim, from_file.bond_dim);
        }
    }
}

#[test]
fn no_spike_where_the_cut_falls_inside_a_multiplet() {
    for field in ["0", "0.01i"] {
        let model = ising(Lattice::Square, &format!("beta=0.3 field={field}"));
        let truth = match field {
            "0" => Lattice::Square.free_energy(real("0.3")).into(),
            _ => at_bond_dim(&model, 48).free_energy,
        };
        let (mut least_miss, mut least_error) = (1e-8f64, 1f64);
        for n in 4..=24 {
            let point = at_bond_dim(&model, n);
            let miss = (point.free_energy - truth).norm();
            assert!(miss <= point.error, "H = {field}, N = {n}: {miss:e} > {:e}", point.error);
            assert!(miss <= 3.0 * least_miss + 1e-27, "H = {field}, N = {n}: {miss:e}");
            assert!(point.error <= 10.0 * least_error + 1e-27, "H = {field}, N = {n}: {point:?}");
            (least_miss, least_error) = (least_miss.min(miss), least_error.min(point.error));
        }
        assert!(least_miss < 1e-22);
    }
}

/// The free start is a mixture of three solids here, and never settles.
#[test]
fn a_mixture_leaves_steps_for_the_ordered_starts() {
    let point = solved(&at(&shipped("hard-hexagons"), "z=39.18"), 5e-11);
    assert!(point.sublattices == 3 && point.iterations < 20_000);
}

/// At this point the last states trade places for some N, and the iteration stalls short of its aim.
#[test]
fn a_stalled_iteration_does_not_cost_the_magnetization_its_digits() {
    let point = |digits| {
        let mut options = PointOptions::default();
        options.digits = Some(digits);
        let (beta, field) = (Temperature::Beta(real("0.2")), "0.001+0.4i".parse().unwrap());
        ising_scaling::point(Lattice::Square, beta, field, &options).unwrap()
    };
    let finest = point(24);
    for digits in 10..=16 {
        let found = point(digits);
        assert!(found.magnetization_error < 1e-8, "{digits} digits");
        let error = found.magnetization_error + finest.magnetization_error;
        assert_near(found.magnetization, finest.magnetization, error);
    }
}

/// By the star-triangle relation, one sublattice is a triangular model with bonds √3 long. The
/// slowest mode is easy to miss here, for the next one lies close to it.
#[test]
fn the_honeycomb_has_the_correlation_length_of_its_triangular_sublattice() {
    let length = |lattice: Lattice, tau: &str, digits| {
        let mut options = PointOptions::default();
        options.digits = Some(digits);
        let found = ising_scaling::point(lattice, Temperature::Tau(real(tau)), Cdd::ZERO, &options)
            .unwrap();
        (found.correlation_length, found.correlation_length_error)
    };
    for tau in ["0.14", "0.18"] {
        let (exact, margin) = length(Lattice::Triangular, tau, 24);
        for digits in 10..=20 {
            let (found, error) = length(Lattice::Honeycomb, tau, digits);
            let miss = (found / 3f64.sqrt() - exact).abs();
            assert!(
                miss <= error / 3f64.sqrt() + 0.2 * margin,
                "τ = {tau}, {digits} digits: {found}"
            );
        }
    }
}

#[test]
fn the_correlation_length_is_onsagers() {
    let beta = real("0.3");
    let exact = (-beta.tanh().ln() - beta * 2.0).recip();
    for tolerance in [1e-10, 1e-16, 1e-26] {
        let point = solved(&ising(Lattice::Square, "beta=0.3"), tolerance);
        let error = point.correlation_length_error.unwrap();
        assert_near(point.correlation_length.unwrap(), exact, error);
        assert!(tolerance > 1e-26 || error < 0.03 * exact.to_f64(), "{point:?}");
        if tolerance <= 1e-16 {
            // Without extrapolation in N it would read about 1% low.
            assert_near(point.correlation_length.unwrap(), exact, 0.005 * exact.to_f64());
        }
    }
}

#[test]
fn an_unrelated_start_gives_the_same_answer_or_a_failure() {
    let models = [
        ising(Lattice::Square, "beta=0.3"),
        ising(Lattice::Square, "beta=0.3 field=0.04i"),
        ising(Lattice::Square, "beta=0.7 field=0.02"),
        ising(Lattice::Square, "beta=0.7 field=-0.02+0.3i"),
        ising(Lattice::Triangular, "beta=0.2 field=0.01+0.1i"),
        at(&shipped("hard-squares"), "z=-0.1"),
        at(&shipped("potts3"), "beta=1.4 field=0.1"),
    ];
    let cold = models.each_ref().map(|model| solved(model, 1e-14));
    let mut wrong = Vec::new();
    for start in &models {
        let mut saved = Solver::new(Options::with_tolerance(1e-14));
        start.solve(&mut saved).unwrap();
        for (model, cold) in models.iter().zip(&cold) {
            if let Ok(warm) = model.solve(&mut saved.clone()) {
                let miss = distance(warm.free_energy, cold.free_energy, 1);
                if miss > warm.error + cold.error {
                    wrong.push(format!(
                        "{} after {}: {miss:e}",
                        described(model),
                        described(start)
                    ));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn just_past_the_edge_is_never_called_converged() {
    let square = ising(Lattice::Square, &format!("beta={}", Lattice::Square.beta(real("0.3"))));
    let mut wrong = Vec::new();
    for (model, name, edge) in [
        (square, "field", "4.04698202e-2i"),
        (shipped("hard-squares"), "z", "-0.11933888188"),
        (shipped("hard-hexagons"), "z", "-0.0901699437495"),
    ] {
        let beside = |offset: f64| model.with(name, number(edge) * (1.0 + offset)).unwrap();
        let cold = Solver::new(Options::with_tolerance(1e-12));
        let mut warm = cold.clone();
        for offset in [-0.1, -0.01] {
            beside(offset).solve(&mut warm).unwrap();
        }
        for offset in [1e-4, 1e-2, 0.3] {
            for (start, solver) in [("cold", &cold), ("warm", &warm)] {
                match beside(offset).solve(&mut solver.clone()) {
                    // It must give up by itself, long before its budget of steps ends.
                    Err(lattice_model::Error::Solver(ctm_core::Error::NotConverged {
                        steps,
                        ..
                    })) if steps > Options::default().max_steps / 5 => {
                        wrong.push(format!("{edge} + {offset}, {start}: {steps} steps"));
                    }
                    Err(_) => {}
                    Ok(point) => wrong.push(format!("{edge} + {offset}, {start}: {point:?}")),
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_large_field_and_a_low_temperature_reach_their_limits() {
    for lattice in Lattice::ALL {
        let neighbours = lattice.neighbours() as f64;
        for (beta, field) in [(0.25, 50.0), (0.25, -50.0), (5.0, 0.0), (5.0, -50.0), (1e3, 1e5f64)]
        {
            let point = solved(&ising(lattice, &format!("beta={beta} field={field}")), 1e-24);
            // The ground state and single flips; the next term has at least one more broken bond.
            let flip = Dd::from(-2.0 * (beta * neighbours + field.abs())).exp();
            let truth = -(flip + (beta * neighbours / 2.0 + field.abs()));
            let next = 10.0 * flip.to_f64() * (-2.0 * (beta + field.abs())).exp();
            assert_near(point.free_energy, truth, next + point.error + 1e-30);
            assert_near(point.magnetization.unwrap(), (1.0 - flip * 2.0) * field.signum(), 1e-13);
            assert!(point.correlation_length.unwrap() < 0.5 && point.error < 1e-23, "{point:?}");
        }
    }
}
