//! `yanglee edge`

use crate::arguments::{self, Threads, value};
use crate::console::Console;
use crate::system::{SystemArgs, heading, with_couplings};
use crate::table::with_error;
use anyhow::Result;
use ctm_core::Cdd;
use edge_search::{MAX_DIGITS, Options, Progress, field_edge, find_edge};
use indicatif::ProgressBar;
use serde_json::json;

const EXAMPLES: &str = "\
Examples:
  yanglee edge --lattice square --tau 0.3 --digits 8
  yanglee edge --lattice square --couplings 0.1,0.2 --digits 4
  yanglee edge --model models/hard-hexagons.ron --along z --from 0 --toward -0.2 --digits 8

The Ising model's edge is at H = ±iθ. With --along, which a model file needs, it is the first on the
straight path from A to B.";

/// Locate the Yang-Lee edge singularity
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("model", |model| model.requires_all(["along", "from", "toward"])))]
#[command(mut_arg("field", |field| field.requires("along")))]
pub struct Args {
    #[command(flatten)]
    system: SystemArgs,
    /// The parameter to vary
    #[arg(long, value_name = "NAME", requires_all = ["from", "toward"], conflicts_with = "tau")]
    along: Option<String>,
    /// Its value at the start of the path, where the free energy is analytic
    #[arg(long, value_name = "A", value_parser = value, requires = "along")]
    from: Option<Cdd>,
    /// Its value at the end of the path, past the edge
    #[arg(long, value_name = "B", value_parser = value, requires = "along")]
    toward: Option<Cdd>,
    /// Decimal places of the edge; to miss them is a failure [default: up to 11]
    #[arg(long, value_name = "D", value_parser = arguments::digits(MAX_DIGITS))]
    digits: Option<u32>,
    #[command(flatten)]
    threads: Threads,
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let mut options = Options::default();
    options.digits = args.digits;
    options.threads = args.threads.count();
    let path = args.along.as_deref().zip(args.from.zip(args.toward));
    let (system, boundary) = args.system.resolve(path.map(|(name, (from, _))| (name, from)))?;
    options.boundary = boundary;
    let ising = system.ising_model()?;
    let edge = console.wait("approaching", |spinner| {
        let progress = |progress| tell(spinner, progress);
        let Some((name, (from, toward))) = path else {
            return field_edge(&ising.expect("clap requires a file's path"), &options, progress);
        };
        find_edge(|value| system.with(name, value)?.weights(), from, toward, &options, progress)
    })?;

    let mut table = heading(&system, Some(path.map_or("field", |(name, _)| name)));
    let mut object = with_couplings(&edge, ising.filter(|_| path.is_none()));
    if let Some((name, _)) = path {
        table.row(format!("{name} at the edge"), with_error(edge.location, edge.error));
    } else {
        table.row("theta", with_error(edge.location.im, edge.error));
        object["theta"] = json!(edge.location.im);
    }
    table.row("points", edge.work.points);
    table.row("bond dimension", edge.work.bond_dim).row("iterations", edge.work.iterations);
    console.show(&object, table)
}

fn tell(spinner: &ProgressBar, Progress { work, error, .. }: Progress) {
    let error = if error.is_finite() { format!(", error {error:.0e}") } else { String::new() };
    spinner.set_message(format!("{} points, N = {}{error}", work.points, work.bond_dim));
}
