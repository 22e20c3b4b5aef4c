//! Small SVG plots that need no script, font or style sheet.
//!
//! A [`Plot`] draws curves and points with error bars, a [`Map`] colours a plane. Drawing never
//! fails: a value that its axis cannot show is left out, and all text is escaped.
//!
//! ```
//! use yanglee_plot::{Axis, Plot, Series};
//!
//! let errors = [(8.0, 1e-6), (16.0, 1e-10), (32.0, 1e-16)];
//! let svg = Plot::new("Convergence", Axis::linear("N"), Axis::log("error"))
//!     .with(Series::points("free energy", errors))
//!     .to_svg();
//! assert!(svg.starts_with("<svg"));
//! ```

mod axis;
mod canvas;
mod map;
mod plot;

pub use axis::Axis;
pub use canvas::escape;
pub use map::Map;
pub use plot::{Plot, Series};
