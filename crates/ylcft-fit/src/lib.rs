//! Fits of the Yang-Lee edge singularity.

mod column;
mod error;
mod least_squares;
mod qr;

pub use error::Error;
pub use least_squares::{Equation, LinearFit, least_squares};
pub use yanglee_dd::{Cdd, Dd};
