//! The lattice corrections that ship with the crate.

use crate::Error;
use ising_series::{Corrections, Lattice};

/// The best known corrections of the triangular or square lattice.
pub fn measured_corrections(lattice: Lattice) -> Result<Corrections, Error> {
    lattice.c_tau()?;
    Ok(if lattice == Lattice::Triangular {
        Corrections::paper()
    } else {
        Corrections::none(lattice)
    })
}
