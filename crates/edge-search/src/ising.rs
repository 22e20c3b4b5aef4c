//! The edge H = iθ of the Ising model above T_c.

use crate::limit::{HOT, NEAR_CRITICAL, Node, extrapolate};
use crate::probe::{Chart, Tally};
use crate::rings::{Found, search};
use crate::{Error, Options, Progress, Work};
use ctm_core::{Boundary, Weights};
use ising_scaling::{Lattice, Temperature, weights};
use serde::Serialize;
use yanglee_dd::{Cdd, Dd};

/// Below this τ the edge is extrapolated.
const NEAREST_TAU: f64 = 0.02;
/// Below this β/β_c it is extrapolated if the direct search fails, and below its fourth power always.
const HOT_SHARE: f64 = 0.06;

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
    unit: Dd,
}

impl Isotherm {
    /// The powers at β = 0 and at β_c put the edge near x = 1 on every lattice.
    fn new(lattice: Lattice, beta: Dd) -> Self {
        let share = beta / lattice.critical_beta();
        Self { lattice, beta, unit: (1.0 - share).powf(1.875.into()) / share.sqrt() * 0.55 }
    }

    fn search(&self, tolerance: f64, options: &Options, tally: &mut Tally) -> Result<Found, Error> {
        search(self, [2.0, 0.4], tolerance, options, tally)
    }

    /// x₀ from that at moderate temperatures: as many as it takes to meet the `tolerance` in θ.
    fn extrapolated(
        &self,
        tolerance: f64,
        options: &Options,
        tally: &mut Tally,
    ) -> Result<Found, Error> {
        let (lattice, goal) = (self.lattice, (tolerance / self.stretch(Dd::ONE)).min(1e-5));
        let hot = self.beta < lattice.critical_beta() * HOT_SHARE;
        let (target, powers) =
            if hot { (self.beta, HOT) } else { (lattice.tau(self.beta), NEAR_CRITICAL) };
        let options = Options { digits: None, ..options.clone() };
        let (mut nodes, mut best) = (Vec::new(), Err(Error::NoEdge("too few temperatures".into())));
        for n in 0..powers.len() as i32 {
            let at = match hot {
                true => lattice.critical_beta() * HOT_SHARE * 1.25f64.powi(n),
                false => Dd::from(0.4 * 0.8f64.powi(n)),
            };
            let chart = Self::new(lattice, if hot { at } else { lattice.beta(at) });
            let tolerance = (1e-3 * goal).max(1e-12) * chart.stretch(Dd::ONE);
            match chart.search(tolerance, &options, tally) {
                Ok(Found { x, error }) => nodes.push(Node { at, x, error }),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(error) => best = best.or(Err(error)),
            }
            if let Some(Node { x, error, .. }) = extrapolate(&nodes, &powers, target)? {
                best = Ok(Found { x, error });
                if error < 0.8 * goal {
                    break;
                }
            }
        }
        best
    }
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
    let found = if share < HOT_SHARE.powi(4) || lattice.tau(beta).to_f64() < 0.999 * NEAREST_TAU {
        chart.extrapolated(tolerance, &options, tally)?
    } else {
        match chart.search(tolerance, &options, tally) {
            Err(Error::NoEdge(_) | Error::Solver { .. }) if share < HOT_SHARE => {
                chart.extrapolated(tolerance, &options, tally)?
            }
            found => found?,
        }
    };
    let error = options.accept(found.error * chart.stretch(found.x) + 1e-30)?;
    Ok(IsingEdge {
        theta: chart.parameter(found.x.into()).im,
        error,
        beta,
        work: tally.progress.work,
    })
}
