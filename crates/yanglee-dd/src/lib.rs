//! Real and complex double-double numbers: about 31 significant digits in the range of `f64`.
//!
//! The arithmetic is that of the `qd` crate. This crate adds complex numbers, elementary
//! functions, and decimal text that is read and written in full precision.
//!
//! ```
//! use yanglee_dd::{Cdd, Dd};
//!
//! let field: Cdd = "0.3i".parse()?;
//! let kappa = field.cosh() * 2.0;
//! assert_eq!(format!("{:.25}", kappa.re), "1.9106729782512120392846205");
//! assert_eq!(Dd::ratio(1, 4).to_string(), "0.25");
//! # Ok::<(), yanglee_dd::ParseError>(())
//! ```

mod complex;
mod elementary;
mod format;
mod operators;
mod parse;
mod real;
mod serialize;

pub use complex::Cdd;
pub use num_complex::Complex64;
pub use parse::ParseError;
pub use real::Dd;
