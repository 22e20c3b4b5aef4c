//! `yanglee completions`

use crate::console::Console;
use anyhow::Result;
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples:
  yanglee completions bash > yanglee.bash
  yanglee completions zsh > _yanglee

Source the first from ~/.bashrc; put the second in a folder of $fpath.";

/// Print the script that completes these commands in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::definition(), "yanglee", &mut script);
    let script = String::from_utf8(script)?;
    console.show(&serde_json::json!({ "script": script }), &script)
}
