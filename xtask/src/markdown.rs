//! Tables on standard output, as the docs hold them.

/// Prints the caption and the head of a table.
pub fn table(caption: &str, columns: &[&str]) {
    println!("\n{caption}\n");
    row(columns);
    row(&vec!["---"; columns.len()]);
}

pub fn row(cells: &[impl AsRef<str>]) {
    let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}
