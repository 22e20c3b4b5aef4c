//! Levenberg-Marquardt in x₀ and p, with the linear parameters projected out.

use crate::Error;
use crate::linear::qr::Qr;
use crate::model::ansatz::{Ansatz, columns};
use crate::model::datum::Datum;
use crate::model::resummed::{Forms, TIED};
use crate::search::prior::{Linearised, Posterior, Prior};
use crate::tuning::{BRAKING, MAX_ITERATIONS, MAX_ROUNDS, ROUGHLY_SETTLED, SETTLED};
use std::sync::atomic::{AtomicBool, Ordering};
use yanglee_dd::Dd;

/// The samples of a fit.
#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub samples: &'a [Datum],
    pub cancel: Option<&'a AtomicBool>,
}

/// A fit at one truncation order.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub ansatz: Ansatz,
    pub prior: Prior,
    pub problem: Linearised,
    /// χ² at `problem.parameters`, with the terms of the prior.
    pub chi_squared: f64,
}

pub(crate) fn on_cut() -> Error {
    Error::NoEdge("a point lies at the edge or on the cut, or the values overflow".into())
}

/// Sets the c to their best values and returns χ².
fn project(problem: &mut Linearised, ansatz: &Ansatz, prior: &Prior) -> f64 {
    let linear: Vec<usize> = (0..ansatz.edge_index()).collect();
    let mut chi_squared = f64::INFINITY;
    for _ in 0..MAX_ROUNDS {
        if ansatz.resummed {
            problem.conditions = Forms::new(ansatz, &problem.parameters).conditions(ansatz);
            // As heavy as the data on the tied coefficient alone: far beyond what the fit resolves.
            for (condition, tied) in problem.conditions.iter_mut().zip(TIED) {
                let index = ansatz.powers.partition_point(|power| power.sixths() < tied as i32);
                let entries = problem.triangle.columns[index].iter();
                let weight = entries.fold(0.0, |norm, entry| entry.to_f64().hypot(norm));
                condition.factors.iter_mut().for_each(|factor| *factor *= weight);
                condition.value *= weight;
            }
        }
        let solved = problem.solve(ansatz, &linear, prior, &[]);
        problem.parameters = problem.moved(ansatz, &linear, &solved.triangle.solve(linear.len()));
        let change = (chi_squared - solved.chi_squared).abs() / solved.noise.powi(2);
        chi_squared = solved.chi_squared;
        if !ansatz.resummed || change < SETTLED / 3.0 {
            break;
        }
    }
    chi_squared
}

impl State {
    /// Solves for the c at the x₀ and p of `parameters`, and linearises there. `None` if a sample
    /// is then on the cut, or the numbers overflow.
    pub fn at(data: Data, ansatz: &Ansatz, prior: Prior, parameters: Vec<Dd>) -> Option<Self> {
        let samples = data.samples;
        let bases: Vec<_> = samples
            .iter()
            .map(|s| ansatz.basis(&parameters, s.x, s.sheet))
            .collect::<Option<_>>()?;
        let rows = samples.iter().map(Datum::rows).sum();
        let mut qr = Qr::new(rows, columns(samples, samples.iter().map(|s| [s.y])).pop()?);
        for column in columns(samples, bases.iter()) {
            qr.push(column);
        }
        let (triangle, misfit) = (qr.triangle().clone(), qr.misfit());
        let mut problem = Linearised { parameters, triangle, conditions: Vec::new(), misfit, rows };
        let chi_squared = project(&mut problem, ansatz, &prior);
        let slopes = samples
            .iter()
            .zip(&bases)
            .map(|(s, b)| ansatz.slopes(&problem.parameters, s.x, s.sheet, b));
        for column in columns(samples, slopes) {
            qr.push(column);
        }
        (problem.triangle, problem.misfit) = (qr.triangle().clone(), qr.misfit());
        let finite = (chi_squared + problem.misfit).is_finite();
        finite.then(|| Self { ansatz: ansatz.clone(), prior, problem, chi_squared })
    }

    pub fn edge(&self) -> Dd {
        self.problem.parameters[self.ansatz.edge_index()]
    }

    /// The linearised fit, with its unknowns in the order of [`Ansatz::by_power`].
    pub fn posterior(&self) -> Posterior {
        self.problem.solve(&self.ansatz, &self.ansatz.by_power(), &self.prior, &[])
    }

    /// From the same parameters, with another ansatz, prior or data.
    pub fn carried(&self, data: Data, ansatz: &Ansatz, prior: Prior) -> Result<Self, Error> {
        let old = &self.problem.parameters;
        let mut parameters = old[..self.ansatz.edge_index()].to_vec();
        parameters.resize(ansatz.edge_index(), Dd::ZERO);
        parameters.push(self.edge());
        parameters.extend(ansatz.free_exponent.then(|| self.ansatz.exponent(old)));
        Self::at(data, ansatz, prior, parameters).ok_or_else(on_cut)
    }

    /// Minimises χ² at fixed prior.
    pub fn minimised(mut self, data: Data) -> Result<Self, Error> {
        let (ansatz, prior) = (self.ansatz.clone(), self.prior);
        let all: Vec<usize> = (0..ansatz.len()).collect();
        let settled = if prior.least_noise > 1.0 { ROUGHLY_SETTLED } else { SETTLED };
        let mut strength: f64 = 0.0;
        for _ in 0..MAX_ITERATIONS {
            if data.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                return Err(Error::Cancelled);
            }
            let mut linear = self.problem.solve(&ansatz, &all, &prior, &[]);
            if strength > 0.0 {
                let brake = |index| strength / linear.triangle.deviation(index);
                let brake: Vec<f64> = (ansatz.edge_index()..ansatz.len()).map(brake).collect();
                linear = self.problem.solve(&ansatz, &all, &prior, &brake);
            }
            if self.chi_squared - linear.chi_squared < settled * linear.noise * linear.noise {
                break;
            }
            let parameters = self.problem.moved(&ansatz, &all, &linear.triangle.solve(all.len()));
            let trial = Self::at(data, &ansatz, prior, parameters);
            match trial.filter(|trial| trial.chi_squared < self.chi_squared) {
                Some(better) => {
                    self = better;
                    strength = if strength > 0.5 { strength / BRAKING } else { 0.0 };
                }
                None => strength = (BRAKING * strength).max(1.0),
            }
        }
        Ok(self)
    }
}
