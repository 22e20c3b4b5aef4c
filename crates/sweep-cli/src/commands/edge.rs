//! `yanglee edge`

use crate::arguments::{self, System, Threads};
use crate::console::Console;
use crate::status::BadInput;
use crate::table::{Table, with_error};
use anyhow::{Result, ensure};
use ctm_core::Cdd;
use edge_search::{MAX_DIGITS, Options, Progress, Work, find_edge, ising_edge};
use indicatif::ProgressBar;

const EXAMPLES: &str = "\
Examples:
  yanglee edge --lattice square --tau 0.3 --digits 8
  yanglee edge --model models/hard-hexagons.ron --along z --from 0 --toward -0.2 --digits 8

The Ising model's edge is at H = ±iθ. For a model file it is the first on the straight path from
A to B.";

/// Locate the Yang-Lee edge singularity
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("model", |model| model.requires_all(["along", "from", "toward"])))]
pub struct Args {
    #[command(flatten)]
    system: arguments::SystemArgs,
    /// The parameter of the model file to vary
    #[arg(long, value_name = "NAME", conflicts_with = "lattice")]
    along: Option<String>,
    /// Its value at the start of the path, where the free energy is analytic
    #[arg(long, value_name = "A", conflicts_with = "lattice")]
    from: Option<Cdd>,
    /// Its value at the end of the path, past the edge
    #[arg(long, value_name = "B", conflicts_with = "lattice")]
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
    let system = args.system.resolve()?;
    match &system {
        &System::Ising(lattice, temperature) => {
            let edge = console.wait("approaching", |spinner| {
                ising_edge(lattice, temperature, &options, |progress| tell(spinner, progress))
            })?;
            let mut table = system.heading(None);
            table.row("beta", edge.beta).row("theta", with_error(edge.theta, edge.error));
            console.show(&edge, with_work(table, edge.work))
        }
        System::Model(model) => {
            let (name, (from, toward)) =
                args.along.zip(args.from.zip(args.toward)).expect("clap requires the path");
            model.with(&name, from)?;
            let conflict = format!("`{name}` cannot be both set and varied: remove its --set");
            ensure!(!args.system.sets(&name), BadInput(conflict));
            let family = |value| model.with(&name, value)?.weights();
            let edge = console.wait("approaching", |spinner| {
                find_edge(family, from, toward, &options, |progress| tell(spinner, progress))
            })?;
            let mut table = system.heading(Some(&name));
            table.row(format!("{name} at the edge"), with_error(edge.location, edge.error));
            console.show(&edge, with_work(table, edge.work))
        }
    }
}

fn tell(spinner: &ProgressBar, Progress { work, error, .. }: Progress) {
    let error = if error.is_finite() { format!(", error {error:.0e}") } else { String::new() };
    spinner.set_message(format!("{} points, N = {}{error}", work.points, work.bond_dim));
}

fn with_work(mut table: Table, work: Work) -> Table {
    table.row("points", work.points);
    table.row("bond dimension", work.bond_dim).row("iterations", work.iterations);
    table
}
