//! Boltzmann factors of any size.

use ctm_core::{Cdd, Dd};
use std::ops::Mul;

/// `phase`·exp(`log`). The logarithm cannot overflow, and the phase keeps a real factor real.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factor {
    /// Of modulus 1, or 0 for a factor that vanishes.
    pub phase: Cdd,
    pub log: Dd,
    /// The sum of the moduli of all exponents that went in, which sets the rounding error.
    pub exponents: f64,
}

impl Factor {
    pub const ZERO: Self = Self { phase: Cdd::ZERO, ..Self::ONE };
    pub const ONE: Self = Self { phase: Cdd::ONE, log: Dd::ZERO, exponents: 0.0 };

    pub fn of_weight(weight: Cdd) -> Self {
        if weight == Cdd::ZERO {
            return Self::ZERO;
        }
        let log = weight.abs().ln();
        let phase = match weight.im == Dd::ZERO {
            true => weight.re.to_f64().signum().into(),
            false => weight / weight.abs(),
        };
        Self { phase, log, exponents: log.to_f64().abs() }
    }

    /// exp(−`energy`)
    pub fn of_energy(energy: Cdd) -> Self {
        let phase = Cdd::from_polar(Dd::ONE, -energy.im);
        Self { phase, log: -energy.re, exponents: energy.norm() }
    }

    pub fn is_zero(self) -> bool {
        self.phase == Cdd::ZERO
    }

    /// The principal power.
    pub fn powf(self, power: Dd) -> Self {
        if power == Dd::ONE || self.is_zero() {
            return self;
        }
        Self::of_energy(-Cdd::new(self.log, self.phase.arg()) * power)
    }

    /// An n-th root. Which one does not matter if all n tiles that share the factor take the same.
    pub fn root(self, n: usize) -> Self {
        if n == 1 {
            return self;
        }
        let n = n as f64;
        let phase = match self.is_zero() || self.phase == Cdd::ONE {
            true => self.phase,
            false => Cdd::from_polar(Dd::ONE, self.phase.arg() / n),
        };
        Self { phase, log: self.log / n, exponents: self.exponents / n }
    }

    /// The factor divided by exp(`log_scale`).
    pub fn value(self, log_scale: Dd) -> Cdd {
        if self.is_zero() { Cdd::ZERO } else { self.phase * (self.log - log_scale).exp() }
    }

    /// Equal but for rounding.
    pub fn agrees_with(self, other: Self) -> bool {
        if self.is_zero() || other.is_zero() {
            return self.is_zero() == other.is_zero();
        }
        let difference = (self.phase - other.phase).norm() + (self.log - other.log).to_f64().abs();
        difference <= 1e-28 * (1.0 + self.exponents)
    }

    pub fn is_real(self) -> bool {
        self.agrees_with(Self { phase: self.phase.conj(), ..self })
    }

    pub fn modulus(self) -> Self {
        if self.is_zero() { self } else { Self { phase: Cdd::ONE, ..self } }
    }
}

impl Mul for Factor {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            phase: self.phase * other.phase,
            log: self.log + other.log,
            exponents: self.exponents + other.exponents,
        }
    }
}
