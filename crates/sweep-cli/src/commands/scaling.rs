//! `yanglee phi`, `yanglee g` and `yanglee mass`, the universal scaling functions.

use crate::arguments::{self, Threads};
use crate::console::Console;
use crate::table::{Table, tau_text, with_error};
use anyhow::Result;
use ctm_core::{Cdd, Dd, MAX_MASSES};
use ising_scaling::{
    Estimate, Lattice, MAX_MASS_DIGITS, MAX_SCALING_DIGITS, MassAt, ScalingOptions,
};
use serde_json::json;

const PHI_EXAMPLES: &str = "\
Examples:
  yanglee phi --z 3 --digits 7
  yanglee phi --z 2.5+0.1i --tau 0.1 --json

Φ(z) = z² G(−i z^(−15/8)) is cut along the real axis below the Yang-Lee edge, Z₀ ≈ 2.429169.";

const G_EXAMPLES: &str = "\
Examples:
  yanglee g --xi 0.1i --digits 7
  yanglee g --xi 0.5 --phase low --digits 7 --json

The singular part of the free energy is m² ln m²/8π + m² G(ξ), where ξ = h/|m|^(15/8).";

const MASS_EXAMPLES: &str = "\
Examples:
  yanglee mass --eta 0 --digits 6
  yanglee mass --xi 0.1i --digits 5 --json
  yanglee mass --xi 1 --phase low --particle 2 --digits 3

The variables are ξ = h/|m|^(15/8), z = (iξ)^(−8/15) and η = m/h^(8/15).";

/// The scaling function Φ(z) of the Ising model in an imaginary field
#[derive(clap::Args)]
#[command(after_help = PHI_EXAMPLES)]
pub struct PhiArgs {
    /// The argument, real or complex
    #[arg(long)]
    z: Cdd,
    #[command(flatten)]
    accuracy: Accuracy,
}

/// The scaling function G(ξ) of the Ising model, above or below T_c
#[derive(clap::Args)]
#[command(after_help = G_EXAMPLES)]
pub struct GArgs {
    /// The argument: real or complex above T_c, real below
    #[arg(long)]
    xi: Cdd,
    /// The side of T_c
    #[arg(long, default_value = "high")]
    phase: Phase,
    #[command(flatten)]
    accuracy: Accuracy,
}

/// The mass of a particle of the Ising field theory, in a real or complex field
#[derive(clap::Args)]
#[command(after_help = MASS_EXAMPLES)]
#[command(group = clap::ArgGroup::new("variable").required(true).args(["xi", "z", "eta"]))]
#[command(mut_arg("digits", |digits| digits
    .help("Decimal places, reached by extrapolation to τ = 0 [default: 8]")
    .value_parser(arguments::digits(MAX_MASS_DIGITS))))]
pub struct MassArgs {
    /// Give M/|m| at this ξ: real or complex above T_c, real below
    #[arg(long)]
    xi: Option<Cdd>,
    /// The side of T_c, with --xi
    #[arg(long, default_value = "high", conflicts_with_all = ["z", "eta"])]
    phase: Phase,
    /// Give M/(ih)^(8/15) at this z, real or complex
    #[arg(long)]
    z: Option<Cdd>,
    /// Give M/h^(8/15) at this real η, which is positive below T_c
    #[arg(long)]
    eta: Option<Dd>,
    /// Which particle: 1 is the lightest
    #[arg(long, value_name = "K", default_value = "1", value_parser = arguments::count(MAX_MASSES as u64))]
    particle: usize,
    #[command(flatten)]
    accuracy: Accuracy,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Phase {
    High,
    Low,
}

impl From<Phase> for ising_scaling::Phase {
    fn from(phase: Phase) -> Self {
        match phase {
            Phase::High => Self::High,
            Phase::Low => Self::Low,
        }
    }
}

#[derive(clap::Args)]
struct Accuracy {
    /// Decimal places, reached by extrapolation to τ = 0 [default: 10]
    #[arg(long, value_name = "D", value_parser = arguments::digits(MAX_SCALING_DIGITS))]
    digits: Option<u32>,
    /// Give the value at this τ, without extrapolation; with --digits, make it one of the temperatures
    #[arg(long, value_name = "T")]
    tau: Option<Dd>,
    /// The lattice to compute on: triangular or square
    #[arg(long, default_value = "triangular", value_parser = arguments::lattice(), ignore_case = true, hide_possible_values = true)]
    lattice: Lattice,
    #[command(flatten)]
    threads: Threads,
}

impl Accuracy {
    fn options(&self) -> ScalingOptions {
        let mut options = ScalingOptions::default();
        options.lattice = self.lattice;
        options.digits = self.digits;
        options.tau = self.tau;
        options.threads = self.threads.count();
        options
    }
}

pub fn run_phi(args: PhiArgs, console: &Console) -> Result<()> {
    let estimate = console.wait("solving", |spinner| {
        let finished = |tau: Dd| spinner.set_message(format!("solved at τ = {}", tau_text(tau)));
        ising_scaling::phi_along(&[args.z], &args.accuracy.options(), finished)?.remove(0)
    })?;
    show(["z", "phi"], args.z, &estimate, console)
}

pub fn run_g(args: GArgs, console: &Console) -> Result<()> {
    let phase = args.phase.into();
    let estimate =
        console.wait("solving", |_| ising_scaling::g(args.xi, phase, &args.accuracy.options()))?;
    show(["xi", "g"], args.xi, &estimate, console)
}

pub fn run_mass(args: MassArgs, console: &Console) -> Result<()> {
    let (variable, value, at) = match (args.xi, args.z, args.eta) {
        (Some(xi), ..) => ("xi", xi, MassAt::Xi(xi, args.phase.into())),
        (_, Some(z), _) => ("z", z, MassAt::Z(z)),
        (.., Some(eta)) => ("eta", eta.into(), MassAt::Eta(eta)),
        _ => unreachable!("the parser requires one of them"),
    };
    let estimate = console.wait("solving", |spinner| {
        let finished = |tau: Dd| spinner.set_message(format!("solved at τ = {}", tau_text(tau)));
        ising_scaling::mass(at, args.particle, &args.accuracy.options(), finished)
    })?;
    show([variable, "mass"], value, &estimate, console)
}

fn show(
    [variable, function]: [&str; 2],
    at: Cdd,
    found: &Estimate,
    console: &Console,
) -> Result<()> {
    let Estimate { value, error, budget, rungs, .. } = found;
    let taus: Vec<Dd> = rungs.iter().map(|rung| rung.tau).collect();
    let bond_dim = rungs.iter().map(|rung| rung.found.bond_dim).max().unwrap_or(0);
    let iterations: usize = rungs.iter().map(|rung| rung.found.iterations).sum();
    let mut table = Table::default();
    table
        .row(variable, at)
        .row(function, with_error(*value, *error))
        .row("error from N", format!("{:.1e}", budget.bond_dim))
        .row("error from iteration", format!("{:.1e}", budget.convergence))
        .row("error from finite tau", format!("{:.1e}", budget.extrapolation))
        .row("tau", Vec::from_iter(taus.iter().copied().map(tau_text)).join(" "))
        .row("bond dimension", bond_dim)
        .row("iterations", iterations);
    let object = json!({
        function: value,
        "error": error,
        variable: at,
        "budget": budget,
        "taus": taus,
        "bond_dim": bond_dim,
        "iterations": iterations,
    });
    console.show(&object, table)
}
