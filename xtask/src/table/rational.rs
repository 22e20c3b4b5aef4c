//! A rational function through noisy values, by the AAA method of Nakatsukasa, Sète and Trefethen.

use super::nodes::Node;
use anyhow::{Result, bail};
use std::f64::consts::TAU;
use yanglee_dd::Cdd;
use ylcft_fit::{Equation, least_squares};

/// The fit stops once it is this near to Φ̃ at every node, or within the node's error.
const CLOSE: f64 = 1e-13;
const MAX_DEGREE: usize = 80;
/// The most by which the rounding of one support value may show in R.
const MAX_GAIN: f64 = 1.5;

/// Σ w R/(t − tₖ) / Σ w/(t − tₖ)
pub struct Rational {
    /// tₖ, R(tₖ) and w.
    pub support: Vec<[Cdd; 3]>,
}

impl Rational {
    /// Each round puts the node that is missed worst into the support, and fits the weights.
    pub fn fit(nodes: &[Node]) -> Result<Self> {
        let slack = |node: &Node| node.error.max(CLOSE) / node.t.norm().powi(5);
        let mut rest = nodes.to_vec();
        let first = rest.remove(0);
        let mut fit = Self { support: vec![[first.t, first.value, Cdd::ONE]] };
        while fit.degree() < MAX_DEGREE {
            let miss = |node: &Node| (fit.at(node.t) - node.value).norm() / slack(node);
            let misses = rest.iter().map(miss).enumerate();
            let Some((worst, _)) = misses.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|m| m.1 > 1.0)
            else {
                return Ok(fit);
            };
            let worst = rest.remove(worst);
            fit.support.push([worst.t, worst.value, Cdd::ZERO]);
            // The linearised misfit is the true one times the denominator, so weigh by the last.
            fit.fit_weights(&rest, slack)?;
            let sizes = Self { support: fit.support.clone() };
            fit.fit_weights(&rest, |node| slack(node) * sizes.sums(node.t)[1].norm())?;
        }
        bail!("no rational function of degree {MAX_DEGREE} meets the data")
    }

    /// Least squares in Σ w (R − Rₖ)/(t − tₖ), with the first weight held at 1.
    fn fit_weights(&mut self, nodes: &[Node], sigma: impl Fn(&Node) -> f64) -> Result<()> {
        let equations = |node: &Node| {
            let term = |&[t, value, _]: &[Cdd; 3]| (node.value - value) / (node.t - t);
            let terms = Vec::from_iter(self.support.iter().map(term));
            [Cdd::ONE, Cdd::I].map(|part| Equation {
                basis: terms[1..].iter().flat_map(|&x| [(x * part).re, -(x * part).im]).collect(),
                value: -(terms[0] * part).re,
                sigma: sigma(node),
            })
        };
        let fit = least_squares(&Vec::from_iter(nodes.iter().flat_map(equations)))?;
        for (node, weight) in self.support[1..].iter_mut().zip(fit.coefficients.chunks(2)) {
            node[2] = Cdd::new(weight[0], weight[1]);
        }
        Ok(())
    }

    /// The same function on support points from `places`, chosen so that it survives rounding to
    /// f64: AAA's own can lose six digits. Each exchange raises a Vandermonde determinant by its gain.
    pub fn steady(mut self, places: &[Cdd]) -> Self {
        loop {
            let gains = |&t: &Cdd| {
                let below = self.sums(t)[1].norm();
                let gain = move |node: &[Cdd; 3]| node[2].norm() / (t - node[0]).norm() / below;
                self.support.iter().map(gain).enumerate().map(move |(k, gain)| (gain, k, t))
            };
            let free = places.iter().filter(|&&t| self.support.iter().all(|node| node[0] != t));
            let worst = free.flat_map(gains).max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, k, t)) = worst.filter(|worst| worst.0 > MAX_GAIN) else { return self };
            let (old, [above, below]) = (self.support[k][0], self.sums(t));
            for [node, _, weight] in &mut self.support {
                *weight = *weight * (*node - old) / (*node - t);
            }
            self.support[k] = [t, above / below, below * (t - old)];
        }
    }

    pub fn degree(&self) -> usize {
        self.support.len() - 1
    }

    /// The numerator and the denominator.
    fn sums(&self, t: Cdd) -> [Cdd; 2] {
        self.support.iter().fold([Cdd::ZERO; 2], |[above, below], &[node, value, weight]| {
            let term = weight / if t == node { f64::EPSILON.powi(2).into() } else { t - node };
            [above + term * value, below + term]
        })
    }

    pub fn at(&self, t: Cdd) -> Cdd {
        let [above, below] = self.sums(t);
        above / below
    }

    /// The poles inside a closed curve: the turns of the denominator, cleared of its fractions.
    pub fn poles_within(&self, curve: &[Cdd]) -> i64 {
        let cleared = |&t: &Cdd| {
            let factors = self.support.iter().filter(|node| node[0] != t).map(|node| t - node[0]);
            factors.fold(self.sums(t)[1], |product, factor| product * factor).to_c64()
        };
        let values = Vec::from_iter(curve.iter().chain(&curve[..1]).map(cleared));
        (values.windows(2).map(|pair| (pair[1] / pair[0]).arg()).sum::<f64>() / TAU).round() as i64
    }
}
