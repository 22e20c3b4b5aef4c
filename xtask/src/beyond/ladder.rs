//! The temperatures of one lattice, and the effort at each.

use ising_scaling::{BondDim, Lattice, Options};
use yanglee_dd::{Cdd, Dd};

/// The paper's starting guess, on which all rings are centred.
pub const CENTRE: f64 = 2.4295;
/// A point that takes more steps is left out.
const MAX_STEPS: usize = 4000;

#[derive(Clone, Copy, Debug)]
pub struct Ladder {
    pub lattice: Lattice,
    /// So many of the rungs lie above τ = 0.3. They cost little, and resolve more terms.
    pub above: i32,
    pub rungs: i32,
    /// The largest N at τ = 0.2.
    pub bond_dim: f64,
    /// The error wanted in Φ.
    pub tolerance: f64,
}

impl Ladder {
    pub fn tau(&self, rung: i32) -> Dd {
        Dd::ratio(3, 10) * Dd::ratio(17, 20).powi(rung - self.above)
    }

    /// N grows with the correlation length, so that each τ is about as precise as the others.
    pub fn max_bond_dim(&self, tau: Dd) -> usize {
        (self.bond_dim * (0.2 / tau.to_f64()).powf(0.55)).round() as usize
    }

    pub fn options(&self, tau: Dd) -> Options {
        let mut options = Options::with_tolerance(self.tolerance);
        (options.bond_dim, options.max_steps) = (BondDim::UpTo(self.max_bond_dim(tau)), MAX_STEPS);
        options
    }
}

/// The z at this distance from the centre, and at this angle.
pub fn around_centre(radius: Dd, degrees: f64) -> Cdd {
    Cdd::from_polar(radius, Dd::PI * degrees / 180.0) + CENTRE
}
