//! The limit τ → 0 of a quantity known at several τ.
//!
//! Series in τ^(1/4) and ln τ have so many close terms that no truncation is safe. So all terms are
//! kept, each with its expected size, and the error includes whatever the data cannot resolve.

use crate::tuning::{MAX_RESCALINGS, RESOLUTION, SIGMAS};
use crate::{Ansatz, Error, Term};
use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Equation, LinearFit, least_squares_with_priors};

/// A quantity at one τ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// τ. Only |τ| is used, so all samples must lie on one side of T_c.
    pub tau: Dd,
    /// The value.
    pub value: Cdd,
    /// An estimate of the absolute error, meant to cover the truth.
    pub error: f64,
}

impl Sample {
    /// The sample of a real or complex value.
    pub fn new(tau: Dd, value: impl Into<Cdd>, error: f64) -> Self {
        Self { tau, value: value.into(), error }
    }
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
    combine(ansatz, samples, &Goal::new(ansatz, Dd::ZERO, 1.0))
}

/// The value at `tau` less that at τ = 0, as [`extrapolate`] would find them.
pub(crate) fn drift(ansatz: &Ansatz, samples: &[Sample], tau: Dd) -> Result<Limit, Error> {
    combine(ansatz, samples, &Goal::new(ansatz, tau, 0.0))
}

/// Richardson's extrapolation: the value at `tau` of the curve through the samples that has a
/// constant and the first of the `powers`. Its error is only what the samples' errors give it.
pub fn extrapolate_to(tau: Dd, powers: &[f64], samples: &[Sample]) -> Result<Sample, Error> {
    check(samples, [2, powers.len() + 1])?;
    let term = |&power: &f64| Term { power, logs: 0, size: 1.0 };
    let ansatz = Ansatz::new(powers[..samples.len() - 1].iter().map(term).collect())?;
    let rows: Vec<Row> = samples.iter().map(|s| Row::new(&ansatz, s, samples[0].value)).collect();
    // A prior this wide leaves the terms free.
    let fit = Fit::new(&rows, 1e100, &Goal::new(&ansatz, tau, 1.0))?;
    Ok(Sample::new(tau, samples[0].value + fit.value(), fit.data_error()))
}

fn combine(ansatz: &Ansatz, samples: &[Sample], goal: &Goal) -> Result<Limit, Error> {
    check(samples, [3, 200])?;
    let mut order: Vec<usize> = (0..samples.len()).collect();
    order.sort_by(|&a, &b| samples[a].tau.to_f64().abs().total_cmp(&samples[b].tau.to_f64().abs()));
    let origin = samples[order[0]].value;
    let rows: Vec<Row> = order.iter().map(|&i| Row::new(ansatz, &samples[i], origin)).collect();

    let fit = Fit::self_scaled(&rows, goal)?;
    let (shift, data_error) = (fit.value(), fit.data_error());
    let mut order_error = SIGMAS * fit.unresolved(goal);
    for fewer in [&rows[1..], &rows[..rows.len() - 1]] {
        order_error = order_error.max((Fit::new(fewer, fit.scale, goal)?.value() - shift).norm());
    }
    let mut weights = vec![0.0; samples.len()];
    order.iter().zip(&fit.weights).for_each(|(&index, weight)| weights[index] = weight.to_f64());
    let error = data_error + order_error;
    Ok(Limit { value: origin * goal.constant + shift, error, data_error, order_error, weights })
}

fn check(samples: &[Sample], count: [usize; 2]) -> Result<(), Error> {
    let count = count.map(|limit| limit as f64);
    Error::unless_within("the number of temperatures", samples.len() as f64, count)?;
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

/// What is wanted of the series: so many times its constant, plus its terms at one τ.
struct Goal {
    constant: f64,
    terms: Vec<Dd>,
}

impl Goal {
    fn new(ansatz: &Ansatz, tau: Dd, constant: f64) -> Self {
        Self { constant, terms: ansatz.at(tau) }
    }
}

/// One sample, with each term of the ansatz at its τ.
struct Row {
    terms: Vec<Dd>,
    value: Cdd,
    error: f64,
}

impl Row {
    fn new(ansatz: &Ansatz, sample: &Sample, origin: Cdd) -> Self {
        let value = sample.value - origin;
        let floor = RESOLUTION * value.norm() + 4.0 * Dd::EPSILON * origin.norm() + 1e-60;
        Self { terms: ansatz.at(sample.tau), value, error: sample.error.max(floor) }
    }
}

/// The weights for which Σ weight·value misses the goal least, if the coefficient of each term
/// has the standard deviation `scale`. This is the dual of fitting every term under that
/// prior, and has one unknown per sample rather than per term.
struct Fit<'a> {
    rows: &'a [Row],
    scale: f64,
    weights: Vec<Dd>,
    /// The problem in all weights but the first.
    solution: LinearFit,
}

impl<'a> Fit<'a> {
    fn new(rows: &'a [Row], scale: f64, goal: &Goal) -> Result<Self, Error> {
        // Each equation asks that one source of error, of this size at each row, cancel.
        let cancel = |source: &dyn Fn(usize) -> Dd, wanted: Dd, size: f64| Equation {
            basis: (1..rows.len()).map(|i| source(i) - source(0)).collect(),
            value: wanted - source(0) * goal.constant,
            sigma: size.recip(),
        };
        let terms =
            (0..goal.terms.len()).map(|j| cancel(&|i| rows[i].terms[j], goal.terms[j], scale));
        let first_noise = cancel(&|i| f64::from(i == 0).into(), Dd::ZERO, rows[0].error);
        // The noise of each other sample is a prior on its weight.
        let sizes: Vec<f64> = rows[1..].iter().map(|row| row.error.recip()).collect();
        let solution =
            least_squares_with_priors(&Vec::from_iter(terms.chain([first_noise])), &sizes)?;
        let first = goal.constant - solution.coefficients.iter().copied().sum::<Dd>();
        let weights = [&[first], &solution.coefficients[..]].concat();
        Ok(Self { rows, scale, weights, solution })
    }

    /// The fit whose scale is that of its own largest coefficient.
    fn self_scaled(rows: &'a [Row], goal: &Goal) -> Result<Self, Error> {
        let farthest = &rows[rows.len() - 1];
        let reach = farthest.terms.iter().map(|term| term.to_f64().abs()).fold(1e-60, f64::max);
        // Terms below this scale would hide in the errors, so the data cannot rule them out.
        let hidden = farthest.error / reach;
        let spread = rows.iter().map(|row| row.value.norm()).fold(0.0, f64::max);
        let mut fit = Self::new(rows, hidden.max(4.0 * spread / reach), goal)?;
        for _ in 0..MAX_RESCALINGS {
            let largest = fit.largest_coefficient().max(hidden);
            if (0.25..=1.0).contains(&(largest / fit.scale)) {
                break;
            }
            fit = Self::new(rows, 2.0 * largest, goal)?;
        }
        Ok(fit)
    }

    fn value(&self) -> Cdd {
        self.rows.iter().zip(&self.weights).map(|(row, &weight)| row.value * weight).sum()
    }

    fn data_error(&self) -> f64 {
        self.rows.iter().zip(&self.weights).map(|(row, w)| w.to_f64().abs() * row.error).sum()
    }

    /// The standard deviation of what the weights leave of the terms.
    fn unresolved(&self, goal: &Goal) -> f64 {
        let left = |j: usize| {
            self.rows.iter().zip(&self.weights).map(|(row, &w)| row.terms[j] * w).sum::<Dd>()
        };
        self.scale
            * (0..).zip(&goal.terms).map(|(j, &t)| (left(j) - t).to_f64()).fold(0.0, f64::hypot)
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
