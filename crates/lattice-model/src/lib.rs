//! Lattice models written in RON, solved by [`ctm_core`] at real or complex parameters.
//!
//! ```
//! use lattice_model::Model;
//!
//! let mut model = Model::from_ron(
//!     r#"(
//!         version: 1,
//!         lattice: Square,
//!         spins: [0, 1],
//!         parameters: {"z": 0.5},
//!         site_weight: "z^s",
//!         exclude: [[1, 1]],
//!     )"#,
//! )?;
//! model.set("z", 1.0.into())?;
//! let point = model.point(ctm_core::Options::with_tolerance(1e-16))?;
//! assert_eq!(format!("{:.15}", (-point.free_energy.re).exp()), "1.503048082475332");
//! # Ok::<(), lattice_model::Error>(())
//! ```

mod definition;
mod error;
mod expression;
mod factor;
mod fields;
mod file;
mod lattice;
mod layout;
mod model;
mod parser;
mod point;
mod tables;
mod typed;
mod weights;

pub use error::Error;
pub use file::{FORMAT_VERSION, MAX_FILE_BYTES, MAX_PARAMETERS};
pub use lattice::Lattice;
pub use model::Model;
pub use parser::{MAX_EXPRESSION_LENGTH, MAX_EXPRESSION_NESTING};
pub use point::Point;
pub use typed::{parse_boundary, parse_value};
pub use yanglee_ron::Mistake;
