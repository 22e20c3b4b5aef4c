//! Weights without symmetry, weights on a cell and vertex models, each in a form that an identity
//! turns into a model with a known free energy.

use ctm_core::{Cdd, Dd, Options};
use lattice_model::Model;

const TOLERANCE: f64 = 1e-12;

fn model(lattice: &str, fields: &str) -> Result<Model, lattice_model::Error> {
    Model::from_ron(&format!("(version: 1, lattice: {lattice}, spins: [1, -1], {fields})"))
}

/// Re f, which has no branches.
#[track_caller]
fn solved(lattice: &str, fields: &str) -> Dd {
    let point = model(lattice, fields).unwrap().point(Options::with_tolerance(TOLERANCE));
    point.unwrap_or_else(|error| panic!("{lattice}, {fields}: {error}")).free_energy.re
}

fn ising(lattice: &str) -> Dd {
    solved(lattice, r#"bond_energy: "-0.15*s1*s2", site_energy: "-0.2*s""#)
}

#[track_caller]
fn assert_same(found: Dd, truth: Dd) {
    assert!((found - truth).abs().to_f64() <= 2.0 * TOLERANCE, "{found} is not {truth}");
}

/// Flipping some spins of the cell, with their bonds and fields, changes nothing. That holds only
/// if every bond joins the sites that the manual says it does.
#[test]
fn a_ferromagnet_with_some_spins_relabelled_is_the_same_ferromagnet() {
    let two = |x: &str, y: &str| format!("(-1)^(({x})*({y}))");
    let three = |x: &str, y: &str| format!("(4*cos(2*pi*({x}+{y})/3) - 1)/3");
    let ends = [("x+1", "y"), ("x", "y+1"), ("x+1", "y+1")];
    for (cell, sign) in [("2x2", &two as &dyn Fn(&str, &str) -> String), ("3x1+2", &three)] {
        let here = sign("x", "y");
        let field = format!("-0.2*s*{here}");
        let bond = |(x, y)| format!("-0.15*s1*s2*{here}*{}", sign(x, y));
        for (lattice, directions) in [("Square", 2), ("Triangular", 3)] {
            let bonds = &ends.map(bond)[..directions];
            let fields = format!("cell: {cell:?}, site_energy: {field:?}, bond_energy: {bonds:?}");
            assert_same(solved(lattice, &fields), ising(lattice));
        }
        // Only the A sites are relabelled.
        let bonds =
            [("x", "y"), ends[0], ends[2]].map(|(x, y)| format!("-0.15*s1*s2*{}", sign(x, y)));
        let sites = [&field, "-0.2*s"];
        let fields = format!("cell: {cell:?}, site_energy: {sites:?}, bond_energy: {bonds:?}");
        assert_same(solved("Honeycomb", &fields), ising("Honeycomb"));
    }
}

/// The roots by which a bond is shared must multiply back to its weight, whatever its phase.
#[test]
fn the_phase_of_a_bond_weight_drops_out_of_the_modulus_of_kappa() {
    for lattice in ["Square", "Triangular", "Honeycomb"] {
        for phase in ["-1", "i", "exp(3i)"] {
            let fields =
                format!(r#"bond_weight: "{phase}*exp(0.15*s1*s2)", site_energy: "-0.2*s""#);
            assert_same(solved(lattice, &fields), ising(lattice));
        }
    }
    // An even number of bonds meet at a site, so these signs cancel.
    for lattice in ["Square", "Triangular"] {
        let signs = r#"bond_weight: "s1*s2*exp(0.15*s1*s2)", site_energy: "-0.2*s""#;
        assert_same(solved(lattice, signs), ising(lattice));
        let oriented = r#"bond_energy: "-0.15*s1*s2 + (0.1+2i)*(s1 - s2)", site_energy: "-0.2*s""#;
        assert_same(solved(lattice, &format!("{oriented}, symmetric: false")), ising(lattice));
    }
}

/// With a coupling on the up triangles alone, their products are independent spins.
#[test]
fn up_and_down_triangles_may_differ() {
    let truth = -(Dd::ratio(3, 10).cosh() * 2.0).ln();
    for faces in [r#"["-0.3*s1*s2*s3", 0]"#, r#"[0, "-0.3*s1*s2*s3"]"#] {
        assert_same(solved("Triangular", &format!("face_energy: {faces}")), truth);
    }
}

/// Opposite legs joined by a coupling make a chain along each row and column.
#[test]
fn a_vertex_joins_its_legs_as_they_are_named() {
    let fields = r#"vertex_energy: "-0.3*left*right - 0.1*down*up", bond_energy: ["-0.2*s", 0]"#;
    let [k, h] = [3, 2].map(|tenths| Cdd::from(Dd::ratio(tenths, 10)));
    let row = k.exp() * (h.cosh() + (h.sinh() * h.sinh() + (-k * 4.0).exp()).sqrt());
    assert_same(solved("Square", fields), -(row.re * Dd::ratio(1, 10).cosh() * 2.0).ln());
}

#[test]
fn mistakes_in_these_fields_are_named() {
    for (lattice, fields, said) in [
        ("Square", r#"face_table: {[1, 1, 1, -1]: 1}"#, "`symmetric: false`"),
        ("Square", r#"bond_energy: ["s1", "s1*s2"]"#, "`symmetric: false`"),
        ("Square", r#"vertex_energy: "left", symmetric: true"#, "a vertex changes"),
        ("Triangular", r#"bond_energy: [1, 2]"#, "along x, along y, diagonal"),
        ("Square", r#"face_energy: [1, 2]"#, "one kind of face"),
        ("Square", r#"bond_energy: [1, "s1*s3"]"#, "column 68: unknown name `s3`"),
        ("Square", r#"site_energy: "x*s""#, "give a `cell`"),
        ("Square", r#"cell: "2x1", site_energy: "(-1)^(x+y)*s""#, "extends in y"),
        ("Square", r#"cell: "2x2", parameters: {x: 1}"#, "a coordinate"),
        ("Square", r#"cell: "7x7""#, "36"),
        ("Square", r#"vertex_weight: 1, site_energy: "s""#, "spins on the bonds"),
        ("Square", r#"vertex_table: {[1, 1]: 1}"#, "`vertex_table` has 4 spin values"),
        ("Honeycomb", r#"vertex_weight: 1"#, "`lattice: Square`"),
    ] {
        let error = model(lattice, fields).and_then(|model| model.weights()).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(said), "{fields}: {error}");
    }
}
