//! `yanglee merge`

use super::sweep::report;
use crate::console::Console;
use anyhow::{Result, ensure};
use clap::ValueHint;
use std::path::PathBuf;
use yanglee_sweep::Store;

const EXAMPLES: &str = "\
Examples:
  yanglee sweep plans/quick.ron --out part-1 --shard 1/2
  yanglee sweep plans/quick.ron --out part-2 --shard 2/2
  yanglee merge part-1 part-2 --out whole

The sources stay as they are. The exit status is 1 if points of the plan are missing or failed.";

/// Join the shards of a sweep into one store, and write its tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Folders that sweeps of one plan have written to
    #[arg(value_name = "DIR", required = true, value_hint = ValueHint::DirPath)]
    sources: Vec<PathBuf>,
    /// The folder of the joined store. It may be one of the sources
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let mut store = console.wait("merging", |_| Store::merge(&args.sources, &args.out))?;
    let verdict = report(&mut store, 0, console);
    let (missing, points) = (store.results().missing(), store.results().sweep().points());
    ensure!(
        missing == 0,
        "{missing} of {points} points are missing: merge the other shards too, or run the sweep \
         with `--out {}` to compute them",
        args.out.display()
    );
    verdict
}
