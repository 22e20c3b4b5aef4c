//! A plan that has been checked.

use crate::grid::Grid;
use crate::phi::PhiPoints;
use crate::settings::Settings;
use crate::{CorrectionSet, Error, PLAN_VERSION, Plan, Record, RunOptions, Stretch, stretch};
use ctm_core::MAX_BOND_DIM;
use ising_scaling::{MAX_POINT_DIGITS, MAX_SCALING_DIGITS};
use lattice_model::Model;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use yanglee_dd::Cdd;

/// A checked plan, with its model. A clone is cheap, and it can be serialised for another machine.
#[derive(Clone, Debug)]
pub struct Sweep(Arc<(Settings, Kind)>);

#[derive(Debug)]
pub(crate) enum Kind {
    Phi(Box<PhiPoints>),
    Grid(Box<Grid>),
}

impl Sweep {
    /// Checks a plan and reads its model file, if it names one.
    pub fn new(mut plan: Plan) -> Result<Self, Error> {
        let model = plan.model.take().map(|path| match Model::read(path) {
            Ok(model) => Ok(model.source().to_owned()),
            Err(lattice_model::Error::Unreadable(why)) => {
                Err(Error::plan("model", why, "give the model's path from the plan's folder"))
            }
            Err(error) => Err(error.into()),
        });
        let model = model.transpose()?;
        if model.is_none() {
            plan.lattice.get_or_insert_default();
        }
        if is_of_phi(&plan) {
            plan.corrections.get_or_insert_default();
            plan.digits.get_or_insert(crate::phi::DEFAULT_DIGITS);
        }
        let mut settings = Settings { plan, model, corrections_check: None };
        if let Kind::Phi(points) = Kind::new(&settings)? {
            settings.corrections_check = points.corrections_check();
        }
        Self::try_from(settings)
    }

    /// The plan, with its defaults filled in. Its model is held as text, so `model` is `None`.
    pub fn plan(&self) -> &Plan {
        &self.settings().plan
    }

    /// The sweep is of Φ(z), and not of a model's parameters.
    pub fn is_phi(&self) -> bool {
        matches!(self.kind(), Kind::Phi(_))
    }

    /// The names of a point's coordinates: `z`, or the parameters that vary.
    pub fn coordinates(&self) -> Vec<&str> {
        let varied = self.plan().vary.iter().map(|vary| vary.parameter.as_str());
        if self.is_phi() { vec!["z"] } else { varied.collect() }
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        match self.kind() {
            Kind::Phi(points) => points.count(),
            Kind::Grid(grid) => grid.count(),
        }
    }

    /// The coordinates of a point, by its place in the plan.
    pub fn point(&self, index: usize) -> Option<Vec<Cdd>> {
        (index < self.points()).then(|| match self.kind() {
            Kind::Phi(points) => vec![points.z(index)],
            Kind::Grid(grid) => grid.at(index),
        })
    }

    /// The point at this place in the plan lies behind the cut: see [`Plan::through_cut`].
    pub fn is_behind_cut(&self, index: usize) -> bool {
        matches!(self.kind(), Kind::Phi(points) if points.is_behind_cut(index))
    }

    /// What the plan may mean, and does not say.
    pub fn warning(&self) -> Option<&'static str> {
        let mut angles = self.plan().rays.iter().flat_map(|rays| &rays.degrees);
        (!self.plan().through_cut && angles.any(|angle| angle.abs() > 180.0.into())).then_some(
            "without `through_cut`, a ray beyond 180° stays on the first sheet: 270° is -90°",
        )
    }

    /// All the tasks of the sweep, dearest first. They depend on the plan alone.
    pub fn stretches(&self) -> Vec<Stretch> {
        match self.kind() {
            Kind::Phi(points) => points.stretches(),
            Kind::Grid(grid) => stretch::scattered(grid.count()),
        }
    }

    /// The records of a stretch, computed as they are asked for. They end early if cancelled.
    pub(crate) fn walk<'a>(
        &'a self,
        stretch: &'a Stretch,
        options: &'a RunOptions,
    ) -> impl Iterator<Item = Record> + 'a {
        let start = move || match self.kind() {
            Kind::Phi(points) => points.evaluator(options),
            Kind::Grid(grid) => grid.evaluator(options),
        };
        let mut evaluate = start();
        stretch.indices().iter().map_while(move |&index| {
            let at = self.point(index).filter(|_| !options.is_cancelled())?;
            let outcome = match catch_unwind(AssertUnwindSafe(|| evaluate(index, &at))) {
                Ok(Ok(value)) if !value.is_finite() => Err("the result is not finite".into()),
                Ok(outcome) => outcome,
                Err(_) => {
                    evaluate = start();
                    Err("the solver panicked, which is a bug: please report this point".into())
                }
            };
            // A point that was stopped has not failed.
            (outcome.is_ok() || !options.is_cancelled()).then_some(Record { index, at, outcome })
        })
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.0.0
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.1
    }

    /// Refuses to add to a sweep that another release began with other lattice corrections.
    pub(crate) fn check_corrections(&self) -> Result<(), Error> {
        match (self.kind(), &self.settings().corrections_check) {
            (Kind::Phi(points), check @ Some(_)) if *check != points.corrections_check() => {
                Err(Error::InvalidArgument(
                    "the sweep comes from a release with other lattice corrections: use one \
                     release throughout"
                        .into(),
                ))
            }
            _ => Ok(()),
        }
    }
}

fn is_of_phi(plan: &Plan) -> bool {
    !(plan.rays.is_empty() && plan.z.is_empty())
}

impl Kind {
    fn new(Settings { plan, model, .. }: &Settings) -> Result<Self, Error> {
        let most_digits = if plan.through_cut { MAX_SCALING_DIGITS } else { MAX_POINT_DIGITS };
        for (field, value, most) in [
            ("version", Some(plan.version as usize), PLAN_VERSION as usize),
            ("digits", plan.digits.map(|digits| digits as usize), most_digits as usize),
            ("bond_dim", plan.bond_dim, MAX_BOND_DIM),
            ("max_bond_dim", plan.max_bond_dim, MAX_BOND_DIM),
        ] {
            if let Some(value) = value.filter(|value| !(1..=most).contains(value)) {
                let problem = format!("`{field}` is {value}, which is out of range");
                return Err(Error::plan(field, problem, format!("use 1 to the limit of {most}")));
            }
        }
        let at_one_tau = [
            ("tau", plan.tau.is_some()),
            ("delta_beta", plan.delta_beta.is_some()),
            ("max_bond_dim", plan.max_bond_dim.is_some()),
        ];
        if is_of_phi(plan) && plan.through_cut {
            let foreign = [
                ("corrections", plan.corrections == Some(CorrectionSet::Paper)),
                ("bond_dim", plan.bond_dim.is_some()),
            ];
            let fix = "remove it: such a sweep extrapolates each Φ to τ = 0, to its `digits`";
            refuse_fields(&[&at_one_tau[..], &foreign].concat(), "through the cut", fix)?;
        }
        if is_of_phi(plan) {
            let foreign = [
                ("vary", !plan.vary.is_empty()),
                ("model", model.is_some()),
                ("set", !plan.set.is_empty()),
                ("boundary", plan.boundary.is_some()),
                ("start", plan.start.is_some()),
                ("derivative", !plan.derivative.is_empty()),
                ("thermodynamics", plan.thermodynamics),
                ("correlator", plan.correlator.is_some()),
                ("masses", plan.masses.is_some()),
            ];
            refuse_fields(&foreign, "of Φ", "remove it, or remove `rays` and `z`")?;
            return PhiPoints::new(plan).map(Box::new).map(Self::Phi);
        }
        if plan.vary.is_empty() {
            let fix = "add `rays` or `z` for Φ(z), or `vary` for a model's parameters";
            return Err(Error::plan("vary", "the plan has no points", fix));
        }
        let foreign =
            [("corrections", plan.corrections.is_some()), ("through_cut", plan.through_cut)];
        let fix = "remove it; a fixed parameter is written `set: {\"tau\": 0.1}`";
        refuse_fields(&[&at_one_tau[..], &foreign].concat(), "of parameters", fix)?;
        Grid::new(plan, model.as_deref()).map(Box::new).map(Self::Grid)
    }
}

fn refuse_fields(fields: &[(&'static str, bool)], kind: &str, fix: &str) -> Result<(), Error> {
    fields.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |&(field, _)| {
        Err(Error::plan(field, format!("`{field}` has no meaning in a sweep {kind}"), fix))
    })
}

impl TryFrom<Settings> for Sweep {
    type Error = Error;

    fn try_from(settings: Settings) -> Result<Self, Error> {
        Kind::new(&settings).map(|kind| Self(Arc::new((settings, kind))))
    }
}

impl Serialize for Sweep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.settings().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Sweep {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(Settings::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
