//! The lattice corrections, fitted to the Taylor coefficients of G at many τ.
//!
//! The right corrections make every coefficient independent of τ, up to the terms that they cannot
//! express. One Gauss-Newton fit to both sides of T_c finds the corrections, those further terms
//! and the universal coefficients themselves, of which nothing is assumed.

use crate::corrections::gauss_newton::{FITTED, Step};
use crate::corrections::response::{Correction, corrected};
use crate::limit::taylor::Circle;
use crate::{Error, Phase, Taylor, Term};
use ising_series::{Corrections, Lattice};
use serde::Serialize;
use yanglee_dd::Dd;
use ylcft_fit::{Equation, least_squares};

/// Above this |τ| the powers of τ that the fit omits would show.
const LARGEST_TAU: f64 = 0.18;
/// The τ near which the shape of the irrelevant term is matched.
const SHAPE_TAU: f64 = 0.05;
/// The relative error added to the data in each Gauss-Newton step, to cover its linearisation.
const BLUR: [f64; 7] = [1e-6, 1e-9, 1e-12, 1e-15, 1e-18, 0.0, 0.0];

/// A fitted power series.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MeasuredSeries {
    /// What it is.
    pub name: &'static str,
    /// The power, coefficient and error of each term. The errors are strongly correlated, so the
    /// free energy is far more accurate than any term.
    pub terms: Vec<(usize, Dd, f64)>,
}

/// The outcome of [`fit_corrections`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Measurement {
    /// The corrections.
    pub corrections: Corrections,
    /// The same series in τ, with errors.
    pub series: Vec<MeasuredSeries>,
    /// G_high and G_low, by powers of ξ.
    pub universal: [MeasuredSeries; 2],
    /// What the errors of the corrections leave for an extrapolation to remove.
    pub doubts: Vec<Term>,
    /// χ² per datum. Above 1 the form does not suit the data.
    pub misfit: f64,
}

/// The temperatures of a survey: `count` values on each side of T_c, from |τ| = 0.18 down to
/// `smallest` and evenly spaced in √|τ|, which favours the cheap large values.
pub fn survey_taus(smallest: f64, count: usize) -> Vec<Dd> {
    let (top, bottom) = (LARGEST_TAU.sqrt(), smallest.sqrt());
    let root = |n| top + (bottom - top) * n as f64 / (count.max(2) - 1) as f64;
    let tau = |n| Dd::ratio((root(n).powi(2) * 1e5).round() as i64, 100_000);
    (0..count).flat_map(|n| [tau(n), -tau(n)]).collect()
}

/// Fits the corrections to Taylor coefficients taken with [`Corrections::none`] on both sides of
/// T_c, such as those of [`Isotherm::taylor`](crate::Isotherm::taylor) at [`survey_taus`].
pub fn fit_corrections(lattice: Lattice, survey: &[Taylor]) -> Result<Measurement, Error> {
    for (phase, power) in FITTED {
        let complete =
            |taylor: &&Taylor| taylor.coefficients.len() * Circle::of(phase).stride >= power;
        let side: Vec<&Taylor> =
            survey.iter().filter(|taylor| Phase::at(taylor.tau) == phase).collect();
        let count = if side.iter().all(complete) { side.len() } else { 0 };
        Error::unless_within("the number of τ on each side", count as f64, [4.0, 200.0])?;
    }
    let mut step = Step::new(lattice);
    for blur in BLUR {
        step = step.next(survey, blur)?;
    }
    let series = Correction::ALL.map(|correction| step.series(correction));
    let universal = [step.universal("G_high", Phase::High), step.universal("G_low", Phase::Low)];
    let mut corrections = step.corrections();
    corrections.irrelevant_shape = fit_shape(&corrections, survey, &universal[0])?;
    Ok(Measurement {
        corrections,
        series: series.into(),
        universal,
        doubts: step.doubts(),
        misfit: step.misfit,
    })
}

/// The shape of the irrelevant term that gives G₄, G₆ and G₈ their universal values at one τ.
fn fit_shape(
    corrections: &Corrections,
    survey: &[Taylor],
    universal: &MeasuredSeries,
) -> Result<[Dd; 3], Error> {
    let distance = |taylor: &&Taylor| (taylor.tau.to_f64() - SHAPE_TAU).abs();
    let above = survey.iter().filter(|taylor| taylor.tau > Dd::ZERO);
    let taylor = above.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&survey[0]);
    let plain = corrected(taylor, corrections)?;
    let with_unit = |index: usize| {
        let mut changed = corrections.clone();
        changed.irrelevant_shape[index] = Dd::ONE;
        corrected(taylor, &changed)
    };
    let changed = (0..3).map(with_unit).collect::<Result<Vec<_>, _>>()?;
    let equation = |&(power, value, error): &(usize, Dd, f64)| Equation {
        basis: changed.iter().map(|g| g[power] - plain[power]).collect(),
        value: value - plain[power],
        sigma: error,
    };
    let fit = least_squares(&universal.terms[1..].iter().map(equation).collect::<Vec<_>>())?;
    Ok(std::array::from_fn(|index| fit.coefficients[index]))
}
