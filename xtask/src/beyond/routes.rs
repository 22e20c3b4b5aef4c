//! The two routes from the sheets to τ = 0: fit and then extrapolate, or extrapolate and then fit.

use super::budget::Measured;
use super::sheets::{Sheet, grid};
use anyhow::{Context, Result};
use ising_scaling::{Ansatz, Limit, Sample, Value, extrapolate};
use rayon::prelude::*;
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Estimate, Fit, Options, Point, fit};

fn limit(ansatz: &Ansatz, values: impl Iterator<Item = (Dd, Estimate)>) -> Result<Limit> {
    let sample = |(tau, found): (Dd, Estimate)| Sample::new(tau, found.value, found.error);
    Ok(extrapolate(ansatz, &values.map(sample).collect::<Vec<_>>())?)
}

fn weighted(sheets: &[Sheet], weights: &[f64], of: impl Fn(&Sheet) -> f64) -> f64 {
    sheets.iter().zip(weights).map(|(sheet, weight)| weight.abs() * of(sheet)).sum()
}

/// The first route: the lattice's edge at each τ, extrapolated.
pub fn from_edges(sheets: &[Sheet]) -> Result<Measured> {
    let edges = sheets.iter().map(|sheet| (sheet.tau(), sheet.fit.location));
    let Limit { value, weights, order_error, .. } =
        limit(&Ansatz::corrected(sheets[0].map.lattice()), edges)?;
    let noise = |sheet: &Sheet| sheet.fit.location.noise_error.powi(2) / sheet.fit.location.error;
    let solver = weighted(sheets, &weights, noise);
    let bond_dim = weighted(sheets, &weights, |sheet| noise(sheet) * sheet.bond_dim_share());
    let fit_order = weighted(sheets, &weights, |sheet| sheet.fit.location.error - noise(sheet));
    Ok(Measured::new(value.re, (solver, bond_dim / solver), fit_order, order_error))
}

/// Φ at τ = 0. One set of weights serves every z, so that what is left of the lattice is smooth
/// in z and does not act as noise.
fn extrapolated(sheets: &[Sheet], weights: &[f64]) -> Vec<Point> {
    let columns: Vec<_> = sheets.iter().map(Sheet::on_grid).collect();
    let point = |(index, z): (usize, Cdd)| {
        let values: Vec<Value> =
            columns.iter().map(|column| column[index]).collect::<Option<_>>()?;
        // Differences keep the rounding of the weights out of the result.
        let origin = values[values.len() - 1].value;
        let terms = || values.iter().zip(weights);
        let phi =
            origin + terms().map(|(found, &weight)| (found.value - origin) * weight).sum::<Cdd>();
        let error = terms().map(|(found, weight)| weight.abs() * found.error).sum();
        Some(Point { z, phi, error: Some(error) })
    };
    grid().into_iter().enumerate().filter_map(point).collect()
}

/// The second route: one fit to the extrapolated Φ.
pub struct OneFit {
    pub fit: Fit,
    /// The same fit at each τ, which shows how the lattice affects each quantity.
    at_each_tau: Vec<(Dd, Fit)>,
    ansatz: Ansatz,
    bond_dim_share: f64,
}

fn limit_of(
    ansatz: &Ansatz,
    fits: &[(Dd, Fit)],
    quantity: impl Fn(&Fit) -> Estimate,
) -> Result<Limit> {
    limit(ansatz, fits.iter().map(|(tau, fit)| (*tau, quantity(fit))))
}

impl OneFit {
    pub fn new(sheets: &[Sheet], options: &Options) -> Result<Self> {
        let fitted = |sheet: &Sheet| {
            let point = |&(z, found): &(Cdd, Value)| found.to_point(z);
            let fit = fit(&sheet.points.iter().flatten().map(point).collect::<Vec<_>>(), options);
            Ok((sheet.tau(), fit.with_context(|| format!("at τ = {:.4}", sheet.tau()))?))
        };
        let at_each_tau = sheets.par_iter().map(fitted).collect::<Result<Vec<_>>>()?;
        let ansatz = Ansatz::corrected(sheets[0].map.lattice());
        let weights = limit_of(&ansatz, &at_each_tau, |fit| fit.expansion.z0)?.weights;
        let fit = fit(&extrapolated(sheets, &weights), options).context("at τ = 0")?;
        let noise = |sheet: &Sheet| sheet.fit.location.noise_error;
        let bond_dim = weighted(sheets, &weights, |sheet| noise(sheet) * sheet.bond_dim_share());
        let bond_dim_share = bond_dim / weighted(sheets, &weights, noise);
        Ok(Self { fit, at_each_tau, ansatz, bond_dim_share })
    }

    /// The part for τ → 0 is the extrapolator's order error for this quantity's values at each τ,
    /// or the distance to their limit if that is more.
    pub fn measured(&self, quantity: impl Fn(&Fit) -> Estimate) -> Result<Measured> {
        let Estimate { value, error, noise_error, .. } = quantity(&self.fit);
        let limit = limit_of(&self.ansatz, &self.at_each_tau, quantity)?;
        let lattice = limit.order_error.max((limit.value - value).norm());
        let solver = noise_error.powi(2) / error;
        Ok(Measured::new(value, (solver, self.bond_dim_share), error - solver, lattice))
    }
}
