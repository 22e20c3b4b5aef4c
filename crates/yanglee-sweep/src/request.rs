//! What to measure at a point beside its free energy.

use crate::{Error, System};
use ctm_core::{MAX_DISTANCE, MAX_MASSES};
use serde::Deserialize;

/// The highest order of a derivative.
pub const MAX_ORDER: usize = 4;

/// Quantities that cost nothing unless they are asked for. Start from `Request::default()` and set
/// fields.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Request {
    /// Partial derivatives of f, each as its parameters with commas between: `"beta,field,field"`.
    pub derivative: Vec<String>,
    /// The energy, entropy, specific heat and susceptibility of a model with `beta` and `field`.
    pub thermodynamics: bool,
    /// The connected correlator, out to this distance.
    pub correlator: Option<usize>,
    /// Up to this many masses.
    pub masses: Option<usize>,
}

impl Request {
    /// The parameters of each derivative.
    pub(crate) fn derivatives(&self) -> impl Iterator<Item = Vec<&str>> {
        self.derivative.iter().map(|names| names.split(',').map(str::trim).collect())
    }

    /// Finds the mistakes that do not depend on the model.
    pub(crate) fn check_counts(&self) -> Result<(), Error> {
        let counts = [
            ("correlator", self.correlator, 0..=MAX_DISTANCE),
            ("masses", self.masses, 1..=MAX_MASSES),
        ];
        for (field, count, range) in counts {
            if let Some(count) = count.filter(|count| !range.contains(count)) {
                let problem = format!("`{field}` is {count}, which is out of range");
                let fix = format!("use {} to the limit of {}", range.start(), range.end());
                return Err(Error::plan(field, problem, fix));
            }
        }
        Ok(())
    }

    /// Finds the mistakes that do not depend on the values of the parameters.
    pub(crate) fn check(&self, system: &System) -> Result<(), Error> {
        self.check_counts()?;
        for names in self.derivatives() {
            if names.len() > MAX_ORDER {
                let problem = format!("a derivative has the order {}", names.len());
                let fix = format!("the limit is {MAX_ORDER}");
                return Err(Error::plan("derivative", problem, fix));
            }
            for name in names {
                system.check_variable(name).map_err(|cause| {
                    Error::plan("derivative", format!("there is no derivative in `{name}`"), cause)
                })?;
            }
        }
        let problem = "the thermodynamics needs the parameters `beta` and `field`";
        let mut needed = ["beta", "field"].into_iter().filter(|_| self.thermodynamics);
        needed
            .try_for_each(|name| system.check_variable(name))
            .map_err(|_| Error::plan("thermodynamics", problem, "ask for a derivative instead"))
    }
}
