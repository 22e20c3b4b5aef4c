//! Boltzmann weights of the Ising model.

use crate::Error;
use ctm_core::Weights;
use ising_series::Lattice;
use std::f64::consts::TAU;
use yanglee_dd::{Cdd, Dd};

/// The weights of exp(β Σ σσ′ + H Σ σ). Spin value 0 is σ = +1 and spin value 1 is σ = −1.
pub fn weights(lattice: Lattice, beta: Dd, field: Cdd) -> Result<Weights, Error> {
    shifted_weights(lattice, beta, field, [Dd::ZERO; 2])
}

/// Weights that cannot overflow, and what to add to their free energy.
pub(crate) fn scaled_weights(
    lattice: Lattice,
    beta: Dd,
    field: Cdd,
) -> Result<(Weights, Dd), Error> {
    let (bond, site) = (beta.abs(), field.re.abs());
    let offset = -(bond * (lattice.neighbours() as f64 / 2.0) + site);
    Ok((shifted_weights(lattice, beta, field, [bond, site])?, offset))
}

/// The weights with each bond divided by e^`bond_shift` and each site by e^`site_shift`.
fn shifted_weights(
    lattice: Lattice,
    beta: Dd,
    field: Cdd,
    [bond_shift, site_shift]: [Dd; 2],
) -> Result<Weights, Error> {
    Error::unless_finite("β", beta.is_finite())?;
    Error::unless_finite("the field H", field.is_finite())?;
    let sigma = |spin: usize| 1.0 - 2.0 * spin as f64;
    // Whole sums of spins make the symmetries of a face exact to the last bit.
    let face = |spins: &[usize], faces_per_site: f64| {
        let next = spins.iter().cycle().skip(1);
        let bonds: f64 = spins.iter().zip(next).map(|(&a, &b)| sigma(a) * sigma(b)).sum();
        let sites: f64 = spins.iter().map(|&a| sigma(a)).sum();
        let count = spins.len() as f64;
        let bond_part = (beta * bonds - bond_shift * count).ldexp(-1);
        ((field * sites - site_shift * count) / faces_per_site + bond_part).exp()
    };
    Ok(match lattice {
        Lattice::Square => Weights::square(2, |spins| face(&spins, 4.0)),
        Lattice::Triangular => Weights::triangular(2, |spins| face(&spins, 6.0)),
        Lattice::Honeycomb => Weights::honeycomb(
            2,
            |a| (field * sigma(a) - site_shift).exp(),
            |[a, b]| (beta * (sigma(a) * sigma(b)) - bond_shift).exp().into(),
        ),
    }?)
}

/// Moves Im f to the branch that is continuous from real H, and on the imaginary axis from the
/// side Re H > 0.
///
/// For Re H > 0 the Lee-Yang theorem makes ln κ − H a mean of ln(1 − x) over |x| < 1, up to a real
/// constant. So Im f lies within π/2 of −Im H, which fixes it even where, as on the honeycomb
/// lattice, the solver knows only κ².
pub(crate) fn on_principal_branch(lattice: Lattice, field: Cdd, free_energy: Cdd) -> Cdd {
    let centre = if field.re < Dd::ZERO { field.im } else { -field.im };
    let per_turn = if lattice == Lattice::Honeycomb { 2.0 } else { 1.0 };
    let periods = ((centre - free_energy.im).to_f64() * per_turn / TAU).round();
    Cdd::new(free_energy.re, free_energy.im + Dd::PI * (2.0 * periods / per_turn))
}
