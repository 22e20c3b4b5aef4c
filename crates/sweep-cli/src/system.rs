//! The model that `point` and `edge` work on: its arguments, and its part of their output.

use crate::arguments::{self, value};
use crate::status::BadInput;
use crate::table::Table;
use anyhow::{Result, ensure};
use clap::{ArgGroup, ValueHint};
use ctm_core::{Boundary, Cdd, Dd};
use ising_scaling::{IsingModel, Lattice};
use lattice_model::Model;
use serde::Serialize;
use serde_json::json;
use std::path::PathBuf;
use yanglee_sweep::System;

/// The Ising model with its couplings and fields, or a model file with its parameters.
#[derive(clap::Args)]
#[command(group(ArgGroup::new("system").args(["lattice", "model"]).required(true)))]
#[command(group(ArgGroup::new("temperature").args(["beta", "tau", "couplings"]).conflicts_with("model")))]
pub struct SystemArgs {
    /// The Ising model on this lattice
    #[arg(long, value_parser = arguments::lattice(), ignore_case = true)]
    lattice: Option<Lattice>,
    /// The Ising model's coupling β = J/kT, real or complex
    #[arg(long, value_name = "B", value_parser = value)]
    beta: Option<Cdd>,
    /// Its reduced temperature τ, in place of β: positive above T_c, negative below
    #[arg(long, value_name = "T")]
    tau: Option<Dd>,
    /// A coupling for each direction, in place of β: two on the square lattice, else three
    #[arg(long, value_name = "K1,K2[,K3]", value_parser = value, value_delimiter = ',')]
    couplings: Vec<Cdd>,
    /// The Ising model's field, real or complex [default: 0]
    #[arg(long, value_name = "H", value_parser = value, conflicts_with = "model")]
    field: Option<Cdd>,
    /// A field that is added on one of two sublattices, and subtracted on the other
    #[arg(long, value_name = "H", value_parser = value, conflicts_with = "model")]
    staggered_field: Option<Cdd>,
    /// The model in this RON file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// Give a parameter of the model file a number or a formula; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = arguments::setting, conflicts_with = "lattice")]
    set: Vec<(String, Cdd)>,
    /// The state: `best`, `free`, a spin value, `cell:2x2` or `pattern:01/10`
    #[arg(long, value_name = "STATE", default_value = "best", allow_hyphen_values = true)]
    boundary: String,
}

impl SystemArgs {
    /// The model and its boundary. A parameter that is `varied` starts at the value beside it.
    pub fn resolve(&self, varied: Option<(&str, Cdd)>) -> Result<(System, Boundary)> {
        let mut system = match (self.lattice, &self.model) {
            (Some(lattice), _) => {
                let has_temperature = self.beta.is_some() || self.tau.is_some() || varied.is_some();
                if self.couplings.is_empty() {
                    let advice = "the Ising model needs --beta, --tau or --couplings";
                    ensure!(has_temperature, BadInput(advice.into()));
                } else {
                    IsingModel::with_couplings(lattice, &self.couplings)?;
                }
                System::ising(lattice)
            }
            (None, path) => {
                Model::read(path.as_ref().expect("clap requires one of the two"))?.into()
            }
        };
        let flags = [
            ("beta", self.beta),
            ("tau", self.tau.map(Cdd::from)),
            ("field", self.field),
            ("staggered_field", self.staggered_field),
        ];
        let flags = flags.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
        let settings: Vec<_> =
            flags.chain(arguments::couplings(&self.couplings)).chain(self.set.clone()).collect();
        for (index, (name, value)) in settings.iter().enumerate() {
            system = system.with(name, *value)?;
            let repeated = settings[..index].iter().any(|(earlier, _)| earlier == name);
            ensure!(!repeated, BadInput(format!("the parameter `{name}` is set twice")));
        }
        if let Some((name, value)) = varied {
            system = system.with(name, value)?;
            // One of a list of couplings cannot be left out.
            let is_set = settings.iter().any(|(set, _)| set == name) && !is_coupling(name, self);
            ensure!(!is_set, BadInput(format!("`{name}` cannot be both set and varied")));
        }
        let boundary = system.boundary(&self.boundary)?;
        Ok((system, boundary))
    }
}

fn is_coupling(name: &str, args: &SystemArgs) -> bool {
    arguments::couplings(&args.couplings).any(|(coupling, _)| coupling == name)
}

/// The first rows of a table: the model, and its parameters but for one that is `varied`.
pub fn heading(system: &System, varied: Option<&str>) -> Table {
    let mut table = Table::default();
    table.row("model", system.title());
    for (name, value) in system.parameters().into_iter().filter(|&(name, _)| Some(name) != varied) {
        table.row(name, value);
    }
    table
}

/// A result as JSON. That of the Ising model has its `beta`, or its `couplings` if they differ.
pub fn with_couplings(result: &impl Serialize, ising: Option<IsingModel>) -> serde_json::Value {
    let mut object = json!(result);
    if let Some(model) = ising {
        match model.beta() {
            Some(beta) if beta.im == Dd::ZERO => object["beta"] = json!(beta.re),
            Some(beta) => object["beta"] = json!(beta),
            None => object["couplings"] = json!(model.couplings()),
        }
    }
    object
}
