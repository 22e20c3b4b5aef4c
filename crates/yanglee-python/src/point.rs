//! `point`: the Ising model, a model file or an array of face weights.

use crate::call::{Cancel, each, serve};
use crate::failure::{Failure, Result};
use crate::weights::FaceWeights;
use ctm_core::{Boundary, Method};
use ising_scaling::{Lattice, PointOptions, Temperature};
use lattice_model::Model;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::{Value, to_value};
use std::collections::BTreeMap;
use std::path::PathBuf;
use yanglee_dd::{Cdd, Dd};

#[derive(Deserialize)]
struct Request {
    system: System,
    digits: Option<u32>,
    bond_dim: Option<usize>,
    method: Step,
    /// `best`, `free` or a spin value.
    boundary: String,
    threads: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum System {
    Ising { lattice: Lattice, points: Vec<IsingPoint> },
    Model { path: PathBuf, points: Vec<BTreeMap<String, Cdd>> },
    Weights(FaceWeights),
}

#[derive(Deserialize)]
struct IsingPoint {
    #[serde(flatten)]
    temperature: Heat,
    field: Cdd,
}

/// A [`Temperature`] as the package writes it.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Heat {
    Beta(Dd),
    Tau(Dd),
}

impl From<Heat> for Temperature {
    fn from(heat: Heat) -> Self {
        match heat {
            Heat::Beta(beta) => Self::Beta(beta),
            Heat::Tau(tau) => Self::Tau(tau),
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Step {
    Fast,
    Plain,
}

impl Request {
    fn options(&self, spins: &[Dd], threads: usize, cancel: &Cancel) -> Result<PointOptions> {
        let mut options = PointOptions::default();
        (options.digits, options.bond_dim) = (self.digits, self.bond_dim);
        (options.threads, options.cancel) = (threads, Some(cancel.clone()));
        options.method = match self.method {
            Step::Fast => Method::Fast,
            Step::Plain => Method::Plain,
        };
        options.boundary = boundary(&self.boundary, spins)?;
        Ok(options)
    }
}

pub fn boundary(text: &str, spins: &[Dd]) -> Result<Boundary> {
    let is_near = |spin: &Dd| text.parse::<Dd>().is_ok_and(|x| (x - *spin).abs().to_f64() < 1e-14);
    match text {
        "best" => Ok(Boundary::Best),
        "free" => Ok(Boundary::Free),
        _ => spins.iter().position(is_near).map(Boundary::Spin).ok_or_else(|| {
            Failure::input(format!(
                "boundary must be \"best\", \"free\" or one of {spins:?}, not {text}"
            ))
        }),
    }
}

/// A copy of the model with these parameters set.
pub fn with_parameters(model: &Model, parameters: &BTreeMap<String, Cdd>) -> Result<Model> {
    let set = |model: Model, (name, &value): (&String, _)| model.with(name, value);
    Ok(parameters.iter().try_fold(model.clone(), set)?)
}

fn solve(request: Request, cancel: &Cancel) -> Result<Vec<Value>> {
    match &request.system {
        System::Ising { lattice, points } => {
            each(points, request.threads, cancel, |at, threads| {
                let options = request.options(&[Dd::ONE, -Dd::ONE], threads, cancel)?;
                Ok(to_value(ising_scaling::point(
                    *lattice,
                    at.temperature.into(),
                    at.field,
                    &options,
                )?)?)
            })
        }
        System::Model { path, points } => {
            let model = Model::read(path)?;
            each(points, request.threads, cancel, |parameters, threads| {
                let options = request.options(model.spins(), threads, cancel)?.solver_options()?;
                Ok(to_value(with_parameters(&model, parameters)?.point(options)?)?)
            })
        }
        System::Weights(faces) => each(&[faces], request.threads, cancel, |faces, threads| {
            faces.solve(request.options(&faces.spins, threads, cancel)?.solver_options()?)
        }),
    }
}

#[pyfunction]
pub fn point(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, solve)
}
