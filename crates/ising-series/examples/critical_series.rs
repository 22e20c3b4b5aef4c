//! Prints the constants and the first terms of each series of the triangular lattice.

use ising_series::{Corrections, Error, Summary};

fn main() -> Result<(), Error> {
    let summary = Summary::new(&Corrections::paper(), 6)?;
    for constant in &summary.constants {
        println!("{:<9} {:.28}", constant.name, constant.value);
    }
    for series in &summary.series {
        println!("\n{}: {}", series.name, series.description);
        for term in &series.coefficients {
            println!(
                "{:>3}  {:.20}  {}",
                term.power,
                term.value,
                term.exact.as_deref().unwrap_or("")
            );
        }
    }
    Ok(())
}
