//! The Ising model and model files behind one set of named parameters.

use crate::Error;
use ctm_core::{Boundary, Solver, Weights};
use ising_scaling::{IsingModel, Lattice, Temperature};
use lattice_model::{Model, Point, parse_boundary};
use std::collections::BTreeMap;
use yanglee_dd::{Cdd, Dd};

/// The couplings come last, since the square lattice has one fewer.
const ISING_PARAMETERS: [&str; 7] = ["beta", "tau", "field", "staggered_field", "k1", "k2", "k3"];
const FIRST_COUPLING: usize = 4;
/// Stands for the power of all weights of a model file. No parameter can have this name.
const POWER: &str = "the power of the weights";
const ISING_SPINS: [Dd; 2] = [Dd::ONE, Dd::from_f64(-1.0)];

/// The Ising model or a model file, with values for its parameters.
///
/// The Ising model has `field` and `staggered_field`, and needs one of `beta`, `tau` and a coupling
/// for each direction: `k1`, `k2` and, but on the square lattice, `k3`.
#[derive(Clone, Debug)]
pub struct System(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Ising(Lattice, BTreeMap<&'static str, Cdd>),
    File(Model),
}

impl From<Model> for System {
    fn from(model: Model) -> Self {
        Self(Kind::File(model))
    }
}

impl System {
    /// The Ising model with no field, and no temperature yet.
    pub fn ising(lattice: Lattice) -> Self {
        Self(Kind::Ising(lattice, [("field", Cdd::ZERO)].into()))
    }

    /// A copy with one parameter changed.
    pub fn with(&self, name: &str, value: Cdd) -> Result<Self, Error> {
        let (lattice, mut values) = match &self.0 {
            Kind::File(model) => return Ok(model.with(name, value)?.into()),
            Kind::Ising(lattice, values) => (*lattice, values.clone()),
        };
        let known = ising_parameters(lattice);
        let Some(&name) = known.iter().find(|&&known| known == name) else {
            let fix = yanglee_ron::suggestion(name, known);
            return Err(lattice_model::Error::UnknownParameter { name: name.into(), fix }.into());
        };
        if name == "tau" && value.im != Dd::ZERO {
            return Err(Error::plan(
                "vary",
                "`tau` is complex",
                "use `beta`, which may be complex",
            ));
        }
        values.insert(name, value);
        Ok(Self(Kind::Ising(lattice, values)))
    }

    /// The model's name and its lattice.
    pub fn title(&self) -> String {
        match &self.0 {
            Kind::Ising(lattice, _) => format!("Ising, {lattice} lattice"),
            Kind::File(model) => {
                let name = model.name().unwrap_or("unnamed").replace(char::is_control, " ");
                format!("{name}, {} lattice", model.lattice())
            }
        }
    }

    /// The parameters that have a value. The Ising model's τ is given as its β.
    pub fn parameters(&self) -> Vec<(&str, Cdd)> {
        match &self.0 {
            Kind::File(model) => model.parameters().collect(),
            Kind::Ising(lattice, values) => Vec::from_iter(values.iter().map(|(&name, &value)| {
                if name == "tau" { ("beta", lattice.beta(value.re).into()) } else { (name, value) }
            })),
        }
    }

    /// The spin values.
    pub fn spins(&self) -> &[Dd] {
        match &self.0 {
            Kind::Ising(..) => &ISING_SPINS,
            Kind::File(model) => model.spins(),
        }
    }

    pub(crate) fn magnetizations(&self) -> &[f64] {
        match &self.0 {
            Kind::Ising(..) => &[1.0, -1.0],
            Kind::File(model) => model.magnetizations(),
        }
    }

    /// Reads a boundary: a spin value, `best`, `free`, `cell:2x2` or `pattern:01/10`.
    pub fn boundary(&self, text: &str) -> Result<Boundary, Error> {
        Ok(parse_boundary(text, self.spins())?)
    }

    /// The Ising model at the present parameters, or `None` for a model file.
    pub fn ising_model(&self) -> Result<Option<IsingModel>, Error> {
        match &self.0 {
            Kind::Ising(lattice, values) => ising_model(*lattice, values).map(Some),
            Kind::File(_) => Ok(None),
        }
    }

    /// The solver's weights.
    pub fn weights(&self) -> Result<Weights, Error> {
        Ok(match &self.0 {
            Kind::Ising(lattice, values) => ising_model(*lattice, values)?.weights()?,
            Kind::File(model) => model.weights()?,
        })
    }

    /// Solves the model with the solver's options, started from the solver's last points.
    pub fn solve(&self, solver: &mut Solver) -> Result<Point, Error> {
        Ok(match &self.0 {
            Kind::Ising(lattice, values) => {
                Point::new(&ising_model(*lattice, values)?.solve(solver)?, self.magnetizations())
            }
            Kind::File(model) => model.solve(solver)?,
        })
    }

    /// Whether f has a derivative in this parameter, and if not, why.
    pub(crate) fn check_variable(&self, name: &str) -> Result<(), String> {
        let mut known = match &self.0 {
            Kind::Ising(lattice, _) => ising_parameters(*lattice).to_vec(),
            Kind::File(model) => model.parameters().map(|(name, _)| name).collect(),
        };
        let obstacle = |name: &str| match (&self.0, name) {
            (Kind::Ising(_, values), "tau") if !values.contains_key(name) => {
                Some("the temperature is not given as `tau`")
            }
            (Kind::Ising(_, values), "beta") if values.contains_key("k1") => {
                Some("the model has couplings, and no `beta`")
            }
            (Kind::Ising(Lattice::Triangular, _), "staggered_field") => {
                Some("the triangular lattice has no staggered field")
            }
            _ => None,
        };
        known.retain(|name| obstacle(name).is_none());
        if known.contains(&name) {
            return Ok(());
        }
        Err(obstacle(name).map_or_else(|| yanglee_ron::suggestion(name, &known), String::from))
    }

    /// The value of a parameter, or 0 if it was not given.
    pub(crate) fn value(&self, name: &str) -> Cdd {
        let found = self.parameters().into_iter().find(|(known, _)| *known == name);
        found.map_or(Cdd::ZERO, |(_, value)| value)
    }

    /// The variables x, with their values, for which Σ x ∂f/∂x is the mean of −ln(weight).
    pub(crate) fn exponents(&self) -> Vec<(&str, Cdd)> {
        match &self.0 {
            Kind::File(_) => vec![(POWER, Cdd::ONE)],
            Kind::Ising(..) => self.parameters().into_iter().filter(|x| x.1 != Cdd::ZERO).collect(),
        }
    }

    /// A copy with each of these variables moved by its step. One coupling of the Ising model can
    /// move alone, however the temperature was given.
    pub(crate) fn shifted(&self, steps: &[(&str, Dd)]) -> Result<Self, Error> {
        let step = |name: &str| steps.iter().filter(|x| x.0 == name).map(|x| x.1).sum::<Dd>();
        let (lattice, mut values) = match &self.0 {
            Kind::Ising(lattice, values) => (*lattice, values.clone()),
            Kind::File(model) => {
                let mut moved = model.with_power(step(POWER) + 1.0);
                model.parameters().try_for_each(|(name, x)| moved.set(name, x + step(name)))?;
                return Ok(moved.into());
            }
        };
        values.entry("tau").and_modify(|tau| *tau += Cdd::from(step("tau")));
        let model = ising_model(lattice, &values)?;
        let couplings = model.couplings().iter().map(|&coupling| coupling + step("beta"));
        let couplings = ISING_PARAMETERS[FIRST_COUPLING..].iter().copied().zip(couplings);
        let fields = [("field", model.field), ("staggered_field", model.staggered_field)];
        let moved = couplings.chain(fields).map(|(name, value)| (name, value + step(name)));
        Ok(Self(Kind::Ising(lattice, moved.collect())))
    }
}

fn ising_parameters(lattice: Lattice) -> &'static [&'static str] {
    &ISING_PARAMETERS[..FIRST_COUPLING + IsingModel::new(lattice, Cdd::ZERO).couplings().len()]
}

fn ising_model(lattice: Lattice, values: &BTreeMap<&str, Cdd>) -> Result<IsingModel, Error> {
    let value = |name: &str| values.get(name).copied();
    let names = &ising_parameters(lattice)[FIRST_COUPLING..];
    let couplings: Vec<Cdd> = names.iter().filter_map(|name| value(name)).collect();
    let mut model = match (value("beta"), value("tau"), couplings.len()) {
        (Some(beta), None, 0) => IsingModel::new(lattice, beta),
        (None, Some(tau), 0) => {
            IsingModel::new(lattice, Temperature::Tau(tau.re).beta(lattice)?.into())
        }
        (None, None, given) if given == names.len() => {
            IsingModel::with_couplings(lattice, &couplings)?
        }
        _ => {
            let names = names.join("`, `");
            let fix = format!("give either `beta` or `tau`, or else all the couplings `{names}`");
            return Err(Error::plan("set", "the Ising model needs one temperature", fix));
        }
    };
    model.field = value("field").unwrap_or_default();
    model.staggered_field = value("staggered_field").unwrap_or_default();
    Ok(model)
}
