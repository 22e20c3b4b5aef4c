//! The map from the lattice's (τ, H) to the scaling variables (m, h), ξ and z, and back.

use crate::expansion::Expansion;
use crate::series::polynomial;
use crate::tuning::{MAP_ORDER, MAX_FIELD, MAX_ITERATIONS, MAX_TAU};
use crate::{Corrections, Error, Lattice};
use std::sync::OnceLock;
use yanglee_dd::{Cdd, Dd};

/// ξ = −i z^(−15/8), on the branch that is continuous from real z > 0.
pub fn xi_from_z(z: Cdd) -> Cdd {
    -Cdd::I * z.powf(Dd::ratio(-15, 8))
}

/// z = (iξ)^(−8/15), Eq. (76). It inverts [`xi_from_z`] for |arg z| < 8π/15.
pub fn z_from_xi(xi: Cdd) -> Cdd {
    (Cdd::I * xi).powf(Dd::ratio(-8, 15))
}

/// The nonlinear scaling variables, which are the couplings of the Ising field theory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScalingFields {
    /// The fermion mass, negative above T_c.
    pub m: Cdd,
    /// The magnetic coupling.
    pub h: Cdd,
}

/// The scaling variables at one temperature, on either side of T_c.
///
/// It splits the free energy as f = m² ln m²/8π + m² G(ξ) + f_reg + f_sub, with ξ = h/|m|^(15/8).
/// This is Eq. (8) with Eq. (12). For complex H, |m| stands for the continuation of ±m from H = 0.
#[derive(Clone, Debug)]
pub struct ScalingMap {
    lattice: Lattice,
    tau: Dd,
    beta: Dd,
    /// m by powers of H².
    mass: [Dd; 3],
    /// h/H by powers of H².
    field: [Dd; 2],
    /// f_reg + f_sub by powers of H².
    background: [Dd; 3],
    /// The factors of H²G and H²G² in f_sub.
    feedback: [Dd; 2],
}

impl ScalingMap {
    /// The map at τ, on the lattice of `corrections`.
    pub fn new(corrections: &Corrections, tau: Dd) -> Result<Self, Error> {
        let lattice = corrections.lattice;
        let ExactSeries { a, c, regular, .. } = exact_series(lattice)?;
        if !(tau.is_finite() && tau != Dd::ZERO && tau.to_f64().abs() <= MAX_TAU) {
            return Err(Error::TauOutOfRange(tau.to_f64()));
        }
        let at = |coefficients: &[Dd]| polynomial(coefficients, tau);
        let log = tau.abs().ln();
        let (irrelevant, shape) = match tau > Dd::ZERO {
            true => (&corrections.irrelevant, corrections.irrelevant_shape),
            false => (&corrections.irrelevant_low, [Dd::ZERO; 3]),
        };
        let irrelevant = at(irrelevant) * (log * -1.75).exp();
        let logarithms =
            log * log * (at(&corrections.log_squared) + log * at(&corrections.log_cubed));
        let (m, slope) = (-lattice.c_tau()? * tau * at(a), lattice.c_h()? * at(c));
        let quadratic = at(&corrections.regular) + irrelevant + logarithms;
        // A term H²ξG′ in f is a term H³ in h.
        let cubic = at(&corrections.field) + irrelevant * shape[1] * slope / (m * m);
        let ttbar = if corrections.resum_ttbar { at(&corrections.log_squared) } else { Dd::ZERO };
        let four_pi = Dd::PI.ldexp(2);
        Ok(Self {
            lattice,
            tau,
            beta: lattice.beta(tau),
            mass: [m, at(&corrections.mass), at(&corrections.mass_quartic)],
            field: [slope, cubic],
            background: [at(regular), quadratic, at(&corrections.regular_quartic)],
            feedback: [
                irrelevant * shape[0] + ttbar * four_pi * log * 2.0,
                irrelevant * shape[2] + ttbar * four_pi * four_pi,
            ],
        })
    }

    /// The lattice.
    pub fn lattice(&self) -> Lattice {
        self.lattice
    }

    /// τ
    pub fn tau(&self) -> Dd {
        self.tau
    }

    /// β at this τ.
    pub fn beta(&self) -> Dd {
        self.beta
    }

    /// m and h at the field H, Eq. (10).
    pub fn fields(&self, field: Cdd) -> ScalingFields {
        ScalingFields { m: even(&self.mass, field), h: field * even(&self.field, field) }
    }

    /// ξ = h/|m|^(15/8) at the field H, Eq. (7).
    pub fn xi(&self, field: Cdd) -> Cdd {
        self.fields(field).h / self.mass_size(field).powf(Dd::ratio(15, 8))
    }

    /// z = (iξ)^(−8/15) at the field H. It is real for H = −iθ, θ > 0.
    pub fn z(&self, field: Cdd) -> Cdd {
        z_from_xi(self.xi(field))
    }

    /// The field H at which the scaling variable is ξ. It solves Eq. (23) by iteration, in place
    /// of the series in Eq. (24).
    pub fn field_at_xi(&self, xi: Cdd) -> Result<Cdd, Error> {
        // A contraction, at the rate of the H² terms relative to the leading ones.
        let mut field = Cdd::ZERO;
        for _ in 0..MAX_ITERATIONS {
            let last = field;
            field = xi * self.mass_size(last).powf(Dd::ratio(15, 8)) / even(&self.field, last);
            if !field.is_finite() || field.norm() > MAX_FIELD {
                break;
            }
            if (field - last).norm() <= 64.0 * Dd::EPSILON * field.norm() {
                return Ok(field);
            }
        }
        Err(Error::FieldOutOfRange { xi: xi.norm(), tau: self.tau.to_f64() })
    }

    /// The field H at which the scaling variable is z.
    pub fn field_at_z(&self, z: Cdd) -> Result<Cdd, Error> {
        self.field_at_xi(xi_from_z(z))
    }

    /// G(ξ) from the lattice's free energy at the field H, Eq. (22). An error δf gives δG = δf/|m|².
    pub fn scaling_function(&self, field: Cdd, free_energy: Cdd) -> Cdd {
        let m_squared = even(&self.mass, field).powi(2);
        // G enters f linearly but for small terms of f_sub: solve linear·G + quadratic·G² = rest.
        let rest = free_energy - self.free_energy(field, Cdd::ZERO);
        let linear = m_squared + field * field * self.feedback[0];
        let quadratic = field * field * self.feedback[1];
        let first = rest / linear;
        first * 2.0 / ((quadratic / linear * first * 4.0 + 1.0).sqrt() + 1.0)
    }

    /// The lattice's free energy at the field H, given G(ξ), Eq. (8): the inverse of
    /// [`ScalingMap::scaling_function`].
    pub fn free_energy(&self, field: Cdd, g: Cdd) -> Cdd {
        let size = self.mass_size(field);
        let feedback = field * field * g * (g * self.feedback[1] + self.feedback[0]);
        size * size * (size.ln() / Dd::PI.ldexp(2) + g) + even(&self.background, field) + feedback
    }

    /// The z and Φ that `other`, with its own corrections, makes of the same field and free energy.
    pub fn convert(&self, other: &Self, z: Cdd, phi: Cdd) -> Result<(Cdd, Cdd), Error> {
        let field = self.field_at_z(z)?;
        let (free_energy, z) = (self.free_energy(field, phi / (z * z)), other.z(field));
        Ok((z, other.scaling_function(field, free_energy) * z * z))
    }

    /// χ = −∂²f/∂H² at H = 0, given G₂ above T_c or G̃₂ below: Eq. (45).
    pub fn susceptibility(&self, g2: Dd) -> Dd {
        let ([m, shift, _], size) = (self.mass, self.mass[0].abs());
        let singular = g2 * self.field[0].powi(2) / size.powf(Dd::ratio(7, 4));
        let logarithmic = m * shift * (size.ln().ldexp(1) + 1.0) / Dd::PI.ldexp(2);
        -(singular + logarithmic + self.background[1]).ldexp(1)
    }

    fn mass_size(&self, field: Cdd) -> Cdd {
        even(&self.mass, field) * -self.tau.to_f64().signum()
    }
}

/// Σ cₙ H²ⁿ
fn even(coefficients: &[Dd], field: Cdd) -> Cdd {
    let square = field * field;
    coefficients.iter().rev().fold(Cdd::ZERO, |sum, &c| sum * square + c)
}

/// The coefficients of a(τ), c(τ), A(τ) and β(τ).
pub(crate) struct ExactSeries {
    pub a: Vec<Dd>,
    pub c: Vec<Dd>,
    pub regular: Vec<Dd>,
    pub beta: Vec<Dd>,
}

/// They are derived on first use.
pub(crate) fn exact_series(lattice: Lattice) -> Result<&'static ExactSeries, Error> {
    static CACHE: [OnceLock<Result<ExactSeries, Error>>; 3] = [const { OnceLock::new() }; 3];
    let derive = || {
        let expansion = Expansion::<Dd>::new(lattice, MAP_ORDER)?;
        let regular = expansion.regular_part(lattice)?;
        let unit = if lattice == Lattice::Square { Dd::from(2.0).sqrt() } else { Dd::ONE };
        let mut beta: Vec<Dd> = expansion.delta_beta.0.iter().map(|&term| -term * unit).collect();
        beta[0] = lattice.critical_beta();
        Ok(ExactSeries { a: expansion.a.0, c: expansion.c.0, regular, beta })
    };
    CACHE[lattice as usize].get_or_init(derive).as_ref().map_err(Error::clone)
}
