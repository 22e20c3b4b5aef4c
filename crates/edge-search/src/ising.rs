//! The edge H = iθ of the Ising model above T_c.

use crate::probe::Chart;
use crate::rings::search;
use crate::{Error, Options, Progress, Work};
use ctm_core::{Boundary, Weights};
use ising_scaling::{Lattice, Temperature, weights};
use serde::Serialize;
use yanglee_dd::{Cdd, Dd};

/// The edge of the Ising model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct IsingEdge {
    /// The edge is at H = ±iθ.
    pub theta: Dd,
    /// The absolute error of θ.
    pub error: f64,
    /// The β that was used.
    pub beta: Dd,
    /// What it took.
    #[serde(flatten)]
    pub work: Work,
}

/// tan θ = `unit`·x^(−15/8). Near T_c, x is the paper's z up to a factor. At any temperature
/// f + ln cos θ is analytic in tan²θ but for one cut, so the expansion in x reaches far.
struct Isotherm {
    lattice: Lattice,
    beta: Dd,
    unit: f64,
}

impl Chart for Isotherm {
    fn parameter(&self, x: Cdd) -> Cdd {
        let tangent = Cdd::I * x.powf(Dd::ratio(-15, 8)) * self.unit;
        ((1.0 + tangent).ln() - (1.0 - tangent).ln()) * 0.5
    }

    fn weights(&self, x: Cdd) -> Result<(Weights, Cdd), Error> {
        let field = self.parameter(x);
        Ok((weights(self.lattice, self.beta, field).map_err(invalid)?, field.cosh().ln()))
    }
}

fn invalid(error: ising_scaling::Error) -> Error {
    Error::InvalidInput(error.to_string())
}

/// The Yang-Lee edge of the Ising model at any temperature above T_c.
pub fn ising_edge(
    lattice: Lattice,
    temperature: Temperature,
    options: &Options,
    mut progress: impl FnMut(Progress),
) -> Result<IsingEdge, Error> {
    let (beta, critical) = (temperature.beta(lattice).map_err(invalid)?, lattice.critical_beta());
    options.tolerance()?;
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
    // The powers at β = 0 and at β_c put the edge near x = 1 on every lattice.
    let (share, rest) = ((beta / critical).to_f64(), (1.0 - beta / critical).to_f64());
    let chart = Isotherm { lattice, beta, unit: 0.55 * rest.powf(1.875) / share.sqrt() };
    let options = Options { boundary: Boundary::Free, ..options.clone() };
    let found = search(&chart, [2.5, 0.4], &options, &mut progress)?;
    let theta = chart.parameter(found.x.into()).im;
    Ok(IsingEdge { theta, error: found.error, beta, work: found.work })
}
