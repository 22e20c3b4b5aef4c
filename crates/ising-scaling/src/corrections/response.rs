//! How each lattice correction shows in the Taylor coefficients of G.
//!
//! With F = m²(ln m²/8π + G(ξ)), a term δ(τ)H² in f_reg, in m, in h/H or beside TT̄ adds to G
//! δ·H²/m² times 1, ∂F/∂m, H ∂F/∂h or (ln |τ| + 4πG)². Each has its own dependence on ξ, so the
//! higher coefficients separate terms that look alike in χ(τ), such as τ⁴ ln τ and τ^(17/4).

use crate::corrections::ansatz::first_irrelevant_power;
use crate::lattice::taylor::Circle;
use crate::tuning::CORRECTION_ORDER;
use crate::{Error, Phase, Taylor};
use ising_series::{Corrections, Lattice, ScalingMap, modulus};
use yanglee_dd::{Cdd, Dd};

/// One series of [`Corrections`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Correction {
    Mass,
    Regular,
    Field,
    LogSquared,
    LogCubed,
    Irrelevant(Phase),
    MassQuartic,
    RegularQuartic,
}

impl Correction {
    pub const ALL: [Self; 9] = [
        Self::Mass,
        Self::Regular,
        Self::Field,
        Self::LogSquared,
        Self::LogCubed,
        Self::Irrelevant(Phase::High),
        Self::Irrelevant(Phase::Low),
        Self::MassQuartic,
        Self::RegularQuartic,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mass => "μ_h b(τ)",
            Self::Regular => "B(τ)",
            Self::Field => "e_h d(τ)",
            Self::LogSquared => "ln² τ in f_sub",
            Self::LogCubed => "ln³ τ in f_sub",
            Self::Irrelevant(Phase::High) => "τ^(−7/4) in f_sub",
            Self::Irrelevant(Phase::Low) => "|τ|^(−7/4) in f_sub below T_c",
            Self::MassQuartic => "H⁴ in m",
            Self::RegularQuartic => "H⁴ in f_reg",
        }
    }

    pub fn of(self, corrections: &mut Corrections) -> &mut Vec<Dd> {
        match self {
            Self::Mass => &mut corrections.mass,
            Self::Regular => &mut corrections.regular,
            Self::Field => &mut corrections.field,
            Self::LogSquared => &mut corrections.log_squared,
            Self::LogCubed => &mut corrections.log_cubed,
            Self::Irrelevant(Phase::High) => &mut corrections.irrelevant,
            Self::Irrelevant(Phase::Low) => &mut corrections.irrelevant_low,
            Self::MassQuartic => &mut corrections.mass_quartic,
            Self::RegularQuartic => &mut corrections.regular_quartic,
        }
    }

    /// The expected size of the coefficient of k^(1/4) τ^`power`, or `None` if it vanishes.
    ///
    /// In χ/k^(1/4), logarithms up to lnᵠ τ enter at τ^(q²) and then at every second power.
    pub fn size(self, lattice: Lattice, power: usize) -> Option<f64> {
        let from = |first: usize, size: f64| {
            (power >= first && (power - first).is_multiple_of(2)).then_some(size)
        };
        match self {
            Self::Mass => from(0, 0.05).or(from(3, 0.2)),
            Self::Regular => Some(0.1),
            Self::LogSquared => from(4, 0.01).or(from(9, 1e-3)),
            Self::LogCubed => from(9, 1e-4).or(from(16, 1e-5)),
            Self::Irrelevant(_) => from(first_irrelevant_power(lattice) as usize, 0.2),
            Self::Field | Self::MassQuartic | Self::RegularQuartic => Some(0.2),
        }
    }

    /// What k^(1/4) in this series adds to the coefficient of ξⁿ. `g` lists G's own by power.
    pub fn response(self, exact: &ExactFields, n: usize, g: &[Dd]) -> Dd {
        let ExactFields { tau, m, u } = *exact;
        let (log, field_squared) = (tau.abs().ln(), m.abs().powf(Dd::ratio(15, 4)) / (u * u));
        let order = if matches!(self, Self::MassQuartic | Self::RegularQuartic) { 2 } else { 1 };
        let Some(j) = n.checked_sub(2 * order) else { return Dd::ZERO };
        let constant = |value: Dd| if j == 0 { value } else { Dd::ZERO };
        let factor = match self {
            Self::Regular | Self::RegularQuartic => constant(Dd::ONE),
            Self::Mass | Self::MassQuartic => {
                let logarithm = constant((m.abs().ln() * 2.0 + 1.0) / Dd::PI.ldexp(2));
                m * (logarithm + g[j] * (2.0 - 1.875 * j as f64))
            }
            Self::Field => m * m / u * g[j] * j as f64,
            Self::LogSquared => {
                let shifted = |i: usize| if i == 0 { log } else { g[i] * Dd::PI.ldexp(2) };
                (0..=j).map(|i| shifted(i) * shifted(j - i)).sum()
            }
            Self::LogCubed => constant(log.powi(3)),
            Self::Irrelevant(phase) if phase == Phase::at(tau) => constant((log * -1.75).exp()),
            Self::Irrelevant(_) => Dd::ZERO,
        };
        factor * modulus(tau).sqrt().sqrt() * field_squared.powi(order as i32) / (m * m)
    }
}

/// The exact scaling variables at one τ: m at H = 0, and u = h/H.
#[derive(Clone, Copy)]
pub(crate) struct ExactFields {
    pub tau: Dd,
    m: Dd,
    u: Dd,
}

impl ExactFields {
    pub fn new(lattice: Lattice, tau: Dd) -> Result<Self, Error> {
        let fields = ScalingMap::new(&Corrections::none(lattice), tau)?.fields(Cdd::ONE);
        Ok(Self { tau, m: fields.m.re, u: fields.h.re })
    }
}

/// The coefficients that `corrections` make of ones taken with none, listed by power of ξ.
pub(crate) fn corrected(taylor: &Taylor, corrections: &Corrections) -> Result<Vec<Dd>, Error> {
    let bare = ScalingMap::new(&Corrections::none(corrections.lattice), taylor.tau)?;
    let map = ScalingMap::new(corrections, taylor.tau)?;
    let circle = Circle::of(Phase::at(taylor.tau));
    let value = |xi| {
        let field = map.field_at_xi(xi)?;
        let x = bare.xi(field).powi(circle.stride as i32);
        let g =
            taylor.coefficients.iter().rev().fold(Cdd::ZERO, |sum, term| (sum + term.value) * x);
        Ok(map.scaling_function(field, bare.free_energy(field, g)))
    };
    let values = circle.nodes().map(value).collect::<Result<Vec<Cdd>, Error>>()?;
    let mut by_power = vec![Dd::ZERO; taylor.coefficients.len() * circle.stride + 1];
    for n in 1..=taylor.coefficients.len() {
        by_power[n * circle.stride] = circle.coefficient(&values, n);
    }
    Ok(by_power)
}

/// The coefficients of k^(1/4) = exp(½ asinh τ), which obey a two-term recurrence.
pub(crate) fn fourth_root_of_k() -> Vec<Dd> {
    let mut root = vec![Dd::ONE, Dd::from(0.5)];
    for n in 0..CORRECTION_ORDER - 1 {
        root.push(root[n] * (0.25 - (n * n) as f64) / ((n + 1) * (n + 2)) as f64);
    }
    root
}
