//! The 2D Ising model in a complex field: lattice free energies and universal scaling functions.

mod ansatz;
mod error;
mod estimate;
mod extrapolate;
mod isotherm;
mod ladder;
mod measure;
mod parallel;
mod point;
mod response;
mod step;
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
pub use measure::{MeasuredSeries, Measurement, fit_corrections, survey_taus};
pub use point::{MAX_POINT_DIGITS, Point, PointOptions, Temperature, point};
pub use stored::{corrections_file, measured_corrections};
pub use taylor::{GCoefficient, Taylor, g_coefficients};
pub use weights::weights;
pub use yanglee_dd::{Cdd, Dd};
