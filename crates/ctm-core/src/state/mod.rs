//! What an iteration holds, whichever scheme it runs.

mod context;
mod coordinates;
mod environment;
mod truncation;

pub(crate) use context::Context;
pub(crate) use coordinates::Coordinates;
pub(crate) use environment::Environment;
pub(crate) use truncation::Truncation;
