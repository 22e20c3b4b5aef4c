//! Boltzmann weights.

use crate::Error;
use yanglee_dd::Cdd;

/// The most spin values accepted.
pub const MAX_SPINS: usize = 16;

/// The Boltzmann weights of a model with spin values `0..spins`.
#[derive(Clone, Debug)]
pub struct Weights;

impl Weights {
    /// The square lattice. `face` takes the four corner spins in cyclic order, and must be
    /// invariant under the rotations and reflections of the square.
    pub fn square(_spins: usize, _face: impl Fn([usize; 4]) -> Cdd) -> Result<Self, Error> {
        Ok(Self)
    }

    /// The triangular lattice. `face` is the weight of one triangle, up or down, and must be
    /// invariant under permutations of its spins. A site belongs to six triangles, a bond to two.
    pub fn triangular(_spins: usize, _face: impl Fn([usize; 3]) -> Cdd) -> Result<Self, Error> {
        Ok(Self)
    }

    /// The honeycomb lattice, from the whole weight of a site and of a (symmetric) bond.
    pub fn honeycomb(
        _spins: usize,
        _site: impl Fn(usize) -> Cdd,
        _bond: impl Fn([usize; 2]) -> Cdd,
    ) -> Result<Self, Error> {
        Ok(Self)
    }
}
