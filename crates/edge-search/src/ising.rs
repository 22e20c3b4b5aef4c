//! The edge H = iθ of the Ising model above T_c.

use crate::limit::{HOT_SHARE, extrapolated};
use crate::probe::{Chart, Tally};
use crate::rings::{Found, search};
use crate::{Error, Options, Progress, Work};
use ctm_core::{Boundary, Weights};
use ising_scaling::{Lattice, Temperature, weights};
use serde::Serialize;
use yanglee_dd::{Cdd, Dd};

/// Below this β/β_c it is too. Up to [`HOT_SHARE`] that is the fallback of the direct search.
const LEAST_SHARE: f64 = 1e-5;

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
pub(crate) struct Isotherm {
    pub lattice: Lattice,
    pub beta: Dd,
    unit: Dd,
}

impl Isotherm {
    /// The powers at β = 0 and at β_c put the edge near x = 1 on every lattice.
    pub fn new(lattice: Lattice, beta: Dd) -> Self {
        let share = beta / lattice.critical_beta();
        Self { lattice, beta, unit: (1.0 - share).powf(1.875.into()) / share.sqrt() * 0.55 }
    }

    pub fn search(
        &self,
        tolerance: f64,
        options: &Options,
        tally: &mut Tally,
    ) -> Result<Found, Error> {
        search(self, [2.0, 0.4], tolerance, options, tally)
    }

    pub fn theta(&self, x: Dd, error: f64) -> Theta {
        Theta { value: self.parameter(x.into()).im, error: error * self.stretch(x) }
    }
}

/// θ and its error.
pub(crate) struct Theta {
    pub value: Dd,
    pub error: f64,
}

impl Chart for Isotherm {
    fn parameter(&self, x: Cdd) -> Cdd {
        let tangent = Cdd::I * x.powf(Dd::ratio(-15, 8)) * self.unit;
        ((1.0 + tangent).ln() - (1.0 - tangent).ln()) * 0.5
    }

    fn stretch(&self, x: Dd) -> f64 {
        let tangent = self.unit.to_f64() * x.to_f64().powf(-1.875);
        1.875 / x.to_f64() / (tangent + tangent.recip())
    }

    fn reach(&self) -> Option<f64> {
        Some(0.2)
    }

    fn weights(&self, x: Cdd) -> Result<(Weights, Cdd), Error> {
        let field = self.parameter(x);
        Ok((weights(self.lattice, self.beta, field).map_err(invalid)?, field.cosh().ln()))
    }
}

/// Below this τ the edge is extrapolated, which works less well without scaling variables.
fn nearest_tau(lattice: Lattice) -> f64 {
    if lattice == Lattice::Honeycomb { 0.01 } else { 0.05 }
}

pub(crate) fn invalid(error: ising_scaling::Error) -> Error {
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
    let (chart, share) = (Isotherm::new(lattice, beta), (beta / critical).to_f64());
    let options = Options { boundary: Boundary::Free, ..options.clone() };
    let tally = &mut Tally::new(&mut progress);
    let found = if share < LEAST_SHARE || lattice.tau(beta).to_f64() < 0.999 * nearest_tau(lattice)
    {
        extrapolated(&chart, tolerance, &options, tally)?
    } else {
        match chart.search(tolerance, &options, tally) {
            Err(Error::NoEdge(_) | Error::Solver { .. }) if share < HOT_SHARE => {
                extrapolated(&chart, tolerance, &options, tally)?
            }
            found => found.map(|found| chart.theta(found.x, found.error))?,
        }
    };
    let error = options.accept(found.error + 1e-30)?;
    Ok(IsingEdge { theta: found.value, error, beta, work: tally.progress.work })
}
