//! Hard hexagons against Baxter's solution.
//!
//! Both of his branches are products in a nome x, which solves x (H/G)⁵ = −z in the fluid and
//! 1/z in the solid. G and H are the Rogers-Ramanujan functions.

use super::*;

/// Π (1 − xⁿ)^e over n ≥ 1, where e is the sum of the entries n of the cyclic `exponents`.
fn product(x: Cdd, exponents: &[&[i32]]) -> Cdd {
    let powers = std::iter::successors(Some(x), |&power| Some(power * x));
    let factor = |(n, power): (usize, Cdd)| {
        (1.0 - power).powi(exponents.iter().map(|cycle| cycle[n % cycle.len()]).sum())
    };
    assert!(x.norm() < 0.95, "the nome {x} has left its disc");
    (1..).zip(powers.take_while(|power| power.norm() > 1e-32)).map(factor).product()
}

/// The x that is continuous along the ray from 0 to `target`.
fn nome(target: Cdd) -> Cdd {
    let modulus = |x: Cdd| x * product(x, &[&[0, 5, -5, -5, 5]]);
    let goals = (0..24).rev().map(|k| target * 0.7f64.powi(k));
    goals.fold(Cdd::ZERO, |mut x, goal| {
        for _ in 0..6 {
            let here = modulus(x);
            x -= (here - goal) * 1e-14 / (modulus(x + 1e-14) - here);
        }
        x
    })
}

fn fluid(z: Cdd) -> Cdd {
    -product(nome(-z), &[&[2, 2, -3, -3, 2], &[-2, -1, 1, 2, 1, -1]]).ln()
}

fn solid(z: Cdd) -> Cdd {
    let x = nome(z.recip());
    x.ln() / 3.0 - product(x, &[&[2, -3, 2, 2, -3], &[-2, 1, 1]]).ln()
}

fn solve(z: Cdd, tolerance: f64) -> ctm_core::Solution {
    solution(&shipped("hard-hexagons").with("z", z).unwrap().weights().unwrap(), tolerance)
}

#[test]
fn the_products_have_the_published_values() {
    assert_near(-fluid(Cdd::ONE), number("1.395485972479302735229500663566888").ln(), 1e-27);
    assert_near(-solid(number("20")), number("1.0167979404797007112"), 1e-19);
    assert_near(-solid(number("50")), number("1.3108901832305529473"), 1e-19);
}

#[test]
fn the_solid_has_baxters_free_energy_and_order_parameter() {
    for z in ["20", "50", "15+15i"].map(number) {
        let rough = solve(z, 1e-18);
        assert!(distance(rough.free_energy, solid(z), 3) <= rough.error, "{z}: {rough:?}");

        let observables = solve(z, 1e-26).observables.unwrap();
        let mut densities =
            Vec::from_iter(observables.sublattice_probabilities.iter().map(|p| p[1]));
        densities.sort_by(|a, b| b.re.total_cmp(&a.re));
        assert_eq!(densities.len(), 3);
        let order = product(nome(z.recip()), &[&[1], &[1, 0, 0, 0, 0], &[-2, 0, 0]]);
        for sparse in &densities[1..] {
            let allowed = 1e-12f64.min(2.0 * observables.probability_error);
            assert_near(densities[0] - sparse, order, allowed);
        }
    }
}

/// The rays keep clear of the far left of the plane, where neither branch need be the dominant one.
#[test]
fn the_branch_changes_at_the_line_of_zeros() {
    let mut wrong = Vec::new();
    for degrees in [-100, -70, -40, 30, 45, 60, 75, 90] {
        let on_ray = |radius: f64| Cdd::from_polar(radius.into(), Dd::PI * Dd::ratio(degrees, 180));
        let (mut inner, mut outer) = (4.0, 14.0);
        while outer - inner > 0.1 {
            let middle = (inner + outer) / 2.0;
            let is_fluid = fluid(on_ray(middle)).re < solid(on_ray(middle)).re;
            *if is_fluid { &mut inner } else { &mut outer } = middle;
        }
        let [near, far] = [0.93 * inner, 1.07 * outer].map(on_ray);
        assert!(fluid(near).re < solid(near).re && solid(far).re < fluid(far).re);
        for (z, truth, sublattices) in [(near, fluid(near), 1), (far, solid(far), 3)] {
            let model = shipped("hard-hexagons").with("z", z).unwrap();
            let mut solver = ctm_core::Solver::new(Options::with_tolerance(1e-10));
            match solver.solve(&model.weights().unwrap()) {
                Ok(found)
                    if distance(found.free_energy, truth, sublattices) <= found.error
                        && found.sublattices == sublattices as usize => {}
                other => wrong.push(format!("z = {z:.4} has {truth:.10}: {other:?}")),
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
