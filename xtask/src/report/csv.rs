//! The report's tables as CSV.

use super::{Block, Report};
use yanglee_dd::Dd;
use yanglee_table::{Cell, csv_text};

pub fn table(columns: &[impl AsRef<str>], rows: impl Iterator<Item = Vec<String>>) -> String {
    // As text, a negative number would be guarded like a formula.
    let cell = |text: String| text.parse::<Dd>().map_or(text.into(), Cell::from);
    csv_text(columns, rows.map(|row| row.into_iter().map(cell)))
}

/// The rows of all comparison tables, with values and errors in columns of their own.
pub fn comparisons(report: &Report) -> String {
    let mut lines = Vec::new();
    for block in report.blocks() {
        let Block::Comparisons { name, rows, .. } = block else { continue };
        lines.extend(rows.iter().map(|row| {
            vec![
                name.clone(),
                row.quantity.clone(),
                row.published.to_string(),
                format!("{:.2e}", row.published_error),
                row.ours.to_string(),
                format!("{:.2e}", row.error),
                format!("{:.2e}", row.difference),
                row.verdict.word().into(),
            ]
        }));
    }
    let columns = "table quantity published published_error ours error difference verdict";
    table(&columns.split(' ').collect::<Vec<_>>(), lines.into_iter())
}
