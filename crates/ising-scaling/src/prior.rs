//! Least squares with more unknowns than data.
//!
//! Series in τ^(1/4) and ln τ have so many close terms that no truncation is safe. So all terms
//! are kept, and each is told its expected size. The errors of the fit then include whatever the
//! data cannot resolve.

use crate::Error;
use yanglee_dd::Dd;
use ylcft_fit::{Equation, LinearFit, least_squares};

/// Fits `equations` together with cⱼ = 0 ± `sizes[j]`. An infinite size leaves cⱼ free.
pub(crate) fn fit_with_priors(equations: &[Equation], sizes: &[f64]) -> Result<LinearFit, Error> {
    let prior = |(index, &sigma): (usize, &f64)| {
        let mut basis = vec![Dd::ZERO; sizes.len()];
        basis[index] = Dd::ONE;
        Equation { basis, value: Dd::ZERO, sigma }
    };
    let priors = sizes.iter().enumerate().filter(|(_, size)| size.is_finite()).map(prior);
    let all: Vec<Equation> = equations.iter().cloned().chain(priors).collect();
    least_squares(&all).map_err(|error| Error::Fit(error.to_string()))
}
