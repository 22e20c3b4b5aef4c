//! The fit of the scaling function Φ(z).

use crate::curve::Curve;
use crate::edge::located;
use crate::model::datum::{Datum, Sheet};
use crate::model::expansion::Expansion;
use crate::search::annealing::finish;
use crate::search::marquardt::{Data, State};
use crate::search::range::search;
use crate::tuning::ROUNDING;
use crate::uncertainty::{Estimate, Truncation, Uncertainty};
use crate::{Error, Model, Options, Point};
use serde::Serialize;
use yanglee_dd::{Cdd, Dd};

/// The fitted scaling function. Each error is that of an [`Estimate`].
/// Each list goes by the power of v = z − Z₀, from 0.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The edge Z₀.
    pub z0: Dd,
    /// Its error.
    pub z0_error: f64,
    /// ξ₀ = Z₀^(−15/8).
    pub xi0: Dd,
    /// Its error.
    pub xi0_error: f64,
    /// ĝ.
    pub g: Vec<f64>,
    /// The errors of ĝ.
    pub g_error: Vec<f64>,
    /// λ̂, which starts with λ̂₀ = 0.
    pub lambda: Vec<f64>,
    /// The errors of λ̂.
    pub lambda_error: Vec<f64>,
    /// α̂.
    pub alpha: Vec<f64>,
    /// The errors of α̂.
    pub alpha_error: Vec<f64>,
    /// The leading exponent, if it was left free.
    pub exponent: Option<Estimate>,
    /// The form that was fitted.
    pub model: Model,
    /// Its highest power of v.
    pub order: u32,
    /// Distinct points in range.
    pub points: usize,
    /// Parameters of the model.
    pub parameters: usize,
    /// How many of them the data determine. The rest is lost rank, which the prior fills in.
    pub rank: usize,
    /// The root mean square of the real and imaginary parts of the residuals of the points used.
    pub rms_residual: f64,
    /// The scatter of the points over their stated errors, at least 1, if errors were given.
    pub excess_scatter: Option<f64>,
    /// All coefficients, with the parts of their errors.
    pub expansion: Expansion<Estimate>,
    /// Z₀ against the highest power of the fit.
    pub truncations: Vec<Truncation>,
    /// One for each point given, in the same order.
    #[serde(skip)]
    pub residuals: Vec<Residual>,
    #[serde(skip)]
    curve: Curve,
}

/// How one point lies to the fit.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Residual {
    /// z.
    pub z: Cdd,
    /// The point lies behind the cut.
    pub behind_cut: bool,
    /// |z − Z₀|.
    pub distance: f64,
    /// The point's Φ less the fit's; NaN for a point out of range that lies on the cut.
    pub residual: Cdd,
    /// The point was in range.
    pub used: bool,
}

impl Fit {
    /// The fitted Φ(z), or `None` at the edge and on the cut. It holds as far out as the points do.
    pub fn phi(&self, z: Cdd) -> Option<Cdd> {
        self.curve.phi(z, Sheet::Front)
    }

    /// The fitted Φ(z) behind the cut, as [`fit_sheets`] has it, or `None` at the edge.
    pub fn phi_behind_cut(&self, z: Cdd) -> Option<Cdd> {
        self.curve.phi(z, Sheet::Behind)
    }

    /// The error of [`Fit::phi`], with that of Z₀ in it, but nothing that [`Fit::widen`] added.
    pub fn phi_error(&self, z: Cdd) -> Option<f64> {
        self.curve.phi_error(z, Sheet::Front)
    }

    /// The error of [`Fit::phi_behind_cut`], likewise.
    pub fn phi_error_behind_cut(&self, z: Cdd) -> Option<f64> {
        self.curve.phi_error(z, Sheet::Behind)
    }

    /// How every coefficient moves, to first order, when the Φ of each point changes by
    /// `change(index)`. The index is that of [`Fit::residuals`]; of repeated points one counts.
    pub fn response(&self, change: impl Fn(usize) -> Cdd) -> Expansion<f64> {
        self.curve.response(|sample| {
            let z = self.residuals[sample.index].z;
            let of_g = change(sample.index) / (z * z);
            if z == sample.x { of_g } else { of_g.conj() }
        })
    }

    /// Adds to each error what the data's finite τ leaves in that coefficient. It is smooth in z,
    /// so no fit can see it.
    pub fn widen(&mut self, lattice_errors: &Expansion<f64>) {
        self.expansion = self.expansion.zip([lattice_errors], |own, extra| Estimate {
            error: own.error + extra[0],
            lattice_error: own.lattice_error + extra[0],
            ..*own
        });
        let Expansion { z0, xi0, g, lambda, alpha, .. } = &self.expansion;
        (self.z0_error, self.xi0_error) = (z0.error, xi0.error);
        [self.g_error, self.lambda_error, self.alpha_error] = [g, lambda, alpha].map(|e| errors(e));
    }
}

/// Fits Z₀, Eq. (100), and the effective couplings to values of Φ(z). It needs no starting value,
/// and its time and memory are linear in the number of points.
pub fn fit(points: &[Point], options: &Options) -> Result<Fit, Error> {
    fit_sheets(points, &[], options)
}

/// As [`fit`], with more points `behind` the cut: there Φ is continued once through the cut, so
/// that the angle of v = z − Z₀ is beyond ±180°. The powers of v are far less dependent on such a
/// wide sector, and every coefficient gains digits.
///
/// Im z ≤ 0 means 180° to 360°, the upper side of the cut included, and Im z > 0 the mirror image.
/// Points are numbered through `front`, then `behind`.
pub fn fit_sheets(front: &[Point], behind: &[Point], options: &Options) -> Result<Fit, Error> {
    options.check()?;
    let points = [front, behind].concat();
    let all = samples(&points, front.len())?;
    let (state, range, near) = search(&all, options)?;
    let data = Data { samples: &near, cancel: options.cancel.as_deref() };
    let mut ansatz = state.ansatz.clone();
    (ansatz.resummed, ansatz.free_exponent) =
        (options.model == Model::Resummed, options.free_exponent);
    let state = finish(data, &state, &ansatz)?;
    let mut fit = report(&state, &near, options.model)?;
    let (mut squares, mut rows) = (0.0, 0);
    for (point, sample) in points.iter().zip(&all) {
        let residual =
            fit.curve.phi(point.z, sample.sheet).map_or(f64::NAN.into(), |phi| point.phi - phi);
        let (distance, used) = ((point.z - fit.z0).norm(), range.holds(point.z));
        let behind_cut = sample.sheet == Sheet::Behind;
        fit.residuals.push(Residual { z: point.z, behind_cut, distance, residual, used });
        if used {
            (squares, rows) = (squares + residual.norm().powi(2), rows + sample.rows());
        }
    }
    fit.rms_residual = (squares / rows as f64).sqrt();
    fit.excess_scatter = points[0].error.and(fit.excess_scatter);
    Ok(fit)
}

/// G = Φ/z² at each point. Points with no error get one at the rounding level, which the fit then
/// scales up to their scatter.
fn samples(points: &[Point], in_front: usize) -> Result<Vec<Datum>, Error> {
    let rounding =
        10.0 * ROUNDING * points.iter().map(|p| p.phi.norm()).fold(1e-100, f64::max).min(1e100);
    let sample = |(index, point): (usize, &Point)| {
        let sigma = point.error.unwrap_or(rounding);
        Error::check_point(index, point.z.is_finite() && point.phi.is_finite(), sigma)?;
        let fault = if point.error.is_some() != points[0].error.is_some() {
            "differs from the first in having an error or none: give one for all points or for none"
        } else if !(1e-30..1e30).contains(&point.z.norm()) || point.phi.norm() > 1e100 {
            "is out of range: |z| must be between 1e-30 and 1e30, and |Φ| below 1e100"
        } else {
            let square = point.z * point.z;
            let sheet = if index < in_front { Sheet::Front } else { Sheet::Behind };
            let (y, sigma) = (point.phi / square, sigma / square.norm());
            return Ok(Datum { x: point.z, y, sigma, sheet, index });
        };
        Err(Error::BadPoint { index, fault })
    };
    points.iter().enumerate().map(sample).collect()
}

/// The errors of the values once they are rounded to `f64`.
fn errors(list: &[Estimate]) -> Vec<f64> {
    list.iter().map(|e| e.error + e.value.low().abs()).collect()
}

fn report(state: &State, samples: &[Datum], model: Model) -> Result<Fit, Error> {
    let (ansatz, uncertainty) = (&state.ansatz, Uncertainty::new(state, samples)?);
    let edge = located(state, &uncertainty, samples)?;
    let curve = Curve::new(state, uncertainty.clone(), samples);
    let expansion = curve.estimates();
    if !(expansion.xi0.value.is_finite() && expansion.lambda[1].value.is_finite()) {
        return Err(Error::NoEdge(format!(
            "the singularity at z = {:.6} is not that of Φ, which has Z₀ > 0 and falls as z leaves \
             it; check the sign of Φ",
            edge.value
        )));
    }
    let values = |list: &[Estimate]| list.iter().map(|e| e.value.to_f64()).collect();
    Ok(Fit {
        z0: edge.value,
        z0_error: edge.error,
        xi0: expansion.xi0.value,
        xi0_error: expansion.xi0.error,
        g: values(&expansion.g),
        g_error: errors(&expansion.g),
        lambda: values(&expansion.lambda),
        lambda_error: errors(&expansion.lambda),
        alpha: values(&expansion.alpha),
        alpha_error: errors(&expansion.alpha),
        exponent: ansatz.free_exponent.then(|| uncertainty.parameter(state, ansatz.len() - 1)),
        model,
        order: ansatz.order as u32 / 6,
        points: samples.len(),
        parameters: ansatz.len() - state.problem.conditions.len(),
        rank: uncertainty.determined.round() as usize,
        rms_residual: 0.0,
        excess_scatter: Some(uncertainty.noise),
        expansion,
        truncations: uncertainty.truncations,
        residuals: Vec::new(),
        curve,
    })
}
