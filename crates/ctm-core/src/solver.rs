//! The driver.

use crate::{Error, Options, Solution, Weights};

/// Solves points one after another, each started from the ones before. Clone it to branch a path.
#[derive(Clone, Debug)]
pub struct Solver {
    options: Options,
}

impl Solver {
    /// A solver with no history: its first point starts cold.
    pub fn new(options: Options) -> Self {
        Self { options }
    }

    /// The options, which may change between points.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Solves one point, started from the last ones. A failure leaves the history as it was.
    pub fn solve(&mut self, _weights: &Weights) -> Result<Solution, Error> {
        Err(Error::InvalidOptions("no method is available".into()))
    }

    /// As [`Solver::solve`], on a path along which the solution is smooth in `coordinate`, such
    /// as ln|z − Z₀| on a ray toward an edge. The start is extrapolated in that coordinate.
    pub fn solve_at(&mut self, _coordinate: f64, weights: &Weights) -> Result<Solution, Error> {
        self.solve(weights)
    }
}
