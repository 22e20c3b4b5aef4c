//! The exit status of a failure: 1 could not compute, 2 bad input.

use std::error::Error;
use std::fmt;
use std::process::ExitCode;

/// Bad input that the command line itself finds. Use it as an error, or as an error's context.
#[derive(Debug)]
pub struct BadInput(pub String);

impl fmt::Display for BadInput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for BadInput {}

pub fn of(error: &anyhow::Error) -> ExitCode {
    let bad_input = error.is::<BadInput>() || error.chain().find_map(verdict) == Some(true);
    ExitCode::from(if bad_input { 2 } else { 1 })
}

/// Whether a library blames its input.
fn verdict(error: &(dyn Error + 'static)) -> Option<bool> {
    let verdicts = [
        error.downcast_ref().map(ctm_core::Error::is_bad_input),
        error.downcast_ref().map(edge_search::Error::is_bad_input),
        error.downcast_ref().map(ising_scaling::Error::is_bad_input),
        error.downcast_ref().map(ising_series::Error::is_bad_input),
        error.downcast_ref().map(lattice_model::Error::is_bad_input),
        error.downcast_ref().map(yanglee_sweep::Error::is_bad_input),
        error.downcast_ref().map(ylcft_fit::Error::is_bad_input),
    ];
    verdicts.into_iter().flatten().next()
}
