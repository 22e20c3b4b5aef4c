//! `cargo xtask calibrate`: the margins of the error bars, from seeded points with known answers.
//!
//! A bar is a sum of parts, each a law times a margin. Among the points of the first set where one
//! part leads, the largest share of its bar that an error takes says how small that margin could be.
//! The second set has other seeds, and only checks.

mod cases;

use crate::Threads;
use crate::markdown::{row, table};
use anyhow::{Result, ensure};
use cases::{Case, Family, Outcome};
use clap::Args;
use ctm_core::workload::Margin;
use rayon::prelude::*;

/// The first seed of the set that checks.
const CHECKING: u64 = 1_000_000;
/// A margin has to be this many times what the first set needs, since no set holds the worst case.
const HEADROOM: f64 = 1.25;
/// The most that the median bar of f may exceed the true error.
const LOOSEST: f64 = 20.0;

#[derive(Args)]
pub struct Calibrate {
    /// The seeds in each set
    #[arg(long, value_name = "N", default_value_t = 1000)]
    seeds: u32,
    #[command(flatten)]
    threads: Threads,
}

impl Calibrate {
    pub fn run(self) -> Result<()> {
        let pool = self.threads.pool()?;
        let [deriving, checking] = [0, CHECKING].map(|first| {
            let seeds = (first..first + u64::from(self.seeds)).into_par_iter();
            pool.install(|| seeds.filter_map(|seed| Case::new(seed)?.solve()).collect::<Vec<_>>())
        });
        let derived = derive(&deriving);
        check(&checking)?;
        derived
    }
}

fn derive(outcomes: &[Outcome]) -> Result<()> {
    table(
        &format!("The margins, from {} points.", outcomes.len()),
        &["margin", "points where it leads", "needed", "at the seed", "with headroom", "in use"],
    );
    let mut short = Vec::new();
    for margin in Margin::ALL {
        let led = outcomes.iter().filter_map(|it| Some((it.share_under(margin)?, it.seed)));
        let led = Vec::from_iter(led);
        let Some(&(share, seed)) = led.iter().max_by(|x, y| x.0.total_cmp(&y.0)) else { continue };
        let (name, used) = margin.in_use();
        let [needed, wanted, used] =
            [share, HEADROOM * share, 1.0].map(|x| format!("{:.2}", x * used));
        row(&[name.into(), led.len().to_string(), needed, seed.to_string(), wanted, used]);
        short.extend((HEADROOM * share > 1.0).then_some(name));
    }
    ensure!(short.is_empty(), "too little headroom in the margin of {}", short.join("; "));
    Ok(())
}

fn check(outcomes: &[Outcome]) -> Result<()> {
    table(
        "The bar over the true error, on the second set.",
        &["family", "points", "f, least", "f, median", "probabilities, least", "their median"],
    );
    let line = |name: &str, outcomes: Vec<&Outcome>| {
        let f = spread(outcomes.iter().map(|it| it.free_energy));
        let p = spread(outcomes.iter().filter_map(|it| it.probabilities));
        let figures = [f, p].concat().into_iter().map(|ratio| format!("{ratio:.1}"));
        row(&Vec::from_iter([name.into(), outcomes.len().to_string()].into_iter().chain(figures)));
        f
    };
    for family in Family::ALL {
        line(&family.to_string(), outcomes.iter().filter(|it| it.family == family).collect());
    }
    let [_, median] = line("all", outcomes.iter().collect());
    let outside = Vec::from_iter(outcomes.iter().filter(|it| !it.is_covered()).map(|it| it.seed));
    ensure!(outside.is_empty(), "a true error exceeds its bar at the seeds {outside:?}");
    ensure!(median < LOOSEST, "the median bar of f is {median:.1} times the true error");
    Ok(())
}

/// The least and the median bar over the true error, from the `shares` of their bars that errors take.
fn spread(shares: impl Iterator<Item = f64>) -> [f64; 2] {
    let mut ratios = Vec::from_iter(shares.map(f64::recip));
    ratios.sort_by(f64::total_cmp);
    [0, ratios.len() / 2].map(|place| ratios.get(place).copied().unwrap_or(f64::NAN))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_points_of_the_second_set_lie_inside_tight_bars() {
        let solve = |seed| Case::new(seed)?.solve();
        check(&Vec::from_iter((CHECKING..CHECKING + 30).filter_map(solve))).unwrap();
    }
}
