//! The coordinate in which the Ising model's edge is sought.

use crate::Error;
use crate::probe::Chart;
use crate::rings::Found;
use ctm_core::Weights;
use ising_scaling::{Lattice, weights};
use yanglee_dd::{Cdd, Dd};

/// The edge lies between these x at every temperature.
pub(crate) const PATH: [f64; 2] = [2.0, 0.4];

/// tan θ = `unit`·x^(−15/8). Near T_c, x is the z of Eq. (76) up to a factor. At any temperature
/// f + ln cos θ is analytic in tan²θ but for one cut, so the expansion in x reaches far.
pub(crate) struct FieldChart {
    pub lattice: Lattice,
    pub beta: Dd,
    unit: Dd,
}

impl FieldChart {
    /// The powers at β = 0 and at β_c put the edge near x = 1 on every lattice.
    pub fn new(lattice: Lattice, beta: Dd) -> Self {
        let share = beta / lattice.critical_beta();
        Self { lattice, beta, unit: (1.0 - share).powf(1.875.into()) / share.sqrt() * 0.55 }
    }

    /// θ at the edge x.
    pub fn theta(&self, Found { value: x, error }: Found) -> Found {
        Found { value: self.parameter(x.into()).im, error: error * self.stretch(x) }
    }
}

impl Chart for FieldChart {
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

pub(crate) fn invalid(error: ising_scaling::Error) -> Error {
    Error::InvalidInput(error.to_string())
}
