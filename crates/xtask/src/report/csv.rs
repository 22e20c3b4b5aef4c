//! The report's tables as CSV.

use super::{Block, Report};

pub fn table(columns: &[impl AsRef<str>], rows: impl Iterator<Item = Vec<String>>) -> String {
    line(columns) + &rows.map(|row| line(&row)).collect::<String>()
}

/// The rows of all comparison tables, with values and errors in columns of their own.
pub fn comparisons(report: &Report) -> String {
    let header = "table,quantity,published,published_error,ours,error,difference,verdict\n";
    let mut text = header.to_owned();
    for block in report.blocks() {
        let Block::Comparisons { name, rows, .. } = block else { continue };
        for row in rows {
            text += &line(&[
                name,
                &row.quantity,
                &row.published.to_string(),
                &format!("{:.2e}", row.published_error),
                &row.ours.to_string(),
                &format!("{:.2e}", row.error),
                &format!("{:.2e}", row.difference),
                row.verdict.word(),
            ]);
        }
    }
    text
}

fn line(cells: &[impl AsRef<str>]) -> String {
    cells.iter().map(|cell| field(cell.as_ref())).collect::<Vec<_>>().join(",") + "\n"
}

fn field(text: &str) -> String {
    // A spreadsheet would take such a cell for a formula.
    let formula = text.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    let text = if formula { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', '"', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
