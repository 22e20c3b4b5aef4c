//! Within each crate, imports run one way between files.
//!
//! A name counts for the file that defines it, through any re-exports. A file may use what the
//! `mod.rs` or `lib.rs` above it defines.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The path of a module or of an item, from the root of its crate.
type Name = Vec<String>;
/// For each module, the names that it mentions, and whether it re-exports them.
type Crate = BTreeMap<Name, Vec<(Name, bool)>>;

/// The paths in a tree such as `a::{b, c::d}`, up to the first token that is no part of it.
fn expand(tokens: &mut &[&str], mut path: Name) -> Vec<Name> {
    while let [token, rest @ ..] = *tokens {
        *tokens = rest;
        match *token {
            "{" => {
                let mut paths = Vec::new();
                while tokens[0] != "}" {
                    paths.extend(expand(tokens, path.clone()));
                    let end = tokens.iter().position(|t| [",", "}"].contains(t)).unwrap();
                    *tokens = &tokens[end + usize::from(tokens[end] == ",")..];
                }
                *tokens = &tokens[1..];
                return paths;
            }
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            name => path.push(name.into()),
        }
        let Some(rest) = tokens.strip_prefix(&["::"]) else { break };
        *tokens = rest;
    }
    vec![path]
}

fn mentions(module: &Name, source: &str) -> Vec<(Name, bool)> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let spaced = |c: char| match c.is_alphanumeric() || "_:".contains(c) {
        true => c.to_string(),
        false => format!(" {c} "),
    };
    let code: String = lines.flat_map(|line| line.chars().chain([' '])).map(spaced).collect();
    let code = code.replace("::", " :: ");
    let tokens: Vec<&str> = code.split_whitespace().collect();
    let mut found = Vec::new();
    for (at, pair) in tokens.windows(2).enumerate().skip(1) {
        let is_start = tokens[at - 1] == "use" || ["crate", "super"].contains(&pair[0]);
        if is_start && pair[1] == "::" && tokens[at - 1] != "::" {
            let is_export = matches!(tokens[..at], [.., "pub" | ")", "use"]);
            let paths = expand(&mut &tokens[at..], module.clone());
            found.extend(paths.into_iter().map(|path| (path, is_export)));
        }
    }
    found
}

fn read(folder: &Path, parent: &Name, modules: &mut Crate) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        module.extend((!["lib", "main", "mod"].contains(&stem)).then(|| stem.to_owned()));
        if path.is_dir() {
            read(&path, &module, modules);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            modules.insert(module.clone(), mentions(&module, &fs::read_to_string(&path).unwrap()));
        }
    }
}

/// The module that defines a name.
fn home(modules: &Crate, name: &[String]) -> Name {
    let length = (0..=name.len()).rfind(|&n| modules.contains_key(&name[..n])).unwrap();
    let (module, item) = (&name[..length], name.get(length));
    let is_source = |(path, is_export): &&(Name, bool)| {
        *is_export && path.last() == item && path.len() > length + 1
    };
    modules[module].iter().find(is_source).map_or(module.into(), |(path, _)| home(modules, path))
}

/// The imports that lie on a circle.
fn circling(modules: &Crate) -> Vec<String> {
    let mut imports = BTreeSet::new();
    for (module, names) in modules {
        let used = names.iter().filter(|(_, is_export)| !is_export);
        let homes = used.map(|(name, _)| home(modules, name));
        imports
            .extend(homes.filter(|home| !module.starts_with(home)).map(|to| (module.clone(), to)));
    }
    let reaches = |start: &Name, goal: &Name| {
        let mut reached = BTreeSet::from([start]);
        while let Some((_, to)) =
            imports.iter().find(|(a, b)| reached.contains(a) && !reached.contains(b))
        {
            reached.insert(to);
        }
        reached.contains(goal)
    };
    let circling = imports.iter().filter(|(from, to)| reaches(to, from));
    circling.map(|(from, to)| format!("{} → {}", from.join("/"), to.join("/"))).collect()
}

#[test]
fn no_crate_has_an_import_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let crates = fs::read_dir(root.join("crates")).unwrap().map(|entry| entry.unwrap().path());
    let mut circles = BTreeMap::new();
    for folder in crates.chain([root.join("xtask")]) {
        let mut modules = Crate::new();
        read(&folder.join("src"), &Name::new(), &mut modules);
        circles.insert(folder.file_name().unwrap().to_owned(), circling(&modules));
    }
    circles.retain(|_, imports| !imports.is_empty());
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_through_a_re_export_is_seen() {
    let with = |b: &str| {
        let files =
            [("", "mod a; pub use a::{A, f};"), ("a", "use super::b::{self, B};"), ("b", b)];
        let file = |(name, source): (&str, &str)| {
            let module: Name = name.split_whitespace().map(String::from).collect();
            (module.clone(), mentions(&module, source))
        };
        circling(&files.map(file).into())
    };
    assert_eq!(with("fn g() { crate::f() }"), ["a → b", "b → a"]);
    assert_eq!(with("fn g() {} // crate::f()"), [""; 0]);
}
