//! The report as one page that needs no other file.

use super::{Block, Check, Comparison, Report, Verdict};
use yanglee_plot::escape;

const STYLE: &str = include_str!("style.css");
/// Longer tables start folded.
const LONGEST_OPEN_TABLE: usize = 50;

pub fn page(report: &Report) -> String {
    let title = escape(&report.title);
    let (mut contents, mut body) = (String::new(), String::new());
    for (number, section) in (1..).zip(&report.sections) {
        let title = escape(&section.title);
        contents += &format!("<li><a href=\"#s{number}\">{title}</a></li>");
        body += &format!("<h2 id=\"s{number}\">{number}. {title}</h2>\n");
        body.extend(section.blocks.iter().map(block));
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n<h1>{title}</h1>\n{}\
         <nav><ol>{contents}</ol></nav>\n{body}\
         <footer>A value <i>agrees</i> when the difference is within the sum of our error and the \
         published one, which is half a unit of the last digit where none is stated. It is \
         <i>undetermined</i> when our error is as large as our value. \
         Written by yanglee {}.</footer>\n</html>\n",
        checks(report),
        env!("CARGO_PKG_VERSION"),
    )
}

fn checks(report: &Report) -> String {
    let count = report.checks().count();
    let caption = match report.checks().filter(|check| !check.passed).count() {
        0 => format!("All {count} checks passed."),
        failed => format!("{failed} of {count} checks FAILED."),
    };
    table(&caption, &Check::COLUMNS, report.checks().map(|check| (result(check), check.cells())))
}

/// Escaped text, with `this` set as code.
fn prose(text: &str) -> String {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => escape(part),
        _ => format!("<code>{}</code>", escape(part)),
    };
    text.split('`').enumerate().map(part).collect()
}

fn result(check: &Check) -> &'static str {
    if check.passed { "passed" } else { "failed" }
}

fn block(block: &Block) -> String {
    match block {
        Block::Text { text } => format!("<p>{}</p>\n", prose(text)),
        Block::Comparisons { caption, rows, .. } => {
            let tally = |verdict: Verdict| {
                let count = rows.iter().filter(|row| row.verdict == verdict).count();
                (count > 0).then(|| format!("{}: {count}", verdict.word()))
            };
            let verdicts = [Verdict::Agrees, Verdict::Differs, Verdict::Undetermined];
            let tallies: Vec<_> = verdicts.into_iter().filter_map(tally).collect();
            let caption = format!("{caption} ({})", tallies.join(", "));
            let rows = rows.iter().map(|row| (row.verdict.word(), row.cells()));
            table(&caption, &Comparison::COLUMNS, rows)
        }
        Block::Table { caption, columns, rows, .. } => {
            table(caption, columns, rows.iter().map(|row| ("", row.clone())))
        }
        Block::Figure { caption, svg, .. } => {
            format!("<figure>\n{svg}<figcaption>{}</figcaption></figure>\n", escape(caption))
        }
        Block::Check(check) => {
            let cells: Vec<_> = check.cells().iter().map(|cell| escape(cell)).collect();
            let (class, claim, value, limit) = (result(check), &cells[0], &cells[1], &cells[2]);
            format!(
                "<p class=\"{class}\"><b>Check {class}.</b> {claim}: {value} (limit {limit}).</p>\n"
            )
        }
    }
}

/// `rows` holds the CSS class and the cells of each row.
fn table(
    caption: &str,
    columns: &[impl AsRef<str>],
    rows: impl Iterator<Item = (&'static str, Vec<String>)>,
) -> String {
    let cell = |tag: &str, text: &str| format!("<{tag}>{}</{tag}>", escape(text));
    let head: String = columns.iter().map(|column| cell("th", column.as_ref())).collect();
    let rows: Vec<String> = rows
        .map(|(class, cells)| {
            let cells: String = cells.iter().map(|text| cell("td", text)).collect();
            format!("<tr class=\"{class}\">{cells}</tr>\n")
        })
        .collect();
    let open = if rows.len() <= LONGEST_OPEN_TABLE { " open" } else { "" };
    format!(
        "<details{open}><summary>{}</summary>\n<table>\n<tr>{head}</tr>\n{}</table></details>\n",
        prose(caption),
        rows.concat()
    )
}
