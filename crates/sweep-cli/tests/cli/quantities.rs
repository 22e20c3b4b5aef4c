//! Derivatives, thermodynamics, correlators and masses, in `point` and in sweeps.

use crate::support::{Folder, complex};
use ctm_core::Cdd;
use std::fs;

const ALL: &str = "--derivative beta,field --derivative field,field --thermodynamics \
    --correlator 2 --masses 1 --digits 10";

#[test]
fn a_point_has_only_the_keys_that_are_asked_for() {
    let (folder, point) = (Folder::new(), "point --lattice square --beta 0.2");
    let (plain, full) = (folder.json(point), folder.json(&format!("{point} {ALL}")));
    for key in
        "derivatives energy entropy specific_heat susceptibility correlator masses".split(' ')
    {
        for key in [key, &format!("{key}_error")] {
            assert!(plain.get(key).is_none() && full.get(key).is_some(), "{key}");
        }
    }
    let near = |x: Cdd, y: Cdd| (x - y).norm() < 1e-9;
    assert!(near(complex(&full["derivatives"]["field,field"]), -complex(&full["susceptibility"])));
    assert!(full["derivatives_error"]["beta,field"].as_f64().unwrap() < 1e-9);
    assert!(near(complex(&full["correlator"][1]) * -2.0, complex(&full["energy"])));
    assert!(near(complex(&full["masses"][0]), (-0.2f64.tanh().ln() - 0.4).into()));
}

#[test]
fn a_sweep_saves_what_its_points_give_and_resumes() {
    let folder = Folder::new();
    let sweep = format!("sweep --lattice square --vary beta=0.1:0.2:2 --out heat {ALL}");
    assert_eq!(folder.json(&sweep)["computed"], 2);
    fs::remove_file(folder.path("heat/points.csv")).unwrap();
    assert_eq!(folder.json(&sweep)["computed"], 0);
    let read = |name: &str| fs::read_to_string(folder.path(name)).unwrap();
    let table = read("heat/points.csv");
    let rows = Vec::from_iter(table.lines().map(|row| Vec::from_iter(row.split(','))));
    let point = folder.json(&format!("point --lattice square --beta 0.2 {ALL}"));
    for (column, expected) in [
        ("specific_heat_re", &point["specific_heat"]),
        ("derivative_field_field_re", &point["derivatives"]["field,field"]),
        ("correlator_2_re", &point["correlator"][2]),
        ("mass_1_re", &point["masses"][0]),
    ] {
        let cell = rows[2][rows[0].iter().position(|name| *name == column).unwrap()];
        assert!((cell.parse::<Cdd>().unwrap() - complex(expected)).norm() < 1e-10, "{column}");
    }
    folder.fails(&sweep.replace("--correlator 2", ""), 2, "`correlator` is 2 there");
}

#[test]
fn mistakes_and_singularities_are_named() {
    let folder = Folder::new();
    for (arguments, status, cause) in [
        ("--beta 0.2 --derivative feild", 2, "`field`"),
        ("--beta 0.2 --derivative beta,", 2, "no derivative in ``: use one of `beta`, `field`"),
        ("--beta 0.2 --derivative beta,beta,beta,beta,beta", 2, "the limit is 4"),
        ("--beta 0.2 --derivative tau", 2, "not given as `tau`"),
        ("--beta 0.2 --derivative k3", 2, "no derivative in `k3`"),
        (
            "--beta 0.2 --correlator 1001",
            2,
            "'--correlator <R>': use a whole number from 0 to 1000",
        ),
        ("--beta 0.2 --masses -1", 2, "'--masses <K>': use a whole number from 1 to"),
        ("--couplings 0.1,0.2 --thermodynamics", 2, "needs the parameters `beta` and `field`"),
        ("--beta 0.5 --field 0.01i --masses 1", 2, "covers the whole imaginary axis"),
        ("--tau 0 --digits 4 --thermodynamics", 1, "a singularity is too near"),
    ] {
        folder.fails(&format!("point --lattice square {arguments}"), status, cause);
    }
    folder.fails(
        "point --lattice triangular --beta 0.1 --derivative staggered_field",
        2,
        "no stag",
    );
    folder.fails("sweep plans/hard-squares.ron --derivative beta --out x", 2, "no derivative in");
    folder.fails("sweep plans/quick.ron --thermodynamics --out x", 2, "no meaning in a sweep of Φ");
    folder.fails("mass --xi 0 --phase low", 1, "particle 1 was not found");
    folder.fails("mass --eta 1 --tau -0.1", 2, "it only sets the scale");
}

#[test]
fn a_plan_is_not_blamed_for_an_option() {
    let folder = Folder::new();
    let plan = "(vary: [(parameter: \"beta\", values: List([0.1]))],\nmasses: 0)";
    fs::write(folder.path("plan.ron"), plan).unwrap();
    folder.fails("sweep plan.ron --out x", 2, "plan.ron: line 2");
    folder.fails("sweep plan.ron --masses 1 --derivative z --out x", 2, "error: there is no deriv");
}

#[test]
fn a_point_outlives_its_masses() {
    let (folder, reason) = (Folder::new(), "the masses are out of reach");
    let options = "--model models/hard-squares.ron --digits 8 --masses 1 --correlator 1";
    let ordered = folder.run(&format!("point {options} --set z=10 --json"));
    let found: serde_json::Value = serde_json::from_slice(&ordered.stdout).unwrap();
    assert!(found["sublattices"] == 2 && found["correlator"].is_array(), "{found}");
    assert!(found["masses"].is_null() && ordered.status.code() == Some(1), "{found}");
    assert!(String::from_utf8(ordered.stderr).unwrap().starts_with(&format!("error: {reason}")));

    // The second run reads the reason from the store.
    for _ in 0..2 {
        let swept = folder.run(&format!("sweep {options} --vary z=1:10:2 --out x"));
        assert_eq!(swept.status.code(), Some(1));
        assert!(String::from_utf8(swept.stdout).unwrap().contains("\nfailed masses  1\n"));
        let text = String::from_utf8(swept.stderr).unwrap();
        assert!(text.contains("1 of 2 points failed, 1 of them only in the masses"), "{text}");
        let table = fs::read_to_string(folder.path("x/points.csv")).unwrap();
        let last = table.lines().last().unwrap();
        assert!(last.contains(reason) && !last.split(',').nth(2).unwrap().is_empty(), "{last}");
    }
    let merged = folder.run("merge x --out y --json");
    let summary: serde_json::Value = serde_json::from_slice(&merged.stdout).unwrap();
    assert_eq!([&summary["saved"], &summary["failed"], &summary["failed_masses"]], [2, 0, 1]);
}
