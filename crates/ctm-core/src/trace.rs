//! What the solver tells a `tracing` subscriber, at the debug level.

use crate::measure::{Defects, Progress};
use std::fmt::Display;
use tracing::debug;

const TARGET: &str = "ctm_core";

/// One N has been iterated.
pub(crate) fn stage(
    bond_dim: usize,
    steps: usize,
    progress: &Progress,
    defects: &Defects,
    error: f64,
) {
    let (residual, discarded, length) = (progress.residual(), defects.discarded, progress.length);
    debug!(
        target: TARGET,
        "N = {bond_dim}: {steps} steps, residual {residual:.1e}, discarded weight {discarded:.1e}, \
         length {length:.1}, error {error:.1e}"
    );
}

pub(crate) fn retry(bond_dim: usize, reason: &str) {
    debug!(target: TARGET, "retry at N = {bond_dim}: {reason}");
}

/// News of one start in the choice of the phase, or of the cylinder that judges it.
pub(crate) fn phase(subject: impl Display, news: impl Display) {
    debug!(target: TARGET, "{subject}: {news}");
}
