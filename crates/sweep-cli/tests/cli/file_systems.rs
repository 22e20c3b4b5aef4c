//! Sweeps on the file systems of clusters, and the files that they leave.

use crate::support::Folder;
use std::fs;
use std::process::Output;

const GAS: &str = "sweep --model models/hard-squares.ron --vary z=0.1:0.6:6 --digits 8";

fn messages(output: Output, status: i32) -> String {
    let messages = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{messages}");
    messages
}

/// Runs `yanglee` while the kernel answers these system calls with this error number.
#[cfg(target_os = "linux")]
fn run_failing(folder: &Folder, arguments: &str, calls: &[libc::c_long], errno: i32) -> Output {
    use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
    let rules = calls.iter().map(|&call| (call, Vec::new())).collect();
    let (others, these) = (SeccompAction::Allow, SeccompAction::Errno(errno as u32));
    let processor = std::env::consts::ARCH.try_into().unwrap();
    let filter = SeccompFilter::new(rules, others, these, processor).unwrap();
    // A filter stays on its thread and on that thread's children.
    let run = || {
        seccompiler::apply_filter(&BpfProgram::try_from(filter).unwrap()).unwrap();
        folder.run(arguments)
    };
    std::thread::scope(|scope| scope.spawn(run).join().unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_sweep_without_locks_or_syncs_warns_once_and_goes_on() {
    use libc::{EINVAL, ENOLCK, ENOSYS, ENOTSUP, ENOTTY, SYS_fdatasync, SYS_flock, SYS_fsync};
    let folder = Folder::new();
    let table = |name: &str| fs::read(folder.path(name).join("points.csv")).unwrap();
    assert_eq!(messages(folder.run(&format!("{GAS} --out sound")), 0), "");
    for (calls, errnos, warning) in [
        (&[SYS_flock][..], &[ENOLCK, ENOSYS, 524][..], "warning: cannot lock"),
        (&[SYS_fsync, SYS_fdatasync], &[ENOTSUP, EINVAL, ENOTTY, 524], "warning: cannot sync"),
    ] {
        for &errno in errnos {
            let out = format!("out-{}-{errno}", calls[0]);
            for command in [&format!("{GAS} --shard 1/2"), GAS, &format!("merge {out}")] {
                let arguments = format!("{command} --out {out}");
                let said = messages(run_failing(&folder, &arguments, calls, errno), 0);
                assert!(said.starts_with(warning) && said.lines().count() == 1, "{said}");
            }
            assert_eq!(table(&out), table("sound"));
        }
    }
    // These say that the data did not reach the disk.
    for errno in [libc::EIO, libc::ENOSPC] {
        let arguments = format!("{GAS} --out lost");
        let output = run_failing(&folder, &arguments, &[SYS_fsync, SYS_fdatasync], errno);
        assert!(messages(output, 1).contains("cannot write"));
    }
}

#[test]
fn a_damaged_shard_stops_only_itself() {
    let folder = Folder::new();
    let shard = |number: usize| folder.run(&format!("{GAS} --out out --shard {number}/3"));
    messages(shard(1), 0);
    let sound = fs::read_to_string(folder.path("out/store-1-of-3.ron")).unwrap();
    for spoilt in [sound.replace("index:5", "index:4"), sound.replace("Sweep", "\0\0\0\0\0")] {
        folder.write("out/store-1-of-3.ron", &spoilt);
        for other in [2, 3] {
            let said = messages(shard(other), 0);
            assert!(said.contains("store-1-of-3.ron: line") && said.lines().count() == 1, "{said}");
        }
        assert!(messages(shard(1), 2).contains("is damaged"));
        folder.fails("merge out --out whole", 2, "is damaged");
        assert_eq!(fs::read_to_string(folder.path("out/store-1-of-3.ron")).unwrap(), spoilt);
    }
    folder.write("out/store-1-of-3.ron", sound);
    assert_eq!(folder.json("merge out --out whole")["saved"], 6);
}

#[test]
fn a_shard_cut_short_before_its_first_point_begins_again() {
    let folder = Folder::new();
    let shard = |number: usize| folder.json(&format!("{GAS} --out out --shard {number}/2"));
    shard(1);
    let sound = fs::read(folder.path("out/store-1-of-2.ron")).unwrap();
    shard(2);
    for start in [&[][..], &sound[..10], &sound[..100], &[0; 4096]] {
        folder.write("out/store-1-of-2.ron", start);
        assert_eq!(shard(2)["missing"], 3);
        assert!(
            messages(folder.run("merge out --out part"), 1).contains("3 of 6 points are missing")
        );
        assert_eq!(shard(1)["computed"], 3);
        assert_eq!(fs::read(folder.path("out/store-1-of-2.ron")).unwrap().len(), sound.len());
    }
}

#[test]
fn a_table_with_greek_in_it_is_marked_for_excel() {
    let folder = Folder::new();
    folder.write("plan.ron", "(tau: 0.3, digits: 6, z: [3, 2.4291692])");
    messages(folder.run("sweep plan.ron --out out"), 1);
    let failed = fs::read_to_string(folder.path("out/failed.csv")).unwrap();
    assert!(!failed.strip_prefix('\u{FEFF}').unwrap().is_ascii(), "{failed}");
    assert!(fs::read(folder.path("out/phi.csv")).unwrap().starts_with(b"z_re,"));
}
