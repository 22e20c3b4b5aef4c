//! The prior on the high orders, with its size taken from the data.
//!
//! The powers of v are so nearly dependent that a free fit gives them huge coefficients of
//! opposite sign. Each term above v² is therefore expected to be of size A·qⁿ, as in a convergent
//! series. A, q and the noise level are those under which the data are most probable.

use crate::linear::column::Column;
use crate::linear::qr::{Qr, Triangle};
use crate::model::ansatz::Ansatz;
use crate::model::resummed::Condition;
use crate::tuning::*;
use yanglee_dd::Dd;

/// The expected size of the terms, at the distance `reach` from the edge and for noise of 1σ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prior {
    pub ln_size: f64,
    pub ln_ratio: f64,
    pub reach: f64,
    /// The noise is taken to be at least this many σ. It is 1 in the final fit.
    pub least_noise: f64,
}

/// A fit linearised at `parameters` and reduced to a triangle. The unknowns are the c themselves
/// and the changes of the other parameters.
#[derive(Clone, Debug)]
pub(crate) struct Linearised {
    pub parameters: Vec<Dd>,
    pub triangle: Triangle,
    /// Weighted conditions on the c.
    pub conditions: Vec<Condition>,
    /// The part of χ² that no parameter can change.
    pub misfit: f64,
    pub rows: usize,
}

/// The solution under a prior, in the order in which its unknowns were listed.
pub(crate) struct Posterior {
    pub triangle: Triangle,
    /// χ², with the terms of the prior.
    pub chi_squared: f64,
    /// After each unknown: −2 ln(probability of the data) for the fit that stops there.
    pub costs: Vec<f64>,
    /// The scatter of the data in units of σ; at least 1.
    pub noise: f64,
}

impl Posterior {
    pub fn cost(&self) -> f64 {
        self.costs.last().copied().unwrap_or(f64::INFINITY)
    }
}

impl Prior {
    /// 1/(expected size) of each parameter; 0 for those that are free.
    pub fn stiffness(&self, ansatz: &Ansatz) -> Vec<f64> {
        let of = |index| {
            let power = f64::from(ansatz.sixths(index)) / 6.0;
            let ln_term = self.ln_size + (power - PIVOT_POWER) * self.ln_ratio;
            if power > FREE_POWER { (power * self.reach.ln() - ln_term).exp() } else { 0.0 }
        };
        (0..ansatz.len()).map(of).collect()
    }

    /// The most probable prior, by a compass search from `self`.
    pub fn tuned(mut self, ansatz: &Ansatz, problem: &Linearised) -> Self {
        let all: Vec<usize> = (0..ansatz.len()).collect();
        let cost = |trial: &Self| problem.solve(ansatz, &all, trial, &[]).cost();
        let lowest_ratio =
            if self.least_noise > 1.0 { LOWEST_ROUGH_LN_RATIO } else { LOWEST_LN_RATIO };
        let mut best = cost(&self);
        for _ in 0..MAX_ROUNDS {
            let before = best;
            for (size, ratio) in PRIOR_MOVES {
                for stride in [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0] {
                    let mut trial = self;
                    trial.ln_size += stride * size;
                    trial.ln_ratio = (trial.ln_ratio + stride * ratio).clamp(lowest_ratio, 1.0);
                    match cost(&trial) {
                        reached if reached < best - WORTH_A_MOVE => (self, best) = (trial, reached),
                        _ => break,
                    }
                }
            }
            if best > before - WORTH_A_ROUND {
                break;
            }
        }
        self
    }
}

impl Linearised {
    /// Solves for the parameters listed in `unknowns`. As in Levenberg-Marquardt, `brake[j]`
    /// resists a change of the j-th parameter after the c.
    pub fn solve(
        &self,
        ansatz: &Ansatz,
        unknowns: &[usize],
        prior: &Prior,
        brake: &[f64],
    ) -> Posterior {
        let stiffness = prior.stiffness(ansatz);
        let (rank, conditions) = (self.triangle.target.len(), self.conditions.len());
        let height = rank + conditions + ansatz.len();
        let stacked = |entries: &[Dd], of_condition: &dyn Fn(&Condition) -> Option<&Dd>| {
            let below = (rank..).zip(self.conditions.iter().filter_map(of_condition));
            Column::with(height, (0..).zip(entries).chain(below).map(|(row, &x)| (row, x)))
        };
        let mut qr = Qr::new(height, stacked(&self.triangle.target, &|c| Some(&c.value)));
        let free = stiffness.iter().filter(|&&s| s == 0.0).count();
        let equations = (self.rows + conditions).saturating_sub(free).max(1) as f64;
        let (mut costs, mut volume) = (Vec::new(), 0.0);
        let (mut chi_squared, mut variance) = (0.0, 1.0);
        for &index in unknowns {
            let column = stacked(&self.triangle.columns[index], &|c| c.factors.get(index));
            let brake = index.checked_sub(ansatz.edge_index()).and_then(|j| brake.get(j));
            let weight = *brake.unwrap_or(&stiffness[index]);
            let diagonal = qr.push_with_prior(column, rank + conditions + index, weight.into());
            if stiffness[index] > 0.0 {
                volume += 2.0 * (diagonal / stiffness[index]).max(1.0).ln();
            } else if diagonal > 0.0 {
                volume += 2.0 * diagonal.ln();
            }
            chi_squared = self.misfit + qr.misfit();
            variance = (chi_squared / equations).max(prior.least_noise.powi(2));
            costs.push(chi_squared / variance + equations * variance.ln() + volume);
        }
        Posterior { triangle: qr.triangle().clone(), chi_squared, costs, noise: variance.sqrt() }
    }

    /// The parameters after a solution for the leading `unknowns`.
    pub fn moved(&self, ansatz: &Ansatz, unknowns: &[usize], solution: &[Dd]) -> Vec<Dd> {
        let mut parameters = self.parameters.clone();
        parameters[..ansatz.edge_index()].fill(Dd::ZERO);
        unknowns.iter().zip(solution).for_each(|(&index, &change)| parameters[index] += change);
        parameters
    }
}
