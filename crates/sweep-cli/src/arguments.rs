//! Arguments that several commands share.

use crate::status::BadInput;
use crate::table::Table;
use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, ValueHint};
use ctm_core::{Cdd, Dd};
use ising_scaling::{Lattice, Temperature};
use lattice_model::Model;
use std::any::TypeId;
use std::path::PathBuf;
use yanglee_sweep::{MAX_THREADS, thread_count};

/// Lets a number begin with a minus. Clap alone would take `-0.3i` or `-1e-3` for an option.
pub fn accept_negative(argument: clap::Arg) -> clap::Arg {
    let parsed = argument.get_value_parser().type_id();
    if [TypeId::of::<Dd>(), TypeId::of::<Cdd>(), TypeId::of::<f64>()].iter().any(|id| parsed == *id)
    {
        argument.allow_hyphen_values(true)
    } else {
        let takes_values = argument.get_action().takes_values();
        argument.allow_negative_numbers(takes_values)
    }
}

/// The parser of a count from 1 to `max`.
pub fn count(max: u64) -> impl TypedValueParser<Value = usize> {
    move |text: &str| match text.parse::<usize>() {
        Ok(count) if (1..=max as usize).contains(&count) => Ok(count),
        _ => Err(format!("use a whole number from 1 to {max}")),
    }
}

/// The parser of `--digits`.
pub fn digits(max: u32) -> impl TypedValueParser<Value = u32> {
    count(max.into()).map(|digits| digits as u32)
}

/// The parser of `--lattice`.
pub fn lattice() -> impl TypedValueParser<Value = Lattice> {
    PossibleValuesParser::new(Lattice::ALL.map(Lattice::name)).try_map(|name| name.parse())
}

#[derive(clap::Args)]
pub struct Threads {
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = count(MAX_THREADS as u64), display_order = 99)]
    threads: Option<usize>,
}

impl Threads {
    pub fn count(&self) -> usize {
        thread_count(self.threads).expect("the parser has checked the range")
    }
}

/// The parser of `--set NAME=VALUE`.
pub fn setting(text: &str) -> Result<(String, Cdd), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as beta=0.3")?;
    Ok((name.trim().to_owned(), value.parse().map_err(|error| format!("{error}"))?))
}

/// The Ising model at a temperature, or a model file with its parameters.
#[derive(clap::Args)]
#[command(group(ArgGroup::new("system").args(["lattice", "model"]).required(true)))]
#[command(group(ArgGroup::new("temperature").args(["beta", "tau"]).conflicts_with("model")))]
pub struct SystemArgs {
    /// The Ising model on this lattice
    #[arg(long, value_parser = lattice(), ignore_case = true, requires = "temperature")]
    lattice: Option<Lattice>,
    /// The Ising model's coupling β = J/kT
    #[arg(long, value_name = "B")]
    beta: Option<Dd>,
    /// Its reduced temperature τ, in place of β: positive above T_c, negative below
    #[arg(long, value_name = "T")]
    tau: Option<Dd>,
    /// The model in this RON file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// Give a parameter of the model file a real or complex value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting, conflicts_with = "lattice")]
    set: Vec<(String, Cdd)>,
}

pub enum System {
    Ising(Lattice, Temperature),
    Model(Model),
}

impl System {
    /// The first rows of a table: the model, and its parameters but for one that is `varied`.
    pub fn heading(&self, varied: Option<&str>) -> Table {
        let mut table = Table::default();
        match self {
            Self::Ising(lattice, _) => {
                table.row("model", format!("Ising, {lattice} lattice"));
            }
            Self::Model(model) => {
                let name = model.name().unwrap_or("unnamed").replace(char::is_control, " ");
                table.row("model", format!("{name}, {} lattice", model.lattice()));
                for (name, value) in model.parameters().filter(|&(name, _)| Some(name) != varied) {
                    table.row(name, value);
                }
            }
        }
        table
    }
}

impl SystemArgs {
    pub fn sets(&self, parameter: &str) -> bool {
        self.set.iter().any(|(name, _)| name == parameter)
    }

    pub fn resolve(&self) -> Result<System> {
        let temperature = self.beta.map(Temperature::Beta).or(self.tau.map(Temperature::Tau));
        if let Some((lattice, temperature)) = self.lattice.zip(temperature) {
            return Ok(System::Ising(lattice, temperature));
        }
        let mut model = Model::read(self.model.as_ref().expect("clap requires one of the two"))?;
        for (index, (name, value)) in self.set.iter().enumerate() {
            model.set(name, *value)?;
            let repeated = self.set[..index].iter().any(|(earlier, _)| earlier == name);
            ensure!(!repeated, BadInput(format!("the parameter `{name}` is set twice")));
        }
        Ok(System::Model(model))
    }
}
