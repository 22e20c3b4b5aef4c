//! Damping of the high orders, with its strength taken from the data.
//!
//! The powers of v are so nearly dependent that a free fit gives them huge coefficients of
//! opposite sign. Each term above v² is therefore expected to be of size A·qⁿ, as in a convergent
//! series. A, q and the noise level are those under which the data are most probable.

use crate::ansatz::Ansatz;
use crate::column::Column;
use crate::qr::{Qr, Triangle};
use yanglee_dd::Dd;

/// Terms up to this power of v, in sixths, are not damped.
pub(crate) const UNDAMPED: i32 = 12;
/// The power of v at which [`Damping::ln_size`] is taken. Near the middle it is independent of q.
const PIVOT: f64 = 4.0;

/// The expected size of the terms, at the distance `reach` from the edge and for noise of 1σ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Damping {
    pub ln_size: f64,
    pub ln_ratio: f64,
    pub reach: f64,
}

/// A fit linearised at `parameters` and reduced to a triangle. The unknowns are the c themselves
/// and the changes of the other parameters.
#[derive(Clone, Debug)]
pub(crate) struct Linearised {
    pub parameters: Vec<Dd>,
    pub triangle: Triangle,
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
    fn cost(&self) -> f64 {
        self.costs.last().copied().unwrap_or(f64::INFINITY)
    }
}

impl Damping {
    /// 1/(expected size) of each parameter; 0 for those that are free.
    pub fn stiffness(&self, ansatz: &Ansatz) -> Vec<f64> {
        let of = |index| match ansatz.entry(index) {
            (sixths, _) if sixths <= UNDAMPED => 0.0,
            (sixths, unit) => {
                let power = f64::from(sixths) / 6.0;
                let ln_term = self.ln_size + (power - PIVOT) * self.ln_ratio;
                unit * (power * self.reach.ln() - ln_term).exp()
            }
        };
        (0..ansatz.len()).map(of).collect()
    }

    /// The most probable damping, by a compass search from `self`, and its cost.
    pub fn tuned(mut self, ansatz: &Ansatz, problem: &Linearised) -> (Self, f64) {
        let all: Vec<usize> = (0..ansatz.len()).collect();
        let cost = |trial: &Self| problem.solve(ansatz, &all, &trial.stiffness(ansatz), &[]).cost();
        let mut best = cost(&self);
        for _ in 0..12 {
            let before = best;
            for (size, ratio) in [(0.7, 0.0), (-0.7, 0.0), (0.0, 0.15), (0.0, -0.15)] {
                let mut stride = 1.0;
                while stride < 100.0 {
                    let mut trial = self;
                    trial.ln_size += stride * size;
                    trial.ln_ratio = (trial.ln_ratio + stride * ratio).clamp(-12.0, 1.0);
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
        (self, best)
    }
}

impl Linearised {
    /// Solves for the parameters listed in `unknowns`. `brake[j]` resists a change of parameter
    /// `ansatz.edge() + j`, as in Levenberg-Marquardt.
    pub fn solve(
        &self,
        ansatz: &Ansatz,
        unknowns: &[usize],
        stiffness: &[f64],
        brake: &[f64],
    ) -> Damped {
        let (edge, rank) = (ansatz.edge(), self.triangle.target.len());
        let height = rank + ansatz.len() + brake.len();
        let padded = |entries: &[Dd]| {
            let mut column = Column::zeros(height);
            entries.iter().enumerate().for_each(|(row, &entry)| column.set(row, entry));
            column
        };
        let mut target = padded(&self.triangle.target);
        for index in edge..ansatz.len() {
            target.set(rank + index, -self.parameters[index] * stiffness[index]);
        }
        let mut qr = Qr::new(height, target);
        let free = stiffness.iter().filter(|&&s| s == 0.0).count();
        let equations = self.rows.saturating_sub(free).max(1) as f64;
        let (mut costs, mut volume) = (Vec::new(), 0.0);
        let (mut chi_squared, mut variance) = (0.0, 1.0);
        for &index in unknowns {
            let mut column = padded(&self.triangle.columns[index]);
            column.set(rank + index, stiffness[index].into());
            if let Some(&brake) = index.checked_sub(edge).and_then(|j| brake.get(j)) {
                column.set(rank + ansatz.len() + index - edge, brake.into());
            }
            let diagonal = qr.push(column);
            if stiffness[index] > 0.0 {
                volume += 2.0 * (diagonal / stiffness[index]).max(1.0).ln();
            } else if diagonal > 0.0 {
                volume += 2.0 * diagonal.ln();
            }
            chi_squared = self.misfit + qr.misfit();
            variance = (chi_squared / equations).max(1.0);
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
