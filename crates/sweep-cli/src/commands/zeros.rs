//! `yanglee zeros`

use crate::arguments::{self, Threads};
use crate::console::Console;
use crate::table::{Table, with_error};
use anyhow::Result;
use clap::ArgGroup;
use ctm_core::Dd;
use ising_scaling::{Lattice, MAX_DENSITY_DIGITS, Temperature, ZerosOptions, zeros};

const EXAMPLES: &str = "\
Examples:
  yanglee zeros --lattice square --beta 0.3 --theta 0.5
  yanglee zeros --lattice triangular --tau -0.2 --theta pi/2 --digits 12 --json

The density has the integral 1 over |θ| ≤ π/2. The fraction is its integral from −θ to θ.";

/// The density of the Ising model's Yang-Lee zeros at H = iθ
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group(ArgGroup::new("temperature").args(["beta", "tau"]).required(true)))]
pub struct Args {
    /// The lattice
    #[arg(long, value_parser = arguments::lattice(), ignore_case = true)]
    lattice: Lattice,
    /// The coupling β = J/kT, real and positive
    #[arg(long, value_name = "B", value_parser = real)]
    beta: Option<Dd>,
    /// The reduced temperature τ, in place of β: positive above T_c, negative below
    #[arg(long, value_name = "T")]
    tau: Option<Dd>,
    /// θ, a real number or a formula such as pi/4
    #[arg(long, value_parser = real)]
    theta: Dd,
    /// Decimal places of the density; to miss them is a failure [default: up to 10]
    #[arg(long, value_name = "D", value_parser = arguments::digits(MAX_DENSITY_DIGITS))]
    digits: Option<u32>,
    #[command(flatten)]
    threads: Threads,
}

fn real(text: &str) -> Result<Dd, String> {
    let value = arguments::value(text).map_err(|error| error.to_string())?;
    if value.im == Dd::ZERO { Ok(value.re) } else { Err("use a real number".into()) }
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let temperature = args.beta.map(Temperature::Beta).or(args.tau.map(Temperature::Tau));
    let temperature = temperature.expect("clap requires one of the two");
    let mut options = ZerosOptions::default();
    (options.digits, options.threads) = (args.digits, args.threads.count());
    let found =
        console.wait("solving", |_| zeros(args.lattice, temperature, args.theta, &options))?;

    let mut table = Table::default();
    table.row("beta", found.beta).row("theta", args.theta);
    if found.density == Dd::ZERO {
        table.row("density", if args.theta == Dd::ZERO { "0" } else { "0 (in the gap)" });
    } else {
        table.row("density", with_error(found.density, found.error));
        table.row("fraction", with_error(found.fraction, found.fraction_error));
        table.row("bond dimension", found.bond_dim);
    }
    console.show(&found, table)
}
