//! Damping of the high orders, with its strength taken from the data.
//!
//! The powers of v are so nearly dependent that a free fit gives them huge coefficients of
//! opposite sign. Each term above v² is therefore expected to be of size A·qⁿ, as in a convergent
//! series. A, q and the noise level are those under which the data are most probable.

use crate::linear::column::Column;
use crate::linear::qr::{Qr, Triangle};
use crate::model::ansatz::Ansatz;
use crate::model::resummed::Condition;
use yanglee_dd::Dd;

/// Terms up to this power of v are not damped.
const UNDAMPED: f64 = 2.0;
/// The power of v at which [`Damping::ln_size`] is taken. Near the middle it is independent of q.
const PIVOT: f64 = 4.0;

/// The expected size of the terms, at the distance `reach` from the edge and for noise of 1σ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Damping {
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

/// The solution of a damped problem, in the order in which its unknowns were listed.
pub(crate) struct Damped {
    pub triangle: Triangle,
    /// χ², with the damping terms.
    pub chi_squared: f64,
    /// After each unknown: −2 ln(probability of the data) for the fit that stops there.
    pub costs: Vec<f64>,
    /// The scatter of the data in units of σ; at least 1.
    pub noise: f64,
}

impl Damped {
    pub fn cost(&self) -> f64 {
        self.costs.last().copied().unwrap_or(f64::INFINITY)
    }
}

impl Damping {
    /// 1/(expected size) of each parameter; 0 for those that are free.
    pub fn stiffness(&self, ansatz: &Ansatz) -> Vec<f64> {
        let of = |index| {
            let power = f64::from(ansatz.sixths(index)) / 6.0;
            let ln_term = self.ln_size + (power - PIVOT) * self.ln_ratio;
            if power > UNDAMPED { (power * self.reach.ln() - ln_term).exp() } else { 0.0 }
        };
        (0..ansatz.len()).map(of).collect()
    }

    /// The most probable damping, by a compass search from `self`.
    pub fn tuned(mut self, ansatz: &Ansatz, problem: &Linearised) -> Self {
        let all: Vec<usize> = (0..ansatz.len()).collect();
        let cost = |trial: &Self| problem.solve(ansatz, &all, trial, &[]).cost();
        // Blurred data show few terms, which may fall steeply by chance.
        let lowest_ratio = if self.least_noise > 1.0 { -1.5 } else { -12.0 };
        let mut best = cost(&self);
        for _ in 0..12 {
            let before = best;
            for (size, ratio) in [(0.7, 0.0), (-0.7, 0.0), (0.0, 0.15), (0.0, -0.15)] {
                let mut stride = 1.0;
                while stride < 100.0 {
                    let mut trial = self;
                    trial.ln_size += stride * size;
                    trial.ln_ratio = (trial.ln_ratio + stride * ratio).clamp(lowest_ratio, 1.0);
                    let reached = cost(&trial);
                    if reached < best - 0.05 {
                        (self, best, stride) = (trial, reached, 2.0 * stride);
                    } else {
                        break;
                    }
                }
            }
            if best > before - 1.0 {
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
        damping: &Damping,
        brake: &[f64],
    ) -> Damped {
        let stiffness = damping.stiffness(ansatz);
        let (rank, conditions) = (self.triangle.target.len(), self.conditions.len());
        let height = rank + conditions + ansatz.len();
        let stacked = |entries: &[Dd], of_condition: &dyn Fn(&Condition) -> Option<&Dd>| {
            let mut column = Column::zeros(height);
            let below = self.conditions.iter().filter_map(of_condition);
            for (row, &entry) in (0..).zip(entries).chain((rank..).zip(below)) {
                column.set(row, entry);
            }
            column
        };
        let mut qr = Qr::new(height, stacked(&self.triangle.target, &|c| Some(&c.value)));
        let free = stiffness.iter().filter(|&&s| s == 0.0).count();
        let equations = (self.rows + conditions).saturating_sub(free).max(1) as f64;
        let (mut costs, mut volume) = (Vec::new(), 0.0);
        let (mut chi_squared, mut variance) = (0.0, 1.0);
        for &index in unknowns {
            let mut column = stacked(&self.triangle.columns[index], &|c| c.factors.get(index));
            let brake = index.checked_sub(ansatz.edge()).and_then(|j| brake.get(j));
            column.set(rank + conditions + index, (*brake.unwrap_or(&stiffness[index])).into());
            let diagonal = qr.push(column);
            if stiffness[index] > 0.0 {
                volume += 2.0 * (diagonal / stiffness[index]).max(1.0).ln();
            } else if diagonal > 0.0 {
                volume += 2.0 * diagonal.ln();
            }
            chi_squared = self.misfit + qr.misfit();
            variance = (chi_squared / equations).max(damping.least_noise.powi(2));
            costs.push(chi_squared / variance + equations * variance.ln() + volume);
        }
        Damped { triangle: qr.triangle().clone(), chi_squared, costs, noise: variance.sqrt() }
    }

    /// The parameters after a solution for the leading `unknowns`.
    pub fn moved(&self, ansatz: &Ansatz, unknowns: &[usize], solution: &[Dd]) -> Vec<Dd> {
        let mut parameters = self.parameters.clone();
        parameters[..ansatz.edge()].fill(Dd::ZERO);
        unknowns.iter().zip(solution).for_each(|(&index, &change)| parameters[index] += change);
        parameters
    }
}
