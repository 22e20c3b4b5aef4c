//! The scaling function on the whole plane of η.

mod circle;
pub mod langer;
mod picture;
mod ratios;
mod yang_lee;

use super::budget::Measured;
use super::taylor;
use crate::cache::Cache;
use crate::report::Report;
use anyhow::{Context, Result};
use ising_scaling::{Estimate, Lattice, Phase, ScalingOptions, regular};
use rayon::prelude::*;
use yanglee_dd::Cdd;

pub fn options(lattice: Lattice, digits: u32) -> ScalingOptions {
    let mut options = ScalingOptions::default();
    (options.lattice, options.digits) = (lattice, Some(digits));
    options
}

/// Φ̃ at each η, with the options that `effort` gives it. `label` names their files in the cache.
pub fn solve(
    label: &str,
    etas: &[Cdd],
    effort: impl Fn(Cdd) -> ScalingOptions + Sync,
    cache: &Cache,
) -> Result<Vec<Estimate>> {
    let one = |(index, &eta): (usize, &Cdd)| {
        let options = effort(eta);
        let compute = || regular(eta, &options).with_context(|| format!("at η = {eta:.6}"));
        cache.get(&format!("eta-{label}-{index}"), format!("{eta}, {options:?}"), compute)
    };
    etas.par_iter().enumerate().with_max_len(1).map(one).collect()
}

pub fn write(z0: &Measured, cache: &Cache, report: &mut Report) -> Result<()> {
    let [high, low] = [Phase::High, Phase::Low].map(|phase| taylor::series(phase, cache));
    let (high, low) = (high?, low?);
    let section = report.section("The plane of η");
    picture::write(section);
    let phi0 = circle::write(cache, section)?;
    yang_lee::write(z0.value, &high, section)?;
    let cut = langer::Cut::new(-low[1].value, cache)?;
    cut.write(&low, cache, report.section("The Langer cut"))?;
    ratios::write(z0, &phi0, [&high, &low], report.section("Universal ratios"));
    Ok(())
}
