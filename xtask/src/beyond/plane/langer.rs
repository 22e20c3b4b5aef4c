//! The discontinuity of G_low on the Langer cut ξ = −t, and the coefficients that it implies.

use super::{options, solve};
use crate::beyond::budget::Measured;
use crate::cache::Cache;
use crate::report::{Comparison, Section, largest, subscript};
use anyhow::Result;
use ising_scaling::{Estimate, Lattice};
use std::ops::RangeInclusive;
use yanglee_dd::{Cdd, Dd};
use yanglee_plot::{Axis, Plot, Series};
use ylcft_fit::{Equation, least_squares};

// The trapezoidal rule in u, where |η| = exp(u − e^(−u)). Its ends, at |η| = 10⁻⁴ and 9, leave out
// less than 10⁻¹⁴ of any integral, and twice its step still gives twelve digits.
const STEP: f64 = 0.06;
const NODES: RangeInclusive<i32> = -33..=38;
const DIGITS: u32 = 14;
/// Below this t the discontinuity is under 10⁻¹¹, and the fitted droplet formula knows it better.
const NEAREST: f64 = 0.055;
// The formula is fitted at 1/t = 6, 6½, … 23, where Im G falls from 10⁻⁵ to 10⁻¹⁴.
const FITTED: RangeInclusive<i32> = 12..=46;
/// The degree of V, and that of the factor of the next exponential: the lowest that fit within the
/// errors. The neighbours give the error.
const DEGREES: [[i32; 2]; 3] = [[6, 3], [6, 2], [7, 3]];
/// The t of the table in the report.
const SHOWN: [&str; 7] = ["0.06", "0.1", "0.2", "0.5", "1", "2", "5"];
const LAST: usize = 10;

/// G̃₃ to G̃₈, from J. Kent-Dobias's collection at `github.com/kentdobias/ising_scaling`.
const PUBLISHED: [&str; 6] = [
    "0.038863932(3)",
    "-0.068362119(2)",
    "0.18388370(1)",
    "-0.6591714(1)",
    "2.937665(3)",
    "-15.61(1)",
];

/// Im G(−t + i0), with the budget of the solver.
fn discontinuities(label: &str, ts: &[Dd], cache: &Cache) -> Result<Vec<Measured>> {
    let angle = Dd::PI * Dd::ratio(-8, 15);
    let etas = Vec::from_iter(ts.iter().map(|t| Cdd::from_polar(t.powf(Dd::ratio(-8, 15)), angle)));
    let found = solve(label, &etas, |_| options(Lattice::Triangular, DIGITS), cache)?;
    let of_g = |(&eta, Estimate { value, budget, .. }): (&Cdd, &Estimate)| Measured {
        value: (*value / (eta * eta)).im - angle / Dd::PI.ldexp(2),
        parts: [budget.bond_dim, budget.convergence, 0.0, budget.extrapolation]
            .map(|part| part / eta.norm().powi(2)),
    };
    Ok(etas.iter().zip(&found).map(of_g).collect())
}

pub struct Cut {
    /// The spontaneous magnetization s = −G̃₁.
    magnetization: Dd,
    /// Each node's t, its weight for an integral over ln t, and Im G if it was solved for.
    nodes: Vec<(Dd, Dd, Option<Measured>)>,
    /// t and Im G, for the fit of the droplet formula.
    fitted: Vec<(Dd, Measured)>,
}

impl Cut {
    pub fn new(magnetization: Dd, cache: &Cache) -> Result<Self> {
        let node = |n: i32| {
            let u = Dd::from(STEP) * f64::from(n);
            let t = ((u - (-u).exp()) * Dd::ratio(-15, 8)).exp();
            (t, ((-u).exp() + 1.0) * Dd::ratio(15, 8) * STEP)
        };
        let ts = Vec::from_iter(NODES.map(|n| node(n).0).filter(|t| t.to_f64() > NEAREST));
        let found = discontinuities("langer", &ts, cache)?;
        let with_value = |(index, (t, weight))| (t, weight, found.get::<usize>(index).copied());
        let nodes = NODES.map(node).enumerate().map(with_value).collect();
        let ts = Vec::from_iter(FITTED.map(|n| Dd::from(2.0) / f64::from(n)));
        let found = discontinuities("droplet", &ts, cache)?;
        Ok(Self { magnetization, nodes, fitted: ts.into_iter().zip(found).collect() })
    }

    /// exp(−π/2st), the weight of the critical droplet.
    fn barrier(&self, t: Dd) -> Dd {
        (-Dd::PI / (self.magnetization * t).ldexp(1)).exp()
    }

    fn droplet(&self, t: Dd) -> Dd {
        self.magnetization * t / Dd::PI.ldexp(1) * self.barrier(t)
    }

    /// Σ weight(k)·V_k, where Im G = droplet × Σ V_k t^k. V₀ is 1 unless it `is_free`.
    fn fitted_sum(&self, is_free: bool, weight: impl Fn(i32) -> Dd) -> Result<Measured> {
        let (first, known) = (i32::from(!is_free), f64::from(!is_free));
        let mut found = Vec::new();
        for [degree, second] in DEGREES {
            let equation = |&(t, at): &(Dd, Measured)| {
                let (one, two) = (self.droplet(t), self.droplet(t) * self.barrier(t));
                let terms = (first..=degree).map(|k| one * t.powi(k));
                let basis = terms.chain((0..=second).map(|k| two * t.powi(k))).collect();
                Equation { basis, value: at.value - one * known, sigma: at.error() }
            };
            let fit = least_squares(&Vec::from_iter(self.fitted.iter().map(equation)))?;
            let mut weights = Vec::from_iter((first..=degree).map(&weight));
            weights.resize(fit.coefficients.len(), Dd::ZERO);
            let value = fit.predict(&weights) + weight(0) * known;
            found.push((value, fit.covariance(&weights, &weights).sqrt()));
        }
        let (value, deviation) = found[0];
        let spread = largest(found.iter().map(|other| (other.0 - value).to_f64()));
        Ok(Measured { value, parts: [0.0, 0.0, 2.0 * (deviation + spread), 0.0] })
    }

    /// G̃ₙ = (1/π) ∫ Im G (−t)^(−n−1) dt, for n ≥ 3.
    pub fn coefficient(&self, n: usize) -> Result<Measured> {
        let integral = |stride: usize| {
            let kernel = |t: Dd, weight: Dd| -weight * stride as f64 / Dd::PI / (-t).powi(n as i32);
            let nodes = || self.nodes.iter().step_by(stride);
            let mut sum = self.fitted_sum(false, |k| {
                let fitted = nodes().filter(|node| node.2.is_none());
                fitted.map(|&(t, weight, _)| kernel(t, weight) * self.droplet(t) * t.powi(k)).sum()
            })?;
            for (factor, at) in nodes().filter_map(|&(t, w, at)| Some((kernel(t, w), at?))) {
                sum.value += factor * at.value;
                let size = factor.to_f64().abs();
                sum.parts = std::array::from_fn(|part| sum.parts[part] + size * at.parts[part]);
            }
            anyhow::Ok(sum)
        };
        let mut fine = integral(1)?;
        fine.parts[2] += (integral(2)?.value - fine.value).to_f64().abs();
        Ok(fine)
    }

    /// `direct` holds the first coefficients, from a circle of ξ.
    pub fn write(&self, direct: &[Measured], cache: &Cache, section: &mut Section) -> Result<()> {
        let ts = SHOWN.iter().map(|t| t.parse()).collect::<Result<Vec<Dd>, _>>()?;
        let shown = discontinuities("langer-shown", &ts, cache)?;
        let rows = SHOWN.iter().zip(&shown).map(|(t, at)| at.row(&format!("Im G(−{t})")));
        let factor = |k: i32| self.fitted_sum(k == 0, |other| f64::from(other == k).into());
        let factors = (0..3).map(factor).collect::<Result<Vec<_>>>()?;
        let named = factors.iter().enumerate().map(|(k, factor)| factor.row(&subscript("V", k)));
        let ratio = |&(t, _, at): &(Dd, Dd, Option<Measured>)| {
            (t.to_f64() < 1.0).then_some((t.to_f64(), (at?.value / self.droplet(t)).to_f64()))
        };
        let plot = Plot::new("The Langer cut", Axis::linear("t = −ξ"), Axis::linear("V(t)")).with(
            Series::points("Im G over the droplet formula", self.nodes.iter().filter_map(ratio)),
        );
        let miss = (factors[0].value - 1.0).to_f64();
        section
            .text("Im G_low(−t + i0) = (s/2π) t exp(−π/2st) (V₀ + V₁t + …), with s = −G̃₁. Droplet theory gives V₀ = 1. One fit leaves it free, and another takes it and gives the corrections.")
            .table("langer", "The discontinuity, and the corrections to the droplet formula.", &Measured::COLUMNS, rows.chain(named))
            .figure("langer", "The discontinuity tends to the droplet formula.", &plot)
            .check("Im G on the Langer cut: its error", largest(shown.iter().map(Measured::error)), 1e-13)
            .check("V₀ − 1, as a share of its error", miss / factors[0].error(), 1.0)
            .check("V₀: its error", factors[0].error(), 1e-2);

        let mut all = direct[..3].to_vec();
        for n in 3..=LAST {
            all.push(self.coefficient(n)?);
        }
        let rows = (1..=LAST).map(|n| all[n].row(&subscript("G̃", n)));
        let beside = |(n, printed): (usize, &str)| all[n].beside(&subscript("G̃", n), printed);
        let comparisons: Vec<Comparison> = (3..).zip(PUBLISHED).map(beside).collect();
        let misses = [3, 4].map(|n| (all[n].value - direct[n].value).to_f64());
        let pulls = [3, 4].map(|n| all[n].pull(&direct[n]));
        section
            .table("g_low", "From G̃₃ on, by the dispersion integral.", &Measured::COLUMNS, rows)
            .comparisons("g_low", "Beside the published values.", comparisons)
            .check("G̃₃ and G̃₄: the integral misses the circle of ξ by", largest(misses), 1e-8)
            .check("That is this share of their errors", largest(pulls), 1.0);
        Ok(())
    }
}
