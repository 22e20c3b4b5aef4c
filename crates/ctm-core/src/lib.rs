//! Corner transfer matrix renormalisation group (CTMRG) for real or complex face weights.

mod accelerated;
mod anderson;
mod channel;
mod context;
mod coordinates;
mod defects;
mod edges;
mod eigen_step;
mod enlarged;
mod environment;
mod error;
mod face_table;
mod fast_step;
mod honeycomb;
mod kappa;
mod ladder;
mod linalg;
mod network;
mod observables;
mod options;
mod path;
mod phases;
mod progress;
mod relax;
mod scalar;
mod sliced;
mod solution;
mod solver;
mod truncation;
mod weights;

pub use error::Error;
pub use options::{BondDim, Boundary, MAX_BOND_DIM, MIN_TOLERANCE, Method, Options};
pub use solution::{Convergence, Observables, Solution};
pub use solver::Solver;
pub use weights::{MAX_SPINS, Weights};
pub use yanglee_dd::{Cdd, Complex64, Dd};
