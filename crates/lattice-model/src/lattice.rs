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

/// Evaluates `entry` at each representative, and copies it to the images.
pub(crate) fn symmetric_table<T: Copy>(
    values: usize,
    corners: usize,
    entry: impl Fn(&[usize]) -> T,
) -> Vec<T> {
    let mut table: Vec<T> = Vec::new();
    for spins in configurations(values, corners) {
        let earlier = table.get(position(values, &representative(&spins))).copied();
        table.push(earlier.unwrap_or_else(|| entry(&spins)));
    }
    table
}
