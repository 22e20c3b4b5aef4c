//! The Taylor coefficients of the scaling functions, some of which are known exactly.

use super::budget::Measured;
use crate::cache::Cache;
use crate::report::{Section, largest, subscript};
use anyhow::{Context, Result};
use ising_scaling::{Estimate, Phase, ScalingOptions, g_coefficients, measured_corrections};
use ising_series::published::{Published, g_high, g_low};

/// The accuracy of G on the circle of ξ, above and below T_c.
const DIGITS: [u32; 2] = [18, 17];

/// The coefficients of G by power of ξ, from 0. Those that symmetry forbids are exactly 0.
pub fn series(phase: Phase, cache: &Cache) -> Result<Vec<Measured>> {
    let (mut options, digits) = (ScalingOptions::default(), DIGITS[phase as usize]);
    (options.digits, options.threads) = (Some(digits), rayon::current_num_threads());
    let settings = format!("{digits} digits, {:?}", measured_corrections(options.lattice)?);
    let compute = || Ok(g_coefficients(phase, &options, |_| ())?);
    let mut all = Vec::new();
    for found in cache.get(&format!("taylor-{phase:?}").to_lowercase(), settings, compute)? {
        let Estimate { value, budget, .. } = found.estimate;
        let parts = [budget.bond_dim, budget.convergence, 0.0, budget.extrapolation];
        all.resize(found.power, Measured::default());
        all.push(Measured { value: value.re, parts });
    }
    Ok(all)
}

/// One phase: the symbol of its coefficients, and what is published for them.
struct Side {
    symbol: &'static str,
    published: Vec<Published>,
    found: Vec<Measured>,
}

impl Side {
    fn name(&self, power: usize) -> String {
        subscript(self.symbol, power)
    }

    fn pair(&self, power: usize) -> Result<(Measured, &Published)> {
        let ours = self.found.get(power).copied();
        ours.zip(self.published.iter().find(|known| known.power == power)).context(self.name(power))
    }
}

pub fn write(cache: &Cache, section: &mut Section) -> Result<()> {
    let high = Side { symbol: "G", published: g_high(), found: series(Phase::High, cache)? };
    let low = Side { symbol: "G̃", published: g_low(), found: series(Phase::Low, cache)? };
    let (mut rows, mut comparisons) = (Vec::new(), Vec::new());
    for side in [&high, &low] {
        let measured = side.found.iter().enumerate().filter(|(_, found)| found.error() > 0.0);
        rows.extend(measured.map(|(power, found)| found.row(&side.name(power))));
        for known in &side.published {
            let printed = known.value.with_error(known.error);
            comparisons.push(side.pair(known.power)?.0.beside(&side.name(known.power), &printed));
        }
    }
    section.text(
        "G on a circle of ξ gives its Taylor coefficients at each τ, which are then extrapolated.",
    );
    section.table("taylor", "The error budget.", &Measured::COLUMNS, rows);
    section.comparisons("taylor", "Beside the exact and the published values.", comparisons);
    let mut pulls = Vec::new();
    for (side, power, limit) in [(&high, 2, 1e-12), (&low, 1, 1e-12), (&low, 2, 1e-10)] {
        let (ours, exact) = side.pair(power)?;
        pulls.push((ours.value - exact.value).to_f64() / ours.error());
        let worst = largest([(ours.value - exact.value).to_f64(), ours.error()]);
        section.check(
            format!("{}: its error, or its distance from the exact value", side.name(power)),
            worst,
            limit,
        );
    }
    section.check("The exact values lie at this share of our errors", largest(pulls), 1.0);
    for power in [6, 8, 10] {
        let (ours, known) = high.pair(power)?;
        section.check(
            format!("{}: our error over the published one", high.name(power)),
            ours.error() / known.error,
            1e-3,
        );
    }
    Ok(())
}
