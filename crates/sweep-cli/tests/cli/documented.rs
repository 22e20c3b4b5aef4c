//! Every command in the README, the manual and the help is run. An `output` block shows lines
//! that the `sh` block before it must print.

use crate::support::{BINARY, Folder, repository};
use ctm_core::Dd;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Commands that prepare or show files for `yanglee`. Those that build or install are left to CI.
const FILE_COMMANDS: [&str; 8] = ["yanglee", "for", "cat", "cp", "head", "mkdir", "printf", "sed"];

/// Lines of output whose numbers depend on the processor's rounding.
const COUNTS_OF_WORK: [&str; 2] = ["bond dimension", "iterations"];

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

/// The language and the text of each fenced block of a page.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn ron_blocks(page: &str) -> Vec<String> {
    let page = fs::read_to_string(repository().join(page)).unwrap();
    blocks(&page).filter(|block| block.0 == "ron").map(|block| block.1.to_owned()).collect()
}

/// A word such as `-1.59(5)i`, as its value, its error and what follows them.
fn measurement(word: &str) -> Option<(Dd, f64, &str)> {
    let (value, rest) = word.split_once('(')?;
    let (units, rest) = rest.split_once(')')?;
    let places = value.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let error = units.parse::<f64>().ok()? / 10f64.powi(places as i32);
    Some((value.parse().ok()?, error, rest))
}

/// Whether a page's line of output is the printed one, but for rounding.
fn is_same_line(shown: &str, printed: &str) -> bool {
    if let Some(count) = COUNTS_OF_WORK.iter().find(|&count| shown.starts_with(count)) {
        return printed.starts_with(count);
    }
    let is_same_word = |(a, b)| match (measurement(a), measurement(b)) {
        (Some(a), Some(b)) => (a.0 - b.0).abs().to_f64() <= a.1 + b.1 && a.2 == b.2,
        _ => a == b,
    };
    let [shown, printed] = [shown, printed].map(str::split_whitespace);
    shown.clone().count() == printed.clone().count() && shown.zip(printed).all(is_same_word)
}

/// A reader who types the commands of one page in order, in one new folder.
struct Reader {
    folder: Folder,
    /// What the last block of commands printed.
    printed: String,
    commands: usize,
    failures: Vec<String>,
}

impl Reader {
    fn new() -> Self {
        Self { folder: Folder::new(), printed: String::new(), commands: 0, failures: Vec::new() }
    }

    /// Runs the commands among `lines`.
    fn run<'a>(&mut self, lines: impl Iterator<Item = &'a str>) {
        let mut path = vec![Path::new(BINARY).parent().unwrap().to_owned()];
        path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        let is_command = |line: &&str| FILE_COMMANDS.contains(&line.split(' ').next().unwrap());
        self.printed.clear();
        for command in lines.map(str::trim).filter(is_command) {
            let output = Command::new("bash")
                .args(["-e", "-o", "pipefail", "-c", command])
                .env("PATH", env::join_paths(&path).unwrap())
                .current_dir(self.folder.path(""))
                .output()
                .unwrap();
            // A comment such as `# kappa 1.50304…` promises a part of the output.
            let comment = command.split_once(" # ").and_then(|(_, text)| text.strip_suffix('…'));
            let printed = String::from_utf8_lossy(&output.stdout);
            self.printed += &printed;
            let printed = Vec::from_iter(printed.split_whitespace()).join(" ");
            if !(output.status.success() && printed.contains(comment.unwrap_or(""))) {
                let message = String::from_utf8_lossy(&output.stderr);
                self.failures.push(format!("`{command}` gave {printed}{message}"));
            }
            self.commands += 1;
        }
    }

    /// Checks that the last block of commands printed these lines, in this order, among others.
    fn expect(&mut self, shown: &str) {
        let mut printed = self.printed.lines();
        let mut shown = shown.lines().filter(|line| !line.is_empty());
        if let Some(line) = shown.find(|line| !printed.any(|other| is_same_line(line, other))) {
            self.failures.push(format!("`{line}` is not in\n{}", self.printed));
        }
    }
}

#[test]
fn shown_output_may_differ_only_within_its_errors() {
    assert!(is_same_line("theta  0.2571(2)i", "theta 0.25729(3)i"));
    assert!(!is_same_line("theta 0.2571(2)i", "theta 0.25739(3)i"));
    assert!(!is_same_line("theta 0.2571(2)i", "theta 0.2571(2)"));
    assert!(!is_same_line("failed 11", "failed 12"));
}

#[test]
fn the_commands_in_the_readme_and_the_manual_run() {
    let (mut commands, mut failures) = (0, Vec::new());
    for path in pages() {
        let mut reader = Reader::new();
        for (language, text) in blocks(&fs::read_to_string(&path).unwrap().replace("\\\n", " ")) {
            match language {
                "sh" => reader.run(text.lines()),
                "output" => reader.expect(text),
                _ => {}
            }
        }
        let name = path.file_name().unwrap().display();
        failures.extend(reader.failures.iter().map(|failure| format!("{name}: {failure}")));
        commands += reader.commands;
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(commands >= 50, "only {commands} commands were found");
}

#[test]
fn the_files_in_the_tutorial_are_the_shipped_ones() {
    let shipped = ["plans/quick.ron", "models/widom-rowlinson.ron"].map(|name| {
        let file = fs::read_to_string(repository().join(name)).unwrap();
        file.split_inclusive('\n').filter(|line| !line.starts_with("//")).collect::<String>()
    });
    assert_eq!(ron_blocks("docs/tutorial.md"), shipped);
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
        let mut reader = Reader::new();
        reader.run(examples.take_while(|line| !line.is_empty()));
        assert!(reader.failures.is_empty(), "{name}: {}", reader.failures.join("\n"));
        assert!(reader.commands > 0, "`{name}` has no example");
    }
}

#[test]
fn the_models_in_the_manual_are_solved() {
    let folder = Folder::new();
    let models = ron_blocks("docs/guide/models.md");
    assert!(!models.is_empty());
    for model in models {
        folder.write("model.ron", model);
        assert!(folder.text("point --model model.ron --digits 10").contains("free energy"));
    }
}
