//! Every command in the README, the manual and the help is run.

use crate::support::{BINARY, Folder, repository};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Commands that prepare or show files for `yanglee`. Those that build or install are left to CI.
const FILE_COMMANDS: [&str; 8] = ["yanglee", "for", "cat", "cp", "head", "mkdir", "printf", "sed"];

/// The README and every page under `docs/`.
pub fn pages() -> Vec<PathBuf> {
    let mut pages = vec![repository().join("README.md")];
    let mut folders = vec![repository().join("docs")];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let (path, kind) = (entry.path(), entry.file_type().unwrap());
            if kind.is_dir() {
                folders.push(path);
            } else if kind.is_file() && path.extension().is_some_and(|end| end == "md") {
                pages.push(path);
            }
        }
    }
    pages
}

/// The fenced blocks of a page in one language.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[derive(Default)]
struct Runs {
    count: usize,
    failures: Vec<String>,
}

impl Runs {
    /// Runs the commands among `lines` in order, in one new folder.
    fn run_all<'a>(&mut self, source: &str, lines: impl Iterator<Item = &'a str>) {
        let folder = Folder::new();
        let mut path = vec![Path::new(BINARY).parent().unwrap().to_owned()];
        path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        let is_command = |line: &&str| FILE_COMMANDS.contains(&line.split(' ').next().unwrap());
        for command in lines.map(str::trim).filter(is_command) {
            let output = Command::new("bash")
                .args(["-e", "-o", "pipefail", "-c", command])
                .env("PATH", env::join_paths(&path).unwrap())
                .current_dir(folder.path(""))
                .output()
                .unwrap();
            // A comment such as `# kappa 1.50304…` promises a part of the output.
            let comment = command.split_once(" # ").and_then(|(_, text)| text.strip_suffix('…'));
            let printed = String::from_utf8_lossy(&output.stdout);
            let printed = Vec::from_iter(printed.split_whitespace()).join(" ");
            if !(output.status.success() && printed.contains(comment.unwrap_or(""))) {
                let message = String::from_utf8_lossy(&output.stderr);
                self.failures.push(format!("{source}: `{command}` gave {printed}{message}"));
            }
            self.count += 1;
        }
    }
}

#[test]
fn the_commands_in_the_readme_and_the_manual_run() {
    let mut runs = Runs::default();
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap().replace("\\\n", " ");
        runs.run_all(
            &path.file_name().unwrap().to_string_lossy(),
            blocks(&page, "sh").flat_map(str::lines),
        );
    }
    assert!(runs.failures.is_empty(), "{}", runs.failures.join("\n"));
    assert!(runs.count >= 30, "only {} commands were found", runs.count);
}

#[test]
fn each_command_has_examples_that_run() {
    let folder = Folder::new();
    let help = folder.text("--help");
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<&str> = names.filter(|&name| name != "help").chain([""]).collect();
    assert!(names.contains(&"point"));
    for name in names {
        let help = folder.text(&format!("{name} --help"));
        let examples = help.lines().skip_while(|&line| line != "Examples:");
        let mut runs = Runs::default();
        runs.run_all(name, examples.take_while(|line| !line.is_empty()));
        assert!(runs.failures.is_empty(), "{}", runs.failures.join("\n"));
        assert!(runs.count > 0, "`{name}` has no example");
    }
}

#[test]
fn the_models_in_the_manual_are_solved() {
    let folder = Folder::new();
    let page = fs::read_to_string(repository().join("docs/guide/models.md")).unwrap();
    let models: Vec<&str> = blocks(&page, "ron").collect();
    assert!(!models.is_empty());
    for model in models {
        folder.write("model.ron", model);
        assert!(folder.text("point --model model.ron --digits 10").contains("free energy"));
    }
}
