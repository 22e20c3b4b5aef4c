//! The limit τ → 0 of a quantity known at several τ.
//!
//! Series in τ^(1/4) and ln τ have so many close terms that no truncation is safe. So all terms are
//! kept, each with its expected size, and the error includes whatever the data cannot resolve.

use crate::{Ansatz, Error};
use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Equation, LinearFit, least_squares};

/// The order error is this many standard deviations of the terms that the data do not resolve.
const SIGMAS: f64 = 3.0;
/// Data that vary by more than 1/`RANGE` of their errors would exhaust double-double.
const RANGE: f64 = 1e-22;

/// A quantity at one τ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// τ. Only |τ| is used, so all samples must lie on one side of T_c.
    pub tau: Dd,
    /// The value.
    pub value: Cdd,
    /// A bound on its absolute error.
    pub error: f64,
}

/// The result of [`extrapolate`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Limit {
    /// The value at τ = 0.
    pub value: Cdd,
    /// `data_error` + `order_error`.
    pub error: f64,
    /// The samples' errors, carried through the fit as if they all conspired.
    pub data_error: f64,
    /// The effect of the terms that the samples do not resolve.
    pub order_error: f64,
    /// The value is Σ `weights[i]`·`samples[i].value`.
    pub weights: Vec<f64>,
}

/// Extrapolates three or more samples, with distinct 0 < |τ| < 1, to τ = 0.
///
/// Every term of the ansatz is fitted, each expected to be as large, relative to its
/// [`size`](crate::Term::size), as the largest that the data show. The order error is the largest
/// of three standard deviations of that fit and of the changes when it loses one order by losing
/// the sample of largest or of smallest τ. The last also exposes a term that the ansatz lacks.
///
/// ```
/// use ising_scaling::{Ansatz, Dd, Lattice, Sample, extrapolate};
///
/// let sample = |n| {
///     let tau = Dd::ratio(n, 100);
///     Sample { tau, value: (tau.powi(6) / (tau * tau + 1.0) + 2.0).into(), error: 1e-20 }
/// };
/// let limit = extrapolate(&Ansatz::corrected(Lattice::Triangular), &[2, 3, 4, 6, 8].map(sample))?;
/// assert!((limit.value - 2.0).norm() < limit.error && limit.error < 1e-13);
/// # Ok::<(), ising_scaling::Error>(())
/// ```
pub fn extrapolate(ansatz: &Ansatz, samples: &[Sample]) -> Result<Limit, Error> {
    check(samples)?;
    let mut order: Vec<usize> = (0..samples.len()).collect();
    order.sort_by(|&a, &b| samples[a].tau.to_f64().abs().total_cmp(&samples[b].tau.to_f64().abs()));
    let origin = samples[order[0]].value;
    let rows: Vec<Row> = order.iter().map(|&i| Row::new(ansatz, &samples[i], origin)).collect();

    let fit = Fit::self_scaled(&rows)?;
    let shift = fit.value();
    let mut order_error = SIGMAS * fit.unresolved();
    for fewer in [&rows[1..], &rows[..rows.len() - 1]] {
        order_error = order_error.max((Fit::new(fewer, fit.scale)?.value() - shift).norm());
    }
    let (mut weights, mut data_error) = (vec![0.0; samples.len()], 0.0);
    for ((&index, row), weight) in order.iter().zip(&rows).zip(&fit.weights) {
        weights[index] = weight.to_f64();
        data_error += weight.to_f64().abs() * row.error;
    }
    let error = data_error + order_error;
    Ok(Limit { value: origin + shift, error, data_error, order_error, weights })
}

fn check(samples: &[Sample]) -> Result<(), Error> {
    Error::unless_within("the number of temperatures", samples.len() as f64, [3.0, 200.0])?;
    for (index, sample) in samples.iter().enumerate() {
        Error::unless_finite("a sample's value", sample.value.is_finite())?;
        Error::unless_within("a sample's error", sample.error, [0.0, 1e60])?;
        let tau = sample.tau.to_f64();
        Error::unless_within("|τ|", tau.abs(), [1e-9, 0.99])?;
        let clashes = |other: &Sample| other.tau == sample.tau || other.tau.to_f64() * tau < 0.0;
        if samples[..index].iter().any(clashes) {
            return Err(Error::out_of_range("τ", tau, "use distinct values of one sign"));
        }
    }
    Ok(())
}

/// One sample, with each term of the ansatz at its τ.
struct Row {
    terms: Vec<Dd>,
    value: Cdd,
    error: f64,
}

impl Row {
    fn new(ansatz: &Ansatz, sample: &Sample, origin: Cdd) -> Self {
        let ln_tau = sample.tau.abs().ln();
        let terms = ansatz.terms.iter().map(|term| term.at(ln_tau) * term.size).collect();
        let value = sample.value - origin;
        let floor = RANGE * value.norm() + 4.0 * Dd::EPSILON * origin.norm() + 1e-60;
        Self { terms, value, error: sample.error.max(floor) }
    }
}

/// The weights, with sum 1, that minimise the variance of Σ weight·value if the coefficient of each
/// term has the standard deviation `scale`. This is the dual of fitting every term under that
/// prior, and has one unknown per sample rather than per term.
struct Fit<'a> {
    rows: &'a [Row],
    scale: f64,
    weights: Vec<Dd>,
    /// The problem in all weights but the first.
    solution: LinearFit,
}

impl<'a> Fit<'a> {
    fn new(rows: &'a [Row], scale: f64) -> Result<Self, Error> {
        // Each equation asks that one source of error, of this size at each row, cancel.
        let cancel = |source: &dyn Fn(usize) -> Dd, size: f64| Equation {
            basis: (1..rows.len()).map(|i| source(i) - source(0)).collect(),
            value: -source(0),
            sigma: size.recip(),
        };
        let terms = (0..rows[0].terms.len()).map(|j| cancel(&|i| rows[i].terms[j], scale));
        let noise = (0..rows.len()).map(|j| cancel(&|i| f64::from(i == j).into(), rows[j].error));
        let solution = least_squares(&terms.chain(noise).collect::<Vec<_>>())?;
        let first = 1.0 - solution.coefficients.iter().copied().sum::<Dd>();
        let weights = [&[first], &solution.coefficients[..]].concat();
        Ok(Self { rows, scale, weights, solution })
    }

    /// The fit whose scale is that of its own largest coefficient.
    fn self_scaled(rows: &'a [Row]) -> Result<Self, Error> {
        let farthest = &rows[rows.len() - 1];
        let reach = farthest.terms.iter().map(|term| term.to_f64().abs()).fold(1e-60, f64::max);
        // Terms below this scale would hide in the errors, so the data cannot rule them out.
        let hidden = farthest.error / reach;
        let spread = rows.iter().map(|row| row.value.norm()).fold(0.0, f64::max);
        let mut fit = Self::new(rows, hidden.max(4.0 * spread / reach))?;
        for _ in 0..12 {
            let largest = fit.largest_coefficient().max(hidden);
            if (0.25..=1.0).contains(&(largest / fit.scale)) {
                break;
            }
            fit = Self::new(rows, 2.0 * largest)?;
        }
        Ok(fit)
    }

    fn value(&self) -> Cdd {
        self.rows.iter().zip(&self.weights).map(|(row, &weight)| row.value * weight).sum()
    }

    /// The standard deviation of what the weights leave of the terms.
    fn unresolved(&self) -> f64 {
        let left = |j: usize| {
            self.rows.iter().zip(&self.weights).map(|(row, &w)| row.terms[j] * w).sum::<Dd>()
        };
        self.scale * (0..self.rows[0].terms.len()).map(|j| left(j).to_f64()).fold(0.0, f64::hypot)
    }

    fn largest_coefficient(&self) -> f64 {
        let (first, rest) = (&self.rows[0], &self.rows[1..]);
        let change = |of: &dyn Fn(&Row) -> Dd| {
            rest.iter().map(|row| of(row) - of(first)).collect::<Vec<_>>()
        };
        let parts = [change(&|row| row.value.re), change(&|row| row.value.im)];
        let coefficient = |j: usize| {
            let term = change(&|row| row.terms[j]);
            let [re, im] = parts.each_ref().map(|part| self.solution.covariance(&term, part));
            re.hypot(im) * self.scale * self.scale
        };
        (0..first.terms.len()).map(coefficient).fold(0.0, f64::max)
    }
}
