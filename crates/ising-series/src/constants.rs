//! Constants with a closed form, each summed from a rapidly converging series.

use crate::tuning::TAIL_START;
use crate::{Error, Lattice};
use std::sync::LazyLock;
use yanglee_dd::Dd;

/// B₂, B₄, … as fractions.
const BERNOULLI: [(i64, i64); 12] = [
    (1, 6),
    (-1, 30),
    (1, 42),
    (-1, 30),
    (5, 66),
    (-691, 2730),
    (7, 6),
    (-3617, 510),
    (43867, 798),
    (-174611, 330),
    (854513, 138),
    (-236364091, 2730),
];

/// The pairs (2j, B₂ⱼ) for j ≥ 1.
fn bernoulli() -> impl Iterator<Item = (i32, Dd)> {
    (1..)
        .zip(BERNOULLI)
        .map(|(j, (numerator, denominator))| (2 * j, Dd::ratio(numerator, denominator)))
}

/// ψ′(x) = Σ 1/(n + x)²
fn trigamma(x: Dd) -> Dd {
    let head: Dd = (0..TAIL_START).map(|n| (x + n as f64).powi(-2)).sum();
    let far = x + TAIL_START as f64;
    let tail: Dd = bernoulli().map(|(order, b)| b * far.powi(-order - 1)).sum();
    head + far.recip() + far.powi(-2).ldexp(-1) + tail
}

/// The Clausen function Cl₂(π/3) = (ψ′(1/3) − ψ′(2/3))/(4√3), Eq. (32).
pub fn clausen() -> Dd {
    (trigamma(Dd::ratio(1, 3)) - trigamma(Dd::ratio(2, 3))) / Dd::from(48.0).sqrt()
}

/// Catalan's constant Cl₂(π/2) = (ψ′(1/4) − ψ′(3/4))/16.
pub fn catalan() -> Dd {
    (trigamma(Dd::ratio(1, 4)) - trigamma(Dd::ratio(3, 4))).ldexp(-4)
}

/// Glaisher's constant 𝒜, from ln 𝒜 = lim Σ k ln k − (n²/2 + n/2 + 1/12) ln n + n²/4.
pub fn glaisher() -> Dd {
    static VALUE: LazyLock<Dd> = LazyLock::new(|| {
        let n = Dd::from(TAIL_START as f64);
        // Each k takes its own share k/2 of n²/4, which keeps the partial sums small.
        let share = |k| (Dd::ratio(k, TAIL_START).ln() + 0.5) * k as f64;
        let head = (1..=TAIL_START).map(share).sum::<Dd>() - n.ldexp(-2) - n.ln() / 12.0;
        let term = |(p, b): (i32, Dd)| b * n.powi(2 - p) / f64::from(p * (p - 1) * (p - 2));
        (head + bernoulli().skip(1).map(term).sum::<Dd>()).exp()
    });
    *VALUE
}

/// G̃₁ = −2^(1/12) e^(−1/8) 𝒜^(3/2), the slope of G_low, Eq. (41).
pub fn g_low_1() -> Dd {
    -(Dd::LN_2 / 12.0 - 0.125 + glaisher().ln() * 1.5).exp()
}

impl Lattice {
    /// C_τ in m = −C_τ τ + …: 3^(3/4)/√2 on the triangular lattice, Eq. (36), and √2 on the square.
    pub fn c_tau(self) -> Result<Dd, Error> {
        match self {
            Self::Triangular => Ok(Dd::ratio(27, 4).sqrt().sqrt()),
            Self::Square => Ok(Dd::from(2.0).sqrt()),
            Self::Honeycomb => Err(Error::NoScalingVariables(self)),
        }
    }

    /// C_H = −(4/C_τ)^(1/8)/G̃₁ in h = C_H H + …, Eq. (43). It matches the spontaneous M.
    pub fn c_h(self) -> Result<Dd, Error> {
        Ok(-(4.0 / self.c_tau()?).powf(Dd::ratio(1, 8)) / g_low_1())
    }

    /// The free energy at the critical point, in closed form: −(5/2π) Cl₂(π/3) − ¼ ln(4/3) on
    /// the triangular lattice, Eq. (31), and −(2/π) Cl₂(π/2) − ½ ln 2 on the square one.
    pub fn critical_free_energy(self) -> Dd {
        match self {
            Self::Triangular => -clausen() * 2.5 / Dd::PI - Dd::ratio(4, 3).ln().ldexp(-2),
            Self::Square => -catalan() * 2.0 / Dd::PI - Dd::LN_2.ldexp(-1),
            // Star-triangle relation, with (2 cosh 3β_c)² = 54 and e^(4β) = 3 for the triangles.
            Self::Honeycomb => {
                (Self::Triangular.critical_free_energy() - Dd::from(108.0).ln() / 4.0).ldexp(-1)
            }
        }
    }
}
