//! Seeded random models: the true error stays below the reported one.

use super::helix::{Helix, PERIOD};
use super::masses::with_masses;
use super::*;
use ctm_core::{BondDim, Complex64};

/// Energies that are polynomials in spins 1, −1 and perhaps 0, with random coefficients.
struct RandomModel {
    lattice: Lattice,
    spins: &'static [f64],
    coefficients: [Complex64; 5],
}

impl RandomModel {
    /// `strength` is the largest pair coupling, in units of the Ising model's critical one.
    fn new(random: &mut fastrand::Rng, strength: f64) -> Self {
        let lattice = Lattice::ALL[random.usize(..3)];
        let spins = &[1.0, -1.0, 0.0][..random.usize(2..=3)];
        let coupling = strength * lattice.critical_beta().to_f64();
        let face = if lattice == Lattice::Honeycomb { 0.0 } else { 0.2 * coupling };
        let imaginary = if random.bool() { 0.25 } else { 0.0 };
        let coefficients = [0.4, 1.0, coupling, 0.5 * coupling, face].map(|size| {
            let mut draw = || size * (2.0 * random.f64() - 1.0);
            Complex64::new(draw(), imaginary * draw())
        });
        Self { lattice, spins, coefficients }
    }

    fn model(&self) -> Model {
        let face = match self.lattice {
            Lattice::Square => r#"face_energy: "-e*s1*s2*s3*s4""#,
            Lattice::Triangular => r#"face_energy: "-e*s1*s2*s3""#,
            Lattice::Honeycomb => "",
        };
        let fields = format!(
            r#"spins: {:?}, parameters: {{a: 0, b: 0, c: 0, d: 0, e: 0}},
            site_energy: "-a*s - b*s^2", bond_energy: "-c*s1*s2 - d*(s1*s2)^2", {face}"#,
            self.spins
        );
        let settings = ["a", "b", "c", "d", "e"].into_iter().zip(self.coefficients);
        settings.fold(written(self.lattice, &fields), |model, (name, value)| {
            model.with(name, value.into()).unwrap()
        })
    }

    fn on_helix(&self, circumference: usize) -> Cdd {
        let ([a, b, c, d, e], s) = (self.coefficients, self.spins);
        let site = &|x: usize| (a * s[x] + b * s[x].powi(2)).exp();
        let bond = &|x: usize, y: usize| (c * s[x] * s[y] + d * (s[x] * s[y]).powi(2)).exp();
        let face = &|spins: &[usize]| (e * spins.iter().map(|&x| s[x]).product::<f64>()).exp();
        Helix { lattice: self.lattice, spins: s.len(), site, bond, face }.free_energy(circumference)
    }
}

#[test]
fn random_models_agree_with_a_transfer_matrix() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..24 {
        let drawn = RandomModel::new(&mut random, 0.2);
        let truth = drawn.on_helix(if drawn.spins.len() == 2 { 11 } else { 7 });
        let miss = distance(solved(&drawn.model(), 1e-12).free_energy, truth, PERIOD);
        assert!(miss < 1e-6, "{}: {miss:e}", described(&drawn.model()));
    }
}

#[test]
fn reported_errors_cover_the_distance_to_a_far_larger_bond_dimension() {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut compared, mut wrong) = (0, Vec::new());
    for _ in 0..120 {
        let model = RandomModel::new(&mut random, 1.2).model();
        let mut options = Options::with_tolerance(10f64.powi(-random.i32(5..=18)));
        options.bond_dim = BondDim::UpTo(random.usize(3..=12));
        let mut finer = Options::with_tolerance(1e-27);
        finer.bond_dim = BondDim::UpTo(36);
        let Ok(point) = model.point(options.clone()) else { continue };
        let Ok(truth) = model.point(finer) else { continue };
        compared += 1;
        let length = |point: &Point| Cdd::from(point.correlation_length.unwrap());
        let checks = [
            ("f", distance(point.free_energy, truth.free_energy, 2), point.error + truth.error),
            (
                "M",
                (point.magnetization.unwrap() - truth.magnetization.unwrap()).norm(),
                point.magnetization_error.unwrap() + truth.magnetization_error.unwrap(),
            ),
            (
                "ξ",
                (length(&point) - length(&truth)).norm(),
                point.correlation_length_error.unwrap() + truth.correlation_length_error.unwrap(),
            ),
        ];
        for (name, miss, error) in checks {
            if miss.is_nan() || miss > error {
                let Options { tolerance, bond_dim, .. } = options;
                let model = described(&model);
                wrong.push(format!(
                    "{name}: {miss:.1e} > {error:.1e}, {tolerance:e}, {bond_dim:?}, {model}"
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(compared >= 100, "only {compared} models were solved");
}

#[test]
fn reported_errors_cover_the_distance_to_onsagers_free_energy() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let lattice = Lattice::ALL[random.usize(..3)];
        let tau = 10f64.powf(-2.0 * random.f64()) * if random.bool() { 1.0 } else { -1.0 };
        let beta = lattice.beta(tau.into());
        let mut options = Options::with_tolerance(10f64.powi(-random.i32(5..=26)));
        options.bond_dim = BondDim::UpTo(random.usize(4..=24));
        let case = format!("{lattice}, τ = {tau}, {options:?}");
        let point = ising(lattice, &format!("beta={beta}")).point(options).expect(&case);
        let miss = (point.free_energy - lattice.free_energy(beta)).norm();
        assert!(miss <= point.error, "{case}: {miss:e} > {:e}", point.error);
        let miss = (point.magnetization.unwrap() - lattice.spontaneous_magnetization(beta)).norm();
        assert!(miss <= point.magnetization_error.unwrap(), "{case}: {point:?}");
    }
}

#[test]
fn the_masses_of_random_models_lie_within_their_errors_of_those_at_a_far_larger_n() {
    /// The mass of this model hardly improves from N = 2 to 4.
    const ONE_STAIR: usize = 336;
    let (mut random, mut compared) = (fastrand::Rng::with_seed(5), 0);
    for index in 0..=ONE_STAIR {
        let drawn = RandomModel::new(&mut random, 0.8);
        let tolerance = 10f64.powi(-random.i32(6..15));
        if (30..ONE_STAIR).contains(&index) {
            continue;
        }
        let model = drawn.model();
        let [(found, point), (alone, _), (truth, _)] =
            [(tolerance, 2), (tolerance, 1), (1e-8 * tolerance, 2)]
                .map(|(tolerance, count)| with_masses(&model, tolerance, count));
        // Without masses, the length is the channel's, which sees every momentum. Only on the
        // square lattice has it the same direction.
        let [(length, error), (channel, margin)] =
            [point, solved(&model, 1e-8 * tolerance)].map(|point| {
                (point.correlation_length.unwrap(), point.correlation_length_error.unwrap())
            });
        if drawn.lattice == Lattice::Square {
            assert_near(length, channel, error + margin);
        }
        for (&(mass, error), &(truth, margin)) in
            found.iter().zip(&truth).chain(alone.iter().zip(&truth))
        {
            assert_near(mass, truth, error + margin);
            compared += 1;
        }
    }
    assert!(compared >= 60, "{compared}");
}

#[test]
fn the_errors_of_masses_hold_where_two_states_are_nearly_right_by_chance() {
    let complex = [-0.07406, 0.17551, -0.02588, 0.01157, 0.00032];
    for (re, im, tolerance) in [
        ([-0.0839, -0.76525, 0.07108, 0.02236, -0.0226], complex, 5e-8),
        ([0.06207, -0.75764, 0.02750, -0.03487, -0.02745], [0.0; 5], 5e-15),
    ] {
        let coefficients = std::array::from_fn(|k| Complex64::new(re[k], im[k]));
        let spins = &[1.0, -1.0, 0.0];
        let model = RandomModel { lattice: Lattice::Triangular, spins, coefficients }.model();
        let [found, truth] = [tolerance, 1e-26].map(|tolerance| {
            let mut options = Options::with_tolerance(tolerance).with_masses(3);
            options.boundary = ctm_core::Boundary::Free;
            model.point(options).unwrap()
        });
        let (errors, truth) = (found.masses_error.unwrap(), truth.masses.unwrap());
        assert!(errors.len() >= 2 && errors.len() == truth.len(), "{errors:?}");
        for ((mass, error), truth) in found.masses.unwrap().into_iter().zip(errors).zip(truth) {
            assert_near(mass, truth, error);
        }
    }
}

#[test]
fn a_few_states_do_not_overrate_a_weakly_bound_level() {
    let coefficients = [0.33891, -0.28962, -0.17487, -0.08315, -0.03336].map(Complex64::from);
    let drawn = RandomModel { lattice: Lattice::Triangular, spins: &[1.0, -1.0], coefficients };
    let [found, truth] = [5, 31].map(|n| {
        let mut options = Options::default().with_masses(2);
        (options.boundary, options.bond_dim) = (ctm_core::Boundary::Free, BondDim::Fixed(n));
        let point = drawn.model().point(options).unwrap();
        Vec::from_iter(point.masses.unwrap().into_iter().zip(point.masses_error.unwrap()))
    });
    assert!(!found.is_empty() && truth.len() == 2, "{found:?}, {truth:?}");
    for ((mass, error), (truth, margin)) in found.into_iter().zip(truth) {
        assert_near(mass, truth, error + margin);
    }
}
