//! The fit of M = M₁/|m| near the edge, in v = z − Z₀.
//!
//! TT̄ divides the mass by 1 + αF, as it does F in Eq. (88). With F = f_YL M², that gives
//! 1/M = 1/M⁰ + α f_YL M⁰ + …, where M⁰ = C_YL λ^(5/12) + … is the mass without it, Eq. (85).

use anyhow::{Result, bail};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Equation, c_yl, f_yl, least_squares_with_priors};

/// The first power of v in each series of v^(5/12)/M, in sixths: λ, TT̄, Ξ, both, Ξ², and that
/// with TT̄. Every later operator falls into one of these.
const SERIES: [i64; 6] = [0, 5, 14, 19, 28, 33];
/// At the outer ring the prior of a term beyond this power is far below the errors.
const LAST_POWER: i64 = 16;
/// The prior of the coefficient of v^p is this to the power −p. The nearest other singularity is at
/// z = 0, so it is generous.
const PRIOR_RADIUS: f64 = 1.5;
/// An error is this many standard deviations, of data whose own errors are already bounds.
const SIGMAS: f64 = 3.0;
/// Gauss-Newton steps, and the share of its error by which Z₀ may move in the last.
const STEPS: i32 = 30;
const SETTLED: f64 = 1e-3;
/// The first step assumes this noise in the masses, to cover its linearisation. Each further step
/// assumes this factor less, until the errors of the points take over.
const FIRST_NOISE: f64 = 1e-2;
const NOISE_RATIO: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct Point {
    pub z: Cdd,
    pub mass: Cdd,
    pub error: f64,
}

/// Each value has its error beside it.
pub struct EdgeFit {
    pub z0: (Dd, f64),
    pub exponent: (Dd, f64),
    pub lambda: (Dd, f64),
    pub alpha: (Dd, f64),
    /// M → `amplitude`·v^(5/12).
    pub amplitude: (Dd, f64),
    /// The largest residual, in units of its point's error.
    pub misfit: f64,
}

/// Starts from the line through the last two values of M^(12/5), which should be the nearest.
pub fn fit(points: &[Point], free_exponent: bool) -> Result<EdgeFit> {
    let powers = (0..=LAST_POWER).flat_map(|n| SERIES.map(|first| first + 6 * n));
    let powers = powers.filter(|&sixths| sixths <= 6 * LAST_POWER);
    let powers: Vec<Dd> = powers.map(|sixths| Dd::ratio(sixths, 6)).collect();
    let mut exponent = Dd::ratio(5, 12);
    let [.., far, near] = points else { bail!("the fit of the mass needs more points") };
    let [above, below] = [far, near].map(|point| point.mass.powf(exponent.recip()));
    let mut z0 = (near.z - (far.z - near.z) * below / (above - below)).re;
    // The shifts of Z₀ and of the exponent come last. A tiny prior holds the second.
    let shifts = [f64::INFINITY, if free_exponent { f64::INFINITY } else { 1e-30 }];
    let priors = powers.iter().map(|power| PRIOR_RADIUS.powf(-power.to_f64())).chain(shifts);
    let priors: Vec<f64> = priors.collect();
    let mut coefficients = vec![Dd::ONE];
    for step in 0..STEPS {
        let noise = FIRST_NOISE * NOISE_RATIO.powi(step);
        let equations = |point: &Point| {
            let (v, value) = (point.z - z0, Cdd::ONE / point.mass);
            let mut basis: Vec<Cdd> = powers.iter().map(|&p| v.powf(p - exponent)).collect();
            let terms = basis.iter().zip(&coefficients).zip(&powers);
            let slope: Cdd = terms.map(|((&term, &c), &p)| term * c * (p - exponent) / v).sum();
            basis.extend([-slope, -value * v.ln()]);
            let sigma = point.error.max(noise) * value.norm().powi(2);
            [|x: &Cdd| x.re, |x: &Cdd| x.im].map(|part| Equation {
                basis: basis.iter().map(part).collect(),
                value: part(&value),
                sigma,
            })
        };
        let equations: Vec<Equation> = points.iter().flat_map(equations).collect();
        let linear = least_squares_with_priors(&equations, &priors)?;
        coefficients = linear.coefficients.clone();
        let (count, error) = (powers.len(), |index| SIGMAS * linear.error(index));
        (z0, exponent) = (z0 + coefficients[count], exponent + coefficients[count + 1]);
        let is_exact = points.iter().all(|point| noise < point.error);
        if is_exact && coefficients[count].abs().to_f64() < SETTLED * error(count) {
            let amplitude = coefficients[0].recip();
            let relative = error(0) * amplitude.to_f64();
            let lambda = (amplitude / c_yl()).powf(Dd::ratio(12, 5));
            let per_coefficient = (f_yl() * amplitude).recip();
            let pull = |e: &Equation| (linear.predict(&e.basis) - e.value).to_f64().abs() / e.sigma;
            return Ok(EdgeFit {
                z0: (z0, error(count)),
                exponent: (exponent, error(count + 1)),
                lambda: (lambda, 2.4 * relative * lambda.to_f64()),
                alpha: (
                    coefficients[1] * per_coefficient,
                    error(1) * per_coefficient.abs().to_f64(),
                ),
                amplitude: (amplitude, relative * amplitude.to_f64()),
                misfit: equations.iter().map(pull).fold(0.0, f64::max),
            });
        }
    }
    bail!("the fit of the mass did not converge")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_couplings_of_a_known_mass_are_found_within_their_errors() {
        let (z0, lambda, alpha) = (2.5, 0.2, -1.25);
        let point = |n: i32| {
            let angle = Dd::from(1.1 * f64::from(n % 3));
            let v = Cdd::from_polar((0.7 * 0.68f64.powi(n / 3)).into(), angle);
            let bare = (v * lambda / (v * 0.3 + 1.0)).powf(Dd::ratio(5, 12)) * c_yl();
            let mass = bare / (bare * bare * f_yl() * (v * -0.4 + alpha) + 1.0);
            Point { z: v + z0, mass: mass + 1e-10 * f64::from(n).sin(), error: 1e-10 }
        };
        let points: Vec<Point> = (0..21).map(point).collect();
        let (found, free) = (fit(&points, false).unwrap(), fit(&points, true).unwrap());
        let pairs = [found.z0, found.lambda, found.alpha, free.exponent];
        for ((value, error), truth) in pairs.into_iter().zip([z0, lambda, alpha, 5.0 / 12.0]) {
            assert!((value - truth).abs().to_f64() < error && error < 1e-3, "{value} ± {error}");
        }
    }
}
