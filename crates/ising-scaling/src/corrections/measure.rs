//! The lattice corrections, fitted to the Taylor coefficients of G at many τ.
//!
//! The right corrections make every coefficient independent of τ, up to the terms that they cannot
//! express. One Gauss-Newton fit to both sides of T_c finds the corrections, those further terms
//! and the universal coefficients themselves, of which nothing is assumed.

use crate::corrections::gauss_newton::{CorrectionFit, FITTED};
use crate::corrections::response::{Correction, corrected};
use crate::lattice::taylor::Circle;
use crate::tuning::{ASSUMED_NOISE, LARGEST_SURVEY_TAU, SHAPE_TAU};
use crate::{Error, MeasuredSeries, Phase, Taylor, Term};
use ising_series::{Corrections, Lattice};
use serde::Serialize;
use yanglee_dd::Dd;
use ylcft_fit::{Equation, least_squares};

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
    /// The errors of the corrections, as terms for an extrapolation to remove.
    pub doubts: Vec<Term>,
    /// χ² per datum. Above 1 the form does not suit the data.
    pub misfit: f64,
}

/// The temperatures of a survey: `count` values on each side of T_c, from |τ| = 0.18 down to
/// `smallest` and evenly spaced in √|τ|, which favours the cheap large values.
pub fn survey_taus(smallest: f64, count: usize) -> Vec<Dd> {
    let (top, bottom) = (LARGEST_SURVEY_TAU.sqrt(), smallest.sqrt());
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
    let mut fit = CorrectionFit::new(survey, lattice, None, ASSUMED_NOISE[0])?;
    for &noise in &ASSUMED_NOISE[1..] {
        fit = CorrectionFit::new(survey, lattice, Some(&fit), noise)?;
    }
    let series = Correction::ALL.map(|correction| fit.series(correction));
    let universal = [fit.universal("G_high", Phase::High), fit.universal("G_low", Phase::Low)];
    let mut corrections = fit.corrections();
    corrections.irrelevant_shape = fit_shape(&corrections, survey, &universal[0])?;
    let (doubts, misfit) = (fit.error_terms(), fit.misfit);
    Ok(Measurement { corrections, series: series.into(), universal, doubts, misfit })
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
