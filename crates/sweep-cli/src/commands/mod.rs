//! One file for each command, with its `Args` and its `run`.

mod completions;
mod edge;
mod fit;
mod licenses;
mod merge;
mod point;
mod scaling;
mod series;
mod sweep;
mod zeros;

use crate::console::Console;

#[derive(clap::Subcommand)]
pub enum Command {
    Point(point::Args),
    Phi(scaling::PhiArgs),
    G(scaling::GArgs),
    Mass(scaling::MassArgs),
    Edge(edge::Args),
    Zeros(zeros::Args),
    Series(series::Args),
    Sweep(sweep::Args),
    Merge(merge::Args),
    Fit(fit::Args),
    Completions(completions::Args),
    Licenses(licenses::Args),
}

impl Command {
    pub fn run(self, console: &Console) -> anyhow::Result<()> {
        match self {
            Self::Point(args) => point::run(args, console),
            Self::Phi(args) => scaling::run_phi(args, console),
            Self::G(args) => scaling::run_g(args, console),
            Self::Mass(args) => scaling::run_mass(args, console),
            Self::Edge(args) => edge::run(args, console),
            Self::Zeros(args) => zeros::run(args, console),
            Self::Series(args) => series::run(args, console),
            Self::Sweep(args) => sweep::run(args, console),
            Self::Merge(args) => merge::run(args, console),
            Self::Fit(args) => fit::run(args, console),
            Self::Completions(args) => completions::run(args, console),
            Self::Licenses(args) => licenses::run(args, console),
        }
    }
}
