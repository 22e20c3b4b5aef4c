//! Why a value could not be computed.

use yanglee_dd::Complex64;

/// An error of this crate. Each variant carries the values at fault.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input is NaN or infinite.
    #[error("{0} is not a finite number (it is NaN or infinite)")]
    NotFinite(&'static str),
    /// An input is outside its range.
    #[error("{name} = {} is out of range: {range}", short(*value))]
    OutOfRange {
        /// The input.
        name: &'static str,
        /// Its value.
        value: f64,
        /// What is accepted.
        range: String,
    },
    /// The field lies on the line of Yang-Lee zeros, where the free energy has two values.
    #[error(
        "H = {field}i lies on the Yang-Lee cut, which at this temperature covers {}: give H a \
         real part to choose a side",
        cut_from(*start)
    )]
    FieldOnCut {
        /// Im H
        field: f64,
        /// An upper bound on the edge θ.
        start: f64,
    },
    /// z or ξ lies on the cut of the scaling function.
    #[error(
        "{name} = {value} lies on the Yang-Lee cut (real z below Z₀ ≈ 2.429169, imaginary ξ past \
         ξ₀ ≈ 0.189351): choose a side (above or below for z, right or left for ξ)"
    )]
    OnCut {
        /// "z" or "ξ".
        name: &'static str,
        /// Its value.
        value: Complex64,
    },
    /// ξ lies where the two ordered states tie.
    #[error(
        "ξ = {0} is imaginary, where below T_c the two ordered states tie: choose a side, right or left"
    )]
    OrderedStatesTie(Complex64),
    /// z, ξ or η lies at the edge singularity.
    #[error(
        "{name} = {value} lies at the Yang-Lee edge, where the correlation length diverges: keep \
         |z − Z₀| above {:.0e}, or take Φ or G from the table",
        crate::tuning::MIN_EDGE_DISTANCE
    )]
    AtEdge {
        /// "z", "ξ" or "η".
        name: &'static str,
        /// Its value.
        value: Complex64,
    },
    /// The digits asked for are beyond the smallest τ of the ladder, or beyond the corrections.
    #[error(
        "the extrapolation to τ = 0 is limited to an error of {error:.1e}, not {tolerance:.1e}: ask for \
         fewer digits"
    )]
    DigitsNotReached {
        /// The error asked for.
        tolerance: f64,
        /// The error reached.
        error: f64,
    },
    /// The density of zeros misses the digits asked for, or has none.
    #[error(
        "the density of zeros is limited to an error of {error:.1e} here: it has fewer digits near \
         the edge, and at a high temperature near θ = π/2"
    )]
    DensityNotReached {
        /// The error reached.
        error: f64,
    },
    /// The solver converged, but to the state on the other side of the cut.
    #[error("at τ = {tau} the solver found only the state on the other side of the cut")]
    StateLost {
        /// τ
        tau: f64,
    },
    /// The value at one τ was found, but none of those that would show its error.
    #[error("the error of the value at τ = {tau} takes two more temperatures, and {cause}")]
    NoNeighbours {
        /// τ
        tau: f64,
        /// Why the last of them failed.
        cause: String,
    },
    /// The spectrum has fewer isolated levels than were asked for.
    #[error(
        "particle {particle} was not found: it does not exist here, or is too weakly bound to be \
         told from the continuum, as all are below T_c in a small field"
    )]
    NoParticle {
        /// Its rank, from 1.
        particle: usize,
    },
    /// The fit of the edge failed.
    #[error(transparent)]
    EdgeFit(ylcft_fit::Error),
    /// A least-squares fit could not be made.
    #[error("the fit in τ failed: {0}")]
    Fit(String),
    /// The scaling variables refused the lattice, τ or ξ.
    #[error(transparent)]
    Series(#[from] ising_series::Error),
    /// The stored table does not cover the point.
    #[error(transparent)]
    Table(#[from] ising_universal::Error),
    /// The solver failed.
    #[error(transparent)]
    Solver(#[from] ctm_core::Error),
}

impl From<ylcft_fit::Error> for Error {
    fn from(error: ylcft_fit::Error) -> Self {
        Self::Fit(error.to_string())
    }
}

fn cut_from(start: f64) -> String {
    if start > 0.0 {
        format!("the imaginary axis from |H| = {start:.4e} or before")
    } else {
        "the whole imaginary axis".into()
    }
}

impl Error {
    /// The input is at fault, as opposed to a computation that failed.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Solver(error) => error.is_bad_input(),
            Self::EdgeFit(error) => error.is_bad_input(),
            Self::DensityNotReached { .. } => false,
            Self::NoNeighbours { .. } | Self::NoParticle { .. } => false,
            Self::DigitsNotReached { .. } | Self::StateLost { .. } | Self::Fit(_) => false,
            _ => true,
        }
    }

    /// The cancel flag was set.
    pub fn is_cancelled(&self) -> bool {
        use {ctm_core::Error as Solver, ylcft_fit::Error as Fit};
        matches!(self, Self::Solver(Solver::Cancelled) | Self::EdgeFit(Fit::Cancelled))
    }

    pub(crate) fn unless_finite(name: &'static str, finite: bool) -> Result<(), Self> {
        if finite { Ok(()) } else { Err(Self::NotFinite(name)) }
    }

    pub(crate) fn out_of_range(name: &'static str, value: f64, range: impl Into<String>) -> Self {
        Self::OutOfRange { name, value, range: range.into() }
    }

    pub(crate) fn unless_within(
        name: &'static str,
        value: f64,
        [low, high]: [f64; 2],
    ) -> Result<(), Self> {
        Self::unless_finite(name, value.is_finite())?;
        if (low..=high).contains(&value) {
            return Ok(());
        }
        Err(Self::out_of_range(
            name,
            value,
            format!("use a value from {} to {}", short(low), short(high)),
        ))
    }
}

/// A whole number without a point, and a very large or small one with an exponent.
fn short(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}
