//! `fit`.

use crate::call::{Cancel, serve};
use crate::failure::Result;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::PathBuf;
use yanglee_dd::{Cdd, Dd};
use yanglee_sweep::{PhiData, Results, Sweep, thread_count};
use ylcft_fit::{Model, Options, Point};

#[derive(Deserialize)]
struct Request {
    data: Data,
    /// The sweep that gave the points, if one did.
    sweep: Option<Sweep>,
    threads: Option<usize>,
    form: Form,
    max_distance: Option<Dd>,
    order: Option<u32>,
    free_exponent: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Data {
    Path(PathBuf),
    /// z, Φ and the error of Φ.
    Points(Vec<(Cdd, Cdd, Option<Dd>)>),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Resummed,
    Linear,
}

fn run(request: Request, cancel: &Cancel) -> Result<Value> {
    let data = match request.data {
        Data::Path(path) => PhiData::read(path)?,
        Data::Points(rows) => {
            let point = |(z, phi, error): (_, _, Option<Dd>)| Point {
                z,
                phi,
                error: error.map(Dd::to_f64),
            };
            let mut data = match &request.sweep {
                Some(sweep) => Results::new(sweep).phi_data()?,
                None => Vec::new().into(),
            };
            (data.points, data.missing) = (rows.into_iter().map(point).collect(), 0);
            data
        }
    };
    let mut options = Options::default();
    options.model = match request.form {
        Form::Resummed => Model::Resummed,
        Form::Linear => Model::Linear,
    };
    (options.max_distance, options.order) = (request.max_distance.map(Dd::to_f64), request.order);
    (options.free_exponent, options.cancel) = (request.free_exponent, Some(cancel.clone()));
    let fit = data.fit(&options, thread_count(request.threads)?)?;
    Ok(json!({ "fit": fit, "residuals": fit.residuals, "left_out": data.failed + data.missing }))
}

#[pyfunction]
pub fn fit(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, run)
}
