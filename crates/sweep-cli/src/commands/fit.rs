//! `yanglee fit`

use crate::arguments::{self, Threads};
use crate::console::Console;
use crate::table::{Table, tau_text, with_error};
use anyhow::{Context, Result};
use clap::ValueHint;
use ctm_core::Dd;
use serde::Serialize;
use std::path::PathBuf;
use yanglee_sweep::PhiData;
use ylcft_fit::{Fit, MAX_ORDER, Model, Options};

const EXAMPLES: &str = "\
Examples:
  yanglee fit data/appendix.csv
  yanglee fit data/appendix.csv --max-distance 0.2 --json

A table names its columns z_re, z_im, phi_re, phi_im (or complex z, phi) and optionally error and
behind_cut (1 or 0), in any order. Commas, semicolons, tabs or spaces may separate them.";

/// Fit the edge Z₀ and the couplings of the Yang-Lee theory to values of Φ(z)
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The folder of a sweep, or a table
    #[arg(value_name = "DIR|FILE", value_hint = ValueHint::AnyPath)]
    data: PathBuf,
    /// Use only the points with |z − Z₀| up to this [default: Z₀/2]
    #[arg(long, value_name = "R")]
    max_distance: Option<Dd>,
    /// The highest power of v = z − Z₀ [default: chosen from the data]
    #[arg(long, value_name = "N", value_parser = arguments::count(MAX_ORDER.into()))]
    order: Option<usize>,
    /// Fit independent powers of v, without resumming the TT̄ term
    #[arg(long)]
    linear: bool,
    /// Fit the exponent 5/6 too
    #[arg(long)]
    free_exponent: bool,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    fit: &'a Fit,
    #[serde(skip_serializing_if = "Option::is_none")]
    tau: Option<Dd>,
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let data = PhiData::read(&args.data)?;
    for (count, state) in [(data.failed, "failed"), (data.missing, "are not computed yet")] {
        if count > 0 {
            console.note(format!("warning: {count} of the sweep's points {state}"));
        }
    }
    let mut options = Options::default();
    options.max_distance = args.max_distance.map(Dd::to_f64);
    options.order = args.order.map(|order| order as u32);
    options.model = if args.linear { Model::Linear } else { Model::Resummed };
    options.free_exponent = args.free_exponent;
    let fit = console
        .wait("fitting", |_| data.fit(&options, args.threads.count()))
        .with_context(|| args.data.display().to_string())?;

    let readable = format!("{}\n{}", summary(&fit, &data), couplings(&fit));
    console.show(&Report { fit: &fit, tau: data.tau }, readable)
}

fn summary(fit: &Fit, data: &PhiData) -> Table {
    let mut table = Table::default();
    table.row("Z₀", with_error(fit.z0, fit.z0_error)).row("ξ₀", with_error(fit.xi0, fit.xi0_error));
    if let Some(exponent) = &fit.exponent {
        table.row("exponent", with_error(exponent.value, exponent.error));
    }
    table.row("points used", format!("{} of {}", fit.points, fit.residuals.len()));
    if !data.behind_cut.is_empty() {
        table
            .row("behind the cut", fit.residuals.iter().filter(|r| r.used && r.behind_cut).count());
    }
    table.row("order", format!("{} ({} parameters, rank {})", fit.order, fit.parameters, fit.rank));
    table.row("rms residual", format!("{:.1e}", fit.rms_residual));
    if let Some(tau) = data.tau {
        let z0 = fit.expansion.z0;
        table.row("τ", format!("{} (the errors include its distance from τ = 0)", tau_text(tau)));
        table.row("edge at this τ", with_error(z0.value, z0.error - z0.lattice_error));
    }
    table
}

/// The coefficients by power of v, as far as any of them is determined.
fn couplings(fit: &Fit) -> Table {
    let columns =
        [(&fit.g, &fit.g_error), (&fit.lambda, &fit.lambda_error), (&fit.alpha, &fit.alpha_error)];
    let row = |power: usize| {
        columns.map(|(values, errors)| values.get(power).copied().zip(errors.get(power).copied()))
    };
    let is_determined =
        |power: &usize| row(*power).iter().flatten().any(|(x, error)| x.abs() > *error);
    let mut table = Table::default();
    table.cells(["power of v", "ĝ", "λ̂", "α̂"]);
    for power in 0..=(0..fit.g.len()).rfind(is_determined).unwrap_or(0) {
        let cells =
            row(power).map(|cell| cell.map_or(String::new(), |(x, error)| with_error(x, error)));
        table.cells([power.to_string()].into_iter().chain(cells));
    }
    table
}
