//! The exact free energy at H = 0.

use crate::Lattice;
use crate::tuning::NODES_PER_UNIT;
use std::sync::LazyLock;
use yanglee_dd::Dd;

impl Lattice {
    /// The exact free energy per spin at H = 0, to 10⁻²⁹·max(1, β), at any β ≥ 0 including β_c.
    ///
    /// On the triangular lattice it is f = −½ ln(4 sinh 2β) − ½⟨ln(r − cos φ₁ − cos φ₂ −
    /// cos(φ₁ + φ₂))⟩ with r = (3 + e^(8β))/(2(e^(4β) − 1)), and on the square lattice the same
    /// with r = sinh 2β + 1/sinh 2β and without the third cosine. These are Eq. (29), with the
    /// sign of that cosine corrected, and Eq. (30).
    pub fn free_energy(self, beta: Dd) -> Dd {
        if beta < Dd::ZERO {
            return f64::NAN.into();
        }
        let z = (-beta.ldexp(1)).exp();
        match self {
            Self::Triangular => -beta * 3.0 - triangular_excess(z * z),
            Self::Square => -beta * 2.0 - square_excess(z),
            // Summing over one sublattice leaves a triangular lattice with half the spins.
            Self::Honeycomb => {
                let star = (z.powi(3) + 1.0).ln();
                -(beta * 3.0 + star + triangular_excess(z / (z * z - z + 1.0))).ldexp(-1)
            }
        }
    }
}

/// ln κ − 3β at t = e^(−4β).
fn triangular_excess(t: Dd) -> Dd {
    let (gap, hopping) = ((1.0 - t * 3.0).powi(2), t * (1.0 - t) * 2.0);
    half_mean_log(|node| {
        let lowest = gap + hopping * (node.sin2_half + node.sin2_quarter.ldexp(1)).ldexp(1);
        (lowest, hopping * (1.0 - node.sin2_quarter.ldexp(1)).ldexp(1))
    })
}

/// ln κ − 2β at z = e^(−2β).
fn square_excess(z: Dd) -> Dd {
    let (gap, hopping) = ((1.0 - z * (z + 2.0)).powi(2), z * (1.0 - z * z) * 2.0);
    half_mean_log(|node| (gap + hopping * node.sin2_half.ldexp(1), hopping))
}

/// ½⟨ln(a − b cos ψ)⟩ over φ and ψ. `band` gives (a − b, b) at φ, free of cancellation.
fn half_mean_log(band: impl Fn(&Node) -> (Dd, Dd)) -> Dd {
    let terms = NODES.iter().map(|node| {
        let (lowest, b) = band(node);
        let root = (lowest * (lowest + b.ldexp(1))).sqrt();
        node.weight * (lowest + b + root).ldexp(-1).ln()
    });
    terms.sum::<Dd>().ldexp(-1)
}

/// A node φ of the mean over (0, π).
struct Node {
    sin2_half: Dd,
    sin2_quarter: Dd,
    weight: Dd,
}

/// The tanh-sinh rule. Its nodes crowd toward φ = 0, where the integrand is singular at T_c.
static NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let node = |index| {
        let t = Dd::ratio(index, NODES_PER_UNIT);
        let decay = (-Dd::PI * t.sinh()).exp();
        let fraction = (decay + 1.0).recip();
        let phi = Dd::PI * fraction;
        Node {
            sin2_half: phi.ldexp(-1).sin().powi(2),
            sin2_quarter: phi.ldexp(-2).sin().powi(2),
            weight: phi * fraction * decay * t.cosh() / NODES_PER_UNIT as f64,
        }
    };
    (-4 * NODES_PER_UNIT..=4 * NODES_PER_UNIT).map(node).collect()
});
