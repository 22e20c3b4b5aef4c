//! `fit`, `phi` and `g` at a finite τ.

use crate::support::{Folder, complex, real};
use ctm_core::Cdd;
use ising_scaling::Function;

/// From `cargo xtask reproduce --beyond`.
const Z0: f64 = 2.429_169_169_309_7;

#[test]
fn the_error_of_a_fit_covers_the_tau_of_its_sweep() {
    let folder = Folder::new();
    let rays = "[(degrees: [0, 45, 90, 120], radii: Geometric(from: 0.3, to: 0.01, points: 12))]";
    let plan = format!("(version: 1, tau: 0.15, digits: 11, rays: {rays})");
    std::fs::write(folder.path("plan.ron"), plan).unwrap();
    folder.text("sweep plan.ron --out warm");
    let released = concat!(env!("CARGO_MANIFEST_DIR"), "/../yanglee-sweep/tests/format-1/phi");
    std::fs::copy(format!("{released}/store.ron"), folder.path("released.ron")).unwrap();
    for data in ["warm --threads 1", "warm/phi.csv --threads 2", "released.ron"] {
        let fit = folder.json(&format!("fit {data}"));
        let miss = (real(&fit["z0"]).to_f64() - Z0).abs();
        let error = fit["z0_error"].as_f64().unwrap();
        assert!(miss < error && error < 2.0 * miss, "{data}: {miss:e} with an error of {error:e}");
    }
}

#[test]
fn rays_through_the_cut_give_the_edge_from_their_store_and_from_their_table() {
    let folder = Folder::new();
    folder.text("sweep plans/through-cut.ron --digits 9 --out round");
    std::fs::copy(folder.path("round/phi.csv"), folder.path("table.csv")).unwrap();
    for data in ["round", "round/phi.csv", "table.csv"] {
        let fit = folder.json(&format!("fit {data}"));
        let miss = (real(&fit["z0"]).to_f64() - Z0).abs();
        let error = fit["z0_error"].as_f64().unwrap();
        assert!(miss < error && error < 2e-8, "{data}: {miss:e} with an error of {error:e}");
        assert_eq!((fit["points"].as_u64(), fit.get("tau")), (Some(30), None));
    }
}

#[test]
fn tiny_temperatures_keep_their_digits() {
    let folder = Folder::new();
    let taus = folder.json("g --xi 1e6 --digits 4")["taus"].clone();
    let text = folder.text("g --xi 1e6 --digits 4");
    let row = text.lines().find_map(|line| line.strip_prefix("tau ")).unwrap();
    assert_eq!(row.split_whitespace().count(), taus.as_array().unwrap().len());
    for (shown, tau) in row.split_whitespace().zip(taus.as_array().unwrap()) {
        assert!((shown.parse::<f64>().unwrap() / real(tau).to_f64() - 1.0).abs() < 0.01, "{row}");
    }
}

#[test]
fn the_table_and_the_solver_give_the_same_keys_and_values() {
    let folder = Folder::new();
    for (command, keys) in [
        ("phi --eta -1+2i", &["phi", "regular"][..]),
        ("phi --z 2 --side below", &["phi"]),
        ("g --xi -0.3 --phase low --metastable", &["g"]),
    ] {
        let [solved, stored] =
            ["--digits 7", "--table"].map(|how| folder.json(&format!("{command} {how}")));
        assert_eq!([&solved["source"], &stored["source"]], ["solver", "table"]);
        for (key, part) in keys.iter().flat_map(|&key| [(key, "re"), (key, "im")]) {
            let miss = (real(&solved[key][part]) - real(&stored[key][part])).to_f64().abs();
            assert!(
                miss < solved["error"].as_f64().unwrap(),
                "{command}: {key} misses by {miss:e}"
            );
        }
    }
    assert!(folder.json("phi --eta 0 --table")["second_derivative"].is_null());
}

#[test]
fn the_table_holds_at_extreme_arguments() {
    let folder = Folder::new();
    // Φ → −G₂ z^(−7/4)
    let far = folder.json("phi --z 1e100 --table");
    let miss = (real(&far["phi"]["re"]).to_f64() - 1.845_228_078_232_838_4e-175).abs();
    assert!((miss..1e-186).contains(&far["error"].as_f64().unwrap()), "{far}");
    assert!(folder.json("phi --z 1e200 --table")["error"].as_f64().unwrap() > 0.0);
    let left = folder.json("g --xi 1e-305i --phase low --side left --table");
    assert!(real(&left["derivative"]["re"]).to_f64() > 1.0, "{left}");
}

#[test]
fn the_regular_part_is_that_of_the_table_on_each_side_and_at_any_size() {
    let folder = Folder::new();
    for at in ["0", "2i", "-2i", "2i --side left", "-5e-324+0.1i", "1e-160", "-9+i", "1e150"] {
        let found = folder.json(&format!("phi --table --eta {at}"));
        let stored = Function::Regular.look_up(complex(&found["eta"])).unwrap();
        let miss = (complex(&found["regular"]) - Cdd::from(stored.value)).norm();
        let error = found["regular_error"].as_f64().unwrap();
        assert!(miss <= error + stored.error, "{at}: {found}");
        assert!(
            (1e-31 * stored.value.norm()..2.0 * stored.error).contains(&error),
            "{at}: {found}"
        );
    }
    folder.fails("phi --table --eta 1e200", 2, "overflows");
}

#[test]
fn a_side_that_does_not_apply_gives_a_warning_and_the_same_value() {
    let folder = Folder::new();
    for (command, side, applies) in [
        ("phi --z 2 --table", "above", true),
        ("phi --z 3 --table", "above", false),
        ("phi --z 3 --digits 4", "below", false),
        ("phi --z 2+i --table", "above", false),
        ("phi --z 2i --table", "left", false),
        ("phi --eta 2i --table", "right", true),
        ("phi --eta 2i --table", "above", false),
        ("phi --eta -2 --table", "above", false),
        ("g --xi -0.3i --table", "left", true),
        ("g --xi 0.1i --table", "left", false),
        ("g --xi 0.1i --phase low --table", "left", true),
        ("g --xi -0.3 --phase low --table", "below", false),
        ("g --xi -0.3 --phase low --metastable --table", "above", true),
        ("g --xi -0.3 --phase low --metastable --table", "left", false),
        ("g --xi 0.3i --phase low --metastable --table", "left", false),
    ] {
        let output = folder.run(&format!("{command} --side {side} --json"));
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{command}: {message}");
        assert_eq!(message.starts_with("warning: --side"), !applies, "{command}: {message}");
        if !applies {
            assert_eq!(output.stdout, folder.run(&format!("{command} --json")).stdout, "{command}");
        }
    }
}
