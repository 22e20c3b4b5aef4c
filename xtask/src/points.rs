//! Seeded points of the Ising model, such as users ask for.

use crate::beyond::CENTRE;
use ising_scaling::{IsingModel, Lattice, ScalingMap};
use ising_series::Corrections;
use std::f64::consts::FRAC_PI_2;
use yanglee_dd::{Cdd, Complex64};

/// τ is uniform in its logarithm between these.
const TAUS: [f64; 2] = [0.03, 0.3];
/// |H| is uniform up to this share of the edge.
const NEAREST: f64 = 0.95;

pub struct Point {
    pub lattice: Lattice,
    pub tau: f64,
    pub field: Complex64,
}

impl Point {
    /// The lattices take turns, and so do real, imaginary and complex fields.
    pub fn seeded(index: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(index).fork();
        let lattice = Lattice::ALL[index as usize % 3];
        let tau = short(TAUS[0] * (TAUS[1] / TAUS[0]).powf(random.f64()));
        let size = NEAREST * random.f64() * edge(lattice, tau);
        let field = match index / 3 % 3 {
            0 => Complex64::new(size, 0.0),
            1 => Complex64::new(0.0, size),
            _ => Complex64::from_polar(size, FRAC_PI_2 * random.f64()),
        };
        Self { lattice, tau, field: Complex64::new(short(field.re), short(field.im)) }
    }

    /// The model that the [`Point::arguments`] name.
    pub fn model(&self) -> IsingModel {
        let typed = |x: f64| x.to_string().parse().expect("a number can be read back");
        let mut model = IsingModel::new(self.lattice, self.lattice.beta(typed(self.tau)).into());
        model.field = Cdd::new(typed(self.field.re), typed(self.field.im));
        model
    }

    /// Those of `yanglee point`.
    pub fn arguments(&self) -> String {
        let Self { lattice, tau, field } = self;
        format!("--lattice {lattice} --tau {tau} --field {field}")
    }
}

/// |H| at the edge, to a percent or so.
pub fn edge(lattice: Lattice, tau: f64) -> f64 {
    // The star-triangle map doubles the field at the edge, to a part in a thousand.
    if lattice == Lattice::Honeycomb {
        return 0.5 * edge(Lattice::Triangular, tau);
    }
    let map = ScalingMap::new(&Corrections::none(lattice), tau.into());
    map.and_then(|map| map.field_at_z(CENTRE.into())).expect("τ is in the range of the map").norm()
}

/// To four digits, as one would type it.
fn short(x: f64) -> f64 {
    format!("{x:.3e}").parse().unwrap_or(x)
}
