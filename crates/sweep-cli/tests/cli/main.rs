//! Tests that run the `yanglee` binary, one module for each topic.

mod couplings;
mod documented;
mod file_systems;
mod links;
mod manners;
#[cfg(target_os = "linux")]
mod memory;
mod phases;
mod points;
mod quantities;
mod refusals;
mod scaling;
mod support;
mod sweeps;
mod zeros;
