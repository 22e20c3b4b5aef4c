//! The lattices, and their three measures of temperature: β, τ and the elliptic modulus k.

use serde::{Deserialize, Serialize};
use std::fmt;
use yanglee_dd::Dd;

/// A regular lattice with equal nearest-neighbour couplings.
///
/// Functions of β cover the ferromagnet, β ≥ 0, and return NaN elsewhere, as those of `f64` do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Lattice {
    /// Six neighbours. It has the smallest corrections to scaling.
    #[default]
    #[serde(alias = "Triangular")]
    Triangular,
    /// Four neighbours.
    #[serde(alias = "Square")]
    Square,
    /// Three neighbours.
    #[serde(alias = "Honeycomb")]
    Honeycomb,
}

/// k = (τ + √(1 + τ²))², the same on every lattice, Eq. (4).
pub fn modulus(tau: Dd) -> Dd {
    asinh(tau).ldexp(1).exp()
}

/// τ = (√k − 1/√k)/2, Eq. (4).
pub fn tau_from_modulus(k: Dd) -> Dd {
    (k - 1.0) / k.sqrt().ldexp(1)
}

impl Lattice {
    /// Every lattice.
    pub const ALL: [Self; 3] = [Self::Triangular, Self::Square, Self::Honeycomb];

    /// The name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Triangular => "triangular",
            Self::Square => "square",
            Self::Honeycomb => "honeycomb",
        }
    }

    /// The number of neighbours of a site.
    pub fn neighbours(self) -> usize {
        match self {
            Self::Triangular => 6,
            Self::Square => 4,
            Self::Honeycomb => 3,
        }
    }

    /// β_c, Eq. (3): ¼ ln 3, ½ ln(1 + √2) and ½ ln(2 + √3).
    pub fn critical_beta(self) -> Dd {
        self.beta(Dd::ZERO)
    }

    /// β at the temperature τ.
    pub fn beta(self, tau: Dd) -> Dd {
        let ln_k = asinh(tau).ldexp(1);
        match self {
            Self::Square => asinh((-ln_k.ldexp(-1)).exp()).ldexp(-1),
            Self::Triangular => ln_1p(ln_y(ln_k).exp().ldexp(1)).ldexp(-2),
            Self::Honeycomb => asinh(ln_y(ln_k).exp().ldexp(-1).sqrt()),
        }
    }

    /// τ at the inverse temperature β. It is +∞ at β = 0.
    pub fn tau(self, beta: Dd) -> Dd {
        let half = self.ln_modulus(beta).ldexp(-1);
        if half.to_f64().abs() < 600.0 { half.sinh() } else { half.to_f64().sinh().into() }
    }

    /// M = (1 − k²)^(1/8) below T_c, Eq. (39), and 0 above.
    pub fn spontaneous_magnetization(self, beta: Dd) -> Dd {
        let ln_k = self.ln_modulus(beta);
        match ln_k.to_f64() {
            // The rounding of β_c alone would otherwise give M = 10⁻⁴.
            x if x > -16.0 * Dd::EPSILON => Dd::ZERO,
            x if x < -50.0 => Dd::ONE,
            _ => (-ln_k.ldexp(1).exp_m1()).powf(Dd::ratio(1, 8)),
        }
    }

    /// ln k, from k = 1/sinh² 2β or k² = (2y + 1)/(y³(y + 2)). Here y = (e^(4β) − 1)/2 on the
    /// triangular lattice and, by the star-triangle relation, 2 sinh² β on the honeycomb one.
    /// The paper has the first two lattices, in Eq. (5) and Eq. (6).
    fn ln_modulus(self, beta: Dd) -> Dd {
        if beta == Dd::ZERO {
            return f64::INFINITY.into();
        }
        let ln_sinh = |x: Dd| x - Dd::LN_2 + (-(-x.ldexp(1)).exp_m1()).ln();
        match self {
            Self::Square => -ln_sinh(beta.ldexp(1)).ldexp(1),
            Self::Triangular => ln_modulus_at(beta.ldexp(1) + ln_sinh(beta.ldexp(1))),
            Self::Honeycomb => ln_modulus_at(Dd::LN_2 + ln_sinh(beta).ldexp(1)),
        }
    }
}

/// ln k as a function of ln y. It is odd, which is the duality of the triangular lattice.
fn ln_modulus_at(ln_y: Dd) -> Dd {
    let small = (-ln_y.abs()).exp();
    let ratio = ((small + 2.0) / (small.ldexp(1) + 1.0)).ln() * ln_y.to_f64().signum();
    (ratio - ln_y * 3.0).ldexp(-1)
}

/// The inverse of [`ln_modulus_at`], by Newton's method: its slope stays between −4/3 and −3/2.
fn ln_y(ln_k: Dd) -> Dd {
    (0..7).fold(Dd::ZERO, |u, _| {
        let slope = 1.5 / (5.0 + 4.0 * u.to_f64().cosh()) - 1.5;
        u - (ln_modulus_at(u) - ln_k) / slope
    })
}

/// ln(1 + x), which keeps its relative accuracy for small x.
fn ln_1p(x: Dd) -> Dd {
    let guess = Dd::from(x.to_f64().ln_1p());
    let reached = guess.exp_m1();
    let step = (x - reached) / (reached + 1.0);
    guess + step - (step * step).ldexp(-1)
}

fn asinh(x: Dd) -> Dd {
    let size = x.abs();
    let value = if size.to_f64() > 1e20 {
        size.ln() + Dd::LN_2
    } else {
        ln_1p(size + size * size / ((size * size + 1.0).sqrt() + 1.0))
    };
    value * x.to_f64().signum()
}

impl fmt::Display for Lattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
