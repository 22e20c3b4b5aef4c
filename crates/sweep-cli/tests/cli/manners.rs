//! Help, completions, pipes and limits.

use crate::support::Folder;

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    for arguments in ["series", "series --json", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failure() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = Folder::new().command("series").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output"));
}

#[test]
fn no_progress_is_drawn_off_a_terminal() {
    let output = Folder::new().run("point --lattice triangular --tau 0.1");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn the_binary_carries_its_licences_and_notices() {
    let text = Folder::new().text("licenses");
    for part in ["Permission is hereby granted", "Apache License", "==== faer"] {
        assert!(text.contains(part), "{part}");
    }
}

#[test]
fn completions_know_the_options() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.text(&format!("completions {shell}")).contains("bond-dim"), "{shell}");
    }
}

#[test]
fn a_table_gives_the_error_in_the_last_digits() {
    let table = Folder::new().text("point --model models/hard-squares.ron --digits 20");
    let kappa = table.lines().find_map(|line| line.strip_prefix("kappa")).unwrap().trim();
    let (digits, error) = kappa.strip_suffix(')').unwrap().split_once('(').unwrap();
    assert!(digits.starts_with("1.503048082475332264"), "{table}");
    assert!((2..=20).contains(&error.parse::<u32>().unwrap()), "{table}");
}
