//! Points and sweeps under caps on memory.

use crate::support::{BINARY, Folder};
use std::fs;
use std::process::Command;

const LARGE: &str = "point --lattice triangular --tau 0 --field 0.0001+0.0001i --bond-dim 256";
const RAYS: &str = "(tau: 0.1, digits: 6, bond_dim: 48, \
                    rays: [(degrees: [0, 20, 40, 60], radii: List([0.5, 0.45]))])";

/// The exit status and the messages of `yanglee` under this `ulimit`.
fn capped(folder: &Folder, cap: &str, arguments: &str) -> (Option<i32>, String) {
    let script = format!("ulimit {cap}; exec \"$0\" {arguments}");
    let output =
        Command::new("sh").args(["-c", &script, BINARY]).current_dir(folder.path("")).output();
    let output = output.unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_point_that_cannot_fit_says_what_it_needs_before_the_work() {
    let folder = Folder::new();
    for (cap, name) in [("-v 200000", "ulimit -v"), ("-d 200000", "ulimit -d")] {
        let (status, said) = capped(&folder, cap, &format!("{LARGE} --trace"));
        assert!(status == Some(1) && said.contains(name) && said.lines().count() == 1, "{said}");
    }
    folder.fails(&format!("{LARGE} --memory 0.25G"), 1, "MiB, and the memory option leaves");
    // Here N grows, until its next value does not fit.
    folder.fails(
        "point --lattice square --tau 0.0001 --digits 16 --memory 8M",
        1,
        "the point needs",
    );
    for size in ["500", "0G", "-1G", "nanG", "G", "4Q"] {
        folder.fails(&format!("{LARGE} --memory={size}"), 2, "such as 500M or 4G");
    }
}

#[test]
fn no_cap_ends_in_a_panic() {
    let folder = Folder::new();
    folder.write("rays.ron", RAYS);
    folder.write("long.csv", "z_re,z_im,phi_re,phi_im\n".to_owned() + &"1,1,1,1\n".repeat(900_000));
    for cap in ["-v 60000", "-v 130000", "-v 200000", "-v 600000", "-d 20000", "-d 100000"] {
        for command in [
            "point --lattice square --tau 0.01 --digits 6 --bond-dim 48",
            "edge --lattice square --tau 0.5 --digits 3",
            "phi --z 3 --digits 4",
            "sweep rays.ron --out out",
        ] {
            let (status, said) = capped(&folder, cap, &format!("{command} --threads 64"));
            let refused = status == Some(1) && said.contains("not enough memory");
            assert!(status == Some(0) || refused, "{cap}, {command}: {status:?} {said}");
        }
    }
    let (status, said) = capped(&folder, "-d 20000", "fit long.csv");
    assert!(status == Some(1) && said.contains("not enough memory"), "{said}");
}

#[test]
fn a_sweep_tries_again_what_lacked_memory_and_takes_turns_if_it_must() {
    let folder = Folder::new();
    folder.write("rays.ron", RAYS);
    let sweep = |memory: &str| format!("sweep rays.ron --out out --threads 4 --memory {memory}");
    for _ in 0..2 {
        assert_eq!(folder.run(&sweep("5M")).status.code(), Some(1));
        let failed = fs::read_to_string(folder.path("out/failed.csv")).unwrap();
        assert_eq!(failed.matches("not enough memory: the point needs").count(), 8, "{failed}");
    }
    // Four complex points at once would take 60 MiB.
    let summary = folder.json(&sweep("40M"));
    assert!(summary["computed"] == 8 && summary["saved"] == 8, "{summary}");
}
