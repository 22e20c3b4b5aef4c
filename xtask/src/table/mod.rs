//! `cargo xtask table`: writes the table of the crate ising-universal, or checks it.

mod check;
mod nodes;
mod rational;

use crate::beyond::plane::langer::Cut;
use crate::beyond::{edge_fit, taylor, with_cache};
use crate::cache::Cache;
use crate::{Effort, workspace_root};
use anyhow::{Context, Result, ensure};
use clap::Args;
use ising_scaling::Phase;
use nodes::{Node, RADIUS};
use rational::Rational;
use rayon::prelude::*;
use yanglee_dd::Cdd;

const FILE: &str = "crates/ising-universal/data/table.rs";
/// The error is the largest change when one in so many of the nodes is left out, in turn.
const FOLDS: usize = 6;
/// So many terms of the asymptotic series of G_low reach 10⁻¹⁴ on the circle.
const LOW_TERMS: usize = 17;
// The tail of each series on the circle, in units of its last term, with a margin of about three.
const HIGH_TAIL: f64 = 0.1;
const LOW_TAIL: f64 = 3.0;

#[derive(Args)]
pub struct Table {
    /// Leave the table alone, and hold it to fresh values of the solver, at two turns
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    effort: Effort,
}

impl Table {
    pub fn run(self) -> Result<()> {
        let (out, threads) = (self.effort.folder("beyond")?, self.effort.threads.count());
        if self.check {
            return with_cache(&out, threads, check::run)?.publish(&out.join("table"));
        }
        let (text, path) = (with_cache(&out, threads, source)?, workspace_root().join(FILE));
        std::fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))
    }
}

fn complex(value: Cdd) -> String {
    format!("c({:e}, {:e})", value.re.to_f64(), value.im.to_f64())
}

/// The rational function through all nodes, and its error.
fn approximate(nodes: &[Node], edge: f64) -> Result<(Rational, f64)> {
    let without = |fold: usize| {
        let kept = nodes.iter().enumerate().filter(|(index, _)| index % FOLDS != fold);
        Rational::fit(&Vec::from_iter(kept.map(|(_, node)| *node)))
    };
    let mut fits = (0..=FOLDS).into_par_iter().map(without).collect::<Result<Vec<_>>>()?;
    let whole = fits.remove(FOLDS);
    // With no pole inside, a difference is largest on the rim.
    let rim = nodes::rim(edge);
    ensure!(whole.poles_within(&rim) == 0, "the rational function has a pole in its domain");
    let change = |t: Cdd| {
        let largest = fits.iter().map(|fit| (fit.at(t) - whole.at(t)).norm()).fold(0.0, f64::max);
        largest * t.norm().powi(5)
    };
    let change = rim.par_iter().map(|&t| change(t)).reduce(|| 0.0, f64::max);
    let data = nodes.iter().map(|node| node.error).fold(0.0, f64::max);
    println!(
        "{} nodes, degree {}: change {change:.1e}, data {data:.1e}",
        nodes.len(),
        whole.degree()
    );
    Ok((whole.steady(&Vec::from_iter(nodes.iter().map(|node| node.t))), change + data))
}

fn source(cache: &Cache) -> Result<String> {
    let edge = edge_fit(cache)?;
    let z0 = edge.measured().z0;
    let (at_edge, nodes) = nodes::all(&edge.fit, cache)?;
    let (rational, error) = approximate(&nodes, z0.value.to_f64())?;

    let (high, mut low) = (taylor::series(Phase::High, cache)?, taylor::series(Phase::Low, cache)?);
    let cut = Cut::new(-low[1].value, cache)?;
    low.truncate(3);
    low.extend((3..LOW_TERMS).map(|n| cut.coefficient(n)).collect::<Result<Vec<_>>>()?);
    let [high, low] = [(high, HIGH_TAIL), (low, LOW_TAIL)].map(|(terms, tail)| {
        let mut rows = Vec::from_iter(terms.iter().map(|term| [term.value.to_f64(), term.error()]));
        rows.last_mut().into_iter().for_each(|last| last[1] += tail * last[0].abs());
        String::from_iter(
            rows.iter().map(|[value, error]| format!("        [{value:e}, {error:.1e}],\n")),
        )
    });
    let row = |node: &[Cdd; 3]| format!("        [{}],\n", node.map(complex).join(", "));
    Ok(format!(
        "// Fitted to CTMRG free energies. Do not edit: run `cargo xtask table`.\n\
         Table {{\n    version: 1,\n    radius: {RADIUS:?},\n    edge: [{:?}, {:.1e}],\n    \
         at_edge: {},\n    error: {error:.1e},\n    nodes: &[\n{}    ],\n    high: &[\n{high}    ],\n    \
         low: &[\n{low}    ],\n}}\n",
        z0.value.to_f64(),
        z0.error() + z0.value.low().abs(),
        complex(at_edge),
        String::from_iter(rational.support.iter().map(row)),
    ))
}
