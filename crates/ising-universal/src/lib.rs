//! The universal scaling function of the 2D Ising model, with two derivatives, in a microsecond.
//!
//! The singular free energy is F = m² ln m²/8π + m² G(ξ) = m² ln m²/8π + h^(16/15) Φ(η), where
//! ξ = h/|m|^(15/8) and η = m/h^(8/15), and m > 0 is below T_c. Notation and equation numbers are
//! those of Mangazeev, Hagan and Bazhanov, Phys. Rev. E 108, 064136.
//!
//! | Function | Call |
//! |---|---|
//! | Φ(η), and its part that is analytic at η = 0 | [`phi`], [`regular`] |
//! | Φ(z) in an imaginary field | [`phi_imaginary`] |
//! | G(ξ) | [`g_high`], [`g_low`], [`g_metastable`] |
//! | F, the magnetization and the susceptibility | [`equation_of_state`] |
//!
//! The values come from a table that `cargo xtask table` fits to CTMRG free energies. Each states
//! its error, which for Φ is below 10⁻¹¹, or that share of |Φ| if it is more. The table covers the
//! whole plane of η but the far shadow: |η| > 6.1 with |arg η| between 96° and 132°.
//! For a value on a cut along an axis, move off it by any amount, such as 10⁻³⁰.
//!
//! ```
//! use ising_universal::{Complex64, equation_of_state, phi};
//!
//! let found = phi(Complex64::new(0.0, 0.0))?;
//! assert!((found.value.re + 1.197733383797993).abs() < found.error && found.error < 1e-11);
//!
//! // Below T_c the magnetization is spontaneous.
//! let state = equation_of_state(1.0, 0.0)?;
//! assert_eq!(format!("{:.10}", state.magnetization), "1.3578383417");
//! # Ok::<(), ising_universal::Error>(())
//! ```

mod error;
mod functions;
mod jet;
mod state;
mod table;

pub use error::Error;
pub use functions::{g_high, g_low, g_metastable, phi, phi_imaginary, regular};
pub use jet::Evaluation;
pub use num_complex::Complex64;
pub use state::{State, equation_of_state};
