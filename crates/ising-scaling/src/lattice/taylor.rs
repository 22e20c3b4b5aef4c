//! Taylor coefficients of G(ξ), Eq. (15) and Eq. (16), from its values on a circle of complex ξ.

use crate::tuning::{CIRCLE_POINTS, HIGH_RADIUS, LOW_RADIUS};
use crate::{Error, Isotherm, Phase, Value};
use serde::{Deserialize, Serialize};
use yanglee_dd::{Cdd, Dd};

/// The circle of one phase. Its points come in conjugate pairs, so half are computed.
pub(crate) struct Circle {
    /// G is a series in ξ^`stride`.
    pub stride: usize,
    radius: f64,
    /// Coefficients returned.
    count: usize,
}

impl Circle {
    pub fn of(phase: Phase) -> Self {
        match phase {
            Phase::High => Self { stride: 2, radius: HIGH_RADIUS, count: 7 },
            Phase::Low => Self { stride: 1, radius: LOW_RADIUS, count: 4 },
        }
    }

    /// The points of the upper half of the circle of ξ^`stride`.
    pub fn nodes(&self) -> impl Iterator<Item = Cdd> {
        (0..CIRCLE_POINTS / 2)
            .map(|j| Cdd::from_polar(self.radius.into(), angle(j) / self.stride as f64))
    }

    /// The coefficient of ξ^(n·`stride`) of the function with these values at the nodes.
    pub fn coefficient(&self, values: &[Cdd], n: usize) -> Dd {
        let term = |(j, &value): (usize, &Cdd)| {
            (value * Cdd::from_polar(Dd::ONE, -angle(j) * n as f64)).re
        };
        values.iter().enumerate().map(term).sum::<Dd>() / values.len() as f64 * self.unit(n)
    }

    fn unit(&self, n: usize) -> Dd {
        Dd::from(self.radius).powi(-((n * self.stride) as i32))
    }
}

fn angle(node: usize) -> Dd {
    Dd::PI * (2 * node + 1) as f64 / CIRCLE_POINTS as f64
}

/// The Taylor coefficients of G as the lattice gives them at one τ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Taylor {
    /// τ
    pub tau: Dd,
    /// G₂, G₄, … G₁₄ above T_c, and G̃₁ … G̃₄ below.
    pub coefficients: Vec<Value>,
}

impl Isotherm {
    /// The Taylor coefficients of G at ξ = 0, by Cauchy's integral on eight points.
    pub fn taylor(&mut self) -> Result<Taylor, Error> {
        let circle = Circle::of(self.phase());
        let cold = self.clone();
        let mut nodes = Vec::new();
        for xi in circle.nodes() {
            // Below T_c a warm start can slip into the other ordered state, where G̃₁ changes sign.
            let slipped =
                |node: &Value| cold.phase() == Phase::Low && (node.value / xi).re > Dd::ZERO;
            let mut node = self.evaluate(None, xi, Cdd::ONE)?;
            if slipped(&node) {
                *self = cold.clone();
                node = self.evaluate(None, xi, Cdd::ONE)?;
            }
            if slipped(&node) {
                return Err(Error::StateLost { tau: self.map().tau().to_f64() });
            }
            nodes.push(node);
        }
        let values: Vec<Cdd> = nodes.iter().map(|node| node.value).collect();
        let mean =
            |part: fn(&Value) -> f64| nodes.iter().map(part).sum::<f64>() / nodes.len() as f64;
        let (error, truncation) = (mean(|node| node.error), mean(|node| node.truncation_error));
        // G(0) = 0, so the mean over the circle measures both aliasing and noise.
        let error = error + 2.0 * circle.coefficient(&values, 0).to_f64().abs();
        let coefficient = |n: usize| Value {
            value: circle.coefficient(&values, n).into(),
            error: error * circle.unit(n).to_f64(),
            truncation_error: truncation * circle.unit(n).to_f64(),
            bond_dim: nodes.iter().map(|node| node.bond_dim).max().unwrap_or(0),
            iterations: nodes.iter().map(|node| node.iterations).sum(),
        };
        let coefficients = (1..=circle.count).map(coefficient).collect();
        Ok(Taylor { tau: self.map().tau(), coefficients })
    }
}
