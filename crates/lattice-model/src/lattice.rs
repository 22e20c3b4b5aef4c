//! The lattices and the symmetries of their faces.

use serde::{Deserialize, Serialize};
use std::fmt;

/// The lattice of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[non_exhaustive]
pub enum Lattice {
    /// Four neighbours a site.
    Square,
    /// Six neighbours a site.
    Triangular,
    /// Three neighbours a site. It takes site and bond terms only.
    Honeycomb,
}

impl Lattice {
    /// The spins of a cell, the piece whose weight the solver takes: a face, or a honeycomb bond.
    pub(crate) fn corners(self) -> usize {
        match self {
            Self::Square => 4,
            Self::Triangular => 3,
            Self::Honeycomb => 2,
        }
    }

    /// The number of cells that meet at a site.
    pub(crate) fn cells_at_site(self) -> usize {
        match self {
            Self::Square => 4,
            Self::Triangular => 6,
            Self::Honeycomb => 3,
        }
    }

    pub(crate) fn cells_per_spin(self) -> f64 {
        self.cells_at_site() as f64 / self.corners() as f64
    }
}

impl fmt::Display for Lattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// The rotations and reflections of spins in cyclic order.
pub(crate) fn images(spins: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let n = spins.len();
    (0..n).flat_map(move |first| {
        [1, n - 1].map(|step| (0..n).map(|k| spins[(first + k * step) % n]).collect())
    })
}

/// The least of the [`images`], which stands for them all.
pub(crate) fn representative(spins: &[usize]) -> Vec<usize> {
    images(spins).min().unwrap_or_default()
}

/// Every assignment of `values` spin values to `corners` sites, in the order of [`position`].
pub(crate) fn configurations(values: usize, corners: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..values.pow(corners as u32)).map(move |position| {
        (0..corners as u32).rev().map(|place| position / values.pow(place) % values).collect()
    })
}

pub(crate) fn position(values: usize, spins: &[usize]) -> usize {
    spins.iter().fold(0, |position, spin| position * values + spin)
}
