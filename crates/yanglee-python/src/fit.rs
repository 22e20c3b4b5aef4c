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
    /// z, Φ, the error of Φ, and whether the point lies behind the cut.
    Points(Vec<(Cdd, Cdd, Option<Dd>, bool)>),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Resummed,
    Linear,
}

fn run(request: Request, cancel: &Cancel) -> Result<Value> {
    // The place in the request of each point of the fit, which has those behind the cut last.
    let mut places = Vec::new();
    let data = match request.data {
        Data::Path(path) => PhiData::read(path)?,
        Data::Points(rows) => {
            places.extend(0..rows.len());
            places.sort_by_key(|&place| rows[place].3);
            let point = |(z, phi, error, behind): (_, _, Option<Dd>, _)| {
                (Point { z, phi, error: error.map(Dd::to_f64) }, behind)
            };
            let mut data = match &request.sweep {
                Some(sweep) => Results::new(sweep).phi_data()?,
                None => Vec::new().into(),
            };
            data.missing = 0;
            data.with_points(rows.into_iter().map(point))
        }
    };
    let mut options = Options::default();
    options.model = match request.form {
        Form::Resummed => Model::Resummed,
        Form::Linear => Model::Linear,
    };
    (options.max_distance, options.order) = (request.max_distance.map(Dd::to_f64), request.order);
    (options.free_exponent, options.cancel) = (request.free_exponent, Some(cancel.clone()));
    let fit = data.fit(&options, thread_count(request.threads)?).map_err(|mut error| {
        if let ising_scaling::Error::EdgeFit(ylcft_fit::Error::BadPoint { index, .. }) = &mut error
        {
            *index = places.get(*index).copied().unwrap_or(*index);
        }
        error
    })?;
    let mut residuals = fit.residuals.clone();
    places.iter().zip(&fit.residuals).for_each(|(&place, &residual)| residuals[place] = residual);
    Ok(json!({ "fit": fit, "residuals": residuals, "left_out": data.failed + data.missing }))
}

#[pyfunction]
pub fn fit(py: Python<'_>, request: &str) -> PyResult<String> {
    serve(py, request, run)
}
