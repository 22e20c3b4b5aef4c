//! The Ising model or a model file, at each of many sets of parameters.

use crate::failure::Result;
use ising_scaling::Lattice;
use lattice_model::{Model, parse_value};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::PathBuf;
use yanglee_sweep::System;

/// The text of each parameter: a number or a formula.
pub type Parameters = BTreeMap<String, String>;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    Lattice(Lattice),
    Model(PathBuf),
}

impl Source {
    pub fn read(&self) -> Result<System> {
        Ok(match self {
            Self::Lattice(lattice) => System::ising(*lattice),
            Self::Model(path) => Model::read(path)?.into(),
        })
    }
}

/// A copy of the system with these parameters set.
pub fn with_parameters(system: &System, parameters: &Parameters) -> Result<System> {
    let set = |system: System, (name, text): (&String, &String)| {
        Ok(system.with(name, parse_value(text)?)?)
    };
    parameters.iter().try_fold(system.clone(), set)
}
