//! Fits of the Yang-Lee edge singularity, in double-double precision and with no starting value.
//!
//! [`fit`] takes values of the Ising scaling function Φ(z) and returns the edge Z₀ and the
//! couplings of the effective field theory, in the notation of Mangazeev, Hagan and Bazhanov,
//! Phys. Rev. E 108, 064136. [`fit_sheets`] also takes points behind the Yang-Lee cut.
//! [`fit_edge`] locates the edge in the free energy of any lattice model.
//! [`least_squares`] is the linear solver beneath them.
//!
//! ```
//! use ylcft_fit::{Cdd, Dd, Options, Point, fit};
//!
//! let point = |n: u8| {
//!     let v = Cdd::from_polar((0.005 * f64::from(n)).into(), f64::from(n % 3).into());
//!     let (z, singular) = (v + 2.5, v.powf(Dd::ratio(5, 6)) * -0.25);
//!     let g = 0.1 + singular / (1.0 - singular);
//!     Point { z, phi: g * z * z, error: Some(1e-12) }
//! };
//! let points: Vec<Point> = (1..=40).map(point).collect();
//! let fit = fit(&points, &Options::default())?;
//! assert!((fit.z0 - 2.5).abs().to_f64() < fit.z0_error && fit.z0_error < 1e-8);
//! assert!((fit.alpha[0] + 1.0).abs() < fit.alpha_error[0]);
//! # Ok::<(), ylcft_fit::Error>(())
//! ```

mod curve;
mod edge;
mod error;
mod exponent;
mod linear;
mod model;
mod options;
mod scaling;
mod search;
mod tuning;
mod uncertainty;

pub use edge::{EdgeFit, fit_edge};
pub use error::Error;
pub use exponent::{ExponentTest, exponent_test};
pub use linear::least_squares::{Equation, LinearFit, least_squares, least_squares_with_priors};
pub use model::datum::Sample;
pub use model::expansion::{Expansion, c_yl, f_yl};
pub use options::{Model, Options, Point};
pub use scaling::{Fit, Residual, fit, fit_sheets};
pub use tuning::{MAX_ORDER, MIN_POINTS};
pub use uncertainty::{Estimate, Truncation};
pub use yanglee_dd::{Cdd, Dd};
