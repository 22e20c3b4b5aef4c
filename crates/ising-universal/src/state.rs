//! The equation of state, at real m and h.

use crate::Error;
use crate::functions::{LOGARITHM, regular_inside};
use crate::jet::Jet;
use crate::table::{TABLE, series};
use num_complex::Complex64;

/// The singular part of a state. Each error is absolute, and meant to cover the truth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// F(m, h), Eq. (12).
    pub free_energy: f64,
    /// Its error.
    pub free_energy_error: f64,
    /// −∂F/∂h
    pub magnetization: f64,
    /// Its error.
    pub magnetization_error: f64,
    /// −∂²F/∂h²
    pub susceptibility: f64,
    /// Its error.
    pub susceptibility_error: f64,
}

/// The state at the mass m, which is positive below T_c, and the field h. There h = 0 means +0.
pub fn equation_of_state(m: f64, h: f64) -> Result<State, Error> {
    if !(m.is_finite() && h.is_finite()) {
        return Err(Error::NotFinite);
    }
    if m == 0.0 && h == 0.0 {
        return Err(Error::CriticalPoint);
    }
    let (mass, field, unit) = (m.abs(), h.abs(), h.abs().powf(8.0 / 15.0));
    // The units come last, so that nothing leaves the range of `f64` unless the result does.
    let of_field = if mass > TABLE.radius * unit {
        let xi = field / mass / mass.powf(7.0 / 8.0);
        let mut g = series(if m > 0.0 { TABLE.low } else { TABLE.high }, xi.into());
        g.terms[0] += LOGARITHM * mass.ln();
        g.in_units([m * m, mass.powf(1.0 / 8.0), mass.powf(-7.0 / 4.0)])
    } else {
        // F = u² Φ̃(m/u) + m² ln u/4π with u = h^(8/15), which holds through m = 0.
        // The variable is the field over its present value.
        let one = Complex64::ONE;
        let eta = Jet::power(one, -8.0 / 15.0, (m / unit).into());
        let log = Jet::log(one, field.ln().into()) * (LOGARITHM * (m / unit).powi(2) * 8.0 / 15.0);
        let f = regular_inside(eta.value()).of(eta) * Jet::power(one, 16.0 / 15.0, one) + log;
        let slope = unit / field * unit;
        f.in_units([unit * unit, slope, slope / field])
    };
    let found = of_field.finished()?;
    Ok(State {
        free_energy: found.value.re,
        free_energy_error: found.error,
        magnetization: if h < 0.0 { found.first.re } else { 0.0 - found.first.re },
        magnetization_error: found.first_error,
        susceptibility: -found.second.re,
        susceptibility_error: found.second_error,
    })
}
