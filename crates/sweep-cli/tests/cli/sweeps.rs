//! `sweep`, `merge` and `fit`: no work is lost, and every route gives the same result.

use crate::support::{BINARY, Folder, real};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;
use yanglee_sweep::{Results, Shard, Store, Sweep};

/// Far from T_c, where points are cheap. The lattice's Φ has the same kind of edge there.
fn folder_with_plan(points_per_ray: usize) -> Folder {
    let folder = Folder::new();
    let radii = format!("Geometric(from: 0.3, to: 0.02, points: {points_per_ray})");
    let rays = format!("[(degrees: [0, 40, 80, 120], radii: {radii})]");
    folder.write("plan.ron", format!("(version: 1, tau: 0.25, digits: 10, rays: {rays})"));
    folder
}

/// The whole lines of a store that hold a point.
fn saved_lines(folder: &Folder, file: &str) -> Vec<String> {
    let text = fs::read_to_string(folder.path(file)).unwrap_or_default();
    let lines = text.split_inclusive('\n');
    lines.filter(|line| line.starts_with("Point") && line.ends_with('\n')).map(Into::into).collect()
}

fn assert_same_points(folder: &Folder, first: &str, second: &str) {
    let [first, second] = [first, second].map(|name| Results::read(folder.path(name)).unwrap());
    let points = first.sweep().points();
    assert_eq!((first.values().count(), second.values().count()), (points, points));
    for ((at, a), (_, b)) in first.values().zip(second.values()) {
        assert!((a.value - b.value).norm() <= a.error + b.error, "at {at:?}: {a:?} and {b:?}");
    }
}

fn z0(fit: &Value) -> (f64, f64) {
    (real(&fit["z0"]).to_f64(), fit["z0_error"].as_f64().unwrap())
}

/// Runs the sweep and kills it some points and some microseconds on, so that the moments suit a
/// machine of any speed. It says whether the kill came before the end.
fn run_and_kill(folder: &Folder, rng: &mut fastrand::Rng) -> bool {
    let saved = saved_lines(folder, "killed/store.ron");
    let mut sweep = folder.command("sweep plan.ron --out killed --threads 2");
    let mut child = sweep.stdout(Stdio::null()).spawn().unwrap();
    let due = saved.len() + rng.usize(0..4);
    while saved_lines(folder, "killed/store.ron").len() < due && child.try_wait().unwrap().is_none()
    {
        std::thread::sleep(Duration::from_micros(300));
    }
    std::thread::sleep(Duration::from_micros(rng.u64(0..5000)));
    let was_running = child.try_wait().unwrap().is_none();
    child.kill().unwrap();
    let status = child.wait().unwrap();
    assert!(was_running || status.success(), "the sweep could not resume");
    assert!(saved_lines(folder, "killed/store.ron").starts_with(&saved), "a point was lost");
    was_running
}

#[test]
fn a_sweep_killed_fifty_times_loses_and_doubles_nothing() {
    const POINTS: usize = 240;
    let folder = folder_with_plan(POINTS / 4);
    folder.text("sweep plan.ron --out whole");
    let (edge, error) = z0(&folder.json("fit whole"));
    let (mut rng, mut kills) = (fastrand::Rng::with_seed(6), 0);
    // If a sweep reaches its end before the fiftieth kill, another one takes the rest.
    while kills < 50 {
        while kills < 50 && run_and_kill(&folder, &mut rng) {
            kills += 1;
        }
        let saved = saved_lines(&folder, "killed/store.ron");
        let summary = folder.json("sweep plan.ron --out killed");
        assert!(summary["computed"].as_u64().unwrap() as usize <= POINTS - saved.len());
        let lines = saved_lines(&folder, "killed/store.ron");
        let indices: BTreeSet<_> = lines.iter().map(|line| line.split(',').next()).collect();
        assert!(lines.starts_with(&saved));
        assert_eq!((lines.len(), indices.len()), (POINTS, POINTS));

        assert_same_points(&folder, "killed", "whole");
        let (resumed, _) = z0(&folder.json("fit killed"));
        assert!((resumed - edge).abs() <= error.min(1e-6), "{edge} ± {error} and {resumed}");
        fs::remove_dir_all(folder.path("killed")).unwrap();
    }
}

#[test]
fn threads_and_shards_give_the_serial_table() {
    let folder = folder_with_plan(6);
    let table = |name: &str| fs::read_to_string(folder.path(name).join("phi.csv")).unwrap();
    folder.text("sweep plan.ron --out serial --threads 1");
    folder.text("sweep plan.ron --out parallel --threads 2");
    assert_eq!(table("parallel"), table("serial"));
    assert_eq!(folder.json("sweep plan.ron --out serial")["computed"], 0);

    for shard in 1..=3 {
        folder.text(&format!("sweep plan.ron --out part-{shard} --shard {shard}/3 --threads 1"));
    }
    let partial = folder.run("merge part-1 part-2 --out merged");
    assert_eq!(partial.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&partial.stderr).contains("of 24 points are missing"));
    folder.text("merge part-3 part-1 part-3 --out merged");
    assert_eq!(table("merged"), table("serial"));
    assert_eq!(saved_lines(&folder, "merged/store.ron").len(), 24);

    // A job array that counts from 0, runs at once and shares its folder.
    let jobs = [0, 1].map(|shard| {
        let mut job =
            folder.command(&format!("sweep plan.ron --out one --shard {shard}/2 --threads 1"));
        job.stdout(Stdio::null()).spawn().unwrap()
    });
    assert!(jobs.into_iter().all(|mut job| job.wait().unwrap().success()));
    folder.text("merge one --out one");
    assert_eq!(table("one"), table("serial"));
    assert_eq!(saved_lines(&folder, "one/store.ron").len(), 24);
}

/// A limit on the size of files makes a write stop short and fail, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_loses_only_the_points_in_flight() {
    let folder = folder_with_plan(6);
    let limited = |blocks: usize| {
        let script =
            format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" sweep plan.ron --out out");
        let mut shell = Command::new("sh");
        let output =
            shell.args(["-c", &script, BINARY]).current_dir(folder.path("")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(message.contains("cannot write") && message.contains("make room"), "{message}");
        saved_lines(&folder, "out/store.ron")
    };
    assert!(limited(0).is_empty());
    let saved = limited(3);
    assert!((1..24).contains(&saved.len()));
    folder.text("sweep plan.ron --out out");
    let lines = saved_lines(&folder, "out/store.ron");
    assert!(lines.starts_with(&saved) && lines.len() == 24);
}

#[test]
fn each_fault_of_a_store_is_named() {
    let folder = folder_with_plan(1);
    folder.text("sweep plan.ron --out out");
    let store = fs::read_to_string(folder.path("out/store.ron")).unwrap();
    let changed = "different plan (`digits` is 10 there and 9 here)";
    folder.fails("sweep plan.ron --out out --digits 9", 2, changed);
    folder.text("sweep plan.ron --out other --digits 9");
    folder.fails(
        "merge out other --out both",
        2,
        changed.replace("10 there and 9", "9 there and 10").as_str(),
    );

    let sweep = Sweep::read(folder.path("plan.ron")).unwrap();
    let writer = Store::open(folder.path("out"), &sweep, Shard::WHOLE).unwrap();
    for second in
        ["sweep plan.ron --out out", "sweep plan.ron --out out --shard 1/2", "merge out --out out"]
    {
        folder.fails(second, 1, "second writer");
    }
    drop(writer);

    for (spoilt, cause) in [
        (store.replace("format 1", "format 2"), "newer format version 2"),
        (store.replace("index:2", "index:3"), "is damaged (its checksum does not match)"),
        ("notes".into(), "line 1 is damaged"),
    ] {
        folder.write("out/store.ron", &spoilt);
        for command in ["sweep plan.ron --out out", "fit out", "merge out --out copy"] {
            folder.fails(command, 2, cause);
        }
        assert_eq!(fs::read_to_string(folder.path("out/store.ron")).unwrap(), spoilt);
    }

    folder.fails("fit plan.ron", 2, "this is no store");
    folder.fails("fit data", 2, "holds no store");
    folder.write("data/phi.csv", "a user's own file");
    folder.fails("sweep plan.ron --out data", 2, "would overwrite");
    folder.fails("sweep plan.ron --out plan.ron", 2, "cannot write plan.ron");
    folder.fails("sweep plan.ron --out x --shard 3/2", 2, "there is no shard 3/2");
}

#[test]
fn a_bad_point_is_recorded_and_the_sweep_goes_on() {
    let folder = Folder::new();
    folder.write("plan.ron", "(version: 1, tau: 0.25, digits: 8, z: [2.8, 2.3, \"2.6+0.1i\"])");
    for (extra, computed) in [("", 3), ("", 0), ("--retry-failed", 1)] {
        let output = folder.run(&format!("sweep plan.ron --out out --json {extra}"));
        assert_eq!(output.status.code(), Some(1));
        let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!([&summary["computed"], &summary["saved"], &summary["failed"]], [computed, 2, 1]);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            message.contains("1 of 3 points failed") && message.lines().count() == 2,
            "{message}"
        );
    }
    let failed = fs::read_to_string(folder.path("out/failed.csv")).unwrap();
    assert!(failed.contains("\n2.3,0,") && failed.contains("Yang-Lee cut"), "{failed}");
    folder.fails("fit out", 2, "too few points");
}

#[test]
fn parameters_give_a_table_and_a_plot() {
    let folder = Folder::new();
    folder.text("sweep --model models/hard-squares.ron --vary z=0.5:1:2 --digits 12 --out gas");
    let table = fs::read_to_string(folder.path("gas/points.csv")).unwrap();
    let last: Vec<_> = table.lines().last().unwrap().split(',').collect();
    assert!(table.starts_with("z_re,z_im,free_energy_re,") && last[0] == "1", "{table}");
    // OEIS A085850
    assert!(((-last[2].parse::<f64>().unwrap()).exp() - 1.503_048_082_475_332).abs() < 1e-12);
    folder.fails("fit gas", 2, "a fit needs a sweep of Φ(z)");

    let plane = "sweep plans/field-plane.ron --vary field=-0.3:0.3+1i:3x2 --out plane";
    assert_eq!(folder.run(plane).status.code(), Some(1));
    let plot = fs::read_to_string(folder.path("plane/plot.svg")).unwrap();
    assert!(plot.contains("Im field") && plot.contains("class=\"failed\""));
    let results = Results::read(folder.path("plane")).unwrap();
    let failed: Vec<_> = results.failures().map(|(at, _)| at[0].to_string()).collect();
    assert_eq!(failed, ["1i"]);

    folder.fails("sweep plans/hard-squares.ron --set y=1 --out x", 2, "no parameter `y`");
    folder.fails("sweep --vary field=0:1:2000x2000 --set beta=0 --out x", 2, "plane with no area");
    folder.fails("sweep --vary field=0:1+i:2000x2000 --set beta=0 --out x", 2, "limit of 1000000");
    assert!(!folder.path("x").exists());
}

#[test]
fn the_quick_plan_leads_to_the_edge() {
    let folder = Folder::new();
    folder.text("sweep plans/quick.ron --out quick");
    let [(store, error), (table, _)] =
        ["fit quick", "fit quick/phi.csv"].map(|f| z0(&folder.json(f)));
    assert!((store - 2.429_169_171_8).abs() < 1e-8 && error < 1e-8, "{store} ± {error}");
    assert!((store - table).abs() < 0.1 * error);
}

#[test]
fn fit_reads_a_spreadsheet_as_the_clean_table() {
    let folder = Folder::new();
    let clean = folder.json("fit data/appendix.csv");
    let (edge, error) = z0(&clean);
    assert!((edge - 2.429_169_171_8).abs() < 5e-8 && error < 5e-8, "{edge} ± {error}");
    for key in ["g", "lambda", "alpha"] {
        let lengths =
            [key, &format!("{key}_error")].map(|key| clean[key].as_array().unwrap().len());
        assert!(lengths[0] > 1 && lengths[0] == lengths[1]);
    }

    let text = fs::read_to_string(folder.path("data/appendix.csv")).unwrap();
    let text = text.to_uppercase().replace(',', ";").replace('.', ",").replace('-', "−");
    let text = format!("\u{FEFF}Messung 3\n\n{text}").replace('\n', "\r\n");
    folder.write("saved.csv", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(folder.json("fit saved.csv"), clean);

    folder.write("nan.csv", "z,phi\n2.5,1\n2.6,NaN\n");
    folder.fails("fit nan.csv", 2, "nan.csv: line 3: column phi: `NaN` is not a finite number");
    folder.fails("fit absent.csv", 2, "absent.csv: cannot be read");
    folder.fails("fit data/appendix.csv --max-distance -1", 2, "must be positive");
}
