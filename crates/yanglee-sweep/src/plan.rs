//! Plans, as people write them.

use crate::{Lattice, PLAN_VERSION, Request, Values};
use lattice_model::parse_value;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use yanglee_dd::{Cdd, Dd};

/// The largest plan file, in bytes.
pub const MAX_PLAN_BYTES: u64 = 16 << 20;

/// The paper's starting guess for the edge Z₀.
pub(crate) fn edge_guess() -> Cdd {
    Dd::ratio(24295, 10000).into()
}

/// What to compute: Φ(z) on `rays` and at the points `z`, or else the free energy on the grid
/// that `vary` spans. Start from `Plan::default()` and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Plan {
    /// The format version.
    pub version: u32,
    /// The lattice of the Ising model. Triangular by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lattice: Option<Lattice>,
    /// Decimal places of each result; a point that misses them fails. By default Φ gets 12, and a
    /// free energy gets a best effort with its error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digits: Option<u32>,
    /// Use this N, and report the error it gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bond_dim: Option<usize>,

    /// The temperature τ > 0 at which Φ is computed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tau: Option<Dd>,
    /// That temperature as Δβ = β_c − β, instead of `tau`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delta_beta: Option<Dd>,
    /// The lattice corrections that are removed from Φ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub corrections: Option<CorrectionSet>,
    /// Grow N no further than this for Φ, and report the error reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_bond_dim: Option<usize>,
    /// Points z on rays.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rays: Vec<Rays>,
    /// Single points z, after those of the rays. Neighbours in the list share warm starts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub z: Vec<Cdd>,
    /// Rays at ±180° and beyond go on through the cut, to the sheet behind it. Each such point takes
    /// its own complex τ, so every Φ of the plan is extrapolated to τ = 0, and it has no `tau`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub through_cut: bool,

    /// A model file, instead of the Ising model with the parameters of [`System`](crate::System).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<PathBuf>,
    /// Parameters that keep one value. A file may give it as a formula.
    #[serde(skip_serializing_if = "BTreeMap::is_empty", deserialize_with = "each_name_once")]
    pub set: BTreeMap<String, Cdd>,
    /// Parameters that vary. The sweep takes every combination; the last one varies fastest.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub vary: Vec<Vary>,
    /// The value of the spins at infinity, which selects a state in an ordered phase.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boundary: Option<Dd>,
    /// Instead of `boundary`, one that is no number: `free`, `cell:2x2` or `pattern:01/10`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,

    /// Partial derivatives of f at each point of a grid. This and the next three make a [`Request`].
    #[serde(skip_serializing_if = "Vec::is_empty", alias = "derivatives")]
    pub derivative: Vec<String>,
    /// The energy, entropy, specific heat and susceptibility.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub thermodynamics: bool,
    /// The connected correlator, out to this distance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correlator: Option<usize>,
    /// Up to this many masses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masses: Option<usize>,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            version: PLAN_VERSION,
            lattice: None,
            digits: None,
            bond_dim: None,
            tau: None,
            delta_beta: None,
            corrections: None,
            max_bond_dim: None,
            rays: Vec::new(),
            z: Vec::new(),
            through_cut: false,
            model: None,
            set: BTreeMap::new(),
            vary: Vec::new(),
            boundary: None,
            start: None,
            derivative: Vec::new(),
            thermodynamics: false,
            correlator: None,
            masses: None,
        }
    }
}

impl Plan {
    pub(crate) fn request(&self) -> Request {
        let Self { thermodynamics, correlator, masses, .. } = *self;
        Request { derivative: self.derivative.clone(), thermodynamics, correlator, masses }
    }

    /// Sets `boundary` or `start`, from a boundary as the command line takes it.
    pub fn set_boundary(&mut self, text: &str) {
        self.boundary =
            parse_value(text).ok().filter(|spin| spin.im == Dd::ZERO).map(|spin| spin.re);
        self.start = (self.boundary.is_none() && text != "best").then(|| text.into());
    }
}

/// Which lattice corrections to scaling are removed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CorrectionSet {
    /// Those measured by this project.
    #[default]
    #[serde(alias = "Measured")]
    Measured,
    /// Those printed by Mangazeev, Hagan and Bazhanov, for the triangular lattice.
    #[serde(alias = "Paper")]
    Paper,
}

/// The points z = `centre` + r·e^(iθ), for each angle θ in turn and each radius r.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Rays {
    /// Where the rays meet. By default 2.4295, near the edge.
    #[serde(default = "edge_guess", alias = "center")]
    pub centre: Cdd,
    /// The angles, in degrees. The cut lies at 180: see [`Plan::through_cut`].
    pub degrees: Vec<Dd>,
    /// The radii, which are real and positive.
    pub radii: Values,
}

impl Rays {
    /// Rays from `centre`.
    pub fn new(centre: Cdd, degrees: Vec<Dd>, radii: Values) -> Self {
        Self { centre, degrees, radii }
    }
}

/// A parameter and the values it takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Vary {
    /// The parameter's name.
    pub parameter: String,
    /// Its values.
    pub values: Values,
}

impl Vary {
    /// The parameter of this name takes these values.
    pub fn new(parameter: impl Into<String>, values: Values) -> Self {
        Self { parameter: parameter.into(), values }
    }
}

/// A plain map would keep the last of two values without a word.
fn each_name_once<'de, D: Deserializer<'de>>(input: D) -> Result<BTreeMap<String, Cdd>, D::Error> {
    struct Names;

    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a number, or a formula in quotes such as \"ln(5)\"")]
    enum Written {
        Number(Cdd),
        Formula(String),
    }

    impl<'de> Visitor<'de> for Names {
        type Value = BTreeMap<String, Cdd>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("names and values, such as {\"beta\": 0.3}")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut values = BTreeMap::new();
            while let Some((name, value)) = entries.next_entry::<String, Written>()? {
                let value = match value {
                    Written::Number(number) => number,
                    Written::Formula(text) => parse_value(&text).map_err(de::Error::custom)?,
                };
                if values.insert(name.clone(), value).is_some() {
                    return Err(de::Error::custom(format!("`{name}` is set twice")));
                }
            }
            Ok(values)
        }
    }

    input.deserialize_map(Names)
}
