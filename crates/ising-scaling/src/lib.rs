//! The 2D Ising model in a complex field: lattice free energies and universal scaling functions.

mod ansatz;
mod error;
mod estimate;
mod extrapolate;
mod isotherm;
mod ladder;
mod parallel;
mod point;
mod prior;
mod stored;
mod taylor;
mod weights;

pub use ansatz::{Ansatz, Term};
pub use ctm_core::{BondDim, Boundary, Method, Options};
pub use error::Error;
pub use estimate::{Budget, Estimate, Rung};
pub use extrapolate::{Limit, Sample, extrapolate};
pub use ising_series::{Corrections, Lattice, ScalingMap};
pub use isotherm::{Isotherm, MIN_EDGE_DISTANCE, Phase, Value, check_z};
pub use ladder::{MAX_SCALING_DIGITS, ScalingOptions, g, phi, phi_along};
pub use point::{MAX_POINT_DIGITS, Point, PointOptions, Temperature, point};
pub use stored::measured_corrections;
pub use taylor::{GCoefficient, Taylor, g_coefficients};
pub use weights::weights;
pub use yanglee_dd::{Cdd, Dd};
