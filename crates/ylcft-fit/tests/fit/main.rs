//! The fits against functions whose parameters are known.

mod bad_input;
mod coverage;
mod exact;
mod linear;
mod sheets;
mod truth;
