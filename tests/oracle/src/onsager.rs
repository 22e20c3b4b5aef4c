//! The exact Re f of the Ising model at H = 0, for complex couplings in each direction.
//!
//! ln |κ| = ln 2 + ⟨ln |P|⟩/2n for n sites in a cell, where the mean is over a and b and
//! P = A − B₁ cos a − B₂ cos b − B₃ cos(a + b). With equal couplings P vanishes only where A/B is
//! real, on curves in the plane of β, so ℓ is finite inside every phase. Unequal complex couplings
//! give whole regions of zeros.

use crate::{Model, Shape, Truth};
use ctm_core::{Cdd, Dd};

/// The midpoint rule converges as exp(−nodes/ℓ), so this serves up to ℓ of some hundreds.
const MAX_NODES: i64 = 1 << 13;
/// What cancellation in P leaves of double-double, at the strongest couplings drawn.
const ROUNDING: f64 = 1e-25;

impl Model {
    /// Re f from the closed form, if the model has one.
    pub fn exact(&self) -> Option<Truth> {
        let couplings = self.ising.as_ref()?;
        let doubled = [0, 1, 2].map(|k| match k < self.shape.directions() {
            true => couplings[k % couplings.len()] * 2.0,
            false => Cdd::ZERO,
        });
        let ([c1, c2, c3], [s1, s2, s3]) = (doubled.map(Cdd::cosh), doubled.map(Cdd::sinh));
        let (terms, sites, row_spacing) = match self.shape {
            Shape::Honeycomb => {
                ([c1 * c2 * c3 + 1.0, s2 * s3, s1 * s3, s1 * s2].map(|x| x / 2.0), 2.0, 1.5)
            }
            Shape::Triangular => ([c1 * c2 * c3 + s1 * s2 * s3, s1, s2, s3], 1.0, 0.75f64.sqrt()),
            _ => ([c1 * c2, s1, s2, s3], 1.0, 1.0),
        };

        let (mut nodes, mut changes) = (8, [f64::INFINITY; 2]);
        let (mut mean, mut gap) = mean_log(terms, nodes);
        while changes[1] > ROUNDING && nodes < MAX_NODES {
            nodes *= 2;
            let before = mean;
            (mean, gap) = mean_log(terms, nodes);
            changes = [(mean - before).abs().to_f64(), changes[0]];
        }
        // In an ordered phase the particles come in pairs.
        let ordered = self.symmetric && is_ordered(self.shape, couplings[0]);
        let mass = gap * if ordered { 2.0 } else { 1.0 };
        Some(Truth {
            free_energy: -(Dd::LN_2 + mean / (2.0 * sites)),
            error: changes[0].max(changes[1]) + ROUNDING,
            correlation_length: (mass > 0.0).then(|| row_spacing / mass),
            on_sublattices: ordered && couplings[0].re < Dd::ZERO,
            source: format!("the exact integral on {nodes} nodes"),
        })
    }
}

/// ⟨ln |P|⟩, and the least rate at which a fermion decays from row to row.
///
/// In w = exp(ib), P = u − (αw + β/w)/2, and Jensen's formula gives the mean over b from its roots.
fn mean_log([constant, b1, b2, b3]: [Cdd; 4], nodes: i64) -> (Dd, f64) {
    let larger = |x: Dd, y: Dd| if x < y { y } else { x };
    let (mut sum, mut gap) = (Dd::ZERO, f64::INFINITY);
    for node in 0..nodes {
        let turn = Cdd::from_polar(Dd::ONE, Dd::PI * Dd::ratio(2 * node + 1, 2 * nodes));
        let (u, alpha, beta) = (constant - b1 * turn.re, b2 + b3 * turn, b2 + b3 * turn.conj());
        let root = (u * u - alpha * beta).sqrt();
        let outer = larger((u + root).abs(), (u - root).abs());
        let hopping = larger(alpha.abs(), beta.abs());
        sum += (larger(outer, hopping) / 2.0).ln();
        gap = gap.min((outer.to_f64() / hopping.to_f64()).ln());
    }
    (sum / nodes as f64, gap)
}

/// Whether complex β lies inside the curve of zeros that passes through the critical point.
fn is_ordered(shape: Shape, beta: Cdd) -> bool {
    let z = (beta * -2.0).exp();
    let inside_circle = |u: Cdd| (u * 3.0 + 1.0).norm() < 2.0;
    match shape {
        Shape::Triangular => inside_circle(z * z),
        // By the star-triangle relation.
        Shape::Honeycomb => inside_circle(z / (z * z - z + 1.0)),
        _ => (beta * 2.0).sinh().norm() > 1.0,
    }
}
