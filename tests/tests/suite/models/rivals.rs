//! Points where a fixed point that is not the dominant one converges well, or the dominant one is
//! hard to reach. Each is solved as `yanglee point` solves it.

use super::*;
use ising_scaling::{PointOptions, Temperature};

fn options(digits: Option<u32>) -> PointOptions {
    let mut options = PointOptions::default();
    options.digits = digits;
    options
}

fn point(model: &Model, digits: Option<u32>) -> Result<Point, lattice_model::Error> {
    model.point(options(digits).solver_options().unwrap())
}

/// Each Re f is right to a unit in its last place.
fn assert_all_right(cases: &[(Model, Option<u32>, &str)]) {
    let mut wrong = Vec::new();
    for (model, digits, truth) in cases {
        let unit = 10f64.powi(-(truth.split_once('.').unwrap().1.len() as i32));
        match point(model, *digits) {
            Ok(found)
                if (found.free_energy.re - real(truth)).abs().to_f64() <= found.error + unit => {}
            other => wrong.push(format!("{} has {truth}: {other:?}", described(model))),
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_state_on_sublattices_or_another_branch_wins() {
    let baxter_wu = written(
        Lattice::Triangular,
        r#"spins: [1, -1], parameters: {k: 0, h: 0}, face_energy: "-k*s1*s2*s3", site_energy: "-h*s""#,
    );
    let stripes = written(
        Lattice::Square,
        r#"spins: [1, -1], bond_energy: "-3*s1*s2",
        face_energy: "1.6*(s1*s3 + s2*s4) - 3*s1*s2*s3*s4""#,
    );
    assert_all_right(&[
        (at(&baxter_wu, "k=2 h=-0.5"), None, "-4.16666666671016"),
        (at(&baxter_wu, "k=0.8 h=-0.02"), None, "-1.606743023"),
        (stripes, Some(6), "-6.200000000000"),
        (at(&shipped("hard-hexagons"), "z=10i"), None, "-0.7631819639"),
        (ising(Lattice::Square, "beta=0.16+1.41i"), Some(6), "-0.6906984566"),
    ]);
}

#[test]
fn complex_and_negative_weights_off_the_cut_are_solved() {
    let negative = written(Lattice::Honeycomb, r#"spins: [1, -1], bond_weight: "-exp(0.2*s1*s2)""#);
    assert_all_right(&[
        (ising(Lattice::Square, "beta=0.45+0.6i"), None, "-0.90557022004604"),
        (ising(Lattice::Square, "beta=0.15+1.26i"), None, "-0.61719600711555"),
        (ising(Lattice::Square, "beta=0.25 field=3.14i"), None, "-0.7591010533"),
        (negative, None, "-0.722978982624035877"),
    ]);
}

#[test]
fn the_built_in_ising_model_is_solved_at_its_extremes() {
    let (square, honeycomb) = (Lattice::Square, Lattice::Honeycomb);
    let free_spins = -(real("1.45").cos() * 2.0).ln();
    for (lattice, temperature, field, digits, truth) in [
        (square, Temperature::Beta(Dd::ZERO), "1.45i", None, free_spins),
        (honeycomb, Temperature::Beta(-Dd::ONE), "0", None, honeycomb.free_energy(Dd::ONE)),
        (square, Temperature::Tau(Dd::ZERO), "0", Some(8), square.critical_free_energy()),
    ] {
        let found = ising_scaling::point(lattice, temperature, number(field), &options(digits));
        let found = found.unwrap_or_else(|error| panic!("{temperature:?}: {error}"));
        assert_near(found.free_energy, truth, found.error);
    }
}

#[test]
fn too_many_digits_at_the_critical_point_are_refused_for_that_reason() {
    let critical = Temperature::Tau(Dd::ZERO);
    let refusal = ising_scaling::point(Lattice::Square, critical, Cdd::ZERO, &options(Some(14)));
    assert!(refusal.unwrap_err().to_string().contains("critical or nearly so"));
}

/// The edges are at H = 0.0404698i and z = −0.1193389.
#[test]
fn few_digits_do_not_hide_the_cut() {
    let temperature = Temperature::Tau(real("0.3"));
    let field =
        ising_scaling::point(Lattice::Square, temperature, number("0.0405i"), &options(Some(3)));
    let activity = point(&at(&shipped("hard-squares"), "z=-0.1194"), Some(2));
    for refusal in [field.unwrap_err().to_string(), activity.unwrap_err().to_string()] {
        assert!(refusal.contains("cut"), "{refusal}");
    }
}
