//! Tests that run the `yanglee` binary, one module for each topic.

mod documented;
mod file_systems;
mod manners;
mod points;
mod refusals;
mod support;
mod sweeps;
