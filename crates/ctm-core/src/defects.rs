//! What an environment lacks even at the fixed point of its step.

use crate::context::Context;
use crate::enlarged::{blunt_corners, enlarged_corners, half_corners};
use crate::environment::Environment;
use crate::linalg::{
    accumulate, inverse_cholesky, invert_symmetric, multiply, product, squared_norm,
};
use crate::network::Network;
use crate::scalar::Scalar;
use faer::Mat;
use num_complex::Complex64;

/// Random vectors that sample the discarded part of the corner.
const PROBES: usize = 16;

/// Both are relative to the partition function Σ λ^p, where p corners surround a site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Defects {
    /// Σ |λ|^p over the eigenvalues of the enlarged corners that the environment leaves out.
    pub discarded: f64,
    /// The squared error in Baxter's equations, such as Σ F A² Fᵀ ∝ A². Sublattices break them.
    pub imbalance: f64,
}

/// What one spin value contributes.
struct Part {
    discarded: f64,
    /// The first eigenvalue kept, on the scale of the enlarged corner.
    leading: f64,
    /// The diagonal of A⁻¹ (Σ F A² Fᵀ) A⁻¹.
    balance: Vec<Complex64>,
}

impl Defects {
    pub const UNKNOWN: Self = Self { discarded: f64::INFINITY, imbalance: 0.0 };

    pub fn of<T: Scalar>(context: &Context, now: &Environment<T>) -> Self {
        let (network, power) = (context.network, context.network.shape.corners());
        let m = half_corners(context, now);
        let blunt = blunt_corners(context, now, &m);
        let enlarged = enlarged_corners(context, now, &m, &blunt);
        let parts = context.map(now.bond_dim(), network.spins(), |spin| {
            let blocks: Vec<_> = network.outgoing[spin].iter().map(|&link| &m[link]).collect();
            Part::new(&now.corners[spin], &blocks, &enlarged[spin], power)
        });
        let states = parts.iter().zip(&now.corners).flat_map(|(part, a)| {
            part.balance
                .iter()
                .enumerate()
                .map(move |(i, &balance)| (a[(i, i)].to_complex(), balance, part))
        });
        let largest = states.clone().rev().max_by(|x, y| x.0.norm_sqr().total_cmp(&y.0.norm_sqr()));
        let Some((unit, reference, part)) = largest else { return Self::UNKNOWN };
        let (mut total, mut imbalance) = (Complex64::ZERO, 0.0);
        for (value, balance, _) in states {
            let share = (value / unit).powi(power);
            total += share;
            imbalance += share.norm() * (balance / reference - 1.0).norm_sqr();
        }
        let discarded =
            parts.iter().map(|part| part.discarded).sum::<f64>() / part.leading.powi(power);
        let imbalance = imbalance / total.norm() + triangle_imbalance(network, now, &blunt);
        Self { discarded: discarded / total.norm(), imbalance }
    }
}

/// The squared error in G ∝ A F, which fails if up and down triangles see different states.
fn triangle_imbalance<T: Scalar>(network: &Network, now: &Environment<T>, blunt: &[Mat<T>]) -> f64 {
    let sizes = now.sizes(network.shape.corners());
    let mut pairs = Vec::new();
    for ((blunt, edge), link) in blunt.iter().zip(&now.edges).zip(&network.links) {
        let af = product(now.corners[link.from].as_ref(), edge.as_ref());
        for (j, y) in sizes[link.to].iter().enumerate() {
            let column = blunt.col_as_slice(j).iter().zip(af.col_as_slice(j));
            pairs.extend(
                column
                    .zip(&sizes[link.from])
                    .map(|((g, af), x)| (g.scaled(x * y), af.scaled(x * y))),
            );
        }
    }
    let norm: f64 = pairs.iter().map(|(g, _)| g.modulus_squared()).sum();
    let overlap = pairs.iter().fold(T::ZERO, |sum, &(g, af)| sum + g.conjugate() * af);
    let factor = overlap.inverse().scaled(norm);
    pairs.iter().map(|&(g, af)| (g - factor * af).modulus_squared() / norm).sum()
}

impl Part {
    fn new<T: Scalar>(corner: &Mat<T>, m: &[&Mat<T>], enlarged: &Mat<T>, power: i32) -> Self {
        let mut inverse = corner.clone();
        invert_symmetric(inverse.as_mut());
        let mut w = Mat::zeros(enlarged.nrows(), corner.ncols());
        let mut row = 0;
        for block in m {
            multiply(w.subrows_mut(row, block.nrows()), block.as_ref(), inverse.as_ref());
            row += block.nrows();
        }
        let mut factor = product(w.transpose(), w.as_ref());
        let balance = (0..corner.ncols()).map(|i| factor[(i, i)].to_complex()).collect();
        inverse_cholesky(factor.as_mut());
        let v = product(w.as_ref(), factor.as_ref());

        let project_out = |x: &mut Mat<T>| {
            let overlap = product(v.transpose(), x.as_ref());
            accumulate(x.as_mut(), false, -T::ONE, v.as_ref(), overlap.as_ref());
        };
        let mut random = fastrand::Rng::with_seed(0);
        let sign = |_, _| if random.bool() { T::ONE } else { -T::ONE };
        let mut probes = Mat::from_fn(enlarged.nrows(), PROBES, sign);
        project_out(&mut probes);
        for _ in 0..power / 2 {
            probes = product(enlarged.as_ref(), probes.as_ref());
            project_out(&mut probes);
        }
        let first = v.subcols(0, v.ncols().min(1));
        let leading = product(first.transpose(), product(enlarged.as_ref(), first).as_ref());
        let discarded = squared_norm(&probes) / PROBES as f64;
        Self { discarded, leading: squared_norm(&leading).sqrt(), balance }
    }
}
