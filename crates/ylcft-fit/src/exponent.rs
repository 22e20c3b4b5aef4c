//! The paper's direct test of the exponent 5/6, by Eq. (97).

use crate::{Equation, Error, Point, least_squares};
use serde::Serialize;
use yanglee_dd::Dd;

/// Points in each difference formula.
const STENCIL: usize = 5;
/// Derivatives that the fit and its check with one more term need.
const MIN_DERIVATIVES: usize = 5;

/// The fit ln Im Φ′(Z₀ + iε) = `slope`·ln ε + `intercept` + `correction`·ε^(5/6), Eq. (98).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ExponentTest {
    /// 1 + `slope`, which should be 5/6.
    pub exponent: f64,
    /// Its error: twice its change when the next term, in ε, joins the fit, and its scatter.
    pub exponent_error: f64,
    /// The coefficient of ln ε.
    pub slope: f64,
    /// The constant.
    pub intercept: f64,
    /// The coefficient of ε^(5/6).
    pub correction: f64,
    /// a₁,₀ = −6 e^intercept/(5 Z₀² sin(π/12)), a rough value: Eq. (106).
    pub amplitude: f64,
    /// ε and Im Φ′(Z₀ + iε), which is positive.
    pub derivatives: Vec<(f64, f64)>,
}

/// The slope at the middle node of the polynomial through the nodes.
fn slope_at_middle(nodes: &[(Dd, Dd)]) -> Dd {
    let middle = nodes.len() / 2;
    let (x, y) = nodes[middle];
    let others = || nodes.iter().enumerate().filter(move |(j, _)| *j != middle);
    let term = |(j, &(xj, yj)): (usize, &(Dd, Dd))| {
        let rest = others().filter(|(k, _)| *k != j).map(|(_, &(xk, _))| (x - xk) / (xj - xk));
        (yj - y) / (xj - x) * rest.product::<Dd>()
    };
    others().map(term).sum()
}

/// Differentiates Φ along the ray z = Z₀ + iε and fits the power of ε, assuming no value for it.
/// Give nine or more points of that ray, close to the edge; the paper has 0.0025 < ε < 0.0045.
pub fn exponent_test(points: &[Point], z0: Dd) -> Result<ExponentTest, Error> {
    let mut nodes = Vec::new();
    for (index, Point { z, phi, .. }) in points.iter().enumerate() {
        Error::check_point(index, z.is_finite() && phi.is_finite(), 1.0)?;
        if !(z.im > Dd::ZERO && (z.re - z0).abs() <= z.im * 1e-3) {
            return Err(Error::BadPoint {
                index, fault: "is not on the ray z = Z₀ + iε, ε > 0"
            });
        }
        nodes.push((z.im.ln(), phi.re));
    }
    nodes.sort_by(|a, b| a.0.to_f64().total_cmp(&b.0.to_f64()));
    nodes.dedup_by_key(|node| node.0.to_f64());
    let needed = MIN_DERIVATIVES + STENCIL - 1;
    if nodes.len() < needed {
        return Err(Error::TooFewPoints { found: nodes.len(), needed });
    }
    // Im Φ′ = −d Re Φ/dε, and Φ is smoother in ln ε than in ε.
    let derivative = |nodes: &[(Dd, Dd)]| {
        let epsilon = nodes[STENCIL / 2].0.exp();
        (epsilon, -slope_at_middle(nodes) / epsilon)
    };
    let derivatives: Vec<_> = nodes.windows(STENCIL).map(derivative).collect();
    if derivatives.iter().any(|&(_, derivative)| derivative <= Dd::ZERO) {
        return Err(Error::NoEdge("Im Φ′ is not positive all along the ray".into()));
    }
    let with_terms = |terms: usize| {
        let equation = |&(epsilon, derivative): &(Dd, Dd)| {
            let basis = [epsilon.ln(), Dd::ONE, epsilon.powf(Dd::ratio(5, 6)), epsilon];
            Equation { basis: basis[..terms].to_vec(), value: derivative.ln(), sigma: 1.0 }
        };
        least_squares(&derivatives.iter().map(equation).collect::<Vec<_>>())
    };
    let (fit, check) = (with_terms(3)?, with_terms(4)?);
    let [slope, intercept, correction] = [0, 1, 2].map(|j| fit.coefficients[j].to_f64());
    let scatter = fit.error(0) * (fit.chi_squared / fit.degrees_of_freedom as f64).sqrt();
    let sine = (std::f64::consts::PI / 12.0).sin();
    Ok(ExponentTest {
        exponent: 1.0 + slope,
        exponent_error: 2.0 * (check.coefficients[0].to_f64() - slope).hypot(scatter),
        slope,
        intercept,
        correction,
        amplitude: -1.2 * intercept.exp() / (z0.to_f64().powi(2) * sine),
        derivatives: derivatives.iter().map(|(x, y)| (x.to_f64(), y.to_f64())).collect(),
    })
}
