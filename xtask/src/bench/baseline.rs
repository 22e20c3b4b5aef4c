//! The paper's algorithm, written with numpy: its input and output.

use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Complex64};

pub const SCRIPT: &str = include_str!("../../baseline/paper_ctmrg.py");

#[derive(Serialize)]
pub struct Job {
    pub lattice: String,
    pub beta: f64,
    pub accuracy: f64,
    /// It is charged for a multiple of these.
    pub steps_per_check: usize,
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
    f: [f64; 2],
}

impl Spent {
    pub fn error(&self, truth: Cdd) -> f64 {
        (Complex64::new(self.f[0], self.f[1]) - truth.to_c64()).norm()
    }
}
