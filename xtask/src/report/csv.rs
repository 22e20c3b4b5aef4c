//! The report's tables as CSV.

use super::{Block, Report};
use anyhow::Result;
use yanglee_dd::Dd;
use yanglee_table::{Cell, CsvWriter};

pub fn table(
    columns: &[impl AsRef<str>],
    rows: impl Iterator<Item = Vec<String>>,
) -> Result<String> {
    let mut csv = CsvWriter::new(Vec::new(), columns)?;
    for row in rows {
        // As text, a negative number would be guarded like a formula.
        csv.row(row.into_iter().map(|text| text.parse::<Dd>().map_or(text.into(), Cell::from)))?;
    }
    Ok(String::from_utf8(csv.finish()?)?)
}

/// The rows of all comparison tables, with values and errors in columns of their own.
pub fn comparisons(report: &Report) -> Result<String> {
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
