//! Sweeps of a model's parameters.
//!
//! Every point starts cold. A warm start would carry a metastable state across a first-order
//! line, and a grid gives no sign of where those lie.

use crate::record::Evaluator;
use crate::values::{check_count, is_moderate, short};
use crate::{Error, Lattice, Plan, Value, Vary};
use ising_scaling::{Boundary, PointOptions, Temperature};
use lattice_model::Model;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use yanglee_dd::{Cdd, Dd};

const ISING_PARAMETERS: [&str; 3] = ["beta", "tau", "field"];

#[derive(Debug)]
pub(crate) struct Grid {
    /// The Ising model has its own solver for real temperatures, which knows its cut and branch.
    ising: Option<Lattice>,
    model: Model,
    set: BTreeMap<String, Cdd>,
    vary: Vec<Vary>,
    options: PointOptions,
}

impl Grid {
    pub(crate) fn new(plan: &Plan, model: Option<&str>) -> Result<Self, Error> {
        if model.is_some() && plan.lattice.is_some() {
            return Err(Error::plan("lattice", "the model file names its lattice", "remove this"));
        }
        let ising = model.is_none().then(|| plan.lattice.unwrap_or_default());
        let model = match model {
            Some(text) => Model::from_ron(text)?,
            None => ising_model(plan.lattice.unwrap_or_default())?,
        };
        let mut options = PointOptions::default();
        (options.digits, options.bond_dim) = (plan.digits, plan.bond_dim);
        options.boundary = plan.boundary.map_or(Ok(Boundary::Best), |spin| {
            model.boundary(spin).map_err(|e| Error::plan("boundary", e.to_string(), "correct it"))
        })?;
        let grid = Self { ising, model, set: plan.set.clone(), vary: plan.vary.clone(), options };
        grid.check_names()?;
        grid.check_values()?;
        Ok(grid)
    }

    fn check_names(&self) -> Result<(), Error> {
        let known: Vec<&str> = match self.ising {
            Some(_) => ISING_PARAMETERS.into(),
            None => self.model.parameters().map(|(name, _)| name).collect(),
        };
        let fixed = self.set.keys().map(|name| ("set", name));
        let mut named = Vec::new();
        for (field, name) in fixed.chain(self.vary.iter().map(|vary| ("vary", &vary.parameter))) {
            if !known.contains(&name.as_str()) {
                let problem = format!("the model has no parameter `{name}`");
                return Err(Error::plan(field, problem, yanglee_ron::suggestion(name, &known)));
            }
            if named.contains(&name) {
                let problem = format!("the parameter `{name}` is given twice");
                return Err(Error::plan(field, problem, "either set it or vary it, once"));
            }
            named.push(name);
        }
        let temperatures = named.iter().filter(|name| name.as_str() != "field").count();
        if self.ising.is_some() && temperatures != 1 {
            let fix = "set or vary either `beta` or `tau`, as in `set: {\"beta\": 0.2}`";
            return Err(Error::plan("set", "the Ising model needs one temperature", fix));
        }
        Ok(())
    }

    fn check_values(&self) -> Result<(), Error> {
        self.vary.iter().try_for_each(|vary| vary.values.check("values"))?;
        check_count("vary", self.count())?;
        if !self.set.values().all(|value| is_moderate(*value)) {
            return Err(Error::plan("set", "a value is NaN, infinite or huge", "keep below 1e100"));
        }
        let varied = self.vary.iter().filter(|vary| vary.parameter == "tau");
        let taus = varied.flat_map(|vary| vary.values.given());
        let is_complex = taus.chain(self.set.get("tau").copied()).any(|tau| tau.im != Dd::ZERO);
        if self.ising.is_some() && is_complex {
            return Err(Error::plan(
                "vary",
                "`tau` is complex",
                "use `beta`, which may be complex",
            ));
        }
        Ok(())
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
        let name = self.model.name().unwrap_or("Model");
        let fixed = self.set.iter().map(|(name, value)| format!(", {name} = {}", short(*value)));
        format!("{name}{}", fixed.collect::<String>())
    }

    pub(crate) fn evaluator(&self, threads: usize, stop: &Arc<AtomicBool>) -> Evaluator<'_> {
        let mut options = self.options.clone();
        (options.threads, options.cancel) = (threads, Some(stop.clone()));
        Box::new(move |_, at| self.solve(at, &options).map_err(|error| error.to_string()))
    }

    fn solve(
        &self,
        at: &[Cdd],
        options: &PointOptions,
    ) -> Result<Value, Box<dyn std::error::Error>> {
        let mut values = self.set.clone();
        values.extend(self.vary.iter().map(|vary| vary.parameter.clone()).zip(at.iter().copied()));
        let real = |name: &str| values.get(name).filter(|x| x.im == Dd::ZERO).map(|x| x.re);
        let temperature = real("beta").map(Temperature::Beta).or(real("tau").map(Temperature::Tau));

        let mut value = if let Some((lattice, temperature)) = self.ising.zip(temperature) {
            let field = values.get("field").copied().unwrap_or_default();
            let point = ising_scaling::point(lattice, temperature, field, options)?;
            Value {
                value: point.free_energy,
                error: point.error,
                bond_dim: point.bond_dim,
                iterations: point.iterations,
                magnetization: Some((point.magnetization, point.magnetization_error)),
                correlation_length: Some((
                    point.correlation_length,
                    point.correlation_length_error,
                )),
            }
        } else {
            let mut model = self.model.clone();
            values.iter().try_for_each(|(name, value)| model.set(name, *value))?;
            let point = model.point(options.solver_options()?)?;
            Value {
                magnetization: point.magnetization.zip(point.magnetization_error),
                correlation_length: point.correlation_length.zip(point.correlation_length_error),
                value: point.free_energy,
                error: point.error,
                iterations: point.iterations,
                bond_dim: point.bond_dim,
            }
        };
        value.magnetization.take_if(|(mean, error)| !(mean.is_finite() && error.is_finite()));
        value.correlation_length.take_if(|(xi, error)| !(xi.is_finite() && error.is_finite()));
        Ok(value)
    }
}

fn ising_model(lattice: Lattice) -> Result<Model, lattice_model::Error> {
    Model::from_ron(&format!(
        r#"(version: 1, name: "Ising model, {lattice} lattice", lattice: {lattice:?}, spins: [1, -1],
            parameters: {{"beta": 0, "field": 0}},
            site_energy: "-field * s", bond_energy: "-beta * s1 * s2")"#
    ))
}
