//! Corner transfer matrix renormalisation group (CTMRG) for real or complex face weights.
//!
//! Give it the [`Weights`] of a square, triangular or honeycomb lattice model and a tolerance. It
//! chooses the bond dimension N, and returns the free energy in double-double with a bound on its
//! error, or an [`Error`] that says why there is none.
//!
//! ```
//! use ctm_core::{Cdd, Options, Solver, Weights};
//!
//! // The Ising model at β = 1/4 in the field H = i/16. Each bond is shared by two faces.
//! let (beta, field) = (0.25, Cdd::I / 16.0);
//! let weights = Weights::square(2, |spins| {
//!     let [a, b, c, d] = spins.map(|spin| 1.0 - 2.0 * spin as f64);
//!     (field * ((a + b + c + d) / 4.0) + beta * (a + c) * (b + d) / 2.0).exp()
//! })?;
//! let solution = Solver::new(Options::with_tolerance(1e-20)).solve(&weights)?;
//! println!("f = {}", solution.free_energy.re.with_error(solution.error));
//! assert!(solution.error <= 1e-20);
//! # Ok::<(), ctm_core::Error>(())
//! ```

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
mod rung;
mod scalar;
mod sliced;
mod solution;
mod solver;
mod truncation;
mod weights;
#[doc(hidden)]
pub mod workload;

pub use error::Error;
pub use options::{BondDim, Boundary, MAX_BOND_DIM, MIN_TOLERANCE, Method, Options};
pub use solution::{Convergence, Observables, Solution};
pub use solver::Solver;
pub use weights::{MAX_SPINS, Weights};
pub use yanglee_dd::{Cdd, Complex64, Dd};
