//! `phi`, `g` and `mass`.

use crate::call::{Cancel, each, serve};
use crate::failure::{Failure, Result};
use ising_scaling::{
    Function, Lattice, MassAt, Phase, ScalingOptions, Side, check_z, logarithm, mass,
};
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};
use yanglee_dd::{Cdd, Dd};

#[derive(Deserialize)]
struct Request {
    quantity: Quantity,
    points: Vec<Cdd>,
    lattice: Lattice,
    digits: Option<u32>,
    tau: Option<Dd>,
    threads: Option<usize>,
    side: Option<Side>,
    turn_shift: Option<Dd>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Quantity {
    Function(Function),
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
    let beside = |at: Cdd| request.side.map_or(at, |side| side.of(at));
    if let Quantity::Function(Function::PhiOfZ) | Quantity::Mass { variable: Variable::Z, .. } =
        request.quantity
    {
        for (index, &z) in request.points.iter().enumerate() {
            check_z(beside(z)).map_err(|e| Failure::from(e).at(index, request.points.len()))?;
        }
    }
    each(&request.points, request.threads, cancel, |&at, threads| {
        let mut options = ScalingOptions::default();
        (options.lattice, options.digits, options.tau) =
            (request.lattice, request.digits, request.tau);
        (options.threads, options.cancel) = (threads, Some(cancel.clone()));
        options.turn_shift = request.turn_shift.map_or(0.0, Dd::to_f64);
        let found = match request.quantity {
            Quantity::Function(function) => function.solve(beside(at), &options, |_| ()),
            Quantity::Mass { variable, phase, particle } => {
                let at = match variable {
                    Variable::Xi => MassAt::Xi(at, phase),
                    Variable::Z => MassAt::Z(at),
                    Variable::Eta if at.im == Dd::ZERO => MassAt::Eta(at.re),
                    Variable::Eta => return Err(Failure::input("eta must be real")),
                };
                mass(at, particle, &options, |_| ())
            }
        }?;
        let regular = matches!(request.quantity, Quantity::Function(Function::PhiOfEta))
            .then(|| found.value + logarithm(beside(at)));
        let source = if found.rungs.is_empty() { "table" } else { "solver" };
        Ok(json!({
            "at": at, "value": found.value, "error": found.error, "regular": regular, "source": source
        }))
    })
}

#[pyfunction]
pub fn scaling_function(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, evaluate)
}
