//! Tests across the crates of the workspace, one module for each topic.

mod appendix_fit;
mod fitted_coefficients;
mod imports;
mod models;
mod released;
