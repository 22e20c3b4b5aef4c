//! What the manual points at exists: pages, headings, pictures, and the code of each equation.

use crate::documented::pages;
use crate::support::repository;
use std::fs;
use std::path::Path;

/// A page without its fenced blocks.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The text and the target of each link into the repository.
fn links(prose: &str) -> impl Iterator<Item = (&str, &str)> {
    let link = |(at, _)| {
        let (before, after) = prose.split_at(at);
        Some((before.rsplit_once('[')?.1, after[2..].split_once(')')?.0))
    };
    prose.match_indices("](").filter_map(link).filter(|(_, target)| !target.contains("://"))
}

/// Whether a page has the heading that GitHub gives this anchor.
fn has_heading(page: &Path, anchor: &str) -> bool {
    let is_kept = |c: &char| c.is_alphabetic() || c.is_ascii_digit() || " -_".contains(*c);
    prose(page).lines().filter(|line| line.starts_with('#')).any(|line| {
        let title = line.trim_start_matches('#').trim().to_lowercase();
        title.chars().filter(is_kept).collect::<String>().replace(' ', "-") == anchor
    })
}

#[test]
fn the_links_in_the_manual_resolve() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages() {
        for (_, target) in links(&prose(&page)) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !(file.exists() && (anchor.is_empty() || has_heading(&file, anchor))) {
                broken.push(format!("{}: {target}", page.file_name().unwrap().display()));
            }
            count += 1;
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
    assert!(count >= 50, "only {count} links were found");
}

#[test]
fn the_readme_links_every_page() {
    let readme = prose(&repository().join("README.md"));
    let listed: Vec<_> = links(&readme).map(|(_, target)| repository().join(target)).collect();
    let unlisted: Vec<_> = pages().into_iter().skip(1).filter(|p| !listed.contains(p)).collect();
    assert!(unlisted.is_empty(), "{unlisted:?}");
}

/// The cells of each row in the map of the paper: the place in it, the topic, the code, the test.
fn rows(map: &str) -> impl Iterator<Item = Vec<&str>> {
    let is_entry = |row: &&str| ["| Eq", "| Table", "| Fig"].iter().any(|it| row.starts_with(it));
    map.lines().filter(is_entry).map(|row| row.split('|').skip(1).map(str::trim).collect())
}

#[test]
fn the_map_of_the_paper_names_code_and_tests_that_exist() {
    let page = repository().join("docs/paper-map.md");
    let (mut count, mut missing) = (0, Vec::new());
    for row in rows(&prose(&page)) {
        for (cell, kinds) in [(row[2], &["fn", "struct", "const"][..]), (row[3], &["#[test]\nfn"])]
        {
            for (text, file) in links(cell).filter(|(text, _)| text.starts_with('`')) {
                let source = fs::read_to_string(page.with_file_name(file)).unwrap_or_default();
                let source = Vec::from_iter(source.lines().map(str::trim)).join("\n");
                let name = text.trim_matches('`').rsplit("::").next().unwrap();
                let is_defined = |kind| {
                    let start = format!("{kind} {name}");
                    source.split(&start).skip(1).any(|rest| rest.starts_with(['(', '<', ':', ' ']))
                };
                if !kinds.iter().any(is_defined) {
                    missing.push(format!("{}: {text} in {file}", row[0]));
                }
                count += 1;
            }
        }
    }
    assert!(missing.is_empty(), "{}", missing.join("\n"));
    assert!(count >= 100, "only {count} names were found");
}

#[test]
fn the_map_of_the_paper_has_every_equation_once() {
    let mut found: Vec<u32> = Vec::new();
    for row in rows(&prose(&repository().join("docs/paper-map.md"))) {
        // Such as "Eqs. (78), (108) to (111)". The appendix's (S1) and (S2) are not counted.
        for (before, number) in row[0].split(')').filter_map(|part| part.split_once('(')) {
            if let Ok(last) = number.parse() {
                let first = if before == " to " { found[found.len() - 1] + 1 } else { last };
                found.extend(first..=last);
            }
        }
    }
    found.sort_unstable();
    assert_eq!(found, Vec::from_iter(1..=111));
}
