//! `zeros`.

use crate::call::{Cancel, each, serve};
use crate::failure::{Failure, Result};
use ising_scaling::{Lattice, Temperature, Zeros, ZerosOptions};
use lattice_model::parse_value;
use pyo3::prelude::*;
use serde::Deserialize;
use yanglee_dd::Dd;

#[derive(Deserialize)]
struct Request {
    lattice: Lattice,
    is_tau: bool,
    /// The temperature and θ, each a number or a formula.
    points: Vec<[String; 2]>,
    digits: Option<u32>,
    threads: Option<usize>,
}

fn real(name: &str, text: &str) -> Result<Dd> {
    let value = parse_value(text)?;
    let refusal = || Failure::input(format!("{name} must be real, not {text}"));
    (value.im == Dd::ZERO).then_some(value.re).ok_or_else(refusal)
}

fn evaluate(request: Request, cancel: &Cancel) -> Result<Vec<Zeros>> {
    each(&request.points, request.threads, cancel, |[temperature, theta], threads| {
        let temperature = match request.is_tau {
            true => Temperature::Tau(real("tau", temperature)?),
            false => Temperature::Beta(real("beta", temperature)?),
        };
        let mut options = ZerosOptions::default();
        (options.digits, options.threads) = (request.digits, threads);
        options.cancel = Some(cancel.clone());
        Ok(ising_scaling::zeros(request.lattice, temperature, real("theta", theta)?, &options)?)
    })
}

#[pyfunction]
pub fn zeros(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, evaluate)
}
