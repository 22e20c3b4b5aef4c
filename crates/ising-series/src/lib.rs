//! Exact results and critical series of the 2D Ising model, and its nonlinear scaling variables.
//!
//! The symbols are those of Mangazeev, Hagan and Bazhanov, Phys. Rev. E 108, 064136 (2023), "the
//! paper" below: the weight of a state is exp(β Σ σσ′ + H Σ σ), the free energy is f = −ln κ per
//! spin, and τ > 0 is the high-temperature side.
//!
//! ```
//! use ising_series::{Corrections, Lattice, ScalingMap};
//! use yanglee_dd::{Cdd, Dd};
//!
//! let lattice = Lattice::Triangular;
//! let critical = lattice.free_energy(lattice.critical_beta());
//! assert_eq!(format!("{critical:.25}"), "-0.8795853861615715170938960");
//!
//! // The field H at which the lattice model has the scaling variable z = 2.5.
//! let map = ScalingMap::new(&Corrections::paper(), Dd::ratio(1, 40))?;
//! let field = map.field_at_z(Cdd::from(2.5))?;
//! assert!((map.z(field) - 2.5).norm() < 1e-29);
//! # Ok::<(), ising_series::Error>(())
//! ```

mod complex_map;
pub mod constants;
mod corrections;
mod error;
mod expansion;
mod free_energy;
mod lattice;
mod map;
pub mod published;
mod series;
mod summary;
mod tuning;

pub use complex_map::ComplexMap;
pub use corrections::Corrections;
pub use error::Error;
pub use lattice::{Lattice, modulus, tau_from_modulus};
pub use map::{ScalingFields, ScalingMap, xi_from_z, z_from_xi};
pub use summary::{Coefficient, Constant, NamedSeries, Summary};
pub use tuning::{MAX_FIELD, MAX_ORDER, MAX_TAU};
