//! The 2D Ising model in a complex field: lattice free energies and universal scaling functions.
//!
//! | Task | Start at |
//! |---|---|
//! | The lattice model at one temperature and field | [`point`], or [`weights`] for your own solver loop |
//! | The same at a complex β, unequal couplings or a staggered field | [`IsingModel`] |
//! | The density of its Yang-Lee zeros | [`zeros`] |
//! | Φ(z) and G(ξ) in the scaling limit | [`phi`], [`phi_along`], [`g`], [`g_coefficients`] |
//! | The same on every sheet | [`regular`], [`g_metastable`], [`phi_behind_cut`], [`Side`] |
//! | Any of them by name, also from the stored table | [`Function`] |
//! | The same at one τ, with warm starts | [`Isotherm`] |
//! | The masses of the field theory | [`mass`] |
//! | Z₀ and the couplings from Φ at one τ | [`fit_at_tau`] |
//! | The limit τ → 0 of any quantity at fixed ξ | [`extrapolate`] |
//! | The lattice corrections | [`measured_corrections`], [`single_tau_corrections`], [`fit_corrections`] |
//!
//! ```
//! use ising_scaling::{Cdd, ScalingOptions, phi};
//!
//! let found = phi(Cdd::from(3.4), &ScalingOptions::default())?;
//! assert_eq!(format!("{:.9}", found.value.re), "0.228073126");
//! assert!(found.error < 1e-10);
//! # Ok::<(), ising_scaling::Error>(())
//! ```

mod corrections;
mod error;
mod lattice;
mod limit;
mod tuning;

pub use corrections::ansatz::{Ansatz, Term};
pub use corrections::gauss_newton::MeasuredSeries;
pub use corrections::measure::{Measurement, fit_corrections, survey_taus};
pub use corrections::stored::{
    corrections_file, inherited_error, measured_corrections, single_tau_corrections,
};
pub use ctm_core::{BondDim, Boundary, Method, Options, PhaseCheck};
pub use error::Error;
pub use ising_series::{Corrections, Lattice, ScalingMap};
pub use lattice::isotherm::{Isotherm, Phase, Value, check_z};
pub use lattice::model::{IsingModel, weights};
pub use lattice::point::{MAX_POINT_DIGITS, Point, PointOptions, Temperature, point};
pub use lattice::sheet::Side;
pub use lattice::taylor::Taylor;
pub use lattice::zeros::{Zeros, ZerosOptions, zeros};
pub use limit::coefficients::{GCoefficient, g_coefficients};
pub use limit::couplings::fit_at_tau;
pub use limit::estimate::{Budget, Estimate, Rung};
pub use limit::extrapolate::{Limit, Sample, extrapolate, extrapolate_to};
pub use limit::function::{Function, logarithm};
pub use limit::ladder::ScalingOptions;
pub use limit::mass::{MassAt, mass};
pub use limit::universal::{g, g_metastable, phi, phi_along, phi_behind_cut, regular};
pub use tuning::zeros::MAX_DENSITY_DIGITS;
pub use tuning::{MAX_MASS_DIGITS, MAX_SCALING_DIGITS, MIN_EDGE_DISTANCE};
pub use yanglee_dd::{Cdd, Dd};
