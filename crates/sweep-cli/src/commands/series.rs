//! `yanglee series`

use crate::arguments;
use crate::console::Console;
use crate::table::Table;
use anyhow::Result;
use ising_series::{Corrections, Lattice, Summary};

const EXAMPLES: &str = "\
Examples:
  yanglee series
  yanglee series --order 12 --json";

/// The Ising model's critical constants, and its series in τ
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The highest power in each series
    #[arg(long, value_name = "N", default_value_t = 8)]
    order: usize,
    /// The lattice
    #[arg(long, default_value = "triangular", value_parser = arguments::lattice(), ignore_case = true)]
    lattice: Lattice,
    /// Give the lattice corrections that this program measured and uses, not the published ones.
    /// The square lattice has no others
    #[arg(long)]
    measured: bool,
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let mut corrections = Corrections::paper();
    if args.measured || args.lattice != corrections.lattice {
        corrections = ising_scaling::measured_corrections(args.lattice)?;
        console.note("note: mu_h, e_h, b, B, d and f_sub are fitted: not all their digits count");
    }
    let summary = Summary::new(&corrections, args.order)?;
    let mut constants = Table::default();
    for constant in &summary.constants {
        constants.cells([constant.name, &signed(constant.value), constant.description]);
    }
    let mut text = format!("Constants of the {} lattice\n{constants}", summary.lattice);
    for series in summary.series.iter().filter(|series| !series.coefficients.is_empty()) {
        let mut terms = Table::default();
        for term in &series.coefficients {
            let value = term.value.to_string();
            let exact = term.exact.as_deref().filter(|&exact| exact != value).unwrap_or_default();
            terms.cells([&format!("{:4}", term.power), &signed(term.value), exact]);
        }
        text += &format!("\n{}, by power: {}\n{terms}", series.name, series.description);
    }
    console.show(&summary, text)
}

/// A space in place of a plus sign, so that the digits of a column line up.
fn signed(value: ctm_core::Dd) -> String {
    format!("{}{value}", if value.to_f64() < 0.0 { "" } else { " " })
}
