//! Locates the Yang-Lee edge singularity of a 2D lattice model, with no guess from the user.
//!
//! [`find_edge`] takes any one-parameter family of weights, and [`ising_edge`] the Ising model in
//! an imaginary field. Both walk toward the edge from the side on which the free energy is
//! analytic, solve rings of points around it, and fit the singular expansion.
//!
//! ```
//! use edge_search::{Dd, Lattice, Options, Temperature, ising_edge};
//!
//! let mut options = Options::default();
//! options.digits = Some(6);
//! let edge = ising_edge(Lattice::Square, Temperature::Tau(Dd::ratio(3, 10)), &options, |_| ())?;
//! assert_eq!(format!("{:.5}", edge.theta), "0.04047");
//! # Ok::<(), edge_search::Error>(())
//! ```

mod error;
mod extremes;
mod family;
mod field_chart;
mod ising;
mod options;
mod probe;
mod rings;
mod tuning;
mod walk;

pub use error::Error;
pub use family::{Edge, find_edge};
pub use ising::{IsingEdge, field_edge, ising_edge};
pub use ising_scaling::{Lattice, Temperature};
pub use options::{Options, Progress, Work};
pub use tuning::MAX_DIGITS;
pub use yanglee_dd::{Cdd, Dd};
