//! Competing phases and broken translation symmetry: the right number or a refusal.

use super::helix::{Helix, PERIOD, no_face};
use super::*;
use ctm_core::{Complex64, Solver};
use lattice_model::Error;

/// Pair interactions of the spins `values`, in the form of the Blume-Capel model.
fn spin_truth(lattice: Lattice, values: &[f64], model: &Model, circumference: usize) -> Cdd {
    let parameter = |wanted| {
        let found = model.parameters().find(|(name, _)| *name == wanted);
        found.map_or(Complex64::ZERO, |(_, value)| value.to_c64())
    };
    let [beta, field, crystal] = ["beta", "field", "crystal_field"].map(parameter);
    let site = &|a: usize| (field * values[a] - crystal * values[a].powi(2)).exp();
    let bond = &|a: usize, b: usize| (beta * values[a] * values[b]).exp();
    Helix { lattice, spins: values.len(), site, bond, face: &no_face }.free_energy(circumference)
}

/// Collects the points that gave a wrong number, so that one run shows them all.
#[derive(Default)]
struct Verdicts(Vec<String>);

impl Verdicts {
    /// `slack` is the error of `truth`.
    fn right(&mut self, model: &Model, truth: Cdd, slack: f64) {
        for error in self.right_or_refused(model, truth, slack) {
            self.0.push(format!("{} failed: {error}", described(model)));
        }
    }

    /// Solves with and without observables, which bring checks of their own. Returns the refusals.
    fn right_or_refused(&mut self, model: &Model, truth: Cdd, slack: f64) -> Vec<Error> {
        let options = Options::with_tolerance(1e-10);
        let mut refusals = Vec::new();
        for outcome in [model.solve(&mut Solver::new(options.clone())), model.point(options)] {
            match outcome {
                Ok(point) if distance(point.free_energy, truth, PERIOD) <= slack + point.error => {}
                Ok(point) => {
                    let found = point.free_energy;
                    self.0.push(format!("{}: {found:.12}, not {truth:.12}", described(model)));
                }
                Err(error) => refusals.push(error),
            }
        }
        refusals
    }

    #[track_caller]
    fn assert_none_wrong(self) {
        assert!(self.0.is_empty(), "{:#?}", self.0);
    }
}

#[test]
fn antiferromagnets() {
    let mut verdicts = Verdicts::default();
    for lattice in [Lattice::Square, Lattice::Honeycomb] {
        let truth = |beta| lattice.free_energy(real(beta)).into();
        verdicts.right(&ising(lattice, "beta=-0.3"), truth("0.3"), 0.0);
        for beta in ["0.46", "0.7", "1.5", "6"] {
            verdicts.right_or_refused(&ising(lattice, &format!("beta=-{beta}")), truth(beta), 0.0);
        }
    }
    for lattice in Lattice::ALL {
        let saturation = lattice.neighbours() as f64 * 1.5;
        for field in [0.5 * saturation, saturation + 3.0] {
            let model = ising(lattice, &format!("beta=-1.5 field={field}"));
            // Three sublattices, or three neighbours, order weakly and need the longer helix.
            let circumference = if lattice == Lattice::Square { 7 } else { 13 };
            let truth = spin_truth(lattice, &[1.0, -1.0], &model, circumference);
            if field > saturation {
                verdicts.right(&model, truth, 1e-9);
            } else {
                verdicts.right_or_refused(&model, truth, 1e-6);
            }
        }
    }
    verdicts.assert_none_wrong();
}

#[test]
fn lattice_gases_from_negative_to_dense() {
    let mut verdicts = Verdicts::default();
    for lattice in Lattice::ALL {
        for z in ["-0.04", "0.2i", "0.5-0.3i", "40", "1e4", "100+30i"] {
            let model = at(&shipped_on(lattice, "hard-squares"), &format!("z={z}"));
            let site = &|a| number(z).to_c64().powi(a as i32);
            let bond = &|a, b| f64::from(u8::from(a + b < 2)).into();
            let circumference = match lattice {
                _ if number(z).norm() < 1.0 => 11,
                Lattice::Square => 7,
                _ => 13,
            };
            let truth =
                Helix { lattice, spins: 2, site, bond, face: &no_face }.free_energy(circumference);
            if number(z).norm() < 1.0 {
                verdicts.right(&model, truth, 1e-6);
            } else {
                verdicts.right_or_refused(&model, truth, 1e-4);
            }
        }
    }
    verdicts.assert_none_wrong();
}

#[test]
fn ordered_phases_in_complex_fields() {
    let mut verdicts = Verdicts::default();
    for lattice in Lattice::ALL {
        let beta = lattice.critical_beta() * 1.6;
        for field in ["0.03", "-0.03", "0.03+0.4i", "-0.03+0.4i", "-0.05+1.5i", "0.2+3i"] {
            let model = ising(lattice, &format!("beta={beta} field={field}"));
            verdicts.right(&model, spin_truth(lattice, &[1.0, -1.0], &model, 11), 1e-6);
        }
        // On the imaginary axis the two phases tie, and there is no one free energy.
        let on_cut = ising(lattice, &format!("beta={beta} field=0.1i")).point(Options::default());
        assert!(on_cut.is_err(), "{lattice}: {on_cut:?}");
    }
    verdicts.assert_none_wrong();
}

#[test]
fn blume_capel_takes_the_stable_side_of_its_first_order_line() {
    let mut verdicts = Verdicts::default();
    for lattice in Lattice::ALL {
        let beta = 12.0 / lattice.neighbours() as f64;
        for settings in ["=5.9", "=6.1", "=6.1 field=-0.2", "=6.1+0.5i", "=5.9+0.5i field=-0.05"] {
            let settings = format!("beta={beta} crystal_field{settings}");
            let model = at(&shipped_on(lattice, "blume-capel"), &settings);
            verdicts.right(&model, spin_truth(lattice, &[1.0, 0.0, -1.0], &model, 7), 1e-5);
        }
    }
    verdicts.assert_none_wrong();
}

#[test]
fn potts_in_a_field_and_as_an_antiferromagnet() {
    let mut verdicts = Verdicts::default();
    for lattice in Lattice::ALL {
        // Cold enough that the helix does not tunnel between the two tied colours.
        let cold = 12.0 / lattice.neighbours() as f64;
        for (beta, field) in [(cold, "0.05"), (cold, "-0.05"), (cold, "-0.05+0.3i"), (-4.0, "4")] {
            let model = at(&shipped_on(lattice, "potts3"), &format!("beta={beta} field={field}"));
            let site = &|a| if a == 0 { number(field).to_c64().exp() } else { Complex64::ONE };
            let bond = &|a, b| if a == b { f64::exp(beta).into() } else { Complex64::ONE };
            let truth = Helix { lattice, spins: 3, site, bond, face: &no_face }.free_energy(7);
            if beta > 0.0 {
                verdicts.right(&model, truth, 1e-6);
            } else {
                verdicts.right_or_refused(&model, truth, 1e-3);
            }
        }
    }
    verdicts.assert_none_wrong();
}

/// With diagonal couplings alone the square lattice is two Ising models, which order in stripes if
/// the coupling is negative.
#[test]
fn stripes() {
    let fields = r#"spins: [1, -1], parameters: {beta: 0}, face_energy: "-beta*(s1*s3 + s2*s4)""#;
    let model = written(Lattice::Square, fields);
    let mut verdicts = Verdicts::default();
    let truth = |beta: f64| Lattice::Square.free_energy(beta.abs().into()).into();
    for beta in [0.25, -0.25, 0.75] {
        verdicts.right(&model.with("beta", beta.into()).unwrap(), truth(beta), 0.0);
    }
    verdicts.right_or_refused(&at(&model, "beta=-0.75"), truth(-0.75), 0.0);
    verdicts.assert_none_wrong();
}

/// The disordered state of ten colours stays locally stable just below the transition, and the
/// ordered one just above it.
#[test]
fn a_first_order_transition_falls_at_the_self_dual_point() {
    let fields = r#"spins: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], parameters: {v: 0},
        bond_weight: "1 + v*delta(s1, s2)""#;
    let model = written(Lattice::Square, fields);
    let v = Dd::from(10.0).sqrt() * 1.03;
    let [ordered, disordered] =
        [v, 10.0 / v].map(|v| solved(&model.with("v", v.into()).unwrap(), 1e-4));
    let from_dual = disordered.free_energy - (v * v / 10.0).ln();
    assert_near(ordered.free_energy, from_dual, ordered.error + disordered.error);
    assert!(ordered.spin_probabilities.unwrap()[0].re.to_f64() > 0.8);
    assert_near(disordered.spin_probabilities.unwrap()[0], 0.1, 1e-2);
}

/// Beside the cut the other side's branch is still a fixed point, with a smaller |κ|.
#[test]
fn a_path_across_the_cut_changes_branch() {
    let mut verdicts = Verdicts::default();
    for lattice in Lattice::ALL {
        let model = ising(lattice, &format!("beta={}", lattice.critical_beta() * 0.7));
        let mut solver = Solver::new(Options::with_tolerance(1e-10));
        for field in ["0.2+1i", "0.05+1i", "-0.05+1i", "-0.2+1i"] {
            let model = model.with("field", number(field)).unwrap();
            let truth = spin_truth(lattice, &[1.0, -1.0], &model, 9);
            verdicts.right(&model, truth, 1e-3);
            let warm = model.solve(&mut solver).unwrap().free_energy;
            assert!(distance(warm, truth, PERIOD) < 1e-3, "{}: {warm}", described(&model));
        }
    }
    verdicts.assert_none_wrong();
}
