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
    let (field, unit) = (Complex64::from(h.abs()), h.abs().powf(8.0 / 15.0));
    let constant = |value: f64| Jet::exact([value.into(), Complex64::ZERO, Complex64::ZERO]);
    let of_field = if m.abs() > TABLE.radius * unit {
        let scale = m.abs().powf(-15.0 / 8.0);
        let xi = Jet::exact([field * scale, scale.into(), Complex64::ZERO]);
        let g = series(if m > 0.0 { TABLE.low } else { TABLE.high }, xi.value()).of(xi);
        (g + constant(m.abs().ln()) * LOGARITHM) * constant(m * m)
    } else {
        // F = u² Φ̃(m/u) + m² ln u/4π with u = h^(8/15), which holds through m = 0.
        let eta = Jet::power(field, -8.0 / 15.0, (m / unit).into());
        let square = Jet::power(field, 16.0 / 15.0, (unit * unit).into());
        let log = Jet::log(field, field.ln()) * (LOGARITHM * (m * m * 8.0 / 15.0));
        regular_inside(eta.value()).of(eta) * square + log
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
