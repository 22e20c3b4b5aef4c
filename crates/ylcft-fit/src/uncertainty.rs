//! Error bars: the covariance of the fit, and the spread over truncation orders.

use crate::Error;
use crate::linear::qr::Triangle;
use crate::model::datum::{Datum, Sheet};
use crate::model::resummed::TIED;
use crate::search::marquardt::State;
use crate::tuning::{FEWEST_RUNS, RULED_OUT, SECTOR, STUCK};
use serde::Serialize;
use yanglee_dd::{Cdd, Dd};

/// A fitted quantity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The value.
    pub value: Dd,
    /// An estimate meant to cover the truth, at least 95 times in 100: the next two parts in
    /// quadrature, plus the third.
    pub error: f64,
    /// The part due to the noise of the data.
    pub noise_error: f64,
    /// The part due to the high orders: their unknown size, and the spread over truncations.
    pub order_error: f64,
    /// The part due to the finite τ of the data, if [`Fit::widen`](crate::Fit::widen) added it.
    pub lattice_error: f64,
}

/// The edge as found by the fit that stops at one power of v.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Truncation {
    /// The highest power of v.
    pub order: f64,
    /// The position of the edge.
    pub edge: Dd,
    /// The data do not rule this order out, so it enters the error bars.
    pub admitted: bool,
}

/// What is needed to give any function of the parameters an error bar.
#[derive(Clone, Debug)]
pub(crate) struct Uncertainty {
    /// The parameters by rising power of v, which is the order of the columns of `triangle`.
    unknowns: Vec<usize>,
    triangle: Triangle,
    stiffness: Vec<f64>,
    /// The change of the parameters at each admitted order.
    shifts: Vec<Vec<Dd>>,
    /// From the deviation for noise of 1σ to a 95% interval.
    coverage: f64,
    pub truncations: Vec<Truncation>,
    /// The scatter of the data in units of σ; at least 1.
    pub noise: f64,
    /// The number of parameters that the data, rather than the prior, determine.
    pub determined: f64,
}

/// One real equation of the fit, in units of its σ.
struct Row {
    /// The sector of its angle, and whether it is a real or an imaginary part.
    ray: (i32, usize),
    distance: f64,
    pull: f64,
    /// The square of a sum of these is the variance that the fit absorbs from that sum of pulls.
    leverage: Vec<f64>,
}

/// The scatter, in units of σ, of sums of neighbouring residuals along each ray. Errors that
/// neighbours share do not average out, and make this larger than the scatter of single points.
fn correlated_scatter(
    state: &State,
    samples: &[Datum],
    whiten: impl Fn(&dyn Fn(usize) -> Dd) -> Vec<Dd>,
) -> f64 {
    let (ansatz, parameters) = (&state.ansatz, &state.problem.parameters);
    // On two sheets the coefficients follow shared errors in full, so the part of those that the
    // fit absorbs must count. On one they mostly follow the roughest noise, which covers it.
    let two_sheets = samples.iter().any(|sample| sample.sheet == Sheet::Behind);
    let mut rows = Vec::new();
    for sample @ &Datum { x, y, sigma, sheet, .. } in samples {
        let (v, fitted) = (x - state.edge(), ansatz.value(parameters, x, sheet).unwrap_or(y));
        let gradient = two_sheets.then(|| ansatz.gradient(parameters, x, sheet)).flatten();
        let sector = (sheet.angle(v) / SECTOR).round() as i32;
        for part in 0..sample.rows() {
            let of = |value: Cdd| [value.re, value.im][part] / sigma;
            let leverage = gradient.iter().flat_map(|slopes| whiten(&|index| of(slopes[index])));
            let (pull, leverage) = (of(y - fitted).to_f64(), leverage.map(Dd::to_f64).collect());
            rows.push(Row { ray: (sector, part), distance: v.norm(), pull, leverage });
        }
    }
    rows.sort_by(|a, b| a.ray.cmp(&b.ray).then(a.distance.total_cmp(&b.distance)));
    let variance = |length: usize| {
        let (mut squares, mut expected) = (0.0, rows.len() as f64);
        for run in rows.chunk_by(|a, b| a.ray == b.ray).flat_map(|ray| ray.chunks(length)) {
            squares += run.iter().map(|row| row.pull).sum::<f64>().powi(2);
            for j in 0..run[0].leverage.len() {
                expected -= run.iter().filter_map(|row| row.leverage.get(j)).sum::<f64>().powi(2);
            }
        }
        squares / expected.max(length as f64)
    };
    let lengths = (1..).map(|n| 1 << n).take_while(|n| n * FEWEST_RUNS <= rows.len());
    lengths.map(variance).fold(0.0, f64::max).sqrt()
}

impl Uncertainty {
    pub fn new(state: &State, samples: &[Datum]) -> Result<Self, Error> {
        let State { ansatz, problem, .. } = state;
        let unknowns = ansatz.by_power();
        let stiffness = state.prior.stiffness(ansatz);
        let solved = state.posterior();
        if !solved.triangle.dependent().is_empty() {
            return Err(Error::NoEdge(
                "the fit loses rank, as it does for values with no singular part or for points \
                 that nearly coincide"
                    .into(),
            ));
        }
        if state.chi_squared - solved.chi_squared > STUCK * solved.noise * solved.noise {
            return Err(Error::NoEdge("the fit does not converge".into()));
        }
        // The conditions of the resummed form need their coefficients present.
        let lowest = if ansatz.resummed { TIED[TIED.len() - 1] as i32 } else { 15 };
        let first = unknowns.partition_point(|&index| ansatz.sixths(index) < lowest);
        let least = solved.costs[first..].iter().copied().fold(f64::INFINITY, f64::min);
        let (mut shifts, mut truncations) = (Vec::new(), Vec::new());
        for (count, &index) in (1..).zip(&unknowns).skip(first) {
            let moved = problem.moved(ansatz, &unknowns, &solved.triangle.solve(count));
            let admitted = solved.costs[count - 1] < least + RULED_OUT || count == unknowns.len();
            let order = f64::from(ansatz.sixths(index)) / 6.0;
            truncations.push(Truncation { order, edge: moved[ansatz.edge_index()], admitted });
            if admitted {
                shifts.push(unknowns.iter().map(|&i| moved[i] - problem.parameters[i]).collect());
            }
        }
        let stiffness: Vec<f64> = unknowns.iter().map(|&index| stiffness[index]).collect();
        let share = |(j, s): (usize, &f64)| 1.0 - (s * solved.triangle.deviation(j)).powi(2);
        let tied = problem.conditions.len() as f64;
        let determined = stiffness.iter().enumerate().map(share).sum::<f64>() - tied;
        // Student's t at 95%, to a few per cent: the noise level is itself estimated.
        let freedom = (problem.rows as f64 - determined).max(1.0);
        let whiten = |gradient: &dyn Fn(usize) -> Dd| {
            solved.triangle.whiten(&Vec::from_iter(unknowns.iter().map(|&index| gradient(index))))
        };
        let noise = solved.noise.max(correlated_scatter(state, samples, whiten));
        let coverage = noise * (2.0 + 2.4 / freedom + 8.3 / freedom.powi(3));
        let triangle = solved.triangle;
        Ok(Self { unknowns, triangle, stiffness, shifts, coverage, truncations, noise, determined })
    }

    /// The estimate of a quantity with these derivatives by the parameters.
    pub fn estimate(&self, value: Dd, gradient: impl Fn(usize) -> Dd) -> Estimate {
        let gradient: Vec<Dd> = self.unknowns.iter().map(|&index| gradient(index)).collect();
        let white = self.triangle.whiten(&gradient);
        let variance: f64 = white.iter().map(|w| w.to_f64().powi(2)).sum();
        let covariances = self.triangle.substitute(white, gradient.len());
        let from_prior =
            covariances.iter().zip(&self.stiffness).map(|(c, s)| (c.to_f64() * s).powi(2));
        let unknown_size = from_prior.sum::<f64>().min(variance);
        let change =
            |shift: &Vec<Dd>| shift.iter().zip(&gradient).map(|(&s, &g)| s * g).sum::<Dd>();
        let spread = self.shifts.iter().map(|s| change(s).to_f64().abs()).fold(0.0, f64::max);
        let noise_error = self.coverage * (variance - unknown_size).sqrt();
        let order_error = (self.coverage * unknown_size.sqrt()).hypot(spread);
        let error = noise_error.hypot(order_error);
        Estimate { value, error, noise_error, order_error, lattice_error: 0.0 }
    }

    /// How far each parameter, by its index, moves when −χ²/2 gains the gradient `force`.
    pub fn displacement(&self, force: &[Dd]) -> Vec<(usize, Dd)> {
        let force: Vec<Dd> = self.unknowns.iter().map(|&index| force[index]).collect();
        let moves = self.triangle.substitute(self.triangle.whiten(&force), force.len());
        self.unknowns.iter().copied().zip(moves).collect()
    }

    /// The estimate of one parameter.
    pub fn parameter(&self, state: &State, index: usize) -> Estimate {
        self.estimate(state.problem.parameters[index], |i| f64::from(i == index).into())
    }
}
