//! Boltzmann weights of the Ising model.

use crate::Error;
use ctm_core::Weights;
use ising_series::Lattice;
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
