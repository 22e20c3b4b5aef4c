//! One model before the solver, and the verdict on its answers.

use crate::{Model, Reach};
use ctm_core::{Cdd, Dd, Options, Solution, Solver, tolerance_of_digits};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Below this correlation length a point is expected to be solved.
const EASY_LENGTH: f64 = 20.0;
/// Im f is defined modulo 2π over the sites of a state's cell, which divide this.
const CELL_SITES: f64 = 72.0;
const PANIC: &str = "a panic";

/// A model, and the numbers of digits to solve it at.
pub struct Trial {
    /// The model.
    pub model: Model,
    /// Decimal places of f.
    pub digits: Vec<u32>,
    /// The options but for the digits: the default ones, unless a test has less time.
    pub options: Options,
    /// Whether only positive weights are expected to be solved.
    pub(crate) only_positive: bool,
}

/// What is known of a model without the solver.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Truth {
    /// Re f
    pub free_energy: Dd,
    /// Its error.
    pub error: f64,
    /// In bond lengths, if it is finite. From cylinders it is rough.
    pub correlation_length: Option<f64>,
    /// The state is known to be an antiferromagnet.
    pub on_sublattices: bool,
    /// Where the value comes from.
    pub source: String,
}

/// What the solver said.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    /// Decimal places asked for.
    pub digits: u32,
    /// The result, or the reason of the refusal.
    pub outcome: Result<Found, String>,
    /// The record of the result, or the whole message of the refusal.
    pub details: String,
}

/// A free energy of the solver's.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Found {
    /// f
    pub free_energy: Cdd,
    /// The bar that came with it.
    pub error: f64,
}

impl Trial {
    /// Solves at the `run`-th number of digits. The first run has observables, as `yanglee point`
    /// has, and the others do without the checks that those bring.
    pub fn answer(&self, run: usize, cancel: Option<Arc<AtomicBool>>) -> Answer {
        let digits = self.digits[run];
        let mut options = self.options.clone();
        options.tolerance = tolerance_of_digits(digits);
        (options.observables, options.cancel) = (run == 0, cancel);
        let solve = || Solver::new(options).solve(&self.model.weights()?);
        let (outcome, details) = match std::panic::catch_unwind(solve) {
            Ok(Ok(Solution { free_energy, error, convergence, cell, phase_check, .. })) => (
                Ok(Found { free_energy, error }),
                format!("N = {}, cell {cell}, {phase_check}", convergence.bond_dim),
            ),
            Ok(Err(error)) => (Err(error.reason().into()), error.to_string()),
            Err(_) => (Err(PANIC.into()), String::new()),
        };
        Answer { digits, outcome, details }
    }

    /// The closed form if there is one, and else cylinders.
    pub fn truth(&self, reach: Reach) -> Truth {
        self.model.exact().unwrap_or_else(|| self.model.on_cylinders(reach))
    }

    /// Whether a refusal counts against the solver.
    pub fn is_easy(&self, truth: &Truth) -> bool {
        let suitable =
            if self.only_positive { self.model.is_positive() } else { !truth.on_sublattices };
        suitable && truth.correlation_length.is_some_and(|length| length < EASY_LENGTH)
    }
}

impl Truth {
    /// Each way in which the answers miss this value, or each other, by more than the errors.
    pub fn faults(&self, answers: &[Answer]) -> Vec<String> {
        let given = answers.iter().filter_map(|a| Some((a.digits, *a.outcome.as_ref().ok()?)));
        let given: Vec<(u32, Found)> = given.collect();
        let refusals = answers.iter().filter_map(|answer| answer.outcome.clone().err());
        let mut faults: Vec<String> = refusals.filter(|reason| reason == PANIC).collect();
        let mut check = |digits: u32, what: &str, miss: f64, allowed: f64| {
            if miss.is_nan() || miss > allowed {
                faults.push(format!("at {digits} digits, {what}: {miss:.1e} > {allowed:.1e}"));
            }
        };
        for (index, &(digits, found)) in given.iter().enumerate() {
            let miss = (found.free_energy.re - self.free_energy).abs().to_f64();
            check(digits, "from the truth", miss, found.error + self.error);
            check(digits, "its own bar", found.error, tolerance_of_digits(digits));
            for (others, other) in &given[..index] {
                let mut gap = found.free_energy - other.free_energy;
                let period = Dd::PI * 2.0 / CELL_SITES;
                gap.im -= period * (gap.im / period).round();
                let what = format!("from the answer at {others}");
                check(digits, &what, gap.norm(), found.error + other.error);
            }
        }
        faults
    }
}
