//! `edge`.

use crate::call::{Cancel, each, serve};
use crate::failure::{Failure, Result};
use crate::system::{Parameters, Source, with_parameters};
use edge_search::{Edge, Options, field_edge, find_edge};
use lattice_model::parse_value;
use pyo3::prelude::*;
use serde::Deserialize;

#[derive(Deserialize)]
struct Request {
    source: Source,
    points: Vec<Parameters>,
    /// Without it, the Ising model's imaginary field.
    line: Option<Line>,
    boundary: String,
    digits: Option<u32>,
    threads: Option<usize>,
}

/// A line in one parameter.
#[derive(Deserialize)]
struct Line {
    along: String,
    start: String,
    toward: String,
}

fn search(request: Request, cancel: &Cancel) -> Result<Vec<Edge>> {
    let system = request.source.read()?;
    each(&request.points, request.threads, cancel, |parameters, threads| {
        let system = with_parameters(&system, parameters)?;
        let mut options = Options::default();
        (options.digits, options.threads) = (request.digits, threads);
        options.boundary = system.boundary(&request.boundary)?;
        options.cancel = Some(cancel.clone());
        let Some(Line { along, start, toward }) = &request.line else {
            let no_line = || Failure::input("a model file needs along, start and toward");
            return Ok(field_edge(&system.ising_model()?.ok_or_else(no_line)?, &options, |_| ())?);
        };
        let (start, toward) = (parse_value(start)?, parse_value(toward)?);
        system.with(along, start)?.ising_model()?;
        let family = |value| system.with(along, value)?.weights();
        Ok(find_edge(family, start, toward, &options, |_| ())?)
    })
}

#[pyfunction]
pub fn edge(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, search)
}
