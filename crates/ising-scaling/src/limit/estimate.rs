//! A universal value with its error budget.

use crate::{Ansatz, Error, Sample, Value, extrapolate, extrapolate_to};
use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Dd};

/// What one τ of the ladder gave.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rung {
    /// τ
    pub tau: Dd,
    /// The value there.
    pub found: Value,
}

/// The sources of an error, which add up to it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Budget {
    /// From the finite size N of the corner matrices.
    pub bond_dim: f64,
    /// From the finite number of steps, from rounding and, for a Taylor coefficient, from the
    /// finite number of points.
    pub convergence: f64,
    /// From the lattice corrections that remain as τ → 0.
    pub extrapolation: f64,
}

/// A value in the scaling limit.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The value.
    pub value: Cdd,
    /// An estimate of the absolute error, meant to cover the truth.
    pub error: f64,
    /// Where the error comes from.
    pub budget: Budget,
    /// The temperatures that it rests on: none if it is from the stored table, beside the edge.
    pub rungs: Vec<Rung>,
}

impl Estimate {
    /// Extrapolates values at three or more temperatures to τ = 0, by [`extrapolate`].
    pub fn from_rungs(ansatz: &Ansatz, rungs: Vec<Rung>) -> Result<Self, Error> {
        let sample = |&Rung { tau, found }: &Rung| Sample::new(tau, found.value, found.error);
        let limit = extrapolate(ansatz, &rungs.iter().map(sample).collect::<Vec<_>>())?;
        let weighted = limit.weights.iter().zip(&rungs);
        let truncation = weighted.map(|(w, rung)| w.abs() * rung.found.truncation_error).sum();
        Ok(Self::new(limit.value, [limit.data_error, truncation, limit.order_error], rungs))
    }

    /// The largest N of the rungs, or 0 if there are none.
    pub fn bond_dim(&self) -> usize {
        self.rungs.iter().map(|rung| rung.found.bond_dim).max().unwrap_or(0)
    }

    /// The renormalisation steps of all rungs.
    pub fn iterations(&self) -> usize {
        self.rungs.iter().map(|rung| rung.found.iterations).sum()
    }

    /// The first rung's own value. Whatever the corrections miss is at least of order τ^(7/4), and
    /// the other rungs show its size. There are two, since one could agree by accident.
    pub(crate) fn at_first_rung(rungs: Vec<Rung>) -> Result<Self, Error> {
        let (Rung { tau, found: own }, mut lattice) = (rungs[0], 0.0f64);
        for Rung { tau: other, found } in &rungs[1..] {
            let change = Sample::new(*other, found.value - own.value, found.error + own.error);
            let limit = extrapolate_to(Dd::ZERO, &[1.75], &[Sample::new(tau, 0.0, 0.0), change])?;
            lattice = lattice.max(limit.value.norm() + limit.error);
        }
        Ok(Self::new(own.value, [own.error, own.truncation_error, lattice], rungs))
    }

    /// With a further error from the lattice corrections.
    pub(crate) fn widened(mut self, error: f64) -> Self {
        self.budget.extrapolation += error;
        self.error += error;
        self
    }

    pub(crate) fn new(
        value: Cdd,
        [solver, truncation, lattice]: [f64; 3],
        rungs: Vec<Rung>,
    ) -> Self {
        let bond_dim = truncation.min(solver);
        let budget = Budget { bond_dim, convergence: solver - bond_dim, extrapolation: lattice };
        Self { value, error: solver + lattice, budget, rungs }
    }
}
