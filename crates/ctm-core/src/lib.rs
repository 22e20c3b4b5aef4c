//! Corner transfer matrix renormalisation group (CTMRG) for real or complex face weights.
//!
//! Give it the [`Weights`] of a square, triangular or honeycomb lattice model and a tolerance. It
//! finds the dominant phase, chooses the bond dimension N, and returns the free energy in
//! double-double with an estimate of its error, or an [`Error`] that says why there is none.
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

// Each module uses only those above it, apart from the public types.
mod tuning;

mod linalg;

mod model;

mod memory;

mod state;

mod measure;

mod general;
mod symmetric;

mod scheme;
mod trace;

mod iterate;

mod drive;

mod error;
mod options;
mod solution;
#[doc(hidden)]
pub mod workload;

pub use drive::Solver;
pub use error::Error;
pub use memory::affordable_threads;
pub use model::{Cell, MAX_SPINS, Pattern, Weights};
pub use options::{
    BondDim, Boundary, MAX_BOND_DIM, MAX_DISTANCE, MAX_MASSES, MIN_TOLERANCE, Method, Options,
    tolerance_of_digits,
};
pub use solution::{Convergence, Mass, Observables, PhaseCheck, Solution};
pub use yanglee_dd::{Cdd, Complex64, Dd};
