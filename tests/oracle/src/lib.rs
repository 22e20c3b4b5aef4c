//! Seeded models, and their free energies by methods that share nothing with the solver.
//!
//! The tests and `cargo xtask phases` hold the solver to them. `docs/results/phases.md` has the
//! method.

mod cylinder;
mod draw;
mod limit;
mod model;
mod onsager;
mod spectral_radius;
mod trial;

pub use limit::Reach;
pub use model::{Model, Shape};
pub use trial::{Answer, Found, Trial, Truth};
