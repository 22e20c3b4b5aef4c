//! `yanglee point`

use crate::arguments::{self, System, Threads};
use crate::console::Console;
use crate::status::BadInput;
use crate::table::{Table, with_error};
use anyhow::{Result, bail};
use ctm_core::{Boundary, Cdd, Dd, MAX_BOND_DIM};
use ising_scaling::{MAX_POINT_DIGITS, PointOptions};
use lattice_model::Model;

const EXAMPLES: &str = "\
Examples:
  yanglee point --lattice triangular --tau 0.1 --field 0.002i
  yanglee point --lattice square --beta 0.5 --boundary -1 --digits 20 --json
  yanglee point --model models/hard-squares.ron --set z=0.5+0.2i

The Ising weight is exp(β Σ σσ' + H Σ σ). The free energy is −ln κ per spin.";

/// Free energy, magnetization and correlation length at one point
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    system: arguments::SystemArgs,
    /// The Ising model's field, real or complex
    #[arg(long, value_name = "H", default_value = "0", conflicts_with = "model")]
    field: Cdd,
    /// Decimal places of the free energy; to miss them is a failure [default: up to 16]
    #[arg(long, value_name = "D", value_parser = arguments::digits(MAX_POINT_DIGITS))]
    digits: Option<u32>,
    /// The spins at infinity: a spin value, `free`, or `best` for the lowest free energy
    #[arg(long, value_name = "SPIN", default_value = "best", value_parser = boundary)]
    boundary: Spins,
    /// Use this size of the corner matrix, and report the error it gives
    #[arg(long, value_name = "N", value_parser = arguments::count(MAX_BOND_DIM as u64))]
    bond_dim: Option<usize>,
    /// The renormalisation step
    #[arg(long, default_value = "fast")]
    method: Method,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Matrix products and an accelerated fixed point
    Fast,
    /// The reference: an eigensolver in each step
    Plain,
}

#[derive(Clone, Copy)]
enum Spins {
    Rule(Boundary),
    Value(Dd),
}

fn boundary(text: &str) -> Result<Spins, &'static str> {
    let value = |text: &str| text.parse::<Dd>().map_err(|_| "use a spin value, `free` or `best`");
    Ok(match (text, text.split_once('/')) {
        ("best", _) => Spins::Rule(Boundary::Best),
        ("free", _) => Spins::Rule(Boundary::Free),
        (_, Some((above, below))) if value(below)? != Dd::ZERO => {
            Spins::Value(value(above)? / value(below)?)
        }
        _ => Spins::Value(value(text)?),
    })
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let mut options = PointOptions::default();
    options.digits = args.digits;
    options.bond_dim = args.bond_dim;
    options.threads = args.threads.count();
    options.method = match args.method {
        Method::Fast => ctm_core::Method::Fast,
        Method::Plain => ctm_core::Method::Plain,
    };
    let system = args.system.resolve()?;
    options.boundary = match (args.boundary, &system) {
        (Spins::Rule(rule), _) => rule,
        (Spins::Value(value), System::Model(model)) => model.boundary(value)?,
        (Spins::Value(value), _) if value.abs() == Dd::ONE => {
            Boundary::Spin(usize::from(value < Dd::ZERO))
        }
        (Spins::Value(value), _) => {
            bail!(BadInput(format!("{value} is not an Ising spin value: use 1 or -1")))
        }
    };
    let mut table = system.heading(None);
    match system {
        System::Model(model) => run_model(&model, &options, table, console),
        System::Ising(lattice, temperature) => {
            let point = console.wait("solving", |_| {
                ising_scaling::point(lattice, temperature, args.field, &options)
            })?;
            let length = with_error(point.correlation_length, point.correlation_length_error);
            table
                .row("beta", point.beta)
                .row("field", args.field)
                .row("free energy", with_error(point.free_energy, point.error))
                .row("magnetization", with_error(point.magnetization, point.magnetization_error))
                .row("correlation length", length)
                .row("bond dimension", point.bond_dim)
                .row("iterations", point.iterations);
            warn_of_missed_digits(&options, point.error, console);
            console.show(&point, table)
        }
    }
}

fn run_model(
    model: &Model,
    options: &PointOptions,
    mut table: Table,
    console: &Console,
) -> Result<()> {
    let solver_options = options.solver_options()?;
    let point = console.wait("solving", |_| model.point(solver_options))?;
    table.row("free energy", with_error(point.free_energy, point.error));
    // κ has no digits beyond the range of the numbers.
    if point.free_energy.re.to_f64().abs() < 30.0 {
        let kappa = (-point.free_energy).exp();
        table.row("kappa", with_error(kappa, kappa.norm() * point.error.exp_m1()));
    }
    if let Some((value, error)) = point.magnetization.zip(point.magnetization_error) {
        table.row("magnetization", with_error(value, error));
    }
    if let Some((values, error)) = point.spin_probabilities.as_ref().zip(point.probability_error) {
        for (spin, &value) in model.spins().iter().zip(values) {
            table.row(format!("probability of {}", spin.to_f64()), with_error(value, error));
        }
    }
    if let Some((value, error)) = point.correlation_length.zip(point.correlation_length_error) {
        table.row("correlation length", with_error(value, error));
    }
    table.row("bond dimension", point.bond_dim).row("iterations", point.iterations);
    warn_of_missed_digits(options, point.error, console);
    console.show(&point, table)
}

/// A fixed N, or the rounding of a huge free energy, can leave more error than `--digits` allows.
fn warn_of_missed_digits(options: &PointOptions, error: f64, console: &Console) {
    if let Some(digits) = options.digits.filter(|&digits| error > 0.1f64.powi(digits as i32)) {
        console.note(format!("warning: the error, {error:.1e}, leaves fewer than {digits} digits"));
    }
}
