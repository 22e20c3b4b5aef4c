//! The Taylor coefficients of the scaling functions, some of which are known exactly.

use super::budget::Measured;
use crate::cache::Cache;
use crate::report::{Section, largest};
use anyhow::{Context, Result};
use ising_scaling::{GCoefficient, Phase, ScalingOptions, g_coefficients, measured_corrections};
use ising_series::published::{Published, g_high, g_low};

/// The accuracy of G on the circle of ξ, above and below T_c.
const DIGITS: [u32; 2] = [18, 17];

/// One phase: the symbol of its coefficients, and what is published for them.
struct Side {
    symbol: &'static str,
    published: Vec<Published>,
    found: Vec<GCoefficient>,
}

fn measured(coefficient: &GCoefficient) -> Measured {
    let (value, budget) = (coefficient.estimate.value.re, coefficient.estimate.budget);
    Measured { value, parts: [budget.bond_dim, budget.convergence, 0.0, budget.extrapolation] }
}

impl Side {
    fn new(phase: Phase, digits: u32, cache: &Cache) -> Result<Self> {
        let mut options = ScalingOptions::default();
        (options.digits, options.threads) = (Some(digits), rayon::current_num_threads());
        let settings = format!("{digits} digits, {:?}", measured_corrections(options.lattice)?);
        let compute = || Ok(g_coefficients(phase, &options, |_| ())?);
        let found = cache.get(&format!("taylor-{phase:?}").to_lowercase(), settings, compute)?;
        let (symbol, published) =
            if phase == Phase::High { ("G", g_high()) } else { ("G̃", g_low()) };
        Ok(Self { symbol, published, found })
    }

    fn name(&self, power: usize) -> String {
        let lower =
            |digit: char| char::from_u32(u32::from(digit) - u32::from('0') + u32::from('₀'));
        self.symbol.chars().chain(power.to_string().chars().filter_map(lower)).collect()
    }

    fn pair(&self, power: usize) -> Result<(Measured, &Published)> {
        let ours = self.found.iter().find(|found| found.power == power).map(measured);
        ours.zip(self.published.iter().find(|known| known.power == power)).context(self.name(power))
    }
}

pub fn write(cache: &Cache, section: &mut Section) -> Result<()> {
    let high = Side::new(Phase::High, DIGITS[0], cache)?;
    let low = Side::new(Phase::Low, DIGITS[1], cache)?;
    let (mut rows, mut comparisons) = (Vec::new(), Vec::new());
    for side in [&high, &low] {
        rows.extend(side.found.iter().map(|found| measured(found).row(&side.name(found.power))));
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
