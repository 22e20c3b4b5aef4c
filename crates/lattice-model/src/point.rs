//! Solving a model at one point.

use crate::{Error, Lattice, Model};
use ctm_core::{Cdd, Options, Solution, Solver};
use serde::Serialize;
use std::f64::consts::PI;

/// Cells lost to underflow cannot matter unless κ is this far below the largest cell, in ln κ.
const MAX_FRUSTRATION: f64 = 30.0;

/// A model's solution. The optional fields are present if [`Options::observables`] is set.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// −ln κ per spin. The imaginary part is defined modulo 2π.
    pub free_energy: Cdd,
    /// A bound on the absolute error of the free energy.
    pub error: f64,
    /// The mean of the model's `magnetization` formula, by default of the spin itself.
    pub magnetization: Option<Cdd>,
    /// A bound on its absolute error.
    pub magnetization_error: Option<f64>,
    /// The probability of each spin value, in the order of [`Model::spins`].
    pub spin_probabilities: Option<Vec<Cdd>>,
    /// A bound on the absolute error of each.
    pub probability_error: Option<f64>,
    /// The correlation length along a lattice axis, in bond lengths.
    pub correlation_length: Option<f64>,
    /// A bound on its absolute error.
    pub correlation_length_error: Option<f64>,
    /// The final N.
    pub bond_dim: usize,
    /// Renormalisation steps in all.
    pub iterations: usize,
}

impl Model {
    /// Solves the model from a cold start, with its observables.
    pub fn point(&self, mut options: Options) -> Result<Point, Error> {
        options.observables = true;
        self.solve(&mut Solver::new(options))
    }

    /// Solves the model with the solver's options, started from the solver's last points.
    pub fn solve(&self, solver: &mut Solver) -> Result<Point, Error> {
        let factors = self.factors()?;
        let mut advanced = solver.clone();
        let solution = advanced.solve(&factors.weights(factors.log_scale)?)?;
        if factors.underflow() && solution.free_energy.re.to_f64() > MAX_FRUSTRATION {
            let reason = "the weights that matter differ by more than the range of the numbers";
            return Err(Error::InvalidWeights(reason.into()));
        }
        if factors.are_real() {
            self.check_real(&solution)?;
        }
        *solver = advanced;

        let observables = solution.observables.as_ref();
        let magnetization = observables.map(|found| found.mean(&self.definition.magnetization));
        Ok(Point {
            free_energy: solution.free_energy - factors.log_scale * self.lattice().cells_per_spin(),
            error: solution.error + factors.rounding_error(),
            magnetization: magnetization.map(|(mean, _)| mean.into()),
            magnetization_error: magnetization.map(|(_, error)| error),
            spin_probabilities: observables
                .map(|found| found.spin_probabilities.iter().map(|&p| p.into()).collect()),
            probability_error: observables.map(|found| found.probability_error),
            correlation_length: observables.map(|found| found.correlation_length),
            correlation_length_error: observables.map(|found| found.correlation_length_error),
            bond_dim: solution.convergence.bond_dim,
            iterations: solution.convergence.steps,
        })
    }

    /// A real partition function has a real κ per unit cell, or else two conjugate branches tie.
    fn check_real(&self, solution: &Solution) -> Result<(), ctm_core::Error> {
        let period = if self.lattice() == Lattice::Honeycomb { PI / 2.0 } else { PI };
        let phase = -solution.free_energy.im.to_f64();
        let excess = phase - period * (phase / period).round();
        if excess.abs() > 10.0 * solution.error + 1e-15 * phase.abs() + 1e-28 {
            return Err(ctm_core::Error::OnCut { phase });
        }
        Ok(())
    }
}
