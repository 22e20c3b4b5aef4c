//! The stored expansions: a rational function inside a circle of η, and two series outside it.

use crate::jet::Jet;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Cauchy's bound on the error of a derivative takes a disc of this radius, or half the way to the
/// edge. The rational function holds about that far past its last points.
const DISC: f64 = 0.05;
/// A point at the edge is moved off it by this much, so that the derivatives stay finite.
const NEAREST: f64 = 1e-60;

pub(crate) struct Table {
    version: u32,
    /// The |η| at which the series take over.
    pub radius: f64,
    /// Z₀ and its error.
    pub edge: [f64; 2],
    /// Φ̃ at the upper edge.
    at_edge: Complex64,
    /// t, R(t) and the weight at each node of the barycentric form of R.
    nodes: &'static [[Complex64; 3]],
    /// The error of Φ̃ inside the circle.
    error: f64,
    /// The coefficients of G by rising power of ξ, with errors. The last error covers the tail.
    pub high: &'static [[f64; 2]],
    pub low: &'static [[f64; 2]],
}

const fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

#[allow(clippy::approx_constant)]
pub(crate) const TABLE: Table = include!("../data/table.rs");
// The manual and a message name the radius.
const _: () = assert!(TABLE.version == 1 && TABLE.radius == 6.1);

/// Φ̃(η) = Φ̃(edge) + t⁵ R(t), as a function of z = η e^(−11πi/15), for η in the upper half of the
/// circle. Here t⁶ = z − Z₀, whose angle runs from 0 on the side of high temperatures to 2π.
pub(crate) fn inside(z: Complex64) -> Jet {
    let [edge, edge_error] = TABLE.edge;
    let v = if (z - edge).l1_norm() < NEAREST { NEAREST.into() } else { z - edge };
    let (distance, angle) = (v.norm(), if v.im < 0.0 { v.arg() + TAU } else { v.arg().abs() });
    let t = Complex64::from_polar(distance.sqrt().cbrt(), angle / 6.0);
    let rational = rational(t);
    let mut jet = rational.of(Jet::power(v, 1.0 / 6.0, t)) * Jet::power(v, 5.0 / 6.0, v / t);
    jet.terms[0] += TABLE.at_edge;
    let moved = 2.0 * rational.value().norm() * edge_error / distance.max(edge_error).sqrt().cbrt();
    let (error, disc) = (TABLE.error + moved, DISC.min(distance / 2.0));
    Jet { errors: [error, error / disc, 2.0 * error / (disc * disc)], ..jet }
}

/// R(t) = Σ w R/(t − tₖ) / Σ w/(t − tₖ). Both sums are multiplied by t − tₖ of the nearest node,
/// which keeps the derivatives precise beside it.
fn rational(t: Complex64) -> Jet {
    let distance = |node: &&[Complex64; 3]| (t - node[0]).norm_sqr();
    let nearest = TABLE.nodes.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let [centre, origin, own_weight] = *nearest.expect("the table has nodes");
    let (mut above, mut below) =
        ([Complex64::ZERO; 3], [own_weight, Complex64::ZERO, Complex64::ZERO]);
    for &[node, value, weight] in TABLE.nodes.iter().filter(|node| node[0] != centre) {
        let inverse = (t - node).inv();
        let slope = weight * (centre - node) * inverse * inverse;
        for (n, term) in
            [weight * (t - centre) * inverse, slope, slope * inverse * -2.0].iter().enumerate()
        {
            above[n] += term * (value - origin);
            below[n] += term;
        }
    }
    let inverse = below[0].inv();
    let value = above[0] * inverse;
    let first = (above[1] - value * below[1]) * inverse;
    let second = (above[2] - first * below[1] * 2.0 - value * below[2]) * inverse;
    Jet::exact([value + origin, first, second])
}

/// Σ cₙ ξⁿ, by Horner's rule.
pub(crate) fn series(coefficients: &[[f64; 2]], xi: Complex64) -> Jet {
    let size = xi.norm();
    coefficients.iter().rev().fold(Jet::default(), |sum, &[value, error]| {
        let ([f, f1, f2], [e, e1, e2]) = (sum.terms, sum.errors);
        Jet {
            terms: [f * xi + value, f1 * xi + f, f2 * xi + f1 * 2.0],
            errors: [e * size + error, e1 * size + e, e2 * size + e1 * 2.0],
        }
    })
}
