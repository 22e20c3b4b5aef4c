//! Tests against exact solutions, series and published tables.

mod corrections;
mod extrapolation;
mod masses;
mod one_tau;
mod points;
mod refusals;
mod sheets;
mod universal;
mod zeros;

use ising_scaling::{Cdd, Dd};

fn dd(text: &str) -> Dd {
    text.parse().unwrap()
}

fn cdd(text: &str) -> Cdd {
    text.parse().unwrap()
}

/// The value is within its own error of the truth, and that error is at most `limit`.
#[track_caller]
fn assert_covers(value: Cdd, error: f64, truth: impl Into<Cdd>, limit: f64) {
    let miss = (value - truth.into()).norm();
    assert!(miss <= error, "{value} misses by {miss:.1e}, but its error is {error:.1e}");
    assert!(error <= limit, "the error {error:.1e} is above {limit:.1e}");
}
