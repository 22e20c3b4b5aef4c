//! The `yanglee` command: arguments in, tables or JSON out. The physics is in the libraries.

mod allocator;
mod arguments;
mod commands;
mod console;
mod status;
mod system;
mod table;
mod trace;

use clap::{CommandFactory, FromArgMatches, Parser};
use console::Console;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  yanglee point --lattice triangular --tau 0.1 --field 0.002i
  yanglee point --model models/hard-squares.ron --digits 20
  yanglee help point

Exit status: 0 done, 1 could not compute, 2 bad input.";

/// Free energies of two-dimensional lattice models in a complex field, to many digits
#[derive(Parser)]
#[command(name = "yanglee", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// Print one JSON object in place of the table
    #[arg(long, global = true, display_order = 100)]
    json: bool,
    /// Show on standard error each N that the solver tries, and each retry with its reason
    #[arg(long, global = true, display_order = 101)]
    trace: bool,
}

fn definition() -> clap::Command {
    Cli::command().mut_subcommands(|command| command.mut_args(arguments::accept_negative))
}

/// By default glibc hands freed matrices back, and the kernel then clears their pages for the next
/// ones. The solver undoes this when memory is tight.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "glibc's settings have no safe interface")]
fn keep_freed_memory() {
    /// The most that glibc allows.
    const LARGEST_KEPT_BLOCK: i32 = 32 << 20;
    // SAFETY: these take no pointers, and lock the heap themselves.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_KEPT_BLOCK);
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
    }
}

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    keep_freed_memory();
    let cli =
        Cli::from_arg_matches(&definition().get_matches()).unwrap_or_else(|error| error.exit());
    if cli.trace {
        trace::enable();
    }
    let console = Console { json: cli.json, trace: cli.trace };
    match cli.command.run(&console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console.note(format_args!("error: {error:#}"));
            status::of(&error)
        }
    }
}
