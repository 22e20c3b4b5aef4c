//! A model with values for its parameters.

use crate::definition::{Definition, list, spin_index};
use crate::file::{self, MAX_FILE_BYTES};
use crate::{Error, Lattice};
use ctm_core::{Boundary, Cdd, Dd};
use std::path::Path;
use std::sync::Arc;

/// A lattice model at some values of its parameters. A clone is cheap and has values of its own.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) definition: Arc<Definition>,
    pub(crate) values: Vec<Cdd>,
    /// The power to which every weight is raised.
    pub(crate) power: Dd,
}

impl Model {
    /// Reads the text of a model file. The parameters have their defaults.
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        let (definition, values) = file::parse(text)?;
        Ok(Self { definition: Arc::new(definition), values, power: Dd::ONE })
    }

    /// Reads a model file, in UTF-8 or UTF-16.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let text = yanglee_table::read_text(path, MAX_FILE_BYTES as u64)
            .map_err(|error| Error::Unreadable(error.to_string()))?;
        Self::from_ron(&text).map_err(|error| match error {
            Error::Mistake { mistake, .. } => Error::Mistake { path: Some(path.into()), mistake },
            other => other,
        })
    }

    /// The text that the model was read from.
    pub fn source(&self) -> &str {
        &self.definition.source
    }

    /// The name in the file, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.definition.name.as_deref()
    }

    /// The lattice.
    pub fn lattice(&self) -> Lattice {
        self.definition.layout.lattice()
    }

    /// The spin values, in the order of the file. In a vertex model they are those of the bonds.
    pub fn spins(&self) -> &[Dd] {
        &self.definition.spins
    }

    /// What each spin value adds to the magnetization.
    pub fn magnetizations(&self) -> &[f64] {
        &self.definition.magnetization
    }

    /// The name and present value of each parameter, in the order of the file.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, Cdd)> {
        self.definition.parameters.iter().map(String::as_str).zip(self.values.iter().copied())
    }

    /// Sets a parameter.
    pub fn set(&mut self, name: &str, value: Cdd) -> Result<(), Error> {
        let names: Vec<&str> = self.definition.parameters.iter().map(String::as_str).collect();
        let index = names.iter().position(|&known| known == name).ok_or_else(|| {
            Error::UnknownParameter {
                name: name.into(),
                fix: yanglee_ron::suggestion(name, &names),
            }
        })?;
        if !value.is_finite() {
            return Err(Error::InvalidWeights(format!("the parameter `{name}` is not finite")));
        }
        self.values[index] = value;
        Ok(())
    }

    /// A copy with one parameter changed.
    pub fn with(&self, name: &str, value: Cdd) -> Result<Self, Error> {
        let mut model = self.clone();
        model.set(name, value).map(|()| model)
    }

    /// A copy with every weight raised to this power, as if the temperature were divided by it. The
    /// slope of f in the power, less f, is the entropy.
    pub fn with_power(&self, power: Dd) -> Self {
        Self { power, ..self.clone() }
    }

    /// The boundary on which every spin has this value.
    pub fn boundary(&self, value: Dd) -> Result<Boundary, Error> {
        spin_index(self.spins(), value).map(Boundary::Spin).ok_or_else(|| Error::UnknownSpin {
            value: value.to_string(),
            spins: list(self.spins()),
        })
    }
}
