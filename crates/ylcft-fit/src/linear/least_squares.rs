//! Weighted linear least squares in double-double.

use crate::Error;
use crate::linear::column::Column;
use crate::linear::qr::{Qr, Triangle};
use yanglee_dd::Dd;

/// One equation of a linear fit: Σⱼ cⱼ·`basis[j]` = `value` ± `sigma`.
#[derive(Clone, Debug)]
pub struct Equation {
    /// The basis functions at this point, most important first.
    pub basis: Vec<Dd>,
    /// The measured value.
    pub value: Dd,
    /// Its standard deviation.
    pub sigma: f64,
}

/// The solution of a linear fit. Errors follow from the σ given and are not rescaled by χ².
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinearFit {
    /// The coefficient of each basis function.
    pub coefficients: Vec<Dd>,
    /// Σ (residual/σ)².
    pub chi_squared: f64,
    /// Equations less independent unknowns.
    pub degrees_of_freedom: usize,
    /// Lost rank: basis functions that are, to 28 digits, combinations of earlier ones at these
    /// points. Their coefficients are held at 0.
    pub dependent: Vec<usize>,
    triangle: Triangle,
}

/// Minimises χ² by Householder QR with scaled columns.
///
/// ```
/// use ylcft_fit::{Dd, Equation, least_squares};
///
/// let line = |x: f64| Equation { basis: vec![Dd::ONE, x.into()], value: (2.0 * x).into(), sigma: 0.1 };
/// let fit = least_squares(&[line(0.0), line(1.0), line(2.0)])?;
/// assert!((fit.coefficients[1] - 2.0).abs().to_f64() < 1e-30);
/// assert!((fit.error(1) - 0.1 / 2f64.sqrt()).abs() < 1e-15);
/// # Ok::<(), ylcft_fit::Error>(())
/// ```
pub fn least_squares(equations: &[Equation]) -> Result<LinearFit, Error> {
    least_squares_with_priors(equations, &[])
}

/// As [`least_squares`], with the priors cⱼ = 0 ± `sizes[j]`. An infinite or absent size leaves cⱼ
/// free.
pub fn least_squares_with_priors(
    equations: &[Equation],
    sizes: &[f64],
) -> Result<LinearFit, Error> {
    let unknowns = equations.first().map_or(1, |first| first.basis.len());
    let found = equations.len() + sizes.iter().take(unknowns).filter(|s| s.is_finite()).count();
    if equations.is_empty() || found < unknowns {
        return Err(Error::TooFewPoints { found, needed: unknowns });
    }
    if !sizes.iter().all(|&size| size > 0.0) {
        return Err(Error::InvalidOptions("the size of a prior must be positive".into()));
    }
    for (index, Equation { basis, value, sigma }) in equations.iter().enumerate() {
        if basis.len() != unknowns {
            return Err(Error::BadPoint { index, fault: "has a basis of another length" });
        }
        Error::check_point(index, basis.iter().chain([value]).all(|x| x.is_finite()), *sigma)?;
    }
    let rows = equations.len() + sizes.len();
    let weighted = |entry: &dyn Fn(&Equation) -> Dd| {
        Column::with(rows, equations.iter().map(|e| entry(e) / e.sigma).enumerate())
    };
    let mut qr = Qr::new(rows, weighted(&|e| e.value));
    for j in 0..unknowns {
        let column = weighted(&|e| e.basis[j]);
        match sizes.get(j).filter(|size| size.is_finite()) {
            Some(&size) => qr.push_with_prior(column, equations.len() + j, Dd::ONE / size),
            None => qr.push(column),
        };
    }
    let triangle = qr.triangle().clone();
    Ok(LinearFit {
        coefficients: triangle.solve(unknowns),
        chi_squared: qr.misfit(),
        degrees_of_freedom: found - triangle.pivots.len(),
        dependent: triangle.dependent(),
        triangle,
    })
}

impl LinearFit {
    /// Σⱼ cⱼ·`basis[j]`.
    pub fn predict(&self, basis: &[Dd]) -> Dd {
        self.coefficients.iter().zip(basis).map(|(&c, &b)| c * b).sum()
    }

    /// The covariance of `predict(a)` and `predict(b)`. Short slices are padded with zeros.
    ///
    /// With `b` the basis of an equation, this over its σ² is the weight of that equation's value
    /// in `predict(a)`, which carries errors that are not random through the fit.
    pub fn covariance(&self, a: &[Dd], b: &[Dd]) -> f64 {
        let (a, b) = (self.triangle.whiten(a), self.triangle.whiten(b));
        a.iter().zip(&b).map(|(&x, &y)| x * y).sum::<Dd>().to_f64()
    }

    /// The standard deviation of one coefficient; infinite if the fit does not determine it.
    pub fn error(&self, index: usize) -> f64 {
        self.triangle.deviation(index)
    }

    /// The coefficients of the fit that has only the first `count` basis functions.
    pub fn truncated(&self, count: usize) -> Vec<Dd> {
        self.triangle.solve(count.min(self.coefficients.len()))
    }
}
