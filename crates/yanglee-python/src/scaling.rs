//! `phi`, `g` and `mass`.

use crate::call::{Cancel, each, serve};
use crate::failure::{Failure, Result};
use ising_scaling::{Lattice, MassAt, Phase, ScalingOptions, check_z, g, mass, phi};
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};
use yanglee_dd::{Cdd, Dd};

#[derive(Deserialize)]
struct Request {
    function: Function,
    points: Vec<Cdd>,
    lattice: Lattice,
    digits: Option<u32>,
    tau: Option<Dd>,
    threads: Option<usize>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Function {
    Phi,
    G(Phase),
    Mass { variable: Variable, phase: Phase, particle: usize },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Variable {
    Xi,
    Z,
    Eta,
}

/// Each point starts cold: a user's array may jump across the cut from one entry to the next.
fn evaluate(request: Request, cancel: &Cancel) -> Result<Vec<Value>> {
    if let Function::Phi | Function::Mass { variable: Variable::Z, .. } = request.function {
        for (index, &z) in request.points.iter().enumerate() {
            check_z(z).map_err(|error| Failure::from(error).at(index, request.points.len()))?;
        }
    }
    each(&request.points, request.threads, cancel, |&at, threads| {
        let mut options = ScalingOptions::default();
        (options.lattice, options.digits, options.tau) =
            (request.lattice, request.digits, request.tau);
        (options.threads, options.cancel) = (threads, Some(cancel.clone()));
        let found = match request.function {
            Function::Phi => phi(at, &options),
            Function::G(phase) => g(at, phase, &options),
            Function::Mass { variable, phase, particle } => {
                let at = match variable {
                    Variable::Xi => MassAt::Xi(at, phase),
                    Variable::Z => MassAt::Z(at),
                    Variable::Eta if at.im == Dd::ZERO => MassAt::Eta(at.re),
                    Variable::Eta => return Err(Failure::input("eta must be real")),
                };
                mass(at, particle, &options, |_| ())
            }
        }?;
        Ok(json!({ "at": at, "value": found.value, "error": found.error }))
    })
}

#[pyfunction]
pub fn scaling_function(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, evaluate)
}
