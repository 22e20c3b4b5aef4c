//! `yanglee phi` and `yanglee g`, the universal scaling functions.

use crate::arguments::{self, Threads};
use crate::console::Console;
use crate::table::{Table, tau_text, with_error};
use anyhow::Result;
use ctm_core::{Cdd, Dd};
use ising_scaling::{Estimate, Lattice, MAX_SCALING_DIGITS, ScalingOptions};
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

#[derive(Clone, Copy, clap::ValueEnum)]
enum Phase {
    High,
    Low,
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
    let phase = match args.phase {
        Phase::High => ising_scaling::Phase::High,
        Phase::Low => ising_scaling::Phase::Low,
    };
    let estimate =
        console.wait("solving", |_| ising_scaling::g(args.xi, phase, &args.accuracy.options()))?;
    show(["xi", "g"], args.xi, &estimate, console)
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
