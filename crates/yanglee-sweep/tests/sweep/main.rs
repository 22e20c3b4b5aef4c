//! Tests of plans, stores and runs, in one binary.

mod plans;
mod runs;
mod stores;
