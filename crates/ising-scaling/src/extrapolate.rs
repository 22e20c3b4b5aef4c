//! The limit τ → 0 of a quantity known at several τ.

use crate::prior::fit_with_priors;
use crate::{Ansatz, Error};
use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Equation, LinearFit};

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
    let size = |index: usize| samples[index].tau.to_f64().abs();
    let by_size = |a: &usize, b: &usize| size(*a).total_cmp(&size(*b));
    let nearest = (0..samples.len()).min_by(by_size).unwrap_or(0);
    let farthest = (0..samples.len()).max_by(by_size).unwrap_or(0);

    let origin = samples[nearest].value;
    let rows: Vec<Row> = samples.iter().map(|sample| Row::new(ansatz, sample, origin)).collect();
    let fit = Fit::self_scaled(ansatz, &rows, &rows[farthest])?;
    let real = &fit.parts[0];
    let weight = |row: &Row| real.covariance(&[Dd::ONE], &row.basis) / row.error / row.error;
    let weights: Vec<f64> = rows.iter().map(weight).collect();
    let carried =
        |power| weights.iter().zip(&rows).map(move |(w, row)| (w * row.error).abs().powi(power));
    let data_error: f64 = carried(1).sum();
    let unresolved = (real.error(0).powi(2) - carried(2).sum::<f64>()).max(0.0).sqrt();

    let mut order_error = SIGMAS * unresolved;
    for end in [nearest, farthest] {
        let mut fewer = rows.clone();
        fewer.remove(end);
        let lower_order = Fit::new(ansatz, &fewer, fit.scale)?;
        order_error = order_error.max((lower_order.term(0) - fit.term(0)).norm());
    }
    let value = origin + fit.term(0);
    Ok(Limit { value, error: data_error + order_error, data_error, order_error, weights })
}

fn check(samples: &[Sample]) -> Result<(), Error> {
    Error::unless_within("the number of temperatures", samples.len() as f64, [3.0, 1000.0])?;
    for (index, sample) in samples.iter().enumerate() {
        Error::unless_finite("a sample's value", sample.value.is_finite())?;
        Error::unless_within("a sample's error", sample.error, [0.0, f64::MAX])?;
        let tau = sample.tau.to_f64();
        Error::unless_within("|τ|", tau.abs(), [1e-9, 0.99])?;
        let clashes = |other: &Sample| other.tau == sample.tau || other.tau.to_f64() * tau < 0.0;
        if samples[..index].iter().any(clashes) {
            return Err(Error::out_of_range("τ", tau, "use distinct values of one sign"));
        }
    }
    Ok(())
}

/// One sample, as an equation for the limit and the coefficients.
#[derive(Clone)]
struct Row {
    basis: Vec<Dd>,
    value: Cdd,
    error: f64,
}

impl Row {
    fn new(ansatz: &Ansatz, sample: &Sample, origin: Cdd) -> Self {
        let ln_tau = sample.tau.abs().ln();
        let terms = ansatz.terms.iter().map(|term| term.at(ln_tau) * term.size);
        let value = sample.value - origin;
        let floor = RANGE * value.norm() + 4.0 * Dd::EPSILON * origin.norm() + 1e-100;
        let basis = std::iter::once(Dd::ONE).chain(terms).collect();
        Self { basis, value, error: sample.error.max(floor) }
    }
}

/// The fits of the real and the imaginary part, with coefficients expected to be near `scale`.
struct Fit {
    parts: [LinearFit; 2],
    scale: f64,
}

impl Fit {
    fn new(ansatz: &Ansatz, rows: &[Row], scale: f64) -> Result<Self, Error> {
        let mut sizes = vec![scale; ansatz.terms.len() + 1];
        sizes[0] = f64::INFINITY;
        let part = |of: fn(Cdd) -> Dd| {
            let equation = |row: &Row| Equation {
                basis: row.basis.clone(),
                value: of(row.value),
                sigma: row.error,
            };
            fit_with_priors(&rows.iter().map(equation).collect::<Vec<_>>(), &sizes)
        };
        Ok(Self { parts: [part(|z| z.re)?, part(|z| z.im)?], scale })
    }

    /// The fit whose scale is that of its own largest coefficient.
    fn self_scaled(ansatz: &Ansatz, rows: &[Row], farthest: &Row) -> Result<Self, Error> {
        let reach = farthest.basis[1..].iter().map(|b| b.to_f64().abs()).fold(1e-200, f64::max);
        // Terms below this scale would hide in the errors, so the data cannot rule them out.
        let hidden = farthest.error / reach;
        let spread = rows.iter().map(|row| row.value.norm()).fold(0.0, f64::max);
        let mut fit = Self::new(ansatz, rows, hidden.max(4.0 * spread / reach))?;
        for _ in 0..12 {
            let largest =
                (1..=ansatz.terms.len()).map(|j| fit.term(j).norm()).fold(hidden, f64::max);
            if (0.25..=1.0).contains(&(largest / fit.scale)) {
                break;
            }
            fit = Self::new(ansatz, rows, 2.0 * largest)?;
        }
        Ok(fit)
    }

    fn term(&self, index: usize) -> Cdd {
        Cdd::new(self.parts[0].coefficients[index], self.parts[1].coefficients[index])
    }
}
