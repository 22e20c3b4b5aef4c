//! `point` gives the stable state or none, and says what it checked.

use crate::support::{Folder, complex, real};
use ctm_core::{Cdd, Dd};
use ising_series::Lattice;
use serde_json::Value;

/// Re f is `truth`, as far as that is written out, within the error that the result claims.
#[track_caller]
pub fn assert_re_f(point: &Value, truth: &str) {
    let places = truth.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let miss = (complex(&point["free_energy"]).re - truth.parse::<Dd>().unwrap()).abs().to_f64();
    let allowed = real(&point["error"]).to_f64() + 0.1f64.powi(places as i32);
    assert!(miss <= allowed, "Re f is {miss:e} from {truth} in {point}");
}

fn folder_with_models() -> Folder {
    let folder = Folder::new();
    let spins = |fields: &str| format!("(version: 1, spins: [1, -1], {fields})");
    let ising = r#"lattice: Square, parameters: {beta: 0, h: 0},
        bond_energy: "-beta*s1*s2", site_energy: "-h*s""#;
    folder.write("ising.ron", spins(ising));
    let four = r#"lattice: Square, bond_energy: "-3*s1*s2",
        face_energy: "1.6*(s1*s3 + s2*s4) - 3*s1*s2*s3*s4""#;
    folder.write("four-spin.ron", spins(four));
    folder.write("negative.ron", spins(r#"lattice: Honeycomb, bond_weight: "-exp(0.2*s1*s2)""#));
    folder
}

/// The values are from cylinders, Baxter's solid branch and Onsager's integral.
#[test]
fn a_state_that_converges_well_loses_to_a_more_stable_one() {
    let folder = folder_with_models();
    for (arguments, truth, sublattices) in [
        ("models/baxter-wu.ron --set beta=2 --set field=-0.5", "-4.16666666671016", 3),
        ("models/baxter-wu.ron --set beta=0.8 --set field=-0.02 --digits 10", "-1.606743023", 3),
        ("four-spin.ron --digits 6", "-6.200000000000", 2),
        ("models/hard-hexagons.ron --set z=10i --digits 10", "-0.7631819639", 3),
    ] {
        let point = folder.json(&format!("point --model {arguments}"));
        assert_re_f(&point, truth);
        assert_eq!(point["sublattices"], sublattices, "{arguments}");
    }
}

#[test]
fn a_complex_beta_has_onsagers_free_energy() {
    let folder = folder_with_models();
    for (beta, digits, truth) in [
        ("0.16+1.41i", 6, "-0.6906984566"),
        ("0.45+0.6i", 12, "-0.90557022004604"),
        ("0.15+1.26i", 12, "-0.61719600711555"),
    ] {
        for system in ["--model ising.ron --set beta=", "--lattice square --beta "] {
            assert_re_f(&folder.json(&format!("point {system}{beta} --digits {digits}")), truth);
        }
    }
    let [built_in, from_file] = ["--lattice square --beta ", "--model ising.ron --set beta="]
        .map(|system| folder.json(&format!("point {system}0.3+0.1i --digits 14")));
    assert!(
        (complex(&built_in["free_energy"]) - complex(&from_file["free_energy"])).norm() < 1e-14
    );
    assert_eq!(complex(&built_in["beta"]), "0.3+0.1i".parse().unwrap());
}

#[test]
fn a_sign_or_a_rounded_phase_is_no_cut() {
    let folder = folder_with_models();
    for (arguments, truth) in [
        ("--model ising.ron --set beta=0.25 --set h=3.14i", "-0.7591010533"),
        ("--lattice square --beta 0 --field 1.45i", "1.42293536345"),
        ("--model negative.ron", "-0.722978982624035877"),
    ] {
        assert_re_f(&folder.json(&format!("point {arguments}")), truth);
    }
    let cold = folder.json("point --lattice square --beta 1 --field 7*pi*i/7*3");
    assert_re_f(&cold, &format!("{:.25}", Lattice::Square.free_energy(Dd::ONE)));
}

#[test]
fn few_digits_do_not_hide_the_cut() {
    let folder = Folder::new();
    for arguments in [
        "--lattice square --tau 0.3 --field 0.0405i --digits 3",
        "--model models/hard-squares.ron --set z=-0.1194 --digits 2",
        "--model models/monomer-dimer.ron --set z=-0.12 --digits 6",
    ] {
        folder.fails(&format!("point {arguments}"), 1, "cut");
    }
}

#[test]
fn an_antiferromagnet_is_the_ferromagnet_on_two_sublattices() {
    let folder = Folder::new();
    for lattice in [Lattice::Square, Lattice::Honeycomb] {
        let point = folder.json(&format!("point --lattice {lattice} --beta -1"));
        assert_re_f(&point, &format!("{:.25}", lattice.free_energy(Dd::ONE)));
        assert_eq!(point["sublattices"], 2, "{lattice}");
        assert!(complex(&point["magnetization"]).norm() < 1e-8, "{point}");
        for spins in point["sublattice_probabilities"].as_array().unwrap() {
            let order = (complex(&spins[0]) - complex(&spins[1])).abs();
            assert!((order - lattice.spontaneous_magnetization(Dd::ONE)).abs().to_f64() < 1e-8);
        }
    }
}

#[test]
fn a_cell_or_a_pattern_chooses_the_state() {
    let folder = Folder::new();
    let neel =
        |boundary: &str| folder.json(&format!("point --lattice square --beta -1 {boundary}"));
    let up_at_origin =
        |point: &Value| complex(&point["sublattice_probabilities"][0][0]).re.to_f64();
    assert!(up_at_origin(&neel("--boundary pattern:01/10")) > 0.99);
    assert!(up_at_origin(&neel("--boundary pattern:10/01")) < 0.01);
    let truth = format!("{:.25}", Lattice::Square.free_energy(Dd::ONE));
    assert_re_f(&neel("--boundary cell:2x2"), &truth);
    for (boundary, cause) in
        [("pattern:02/20", "spin values"), ("cell:0x2", "cell"), ("neel", "`pattern:01/10`")]
    {
        folder.fails(&format!("point --lattice square --beta -1 --boundary {boundary}"), 2, cause);
    }
}

#[test]
fn the_output_says_what_the_phase_was_checked_against() {
    let folder = Folder::new();
    for (arguments, check) in [
        ("--lattice square --beta 0.2 --field 0.1+0.1i", "Lee-Yang"),
        ("--lattice square --couplings 0.1,0.3 --field 0.1i", "Lee-Yang"),
        ("--lattice square --beta -0.6 --field 0.3", "FKG"),
        ("--lattice square --beta -0.2 --field 0.3i", "cylinder"),
        ("--lattice triangular --couplings -0.1,0.2,0.2", "cylinder"),
        ("--lattice square --beta 0.2+0.1i", "cylinder"),
        ("--lattice square --beta 0.6 --boundary -1", "boundary"),
    ] {
        let command = format!("point {arguments} --digits 8");
        let said = folder.json(&command)["phase_check"].as_str().unwrap().to_owned();
        assert!(
            said.contains(check) && folder.text(&command).contains(&said),
            "{arguments}: {said}"
        );
    }
}

#[test]
fn a_value_may_be_a_formula() {
    let folder = Folder::new();
    let free = folder.json("point --model models/potts3.ron --set beta=0 --set 'field=ln(5)'");
    assert!(((-complex(&free["free_energy"])).exp() - Cdd::from(7.0)).norm() < 1e-25);
    folder.fails("point --model models/potts3.ron --set 'beta=lm(5)'", 2, "unknown function `lm`");
    folder.fails("point --lattice square --beta 1/0", 2, "not a finite number");
}

#[test]
fn digits_that_rounding_takes_are_a_failure() {
    let folder = Folder::new();
    folder.fails("point --lattice square --beta 10000 --digits 27", 1, "rounding");
    folder.fails("point --model models/potts3.ron --set field=1e9 --digits 25", 1, "rounding");
    assert_re_f(
        &folder.json("point --lattice square --beta 10000 --digits 22"),
        "-20000.0000000000000000000000",
    );
}

#[test]
fn a_failure_tells_what_was_found_but_prints_no_result() {
    let folder = Folder::new();
    folder.fails("point --lattice square --tau 0 --digits 20", 1, "Re f = -0.92969");
}

#[test]
fn the_trace_goes_to_standard_error() {
    let folder = Folder::new();
    let command = "point --lattice square --beta 0.3 --json";
    let (quiet, traced) = (folder.run(command), folder.run(&format!("{command} --trace")));
    assert!(quiet.stderr.is_empty() && quiet.stdout == traced.stdout);
    let trace = String::from_utf8(traced.stderr).unwrap();
    assert!(
        ["N = ", "steps", "residual", "discarded"].iter().all(|word| trace.contains(word)),
        "{trace}"
    );
}
