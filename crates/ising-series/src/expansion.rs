//! The expansion of the zero-field solution around T_c.
//!
//! With J(τ) = K(1/√(1 + τ²))/√(1 + τ²) = P(τ) ln(4/|τ|) − Q(τ), both lattices have
//!
//! df/dτ = dE/dτ − (C_τ²/2π) w(τ) J(τ), E = −½ ln(sinh 2β / sinh 2β_c),
//!
//! where P, Q, E and w = τ + … are series with rational coefficients. Integrating,
//! f = f_c + E − (C_τ²/2π)(S ln(4/|τ|) + T) with S = ∫wP and T = ∫(S/τ − wQ). Comparing with
//! f = m² ln m²/8π + A, Eq. (35), gives a(τ) and A(τ).

use crate::series::{Scalar, Series};
use crate::{Error, Lattice};
use yanglee_dd::Dd;

/// The series in τ of one lattice.
#[derive(Clone, Debug)]
pub(crate) struct Expansion<T> {
    /// The elliptic modulus, Eq. (42).
    pub k: Series<T>,
    /// Δβ = β_c − β, Eq. (25) and Eq. (34), divided by √2 on the square lattice to make it rational.
    pub delta_beta: Series<T>,
    /// a(τ) = √(2S)/τ, Eq. (37).
    pub a: Series<T>,
    /// c(τ) = (k√(1 + τ²)/a)^(1/8), from M = (1 − k²)^(1/8): Eq. (40) and Eq. (44).
    pub c: Series<T>,
    /// F_AF/k^(1/4), where F_AF = c²/a^(7/4), Eq. (46).
    pub reduced_f_af: Series<T>,
    /// The three parts of A(τ) = f_c + E − (C_τ²/2π)(S ln 4C_τ + R), with R = T + S ln a.
    pub regular: [Series<T>; 3],
}

impl<T: Scalar> Expansion<T> {
    /// Every series through τ^`order`.
    pub fn new(lattice: Lattice, order: usize) -> Result<Self, Error> {
        // Derivatives and the division by τ² use up three terms.
        let len = order + 4;
        let tau = Series::<T>::from_whole(&[0, 1], len);
        let root = Series::from_whole(&[1, 0, 1], len).pow(1, 2);
        let sqrt_k = &tau + &root;
        let k = &sqrt_k * &sqrt_k;
        let (delta_beta, elementary, w) = match lattice {
            Lattice::Triangular => triangular(&k),
            // sinh 2β = 1/√k, so dβ/dτ = −1/(2√(1 + τ²)√(1 + k)).
            Lattice::Square => {
                let slope = (&k.plus(1).pow(-1, 2) / &root).scaled(1, 4);
                (slope.integral(), k.ln().scaled(1, 4), &tau / &root)
            }
            Lattice::Honeycomb => return Err(Error::NoScalingVariables(lattice)),
        };
        let (p, q) = elliptic_parts(len);
        let s = (&w * &p).integral();
        let t = (&s.lowered(1) - &(&w * &q)).integral();
        let a = s.lowered(2).pow(1, 2);
        let c = (&(&k * &root) / &a).pow(1, 8);
        let reduced_f_af = &root.pow(1, 4) / &(&a * &a);
        let rest = &t + &(&s * &a.ln());
        let cut = |series: Series<T>| series.resized(order + 1);
        Ok(Self {
            k: cut(k),
            delta_beta: cut(delta_beta),
            a: cut(a),
            c: cut(c),
            reduced_f_af: cut(reduced_f_af),
            regular: [elementary, s, rest].map(cut),
        })
    }
}

impl Expansion<Dd> {
    /// The coefficients of A(τ), Eq. (38).
    pub fn regular_part(&self, lattice: Lattice) -> Result<Vec<Dd>, Error> {
        let c_tau = lattice.c_tau()?;
        let (scale, log) = (c_tau * c_tau / Dd::PI.ldexp(1), c_tau.ldexp(2).ln());
        let [elementary, s, rest] = &self.regular;
        let term = |n: usize| elementary.0[n] - scale * (s.0[n] * log + rest.0[n]);
        let mut terms: Vec<Dd> = (0..s.len()).map(term).collect();
        terms[0] = lattice.critical_free_energy();
        Ok(terms)
    }
}

/// Δβ, E and w of the triangular lattice, where
/// df/dβ = −coth 2β − e^(2β)(e^(4β) − 3) K(1/k)/(π tanh 2β) above T_c: Eq. (33), corrected.
fn triangular<T: Scalar>(k: &Series<T>) -> (Series<T>, Series<T>, Series<T>) {
    // Newton's method on k²y³(y + 2) = 2y + 1, y = (e^(4β) − 1)/2, doubles the known terms.
    let k2 = k * k;
    let mut y = Series::<T>::from_whole(&[1], 1);
    while y.len() < k.len() {
        let len = k.len().min(2 * y.len());
        y = y.resized(len);
        let k2y2 = &k2 * &(&y * &y);
        let value = &(&(&k2y2 * &y) * &y.plus(2)) - &y.scaled(2, 1).plus(1);
        let slope = (&k2y2 * &y.scaled(4, 1).plus(6)).plus(-2);
        y = &y - &(&value / &slope);
    }
    let x = y.scaled(2, 1).plus(1);
    let delta_beta = x.ln().scaled(-1, 4);
    let elementary = &y.ln().scaled(-1, 2) - &delta_beta;
    let w = &(&(&(&y * &y).plus(-1) / &y) * &(&x * k).pow(1, 2)) * &delta_beta.derivative();
    (delta_beta, elementary, w.scaled(-4, 3))
}

/// P = Σ ((½)ₙ/n!)² (−τ²)ⁿ, and Q, whose terms have the further factor Σ_{j ≤ n} 1/(j(2j − 1)).
fn elliptic_parts<T: Scalar>(len: usize) -> (Series<T>, Series<T>) {
    let (mut p, mut q) = (Series::<T>::from_whole(&[1], len), Series::from_whole(&[], len));
    let mut harmonic = T::whole(0);
    for power in (2..len).step_by(2) {
        let n = power as i64;
        harmonic = harmonic + T::ratio(2, n * (n - 1));
        p.0[power] = p.0[power - 2].clone() * T::ratio(-(n - 1) * (n - 1), n * n);
        q.0[power] = p.0[power].clone() * harmonic.clone();
    }
    (p, q)
}
