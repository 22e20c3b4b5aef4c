//! The 2D Ising model in a complex field: lattice free energies and universal scaling functions.

mod error;
mod isotherm;
mod point;
mod stored;
mod weights;

pub use ctm_core::{BondDim, Boundary, Method, Options};
pub use error::Error;
pub use ising_series::{Corrections, Lattice, ScalingMap};
pub use isotherm::{Isotherm, MIN_EDGE_DISTANCE, Phase, Value, check_z};
pub use point::{MAX_POINT_DIGITS, Point, PointOptions, Temperature, point};
pub use stored::measured_corrections;
pub use weights::weights;
pub use yanglee_dd::{Cdd, Dd};
