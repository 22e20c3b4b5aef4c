//! A report: sections of text, tables, figures and checks, written as HTML, JSON and CSV.

mod comparison;
mod csv;
mod html;
#[cfg(test)]
mod tests;

pub use comparison::{Comparison, Verdict};

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use std::fs;
use std::io::Write;
use std::path::Path;
use yanglee_plot::{Map, Plot};

/// The version of the layout of `report.json`.
const FORMAT: u32 = 1;

pub struct Report {
    title: String,
    sections: Vec<Section>,
}

#[derive(Serialize)]
pub struct Section {
    title: String,
    blocks: Vec<Block>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Block {
    Text {
        text: String,
    },
    Comparisons {
        name: String,
        caption: String,
        rows: Vec<Comparison>,
    },
    Table {
        name: String,
        caption: String,
        columns: Vec<String>,
        rows: Vec<Vec<String>>,
    },
    Figure {
        name: String,
        caption: String,
        #[serde(skip)]
        svg: String,
    },
    Check(Check),
}

/// A condition that the run must meet.
#[derive(Serialize)]
struct Check {
    claim: String,
    value: f64,
    limit: f64,
    passed: bool,
}

impl Check {
    const COLUMNS: [&str; 4] = ["check", "value", "limit", "result"];

    fn cells(&self) -> Vec<String> {
        let result = if self.passed { "passed" } else { "FAILED" };
        vec![self.claim.clone(), short(self.value), short(self.limit), result.into()]
    }
}

/// A small quantity, such as an error, to two digits.
pub fn short(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.1e}") }
}

/// The symbol with a number as its subscript, such as G₁₀.
pub fn subscript(symbol: &str, number: usize) -> String {
    let lowered = |digit: char| char::from_u32(digit as u32 - '0' as u32 + '₀' as u32);
    symbol.chars().chain(number.to_string().chars().filter_map(lowered)).collect()
}

/// The largest of some errors. Unlike `f64::max`, it does not pass over NaN.
pub fn largest(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
}

/// Makes the folder of a report, so that a bad path shows before the work and not after it.
pub fn prepare(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))
}

impl Section {
    pub fn text(&mut self, text: impl Into<String>) -> &mut Self {
        self.add(Block::Text { text: text.into() })
    }

    /// Our values beside published ones. They are also written to `comparisons.csv`.
    pub fn comparisons(
        &mut self,
        name: &str,
        caption: &str,
        rows: impl IntoIterator<Item = Comparison>,
    ) -> &mut Self {
        let rows = rows.into_iter().collect();
        self.add(Block::Comparisons { name: name.into(), caption: caption.into(), rows })
    }

    /// Any other table. It is also written to `<name>.csv`.
    pub fn table(
        &mut self,
        name: &str,
        caption: &str,
        columns: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> &mut Self {
        let columns = columns.iter().map(|&column| column.into()).collect();
        let rows = rows.into_iter().collect();
        self.add(Block::Table { name: name.into(), caption: caption.into(), columns, rows })
    }

    /// A figure. It is also written to `<name>.svg`.
    pub fn figure(&mut self, name: &str, caption: &str, plot: &Plot) -> &mut Self {
        self.add(Block::Figure { name: name.into(), caption: caption.into(), svg: plot.to_svg() })
    }

    /// A colour map, likewise.
    pub fn map(&mut self, name: &str, caption: &str, map: &Map) -> &mut Self {
        self.add(Block::Figure { name: name.into(), caption: caption.into(), svg: map.to_svg() })
    }

    /// Fails the run unless |`value`| ≤ `limit`. NaN fails.
    pub fn check(&mut self, claim: impl Into<String>, value: f64, limit: f64) -> &mut Self {
        let value = value.abs();
        self.add(Block::Check(Check { claim: claim.into(), value, limit, passed: value <= limit }))
    }

    fn add(&mut self, block: Block) -> &mut Self {
        self.blocks.push(block);
        self
    }
}

impl Report {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), sections: Vec::new() }
    }

    /// The section of this title, which is added at the end if it is new.
    pub fn section(&mut self, title: &str) -> &mut Section {
        let index = self.sections.iter().position(|section| section.title == title);
        let index = index.unwrap_or_else(|| {
            self.sections.push(Section { title: title.into(), blocks: Vec::new() });
            self.sections.len() - 1
        });
        &mut self.sections[index]
    }

    /// Writes the files, prints the checks, and is an error if one of them failed.
    pub fn publish(&self, folder: &Path) -> Result<()> {
        prepare(folder)?;
        for (name, content) in self.files()? {
            let path = folder.join(name);
            fs::write(&path, content)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        let mut summary = String::new();
        for check in self.checks() {
            let cells = check.cells();
            summary += &format!("{}  {}: {} (limit {})\n", cells[3], cells[0], cells[1], cells[2]);
        }
        // A closed pipe must not hide the verdict in the exit status.
        let page = folder.join("report.html");
        let _ = writeln!(std::io::stdout(), "{summary}report: {}", page.display());
        let failed = self.checks().filter(|check| !check.passed).count();
        ensure!(failed == 0, "{failed} of {} checks failed", self.checks().count());
        Ok(())
    }

    fn files(&self) -> Result<Vec<(String, String)>> {
        let json = serde_json::json!({
            "format": FORMAT,
            "version": env!("CARGO_PKG_VERSION"),
            "title": self.title,
            "passed": self.checks().all(|check| check.passed),
            "sections": self.sections,
        });
        let mut files = vec![
            ("report.html".into(), html::page(self)),
            ("report.json".into(), serde_json::to_string_pretty(&json)? + "\n"),
            ("checks.csv".into(), csv::table(&Check::COLUMNS, self.checks().map(Check::cells))),
            ("comparisons.csv".into(), csv::comparisons(self)),
        ];
        for block in self.blocks() {
            match block {
                Block::Table { name, columns, rows, .. } => {
                    files.push((format!("{name}.csv"), csv::table(columns, rows.iter().cloned())));
                }
                Block::Figure { name, svg, .. } => files.push((format!("{name}.svg"), svg.clone())),
                _ => {}
            }
        }
        Ok(files)
    }

    fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.sections.iter().flat_map(|section| &section.blocks)
    }

    fn checks(&self) -> impl Iterator<Item = &Check> {
        self.blocks().filter_map(|block| match block {
            Block::Check(check) => Some(check),
            _ => None,
        })
    }
}
