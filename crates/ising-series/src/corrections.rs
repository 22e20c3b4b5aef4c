//! The lattice corrections that have no closed form.

use crate::Lattice;
use serde::{Deserialize, Serialize};
use yanglee_dd::Dd;

/// The terms of order H² and beyond in the scaling variables and the free energy, which extend
/// Eq. (10), Eq. (13) and Eq. (14):
///
/// - m = −C_τ τ a(τ) + H² `mass`(τ) + H⁴ `mass_quartic`(τ)
/// - h = C_H c(τ) H + H³ `field`(τ)
/// - f_reg = A(τ) + H² `regular`(τ) + H⁴ `regular_quartic`(τ)
/// - f_sub = H² (|τ|^(−7/4) `irrelevant`(τ) + L² `log_squared`(τ) + L³ `log_cubed`(τ)), L = ln |τ|
///
/// Each list holds the coefficients of a polynomial in τ, from τ⁰ on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Corrections {
    /// The lattice that they belong to.
    pub lattice: Lattice,
    /// μ_h b(τ), Eq. (53) and Eq. (54).
    pub mass: Vec<Dd>,
    /// The H⁴ term of m.
    pub mass_quartic: Vec<Dd>,
    /// e_h d(τ), Eq. (57) and Eq. (58).
    pub field: Vec<Dd>,
    /// B(τ), Eq. (55).
    pub regular: Vec<Dd>,
    /// The H⁴ term of f_reg.
    pub regular_quartic: Vec<Dd>,
    /// −C₀ ΔF/2 above T_c, the effect of irrelevant operators on the susceptibility, Eq. (50).
    pub irrelevant: Vec<Dd>,
    /// The same below T_c.
    pub irrelevant_low: Vec<Dd>,
    /// Above T_c, multiply the `irrelevant` term by 1 + s₀G + s₁ξG′ + s₂G², which approximates
    /// its dependence on ξ.
    #[serde(default)]
    pub irrelevant_shape: [Dd; 3],
    /// The factor of L² in f_sub, Eq. (56).
    pub log_squared: Vec<Dd>,
    /// The factor of L³ in f_sub.
    pub log_cubed: Vec<Dd>,
    /// Take the L² term as the operator H²TT̄, whose mean is the square of the singular free
    /// energy. L² then becomes (L + 4πG(ξ))², which extends the term to all orders in ξ.
    pub resum_ttbar: bool,
}

impl Corrections {
    /// No corrections: m and h keep only their exact terms.
    pub fn none(lattice: Lattice) -> Self {
        Self { lattice, ..Self::default() }
    }
}
