//! `yanglee point`. `docs/architecture.md` follows one call from here through the libraries.

use crate::arguments::{self, Memory, Requested, Threads};
use crate::console::Console;
use crate::system::{SystemArgs, heading, with_couplings};
use crate::table::{Table, with_error};
use anyhow::{Result, anyhow};
use ctm_core::{Dd, MAX_BOND_DIM, Solution, Solver};
use ising_scaling::{MAX_POINT_DIGITS, PointOptions};
use lattice_model::Point;
use serde_json::{Value, json};
use yanglee_sweep::Quantities;

const EXAMPLES: &str = "\
Examples:
  yanglee point --lattice triangular --tau 0.1 --field 0.002i
  yanglee point --lattice square --beta 0.5 --boundary -1 --digits 20 --json
  yanglee point --lattice square --couplings 0.2,-0.1+0.1i --digits 10
  yanglee point --lattice square --beta 0.3 --thermodynamics --derivative beta,field,field
  yanglee point --model models/hard-squares.ron --set z=0.5+0.2i

The Ising weight is exp(β Σ σσ' + H Σ σ). The free energy is −ln κ per spin.";

/// Past this free energy κ would need an exponent, and has no more to say than f.
const LARGEST_LN_KAPPA: f64 = 30.0;

/// Free energy, magnetization and correlation length at one point
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    system: SystemArgs,
    /// Decimal places of the free energy; to miss them is a failure [default: up to 16]
    #[arg(long, value_name = "D", value_parser = arguments::digits(MAX_POINT_DIGITS))]
    digits: Option<u32>,
    /// Use this size of the corner matrix, and report the error it gives
    #[arg(long, value_name = "N", value_parser = arguments::count(MAX_BOND_DIM as u64))]
    bond_dim: Option<usize>,
    /// The renormalisation step
    #[arg(long, default_value = "fast")]
    method: Method,
    #[command(flatten)]
    requested: Requested,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    memory: Memory,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Matrix products and an accelerated fixed point
    Fast,
    /// The reference: an eigensolver in each step
    Plain,
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let (system, boundary) = args.system.resolve(None)?;
    let ising = system.ising_model()?;
    let mut options = PointOptions::default();
    (options.digits, options.bond_dim) = (args.digits, args.bond_dim);
    (options.boundary, options.threads) = (boundary, args.threads.count());
    options.memory = args.memory.bytes;
    options.method = match args.method {
        Method::Fast => ctm_core::Method::Fast,
        Method::Plain => ctm_core::Method::Plain,
    };
    let mut solver = Solver::new(options.solver_options()?);
    let outcome =
        console.wait("solving", |_| system.measure(&mut solver, &args.requested.request()));
    let (point, quantities) =
        outcome.inspect_err(|_| tell_estimate(solver.last_estimate(), console))?;
    console.warn_of_missed_digits(args.digits, point.error);

    let mut table = heading(&system, None);
    table.row("free energy", with_error(point.free_energy, point.error));
    let is_file = ising.is_none();
    if is_file && point.free_energy.re.to_f64().abs() < LARGEST_LN_KAPPA {
        let kappa = (-point.free_energy).exp();
        table.row("kappa", with_error(kappa, kappa.norm() * point.error.exp_m1()));
    }
    add_state(&mut table, &point, system.spins(), is_file);
    if let Some((value, error)) = point.correlation_length.zip(point.correlation_length_error) {
        table.row("correlation length", with_error(value, error));
    }
    for (name, (value, error)) in quantities.named() {
        table.row(name, with_error(value, error));
    }
    if quantities.masses.as_ref().is_some_and(Vec::is_empty) {
        table.row("masses", "no level is isolated at this bond dimension");
    }
    table.row("bond dimension", point.bond_dim).row("iterations", point.iterations);
    console.show(&with_derivatives(with_couplings(&point, ising), &quantities), table)?;
    quantities.masses_failure.map_or(Ok(()), |reason| Err(anyhow!(reason)))
}

/// The point has its correlator and masses already.
fn with_derivatives(mut object: Value, quantities: &Quantities) -> Value {
    for (names, (value, error)) in &quantities.derivatives {
        object["derivatives"][names] = json!(value);
        object["derivatives_error"][names] = json!(error);
    }
    for (name, (value, error)) in &quantities.thermodynamics {
        object[name] = json!(value);
        object[format!("{name}_error")] = json!(error);
    }
    object
}

/// The Ising model's magnetization leaves its mean probabilities nothing to add.
fn add_state(table: &mut Table, point: &Point, spins: &[Dd], with_means: bool) {
    table.row("phase check", point.phase_check);
    if let Some((value, error)) = point.magnetization.zip(point.magnetization_error) {
        table.row("magnetization", with_error(value, error));
    }
    let error = point.probability_error.unwrap_or(f64::INFINITY);
    let probabilities = |table: &mut Table, place: &str, values: &[_]| {
        for (spin, &value) in spins.iter().zip(values) {
            table.row(format!("{place}probability of {}", spin.to_f64()), with_error(value, error));
        }
    };
    if let Some(means) = point.spin_probabilities.as_ref().filter(|_| with_means) {
        probabilities(table, "", means);
    }
    table.row("sublattices", point.sublattices);
    if point.sublattices > 1 {
        table.row("cell", point.cell);
        for (sublattice, values) in point.sublattice_probabilities.iter().flatten().enumerate() {
            probabilities(table, &format!("on {sublattice}, "), values);
        }
    }
}

/// Im f is left out: its branch is settled only for a result.
fn tell_estimate(estimate: Option<&Solution>, console: &Console) {
    if let Some(found) = estimate.filter(|found| found.error.is_finite()) {
        console.note(format_args!(
            "note: there is no result. The last state tried had Re f = {} at N = {}, and may not \
             be the stable one",
            with_error(found.free_energy.re, found.error),
            found.convergence.bond_dim
        ));
    }
}
