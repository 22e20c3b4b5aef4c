//! The position of an edge singularity in any real-analytic function.

use crate::Error;
use crate::model::ansatz::{Ansatz, LATTICE};
use crate::model::datum::{Datum, Sample, Sheet, distinct};
use crate::search::annealing::{converge, finish, scan};
use crate::search::marquardt::{Data, State};
use crate::tuning::{MAX_AMPLITUDE_ERROR, MAX_EDGE_ERROR, ORDERS};
use crate::uncertainty::{Estimate, Truncation, Uncertainty};
use serde::Serialize;
use yanglee_dd::{Cdd, Dd};

/// An edge singularity of a lattice model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EdgeFit {
    /// x₀.
    pub location: Estimate,
    /// The coefficient of (x − x₀)^(5/6).
    pub amplitude: Estimate,
    /// The scatter of the samples about the fit, in units of their σ; at least 1.
    pub noise: f64,
    /// x₀ against the highest power of the fit.
    pub truncations: Vec<Truncation>,
    #[serde(skip)]
    curve: (Ansatz, Vec<Dd>),
}

impl EdgeFit {
    /// The fitted y(x), or `None` at the edge and on the cut.
    pub fn value(&self, x: Cdd) -> Option<Cdd> {
        self.curve.0.value(&self.curve.1, x, Sheet::Front)
    }
}

/// Fits y = Σ c (x − x₀)^(n/6), with the powers that a lattice model has at a Yang-Lee edge.
/// It needs no starting value.
pub fn fit_edge(samples: &[Sample]) -> Result<EdgeFit, Error> {
    for (index, sample) in samples.iter().enumerate() {
        Error::check_point(index, sample.x.is_finite() && sample.y.is_finite(), sample.sigma)?;
    }
    let datum =
        |(index, &Sample { x, y, sigma })| Datum { x, y, sigma, sheet: Sheet::Front, index };
    let samples = distinct(samples.iter().enumerate().map(datum).collect())?;
    let data = Data { samples: &samples, cancel: None };
    let state = converge(data, &scan(data, LATTICE)?, ORDERS)?;
    let state = finish(data, &state, &state.ansatz)?;
    let uncertainty = Uncertainty::new(&state, &samples)?;
    Ok(EdgeFit {
        location: located(&state, &uncertainty, &samples)?,
        amplitude: uncertainty.parameter(&state, 1),
        noise: uncertainty.noise,
        truncations: uncertainty.truncations,
        curve: (state.ansatz, state.problem.parameters),
    })
}

/// x₀, if the fit sees a singularity there.
pub(crate) fn located(
    state: &State,
    uncertainty: &Uncertainty,
    samples: &[Datum],
) -> Result<Estimate, Error> {
    let edge = uncertainty.parameter(state, state.ansatz.edge_index());
    let leading = uncertainty.parameter(state, 1);
    let mut distances: Vec<f64> = samples.iter().map(|s| (s.x - edge.value).norm()).collect();
    let median = *distances.select_nth_unstable_by(samples.len() / 2, f64::total_cmp).1;
    if leading.error < MAX_AMPLITUDE_ERROR * leading.value.to_f64().abs()
        && edge.error < MAX_EDGE_ERROR * median
    {
        return Ok(edge);
    }
    Err(Error::NoEdge(
        "no term in the power 5/6 stands out from their scatter; they may be too noisy, too close \
         together or too far from the edge"
            .into(),
    ))
}
