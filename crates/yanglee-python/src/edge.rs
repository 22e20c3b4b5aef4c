//! `edge`.

use crate::call::{Cancel, each, serve};
use crate::failure::Result;
use crate::point::{Heat, boundary, with_parameters};
use edge_search::{Lattice, Options, find_edge, ising_edge};
use lattice_model::Model;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::{Value, to_value};
use std::collections::BTreeMap;
use std::path::PathBuf;
use yanglee_dd::Cdd;

#[derive(Deserialize)]
struct Request {
    system: System,
    digits: Option<u32>,
    threads: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum System {
    Ising { lattice: Lattice, points: Vec<Heat> },
    Model(Line),
}

/// A line in one parameter of a model file, for each set of values of the others.
#[derive(Deserialize)]
struct Line {
    path: PathBuf,
    points: Vec<BTreeMap<String, Cdd>>,
    along: String,
    start: Cdd,
    toward: Cdd,
    boundary: String,
}

fn search(request: Request, cancel: &Cancel) -> Result<Vec<Value>> {
    let options = |threads| {
        let mut options = Options::default();
        (options.digits, options.threads) = (request.digits, threads);
        options.cancel = Some(cancel.clone());
        options
    };
    match &request.system {
        System::Ising { lattice, points } => {
            each(points, request.threads, cancel, |&heat, threads| {
                Ok(to_value(ising_edge(*lattice, heat.into(), &options(threads), |_| ())?)?)
            })
        }
        System::Model(line) => {
            let model = Model::read(&line.path)?;
            each(&line.points, request.threads, cancel, |parameters, threads| {
                let model = with_parameters(&model, parameters)?.with(&line.along, line.start)?;
                let mut options = options(threads);
                options.boundary = boundary(&line.boundary, model.spins())?;
                let family = |value| model.with(&line.along, value)?.weights();
                Ok(to_value(find_edge(family, line.start, line.toward, &options, |_| ())?)?)
            })
        }
    }
}

#[pyfunction]
pub fn edge(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, search)
}
