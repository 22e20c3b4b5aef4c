//! The map from complex m and h to the lattice's β and H, which holds through m = 0 too.

use crate::map::exact_series;
use crate::tuning::{MAX_FIELD, MAX_ITERATIONS, MAX_TAU};
use crate::{Corrections, Error};
use yanglee_dd::{Cdd, Dd};

/// The lattice model that has given complex values of the scaling variables.
///
/// With u = h^(8/15) and η = m/u, the singular free energy of Eq. (18) is
/// F = u² Φ̃(η) + m² ln u/4π, where Φ̃ = Φ + η² ln η²/8π is the series of Eq. (20). The `irrelevant`
/// corrections are left out, since they hold only near ξ = 0.
#[derive(Clone, Debug)]
pub struct ComplexMap {
    tau: Cdd,
    beta: Cdd,
    field: Cdd,
    m: Cdd,
    ln_unit: Cdd,
    /// f_reg
    background: Cdd,
    /// |m/τ| at H = 0.
    slope: Cdd,
    /// The factors of (τ²L)² and (τ²L)³ in f_sub.
    logarithms: [Cdd; 2],
}

/// Σ cₙ xⁿ
fn polynomial(coefficients: &[Dd], x: Cdd) -> Cdd {
    coefficients.iter().rev().fold(Cdd::ZERO, |sum, &c| sum * x + c)
}

impl ComplexMap {
    /// Solves Eq. (10) for τ and H at this η and ln h^(8/15).
    pub fn new(corrections: &Corrections, eta: Cdd, ln_unit: Cdd) -> Result<Self, Error> {
        let (lattice, series) = (corrections.lattice, exact_series(corrections.lattice)?);
        let (m, h) = (eta * ln_unit.exp(), (ln_unit * Dd::ratio(15, 8)).exp());
        let (c_tau, c_h) = (lattice.c_tau()?, lattice.c_h()?);
        // A contraction, at the rate of the terms after the leading ones.
        let (mut tau, mut field) = (-m / c_tau, h / c_h);
        for _ in 0..MAX_ITERATIONS {
            if !(tau.norm() <= MAX_TAU && field.norm() <= MAX_FIELD) {
                break;
            }
            let (last, square) = ((tau, field), field * field);
            let at = |coefficients: &[Dd]| polynomial(coefficients, last.0);
            let even = |second: &[Dd], fourth: &[Dd]| square * (at(second) + square * at(fourth));
            let slope = at(&series.a) * c_tau;
            tau = (even(&corrections.mass, &corrections.mass_quartic) - m) / slope;
            field = h / (at(&series.c) * c_h + square * at(&corrections.field));
            let change = (tau - last.0).norm() / (tau.norm() + square.norm())
                + (field - last.1).norm() / field.norm();
            if change <= 256.0 * Dd::EPSILON {
                let lowered = |all: &[Dd], n: usize| square * at(all.get(n..).unwrap_or_default());
                return Ok(Self {
                    tau,
                    beta: at(&series.beta),
                    field,
                    m,
                    ln_unit,
                    background: at(&series.regular)
                        + even(&corrections.regular, &corrections.regular_quartic),
                    slope,
                    logarithms: [
                        lowered(&corrections.log_squared, 4),
                        lowered(&corrections.log_cubed, 6),
                    ],
                });
            }
        }
        Err(Error::FieldOutOfRange { xi: eta.norm().powf(-1.875), tau: m.norm() / c_tau.to_f64() })
    }

    /// τ
    pub fn tau(&self) -> Cdd {
        self.tau
    }

    /// β
    pub fn beta(&self) -> Cdd {
        self.beta
    }

    /// H
    pub fn field(&self) -> Cdd {
        self.field
    }

    /// Φ̃(η) from the lattice's free energy. An error δf gives δΦ̃ = δf/|h|^(16/15).
    pub fn regular(&self, free_energy: Cdd) -> Cdd {
        let (four_pi, m_squared) = (Dd::PI.ldexp(2), self.m * self.m);
        let (rest, shift) = (free_energy - self.background, m_squared * self.slope.ln());
        // F stands for the logarithms of f_sub: τ²L = τ² (ln τ + 4πG), which stays finite at m = 0.
        let step = |singular: Cdd| {
            let log = (singular * four_pi - shift) / (self.slope * self.slope);
            rest - log * log * (self.logarithms[0] + log * self.logarithms[1])
        };
        // Each step gains a factor of H²F, or four digits at the least.
        let singular = (0..7).fold(rest, |singular, _| step(singular));
        (singular - m_squared * self.ln_unit / four_pi) * (self.ln_unit * -2.0).exp()
    }
}
