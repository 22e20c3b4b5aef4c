//! The results of `point`, `phi`, `g`, `series` and `edge`.

use crate::support::{Folder, complex, real};
use ctm_core::{Cdd, Dd};
use ising_series::Lattice;
use serde_json::Value;

/// The value under `key` is within `tolerance` of the truth, and so is the error claimed.
#[track_caller]
fn check(result: &Value, key: &str, truth: impl Into<Cdd>, tolerance: f64) {
    let miss = (complex(&result[key]) - truth.into()).norm();
    assert!(miss <= tolerance, "{key} is off by {miss:e} in {result}");
    assert!(real(&result["error"]).to_f64() <= tolerance, "{result}");
}

fn number(text: &str) -> Cdd {
    text.parse().unwrap()
}

#[test]
fn a_point_keeps_every_digit_from_its_arguments_to_its_json() {
    let folder = Folder::new();
    let beta = Dd::ratio(1, 7);
    for lattice in Lattice::ALL {
        let point =
            folder.json(&format!("point --lattice {lattice} --beta {beta} --field 0 --digits 24"));
        check(&point, "free_energy", lattice.free_energy(beta), 1e-24);
        assert!(real(&point["correlation_length"]) > Dd::ZERO);
        assert!(point["bond_dim"].as_u64() > Some(1) && point["iterations"].as_u64() > Some(1));
    }
}

#[test]
fn numbers_may_be_negative_or_complex() {
    let folder = Folder::new();
    for field in ["-0.3i", "-1e-3", "-.5", "-0.25-0.1j", "2.5+0.1i", "(1+2j)", "−0.5"] {
        for separator in [' ', '='] {
            let arguments = format!("point --lattice square --beta 0 --field{separator}'{field}'");
            let kappa = (-complex(&folder.json(&arguments)["free_energy"])).exp();
            assert!((kappa - number(field).cosh() * 2.0).norm() < 1e-25, "{field}");
        }
    }
}

#[test]
fn the_boundary_selects_the_ordered_state() {
    let folder = Folder::new();
    let exact = Lattice::Square.spontaneous_magnetization(Lattice::Square.beta((-0.5).into()));
    for (boundary, sign) in [("1", 1.0), ("+1", 1.0), ("-1", -1.0), ("best", 1.0)] {
        let point =
            folder.json(&format!("point --lattice square --tau -0.5 --boundary {boundary}"));
        check(&point, "magnetization", exact * sign, 1e-8);
    }
    let potts = folder.json("point --model models/potts3.ron --set beta=2 --boundary 2");
    assert!(complex(&potts["spin_probabilities"][2]).re.to_f64() > 0.99);
}

#[test]
fn the_method_and_the_bond_dimension_can_be_chosen() {
    let folder = Folder::new();
    let point = "point --lattice triangular --beta 0.2 --field 0.01+0.02i --threads 1";
    let fast = folder.json(point);
    let plain = folder.json(&format!("{point} --method plain --bond-dim 12"));
    assert_eq!(plain["bond_dim"], 12);
    check(&plain, "free_energy", complex(&fast["free_energy"]), 1e-12);
    let coarse = folder.run(&format!("{point} --bond-dim 3 --digits 20"));
    assert!(String::from_utf8_lossy(&coarse.stderr).contains("fewer than 20 digits"));
}

#[test]
fn a_model_file_gives_what_the_built_in_model_gives() {
    let folder = Folder::new();
    let built_in = folder.json("point --lattice square --beta 0.3 --field -0.1+0.2i --digits 20");
    // As a Windows editor saves it.
    let text = std::fs::read_to_string(folder.path("models/blume-capel.ron")).unwrap();
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    folder.write("wide.ron", Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    let settings = "--set beta=0.3 --set field=-0.1+0.2i --set crystal_field=-60";
    let point = folder.json(&format!("point --model wide.ron {settings} --digits 20"));
    check(&point, "free_energy", complex(&built_in["free_energy"]) - 60.0, 1e-20);
    check(&point, "magnetization", complex(&built_in["magnetization"]), 1e-9);
}

#[test]
fn phi_matches_the_published_table() {
    let folder = Folder::new();
    let points = yanglee_table::read_points(folder.path("data/appendix.csv")).unwrap();
    let near = |z: Cdd| (z - number("2.6")).norm() < 0.1 && z.im.to_f64() > 0.09;
    let published = points.iter().find(|point| near(point.z)).unwrap();
    check(&folder.json(&format!("phi --z {} --digits 8", published.z)), "phi", published.phi, 1e-8);
}

#[test]
fn g_matches_its_published_series_in_both_phases() {
    let folder = Folder::new();
    let high = -1.8452280782328e-4 + 8.33371175e-8 - 95.16896e-12;
    check(&folder.json("g --xi -0.01 --digits 9"), "g", high, 1e-9);
    let low = -1.3578383417066e-2 - 0.04895328972e-4 + 0.038863932e-6 - 0.068362119e-8;
    check(&folder.json("g --xi 0.01 --phase low --digits 8"), "g", low, 1e-8);
}

#[test]
fn series_lists_constants_and_exact_coefficients() {
    let summary = Folder::new().json("series --order 3");
    let named = |list: &str, name: &str| {
        summary[list].as_array().unwrap().iter().find(|item| item["name"] == name).unwrap()
    };
    assert!(
        (real(&named("constants", "beta_c")["value"]) * 4.0 - Dd::from(3.0).ln()).to_f64().abs()
            < 1e-29
    );
    let terms = named("series", "delta_beta")["coefficients"].as_array().unwrap();
    assert_eq!(terms.last().unwrap()["exact"], "-11/192");
}

#[test]
fn the_lattice_gases_have_their_known_edges() {
    let folder = Folder::new();
    let baxter = (11.0 - Dd::from(125.0).sqrt()) / 2.0;
    let todo = number("-0.11933888188").re;
    for (model, truth) in [("hard-hexagons", baxter), ("hard-squares", todo)] {
        let path = "--along z --from 0 --toward -0.2";
        check(
            &folder.json(&format!("edge --model models/{model}.ron {path}")),
            "location",
            truth,
            1e-10,
        );
    }
}

#[test]
fn the_ising_edge_is_the_same_from_a_model_file() {
    let folder = Folder::new();
    let built_in = folder.json("edge --lattice honeycomb --beta 0.3 --digits 9");
    let text = std::fs::read_to_string(folder.path("models/blume-capel.ron")).unwrap();
    folder.write("ising.ron", text.replace("Square", "Honeycomb").replace("1, 0, -1", "1, -1"));
    let path = "--set beta=0.3 --along field --from 0 --toward -1i --digits 9";
    let from_file = folder.json(&format!("edge --model ising.ron {path}"));
    check(&from_file, "location", -Cdd::I * real(&built_in["theta"]), 1e-9);
}
