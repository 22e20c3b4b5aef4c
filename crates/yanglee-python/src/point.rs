//! `point`: the Ising model, a model file, or an array of weights.

use crate::call::{Cancel, each, serve};
use crate::failure::{Failure, Result};
use crate::system::{Parameters, Source, with_parameters};
use crate::weights::Array;
use ctm_core::{Method, Solver};
use ising_scaling::PointOptions;
use lattice_model::{Point, parse_boundary};
use pyo3::prelude::*;
use serde::Deserialize;
use yanglee_dd::Dd;
use yanglee_sweep::{Quantities, parse_memory};

#[derive(Deserialize)]
struct Request {
    system: Given,
    digits: Option<u32>,
    bond_dim: Option<usize>,
    method: MethodName,
    boundary: String,
    threads: Option<usize>,
    memory: Option<String>,
    requested: yanglee_sweep::Request,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Given {
    Named { source: Source, points: Vec<Parameters> },
    Array(Array),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum MethodName {
    Fast,
    Plain,
}

impl Request {
    fn solver(&self, spins: &[Dd], threads: usize, cancel: &Cancel) -> Result<Solver> {
        let mut options = PointOptions::default();
        (options.digits, options.bond_dim) = (self.digits, self.bond_dim);
        (options.threads, options.cancel) = (threads, Some(cancel.clone()));
        options.memory = self.memory.as_deref().map(parse_memory).transpose()?;
        options.method = match self.method {
            MethodName::Fast => Method::Fast,
            MethodName::Plain => Method::Plain,
        };
        options.boundary = parse_boundary(&self.boundary, spins)?;
        Ok(Solver::new(options.solver_options()?))
    }
}

fn solve(request: Request, cancel: &Cancel) -> Result<Vec<(Point, Quantities)>> {
    match &request.system {
        Given::Named { source, points } => {
            let system = source.read()?;
            each(points, request.threads, cancel, |parameters, threads| {
                let solver = &mut request.solver(system.spins(), threads, cancel)?;
                Ok(with_parameters(&system, parameters)?.measure(solver, &request.requested)?)
            })
        }
        Given::Array(array) => each(&[array], request.threads, cancel, |array, threads| {
            if request.requested.thermodynamics || !request.requested.derivative.is_empty() {
                let complaint = "an array has no parameters for a derivative: write a model file";
                return Err(Failure::input(complaint));
            }
            let weights = array.weights()?;
            let spins: Vec<f64> = array.spins.iter().map(|spin| spin.to_f64()).collect();
            let solve = |solver: &mut Solver| {
                Ok(Point::new(&solver.solve(&weights).map_err(lattice_model::Error::from)?, &spins))
            };
            let solver = &mut request.solver(&array.spins, threads, cancel)?;
            Ok(request.requested.observe(solver, solve)?)
        }),
    }
}

#[pyfunction]
pub fn point(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, solve)
}
