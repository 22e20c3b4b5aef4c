//! Sweeps of a model's parameters.
//!
//! Every point starts cold. A warm start would carry a metastable state across a first-order
//! line, and a grid gives no sign of where those lie.

use crate::options::RunOptions;
use crate::record::Evaluator;
use crate::values::{check_count, is_moderate, short};
use crate::{Error, Plan, Request, System, Value, Vary};
use ctm_core::Solver;
use ising_scaling::PointOptions;
use lattice_model::Model;
use std::collections::BTreeMap;
use yanglee_dd::Cdd;

#[derive(Debug)]
pub(crate) struct Grid {
    /// With the parameters that are set, and some value of each that varies.
    pub system: System,
    set: BTreeMap<String, Cdd>,
    vary: Vec<Vary>,
    options: PointOptions,
    request: Request,
}

impl Grid {
    pub(crate) fn new(plan: &Plan, model: Option<&str>) -> Result<Self, Error> {
        if model.is_some() && plan.lattice.is_some() {
            return Err(Error::plan("lattice", "the model file names its lattice", "remove this"));
        }
        let system = match model {
            Some(text) => Model::from_ron(text)?.into(),
            None => System::ising(plan.lattice.unwrap_or_default()),
        };
        let mut options = PointOptions::default();
        (options.digits, options.bond_dim) = (plan.digits, plan.bond_dim);
        let (field, boundary) = match (plan.boundary, &plan.start) {
            (None, start) => ("start", start.clone().unwrap_or("best".into())),
            (Some(spin), None) => ("boundary", spin.to_string()),
            _ => return Err(Error::plan("start", "`boundary` is given too", "remove one of them")),
        };
        options.boundary = (system.boundary(&boundary))
            .map_err(|error| Error::plan(field, error.to_string(), "correct it"))?;
        let (set, vary, request) = (plan.set.clone(), plan.vary.clone(), plan.request());
        let mut grid = Self { system, set, vary, options, request };
        grid.check_values()?;
        grid.set_parameters()?;
        grid.request.check(&grid.system)?;
        Ok(grid)
    }

    fn check_values(&self) -> Result<(), Error> {
        self.vary.iter().try_for_each(|vary| vary.values.check("values"))?;
        check_count("vary", self.count())?;
        if !self.set.values().all(|value| is_moderate(*value)) {
            return Err(Error::plan("set", "a value is NaN, infinite or huge", "keep below 1e100"));
        }
        Ok(())
    }

    /// Tries each value that the plan writes out, which finds the mistakes that every point shares.
    fn set_parameters(&mut self) -> Result<(), Error> {
        let fixed = self.set.iter().map(|(name, &value)| ("set", name, vec![value]));
        let varied = self.vary.iter().map(|vary| ("vary", &vary.parameter, vary.values.given()));
        let mut named = Vec::new();
        for (field, name, values) in fixed.chain(varied) {
            if named.contains(&name) {
                let problem = format!("the parameter `{name}` is given twice");
                return Err(Error::plan(field, problem, "either set it or vary it, once"));
            }
            named.push(name);
            for value in values {
                self.system = self.system.with(name, value).map_err(|error| match error {
                    Error::Model(lattice_model::Error::UnknownParameter { name, fix }) => {
                        Error::plan(field, format!("the model has no parameter `{name}`"), fix)
                    }
                    other => other,
                })?;
            }
        }
        match self.system.ising_model() {
            // A temperature out of range fails its own points only.
            Ok(_) | Err(Error::Ising(_)) => Ok(()),
            Err(error) => Err(error),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.vary.iter().fold(1, |count, vary| count.saturating_mul(vary.values.count()))
    }

    pub(crate) fn at(&self, mut index: usize) -> Vec<Cdd> {
        let mut at = vec![Cdd::ZERO; self.vary.len()];
        for (value, vary) in at.iter_mut().zip(&self.vary).rev() {
            *value = vary.values.at(index % vary.values.count());
            index /= vary.values.count();
        }
        at
    }

    pub(crate) fn title(&self) -> String {
        let fixed = self.set.iter().map(|(name, value)| format!(", {name} = {}", short(*value)));
        self.system.title() + &fixed.collect::<String>()
    }

    pub(crate) fn evaluator(&self, run: &RunOptions) -> Evaluator<'_> {
        let mut options = self.options.clone();
        (options.threads, options.memory) = (run.threads, run.memory);
        options.cancel = run.cancel.clone();
        Box::new(move |_, at| self.solve(at, &options).map_err(|error| error.to_string()))
    }

    fn solve(&self, at: &[Cdd], options: &PointOptions) -> Result<Value, Error> {
        let mut system = self.system.clone();
        for (vary, &value) in self.vary.iter().zip(at) {
            system = system.with(&vary.parameter, value)?;
        }
        let solver = &mut Solver::new(options.solver_options()?);
        let (point, quantities) = system.measure(solver, &self.request)?;
        Ok(Value::of_point(point, quantities))
    }
}
