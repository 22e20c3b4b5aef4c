//! The paper's algorithm, written with numpy: its input and output.

use serde::{Deserialize, Serialize};

pub const SCRIPT: &str = include_str!("../../baseline/paper_ctmrg.py");

#[derive(Serialize)]
pub struct Job {
    pub beta: f64,
    pub accuracy: f64,
    /// Each is started from the one before.
    pub points: Vec<Point>,
}

#[derive(Serialize)]
pub struct Point {
    pub field: [f64; 2],
    pub bond_dim: usize,
}

#[derive(Deserialize)]
pub struct Outcome {
    pub points: Vec<Spent>,
    /// Its version.
    pub numpy: String,
}

/// What one point cost.
#[derive(Deserialize)]
pub struct Spent {
    pub steps: usize,
    pub seconds: f64,
    pub bytes: usize,
    /// The free energy that it converged to.
    pub f: [f64; 2],
}
