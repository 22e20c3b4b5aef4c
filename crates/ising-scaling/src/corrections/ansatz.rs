//! The powers of τ and ln τ by which a quantity at fixed ξ approaches its scaling limit.
//!
//! At fixed ξ the field is H ∝ τ^(15/8) and G is measured in units of m² ∝ τ². So H² in f_reg
//! gives τ^(7/4), H² in m gives τ^(11/4), H³ in h gives τ^(15/4) and H²TT̄ gives τ^(23/4) ln² τ.
//! Irrelevant operators give even powers, from τ⁶ on the triangular lattice and τ⁴ on the square.

use crate::Error;
use crate::tuning::MAX_POWER;
use ising_series::Lattice;
use serde::{Deserialize, Serialize};
use yanglee_dd::Dd;

/// The term τ^`power` (ln τ)^`logs`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    /// The power of τ, which must be positive.
    pub power: f64,
    /// The power of ln τ.
    pub logs: u8,
    /// The expected size of its coefficient, relative to those of the other terms.
    pub size: f64,
}

impl Term {
    pub(crate) fn at(&self, ln_tau: Dd) -> Dd {
        (ln_tau * self.power).exp() * ln_tau.powi(self.logs.into())
    }
}

/// The terms that [`extrapolate`](crate::extrapolate) removes.
#[derive(Clone, Debug, PartialEq)]
pub struct Ansatz {
    pub(crate) terms: Vec<Term>,
}

/// A tower of terms: the first power, the spacing, the power of ln τ and the size.
type Tower = (f64, f64, u8, f64);

impl Ansatz {
    /// These terms.
    pub fn new(terms: Vec<Term>) -> Result<Self, Error> {
        Error::unless_within("the number of terms", terms.len() as f64, [1.0, 500.0])?;
        for term in &terms {
            Error::unless_within("a term's power", term.power, [0.001, 100.0])?;
            Error::unless_within("a term's size", term.size, [1e-30, 1e30])?;
        }
        Ok(Self { terms })
    }

    /// Each term at τ, times its expected size.
    pub(crate) fn at(&self, tau: Dd) -> Vec<Dd> {
        let ln_tau = (tau != Dd::ZERO).then(|| tau.abs().ln());
        self.terms
            .iter()
            .map(|term| ln_tau.map_or(Dd::ZERO, |ln| term.at(ln) * term.size))
            .collect()
    }

    /// The terms that [`Corrections`](crate::Corrections) cannot express.
    pub(crate) fn beyond_corrections(lattice: Lattice) -> Self {
        let irrelevant = first_irrelevant_power(lattice);
        Self::from_towers(&[
            (irrelevant, 2.0, 0, 1.0),
            // H⁵ in h, and H² in m and h together with an irrelevant operator.
            (7.5, 1.0, 0, 0.02),
            (irrelevant + 2.75, 1.0, 0, 0.1),
            // H⁴ with TT̄, H⁶ in f_reg, and H² with the operators after TT̄.
            (8.5, 1.0, 1, 0.01),
            (8.5, 1.0, 2, 0.002),
            (9.25, 1.0, 0, 0.02),
            (9.75, 1.0, 1, 0.1),
            (10.75, 1.0, 2, 0.02),
            // H⁶ in m, TT̄ at second order, and H⁸.
            (10.25, 1.0, 1, 0.02),
            (11.5, 1.0, 3, 0.001),
            (13.0, 2.0, 0, 0.1),
        ])
    }

    /// Every term, for data taken with any other corrections or with none.
    pub fn uncorrected(lattice: Lattice) -> Self {
        Self::from_towers(&[
            (1.75, 1.0, 0, 1.0),
            (2.75, 1.0, 1, 0.1),
            (first_irrelevant_power(lattice), 2.0, 0, 1.0),
            (5.5, 1.0, 0, 0.1),
            (5.5, 1.0, 1, 0.01),
            (5.75, 1.0, 2, 0.1),
            (8.25, 1.0, 0, 0.02),
            (8.5, 1.0, 2, 0.002),
            (10.75, 1.0, 3, 0.01),
        ])
    }

    /// With the terms that a mass has and G lacks. A particle sees the operators that break
    /// rotation symmetry in first order, and H²TT̄ divides each mass by 1 + αF.
    pub(crate) fn for_masses(&self, lattice: Lattice) -> Self {
        let (anisotropy, size) = if lattice == Lattice::Square { (2.0, 1.0) } else { (4.0, 0.1) };
        let mut ansatz = Self::from_towers(&[
            (anisotropy, 2.0, 0, size),
            (anisotropy + 3.75, 1.0, 0, 0.1 * size),
            (5.75, 1.0, 0, 0.1),
            (5.75, 1.0, 1, 0.1),
        ]);
        ansatz.terms.extend(&self.terms);
        ansatz
    }

    fn from_towers(towers: &[Tower]) -> Self {
        let tower = |&(first, spacing, logs, size): &Tower| {
            let powers = (0..).map(move |n| first + spacing * f64::from(n));
            powers.take_while(|&power| power <= MAX_POWER).map(move |power| Term {
                power,
                logs,
                size,
            })
        };
        let mut terms: Vec<Term> = towers.iter().flat_map(tower).collect();
        terms.sort_by(|a, b| a.power.total_cmp(&b.power));
        Self { terms }
    }
}

/// The order in τ at which irrelevant operators first change the scaling function.
pub(crate) fn first_irrelevant_power(lattice: Lattice) -> f64 {
    if lattice == Lattice::Square { 4.0 } else { 6.0 }
}
