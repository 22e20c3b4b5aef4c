//! Results for people to read.

use ctm_core::{Cdd, Dd};
use std::fmt::{self, Display};

/// Rows of text in columns aligned on the left.
#[derive(Default)]
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    /// Adds a row with any number of cells.
    pub fn cells(&mut self, cells: impl IntoIterator<Item = impl Display>) -> &mut Self {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
        self
    }

    /// Adds the row of a named value.
    pub fn row(&mut self, name: impl Display, value: impl Display) -> &mut Self {
        self.cells([name.to_string(), value.to_string()])
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            let inner_cells = self.rows.iter().filter(|row| column + 1 < row.len());
            inner_cells.map(|row| columns_of(&row[column])).max().unwrap_or(0)
        };
        let widths: Vec<_> =
            (0..self.rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
        for row in &self.rows {
            let padded = row.iter().zip(&widths).map(|(cell, width)| {
                cell.clone() + &" ".repeat(width.saturating_sub(columns_of(cell)) + 2)
            });
            writeln!(f, "{}", padded.collect::<String>().trim_end())?;
        }
        Ok(())
    }
}

/// A combining accent, as in λ̂, takes no column of its own.
fn columns_of(text: &str) -> usize {
    text.chars().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).count()
}

/// A temperature, with at least three significant digits.
pub fn tau_text(tau: Dd) -> String {
    let tau = tau.to_f64();
    if tau.abs() < 0.01 { format!("{tau:.2e}") } else { format!("{tau:.4}") }
}

/// A real or complex value with its error in units of the last digits.
pub fn with_error(value: impl Into<Cdd>, error: f64) -> String {
    value.into().with_error(error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_are_written_in_the_last_digits() {
        let shown = |value: &str, error| with_error(value.parse::<Cdd>().unwrap(), error);
        assert_eq!(shown("2.4291691718", 2e-8), "2.42916917(2)");
        assert_eq!(shown("0.512-0.204i", 0.03), "0.51(3) - 0.20(3)i");
        assert_eq!(shown("1e-9-0.204i", 0.03), "-0.20(3)i");
        assert_eq!(shown("-1e-9+1e-9i", 0.03), "0.00(3)");
        assert_eq!(shown("4004.588", f64::INFINITY), "4.0e3, with no bound on the error");
    }

    #[test]
    fn columns_line_up() {
        let mut table = Table::default();
        table.row("λ̂", 1).row("name", 2).cells(["a heading that sets no width"]);
        assert_eq!(table.to_string(), "λ̂     1\nname  2\na heading that sets no width\n");
    }
}
