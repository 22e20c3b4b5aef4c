//! The stored table. Its arrays cross as raw doubles, since text would cost more than the values.

use crate::failure::{Failure, Result};
use ising_scaling::{Function, Side};
use pyo3::prelude::*;
use serde::Deserialize;
use yanglee_dd::{Cdd, Complex64};

#[derive(Deserialize)]
struct Request {
    function: Function,
    side: Option<Side>,
}

/// `row` of each pair of doubles.
fn rows<const N: usize>(
    pairs: &[u8],
    row: impl Fn(f64, f64) -> std::result::Result<[f64; N], ising_scaling::Error>,
) -> Result<Vec<u8>> {
    let pairs = pairs.as_chunks().0.as_chunks::<2>().0;
    let mut bytes = Vec::with_capacity(pairs.len() * size_of::<[f64; N]>());
    for (index, pair) in pairs.iter().enumerate() {
        let [first, second] = pair.map(f64::from_ne_bytes);
        let found = row(first, second).map_err(|e| Failure::from(e).at(index, pairs.len()))?;
        bytes.extend(found.iter().flat_map(|number| number.to_ne_bytes()));
    }
    Ok(bytes)
}

/// For each complex point: the value and two derivatives, then their three errors.
#[pyfunction]
pub fn look_up(py: Python<'_>, request: &str, points: &[u8]) -> PyResult<Vec<u8>> {
    let Request { function, side } = serde_json::from_str(request).map_err(Failure::from)?;
    let row = |re, im| {
        let at = Cdd::from(Complex64::new(re, im));
        let found = function.look_up(side.map_or(at, |side| side.of(at)))?;
        let [f, f1, f2] = [found.value, found.first, found.second];
        let [e, e1, e2] = [found.error, found.first_error, found.second_error];
        Ok([f.re, f.im, f1.re, f1.im, f2.re, f2.im, e, e1, e2])
    };
    Ok(py.detach(|| rows(points, row))?)
}

/// For each m and h: the free energy, the magnetization and the susceptibility, each with its error.
#[pyfunction]
pub fn equation_of_state(py: Python<'_>, points: &[u8]) -> PyResult<Vec<u8>> {
    let row = |m, h| {
        let state = ising_universal::equation_of_state(m, h)?;
        Ok([
            state.free_energy,
            state.free_energy_error,
            state.magnetization,
            state.magnetization_error,
            state.susceptibility,
            state.susceptibility_error,
        ])
    };
    Ok(py.detach(|| rows(points, row))?)
}
