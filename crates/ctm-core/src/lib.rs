//! Corner transfer matrix renormalisation group (CTMRG) for real or complex face weights.

mod error;
mod options;
mod solution;
mod solver;
mod weights;

pub use error::Error;
pub use options::{BondDim, Boundary, MAX_BOND_DIM, MIN_TOLERANCE, Method, Options};
pub use solution::{Convergence, Observables, Solution};
pub use solver::Solver;
pub use weights::{MAX_SPINS, Weights};
pub use yanglee_dd::{Cdd, Complex64, Dd};
