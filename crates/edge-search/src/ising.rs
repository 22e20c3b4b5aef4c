//! The edge H = iθ of the Ising model above T_c.

use crate::extremes::extrapolated;
use crate::field_chart::{FieldChart, PATH, invalid};
use crate::probe::Tally;
use crate::rings::search;
use crate::tuning::{HOT_SHARE, LEAST_SHARE, NEAREST_HONEYCOMB_TAU, NEAREST_TAU};
use crate::{Edge, Error, Options, Progress, Work, find_edge};
use ctm_core::Boundary;
use ising_scaling::{IsingModel, Lattice, Temperature};
use serde::Serialize;
use yanglee_dd::{Cdd, Dd};

/// The edge of the Ising model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct IsingEdge {
    /// The edge is at H = ±iθ.
    pub theta: Dd,
    /// An estimate of the absolute error of θ, meant to cover the truth.
    pub error: f64,
    /// The β that was used.
    pub beta: Dd,
    /// What it took.
    #[serde(flatten)]
    pub work: Work,
}

/// The Yang-Lee edge of the Ising model at any temperature above T_c.
pub fn ising_edge(
    lattice: Lattice,
    temperature: Temperature,
    options: &Options,
    mut progress: impl FnMut(Progress),
) -> Result<IsingEdge, Error> {
    let (beta, critical) = (temperature.beta(lattice).map_err(invalid)?, lattice.critical_beta());
    let tolerance = options.tolerance()?;
    if beta < Dd::ZERO || beta >= critical * (1.0 - Dd::from(1e-28)) {
        return Err(Error::InvalidInput(format!(
            "β = {} has no Yang-Lee edge: that needs a ferromagnet above T_c, so use τ > 0 or \
             0 ≤ β < {critical:.10}",
            beta.to_f64()
        )));
    }
    if beta == Dd::ZERO {
        // Z = (2 cos θ)^sites has all its zeros at one point.
        return Ok(IsingEdge { theta: Dd::PI * 0.5, error: 1e-31, beta, work: Work::default() });
    }
    let (chart, share) = (FieldChart::new(lattice, beta), (beta / critical).to_f64());
    let options = Options { boundary: Boundary::Free, ..options.clone() };
    let tally = &mut Tally::new(&mut progress);
    let nearest = if lattice == Lattice::Honeycomb { NEAREST_HONEYCOMB_TAU } else { NEAREST_TAU };
    let found = if share < LEAST_SHARE || lattice.tau(beta).to_f64() < 0.999 * nearest {
        extrapolated(&chart, tolerance, &options, tally)?
    } else {
        match search(&chart, PATH, tolerance, &options, tally) {
            Err(Error::NoEdge(_) | Error::Solver { .. }) if share < HOT_SHARE => {
                extrapolated(&chart, tolerance, &options, tally)?
            }
            found => chart.theta(found?),
        }
    };
    let error = options.accept(found.error + 1e-30)?;
    Ok(IsingEdge { theta: found.value, error, beta, work: tally.progress.work })
}

/// The first edge on the way from H = 0 to iπ/2. The model's own field is not used.
///
/// Equal couplings go to [`ising_edge`], which also reaches temperatures close to T_c.
pub fn field_edge(
    model: &IsingModel,
    options: &Options,
    progress: impl FnMut(Progress),
) -> Result<Edge, Error> {
    if let Some(beta) = model.real_beta() {
        let found = ising_edge(model.lattice(), Temperature::Beta(beta), options, progress)?;
        return Ok(Edge { location: Cdd::I * found.theta, error: found.error, work: found.work });
    }
    if model.couplings().iter().any(|coupling| coupling.im != Dd::ZERO) {
        let reason = "at a complex coupling the edge lies off the imaginary axis of H: give a path \
                      that runs through it";
        return Err(Error::InvalidInput(reason.into()));
    }
    let family = |field| {
        let mut model = *model;
        model.field = field;
        model.weights()
    };
    find_edge(family, Cdd::ZERO, Cdd::I * (Dd::PI * 0.5), options, progress)
}
