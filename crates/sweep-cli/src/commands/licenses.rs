//! `yanglee licenses`

use crate::console::Console;
use serde_json::json;

const EXAMPLES: &str = "\
Examples:
  yanglee licenses";

/// Print the licences of this program and of the libraries inside it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args;

pub fn run(_: Args, console: &Console) -> anyhow::Result<()> {
    let text = [
        "yanglee is under the MIT licence or Apache-2.0, at your choice.\n",
        include_str!("../../LICENSE-MIT"),
        include_str!("../../LICENSE-APACHE"),
        include_str!("../../THIRD-PARTY-NOTICES"),
    ]
    .join("\n");
    console.show(&json!({ "licenses": text }), &text)
}
