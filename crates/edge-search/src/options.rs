//! What a search is asked for, and what it reports on the way.

use crate::Error;
use crate::tuning::{DEFAULT_DIGITS, MAX_DIGITS};
use ctm_core::{Boundary, tolerance_of_digits};
use serde::Serialize;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Options of a search. Start from `Options::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Decimal places wanted; to miss them is an error. With `None` the search aims at 11, keeps
    /// its effort moderate, and reports the error it reaches.
    pub digits: Option<u32>,
    /// The spins at infinity at the start of the path. The Ising search has no use for it.
    pub boundary: Boundary,
    /// Threads to use, at least one.
    pub threads: usize,
    /// Set this flag, from any thread, to stop with [`Error::Cancelled`].
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for Options {
    fn default() -> Self {
        Self { digits: None, boundary: Boundary::Best, threads: 1, cancel: None }
    }
}

impl Options {
    /// `error`, unless it misses the digits asked for.
    pub(crate) fn accept(&self, error: f64) -> Result<f64, Error> {
        let tolerance = self.tolerance()?;
        let missed = self.digits.is_some() && error > tolerance;
        if missed { Err(Error::DigitsNotReached { tolerance, error }) } else { Ok(error) }
    }

    /// Half a unit in the last place.
    pub(crate) fn tolerance(&self) -> Result<f64, Error> {
        match self.digits.unwrap_or(DEFAULT_DIGITS) {
            _ if self.threads == 0 => Err(Error::InvalidInput("use at least one thread".into())),
            digits @ 1..=MAX_DIGITS => Ok(tolerance_of_digits(digits)),
            digits => Err(Error::InvalidInput(format!(
                "digits = {digits} is out of range: use a value from 1 to {MAX_DIGITS}"
            ))),
        }
    }
}

/// The work of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Work {
    /// Free energies computed.
    pub points: usize,
    /// The largest N.
    pub bond_dim: usize,
    /// Renormalisation steps in all.
    pub iterations: usize,
}

/// The state of a search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The work so far.
    pub work: Work,
    /// The error of the edge so far; infinite before the first fit.
    pub error: f64,
}
