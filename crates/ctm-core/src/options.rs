//! What to compute, and how.

use crate::{Cell, Error, Pattern, Weights};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The largest N accepted.
pub const MAX_BOND_DIM: usize = 1024;
/// The smallest tolerance accepted: below it double-double rounding dominates.
pub const MIN_TOLERANCE: f64 = 1e-28;
/// The most masses that can be asked for.
pub const MAX_MASSES: usize = 32;
/// The largest distance of the correlator.
pub const MAX_DISTANCE: usize = 1000;
const MAX_THREADS: usize = 4096;

/// The tolerance that gives this many decimal places: half a unit in the last.
pub fn tolerance_of_digits(digits: u32) -> f64 {
    0.5 * 10f64.powi(-(digits.min(i32::MAX as u32) as i32))
}

/// How N, the size of the corner matrix per spin value, is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BondDim {
    /// Grow N until the tolerance is met, and fail if `max` does not suffice.
    Auto {
        /// The largest N to try.
        max: usize,
    },
    /// Grow N until the tolerance is met or N reaches this value, and report the error reached.
    UpTo(usize),
    /// Use this N, and report the error it gives. The tolerance is for the iteration only.
    Fixed(usize),
}

/// The renormalisation step of the symmetric scheme. The general scheme has only the fast one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Matrix products only, with an accelerated fixed point.
    Fast,
    /// The reference: diagonalise the enlarged corner at each step.
    Plain,
}

/// The spins at infinity, which select the state in an ordered phase.
///
/// It is written `best`, `free`, the index of a spin value, `cell:2x2` or `pattern:01/10`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Boundary {
    /// The dominant state: the pure one of least Re f. Among equals it has the smallest cell, and
    /// then the first spin value.
    Best,
    /// All spin values alike. For points known to lie in a disordered phase.
    Free,
    /// The boundary is fixed to this spin value.
    Spin(usize),
    /// The best state that repeats with this cell. No cylinder checks it.
    Cell(Cell),
    /// The boundary is fixed to this pattern.
    Pattern(Pattern),
}

impl Boundary {
    /// Several starts compete.
    pub(crate) fn is_search(self) -> bool {
        matches!(self, Self::Best | Self::Cell(_))
    }

    fn largest_spin(self) -> usize {
        match self {
            Self::Spin(spin) => spin,
            Self::Pattern(pattern) => pattern.seed().states.concat().into_iter().fold(0, Ord::max),
            _ => 0,
        }
    }
}

impl fmt::Display for Boundary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Best => f.write_str("best"),
            Self::Free => f.write_str("free"),
            Self::Spin(spin) => write!(f, "{spin}"),
            Self::Cell(cell) => write!(f, "cell:{cell}"),
            Self::Pattern(pattern) => write!(f, "pattern:{pattern}"),
        }
    }
}

impl FromStr for Boundary {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text, text.split_once(':')) {
            ("best", _) => Ok(Self::Best),
            ("free", _) => Ok(Self::Free),
            (_, Some(("cell", cell))) => cell.parse().map(Self::Cell),
            (_, Some(("pattern", pattern))) => pattern.parse().map(Self::Pattern),
            _ => text.parse().map(Self::Spin).map_err(|_| {
                Error::InvalidOptions(format!(
                    "a boundary is best, free, the index of a spin value, a cell such as cell:2x2, \
                     or a pattern such as pattern:01/10, not {text:?}"
                ))
            }),
        }
    }
}

/// Options of a [`Solver`](crate::Solver). Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The absolute error wanted in the free energy.
    pub tolerance: f64,
    /// How N is chosen.
    pub bond_dim: BondDim,
    /// The renormalisation step.
    pub method: Method,
    /// The spins at infinity. With one that is fixed or free, a warm start continues the state it
    /// has. With [`Boundary::Best`] or [`Boundary::Cell`] it competes with cold starts at each point.
    pub boundary: Boundary,
    /// The most steps for one point.
    pub max_steps: usize,
    /// Also compute [`Observables`](crate::Observables), which costs more steps.
    pub observables: bool,
    /// Among the observables, find up to this many [masses](crate::Observables::masses).
    pub masses: usize,
    /// Among them, find the [correlator](crate::Observables::correlator) out to this distance.
    pub correlator: Option<usize>,
    /// Among them, find how f [rises](crate::Observables::rises) toward each of these weights.
    pub neighbours: Vec<Weights>,
    /// Threads for one point. They help from N ≈ 64 on.
    pub threads: usize,
    /// The most bytes that the whole process may hold. The limits of the machine, the cgroup and
    /// the rlimits apply in any case. Solvers on several threads take turns if they must.
    pub memory: Option<usize>,
    /// Set this flag, from any thread, to stop with [`Error::Cancelled`](crate::Error::Cancelled).
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance: 1e-14,
            bond_dim: BondDim::Auto { max: 256 },
            method: Method::Fast,
            boundary: Boundary::Best,
            max_steps: 50_000,
            observables: false,
            masses: 0,
            correlator: None,
            neighbours: Vec::new(),
            threads: 1,
            memory: None,
            cancel: None,
        }
    }
}

impl BondDim {
    pub(crate) fn limit(self) -> usize {
        let (Self::Auto { max: limit } | Self::UpTo(limit) | Self::Fixed(limit)) = self;
        limit
    }
}

impl Options {
    pub(crate) fn check(&self, weights: &Weights) -> Result<(), Error> {
        let (limit, spins, tolerance) = (self.bond_dim.limit(), weights.spins(), self.tolerance);
        let complaint = if !(MIN_TOLERANCE..f64::INFINITY).contains(&tolerance) {
            format!(
                "the tolerance must be finite and at least {MIN_TOLERANCE:e}, not {tolerance:e}"
            )
        } else if !(1..=MAX_BOND_DIM).contains(&limit) {
            format!("the bond dimension N must be from 1 to {MAX_BOND_DIM}, not {limit}")
        } else if self.boundary.largest_spin() >= spins {
            format!("the boundary must be one of the {spins} spin values, counted from 0")
        } else if !(1..=MAX_THREADS).contains(&self.threads) {
            format!("the number of threads must be from 1 to {MAX_THREADS}, not {}", self.threads)
        } else if self.correlator > Some(MAX_DISTANCE) {
            format!("the distance of the correlator must be at most {MAX_DISTANCE}")
        } else if self.masses > MAX_MASSES {
            format!("the number of masses must be at most {MAX_MASSES}, not {}", self.masses)
        } else if self.wanted_masses() > 0 && weights.symmetric.is_none() {
            "masses need weights that are the same on every face, and under its rotations and \
             reflections"
                .into()
        } else {
            return Ok(());
        };
        Err(Error::InvalidOptions(complaint))
    }

    pub(crate) fn check_cancel(&self) -> Result<(), Error> {
        match &self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    pub(crate) fn wanted_masses(&self) -> usize {
        if self.observables { self.masses } else { 0 }
    }

    /// The same options, with the observables and up to `count` masses among them.
    pub fn with_masses(self, count: usize) -> Self {
        Self { observables: true, masses: count, ..self }
    }

    /// The defaults, with this absolute error wanted in the free energy.
    pub fn with_tolerance(tolerance: f64) -> Self {
        Self { tolerance, ..Self::default() }
    }
}
