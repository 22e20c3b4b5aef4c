//! The two routes to τ = 0: fit and then extrapolate, or extrapolate and then fit.

use super::budget::Measured;
use super::ladder::Ladder;
use super::rings::Descent;
use super::sheets::Sheet;
use anyhow::{Context, Result};
use ising_scaling::{Ansatz, Limit, Phase, Rung, Sample, extrapolate, inherited_error};
use rayon::prelude::*;
use ylcft_fit::{Estimate, Expansion, Fit, Options, Point, fit_sheets};

/// The corrections' own error acts as one in the unit of ξ, which moves G₂ by 2|G₂|, at least this.
const UNIT_IN_G2: f64 = 3.0;

/// The first route: the lattice's edge at each real τ, extrapolated.
pub fn from_edges(sheets: &[Sheet]) -> Result<Measured> {
    let edge = |sheet: &Sheet| {
        Sample::new(sheet.tau(), sheet.fit.location.value, sheet.fit.location.error)
    };
    let ansatz = Ansatz::corrected(sheets[0].map.lattice());
    let Limit { value, weights, order_error, .. } =
        extrapolate(&ansatz, &Vec::from_iter(sheets.iter().map(edge)))?;
    let weighted = |of: &dyn Fn(&Sheet) -> f64| -> f64 {
        sheets.iter().zip(&weights).map(|(sheet, weight)| weight.abs() * of(sheet)).sum()
    };
    let noise = |sheet: &Sheet| sheet.fit.location.noise_error.powi(2) / sheet.fit.location.error;
    let bond_dim = weighted(&|sheet| noise(sheet) * sheet.bond_dim_share());
    let fit_order = weighted(&|sheet| sheet.fit.location.error - noise(sheet));
    let parts = [bond_dim, weighted(&noise) - bond_dim, fit_order, order_error];
    Ok(Measured { value: value.re, parts })
}

/// The second route: one fit to the extrapolated Φ on both sides of the cut.
pub struct OneFit {
    pub fit: Fit,
    /// The shares of N, of the iteration and of τ → 0 in the errors of the points.
    shares: [f64; 3],
    /// What τ → 0 leaves in each coefficient, by its own drift. On a short ladder that can fall
    /// short, so the budget takes the points' errors as noise if that gives more.
    lattice: Expansion<f64>,
}

impl OneFit {
    pub fn new(ladder: &Ladder, descents: &[Descent], options: &Options) -> Result<Self> {
        let (ansatz, rungs) = (Ansatz::corrected(ladder.lattice), ladder.rungs as usize);
        let whole = Vec::from_iter(descents.iter().filter_map(|at| Some((at, at.first(rungs)?))));
        let limit = |(descent, rungs): &(&Descent, Vec<Rung>)| {
            let found = ising_scaling::Estimate::from_rungs(&ansatz, rungs.clone());
            found.with_context(|| format!("at z = {:.3}", descent.z))
        };
        let limits = whole.par_iter().map(limit).collect::<Result<Vec<_>>>()?;
        let side = |behind: bool| {
            let own = whole.iter().zip(&limits).filter(|((at, _), _)| at.is_behind_cut == behind);
            Vec::from_iter(own.map(|((at, _), found)| Point {
                z: at.z,
                phi: found.value,
                error: Some(found.error),
            }))
        };
        let fit = fit_sheets(&side(false), &side(true), options).context("at τ = 0")?;
        let share = |of: &dyn Fn(&ising_scaling::Estimate) -> f64| {
            limits.iter().map(|found| of(found) / found.error).sum::<f64>() / limits.len() as f64
        };
        let shares = [
            share(&|found| found.budget.bond_dim),
            share(&|found| found.budget.convergence),
            share(&|found| found.budget.extrapolation),
        ];

        // Each coefficient at each τ, to first order and less its limit, is extrapolated in turn.
        let at_rung =
            |rung: usize| fit.response(|at| limits[at].rungs[rung].found.value - limits[at].value);
        let drifts = Vec::from_iter((0..rungs).map(at_rung));
        let noises = Vec::from_iter((0..rungs).map(|rung| share(&|at| at.rungs[rung].found.error)));
        let unit = inherited_error(ladder.lattice, Phase::High, 2) / UNIT_IN_G2;
        let lattice = fit.expansion.zip(&drifts, |own, drift| {
            if own.error == 0.0 {
                return 0.0;
            }
            let sample = |rung: usize| {
                Sample::new(ladder.tau(rung as i32), drift[rung], own.noise_error * noises[rung])
            };
            let limit = extrapolate(&ansatz, &Vec::from_iter((0..rungs).map(sample)));
            let left = limit.map_or(f64::INFINITY, |at| at.order_error.max(at.value.norm()));
            left + unit * own.value.to_f64().abs()
        });
        Ok(Self { fit, shares, lattice })
    }

    /// Every coefficient with its budget.
    pub fn measured(&self) -> Expansion<Measured> {
        self.fit.expansion.zip([&self.lattice], |&own, lattice| self.budget(own, lattice[0]))
    }

    /// The exponent, if it was free. Its drift with τ is not known, so that counts as noise.
    pub fn exponent(&self) -> Option<Measured> {
        self.fit.exponent.map(|own| self.budget(own, (1.0 + self.shares[2]) * own.noise_error))
    }

    fn budget(
        &self,
        Estimate { value, error, noise_error, .. }: Estimate,
        lattice: f64,
    ) -> Measured {
        let noise = noise_error.powi(2) / error;
        let [bond_dim, convergence, as_noise] = self.shares.map(|share| share * noise);
        Measured { value, parts: [bond_dim, convergence, error - noise, lattice.max(as_noise)] }
    }
}
