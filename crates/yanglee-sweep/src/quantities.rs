//! What was measured at a point on request.

use lattice_model::Point;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use yanglee_dd::Cdd;

/// A value, and an estimate of its absolute error that is meant to cover the truth.
pub type Estimate = (Cdd, f64);

/// The answers to a [`Request`](crate::Request). What was not asked for is empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Quantities {
    /// Partial derivatives of f, by their parameters: `"beta"`, `"field,field"`.
    pub derivatives: BTreeMap<String, Estimate>,
    /// `energy`, `entropy`, `specific_heat` and `susceptibility`, each per spin.
    pub thermodynamics: BTreeMap<String, Estimate>,
    /// The connected correlator of the magnetization, by distance from 0.
    pub correlator: Option<Vec<Estimate>>,
    /// The lightest masses. There may be fewer than were asked for, or none.
    pub masses: Option<Vec<Estimate>>,
    /// Why `masses` is `None` though it was asked for. All else at the point holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masses_failure: Option<String>,
}

impl Quantities {
    /// Those that the solver measures itself.
    pub(crate) fn of_point(point: &Point) -> Self {
        let list = |values: &Option<Vec<Cdd>>, errors: &Option<Vec<f64>>| {
            Some(values.clone()?.into_iter().zip(errors.clone()?).collect())
        };
        Self {
            correlator: list(&point.correlator, &point.correlator_error),
            masses: list(&point.masses, &point.masses_error),
            ..Self::default()
        }
    }

    /// Each value with a name for tables, such as `derivative beta,field` or `mass 1`.
    pub fn named(&self) -> impl Iterator<Item = (String, Estimate)> {
        let derivatives =
            self.derivatives.iter().map(|(names, &found)| (format!("derivative {names}"), found));
        let usual =
            self.thermodynamics.iter().map(|(name, &found)| (name.replace('_', " "), found));
        let lists = [("correlator", 0, &self.correlator), ("mass", 1, &self.masses)];
        let lists = lists.into_iter().flat_map(|(name, first, list)| {
            (first..)
                .zip(list.iter().flatten())
                .map(move |(k, &found)| (format!("{name} {k}"), found))
        });
        usual.chain(derivatives).chain(lists)
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
