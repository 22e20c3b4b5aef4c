//! The discarded weight, and the error in Baxter's equations.

use super::enlarged::{clipped_corners, enlarged_corners, half_corners};
use crate::linalg::{
    Scalar, accumulate, inverse_cholesky, invert_symmetric, multiply, orthonormalize, product,
    random_signs, squared_norm,
};
use crate::measure::Defects;
use crate::model::Network;
use crate::state::{Context, Environment};
use crate::tuning::SPLIT_PROBES;
use faer::Mat;
use num_complex::Complex64;

/// What one spin value contributes.
struct Part {
    discarded: f64,
    /// The first eigenvalue kept, on the scale of the enlarged corner.
    leading: f64,
    /// The diagonal of A⁻¹ (Σ F A² Fᵀ) A⁻¹.
    balance: Vec<Complex64>,
}

pub(crate) fn defects<T: Scalar>(context: &Context, now: &Environment<T>) -> Defects {
    let (network, power) = (&*context.network, context.network.shape.corners());
    let m = half_corners(context, now);
    let clipped = clipped_corners(context, now, &m);
    let enlarged = enlarged_corners(context, now, &m, &clipped);
    let parts = context.map(now.bond_dim(), enlarged.len(), |spin| {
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
    let Some((unit, reference, part)) = largest else { return Defects::UNKNOWN };
    let reference = if now.mirrored { reference.re.into() } else { reference };
    let (mut total, mut moduli, mut imbalance) = (Complex64::ZERO, 0.0, 0.0);
    for (value, balance, _) in states {
        let share = (value / unit).powi(power);
        (total, moduli) = (total + share, moduli + share.norm());
        imbalance += share.norm() * (balance / reference - 1.0).norm_sqr();
    }
    // Each part stands for its conjugate too.
    let total = if now.mirrored {
        let phase = (unit / unit.norm()).powi(power);
        Complex64::from((total * phase).re)
    } else {
        total
    };
    let discarded = parts.iter().map(|part| part.discarded).sum::<f64>() / part.leading.powi(power);
    let gradient = imbalance / total.norm();
    let imbalance = gradient + triangle_imbalance(network, now, &clipped);
    let discarded = discarded / total.norm();
    Defects {
        discarded,
        one_sided: discarded.sqrt(),
        imbalance,
        gradient,
        cancellation: moduli / total.norm(),
        ..Defects::UNKNOWN
    }
}

/// The squared error in Ã ∝ A F, which fails if up and down triangles see different states.
fn triangle_imbalance<T: Scalar>(
    network: &Network,
    now: &Environment<T>,
    clipped: &[Mat<T>],
) -> f64 {
    let sizes = now.sizes(network);
    let mut pairs = Vec::new();
    for ((clipped, row), link) in clipped.iter().zip(&now.rows).zip(&network.links) {
        let af = product(now.corners[link.from].as_ref(), row.as_ref());
        for (j, y) in sizes[link.to].iter().enumerate() {
            let column = clipped.col_as_slice(j).iter().zip(af.col_as_slice(j));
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
        // The discarded weight is the squared norm of this operator.
        let half_plane = |mut x: Mat<T>, corners: i32| {
            project_out(&mut x);
            for _ in 0..corners {
                x = product(enlarged.as_ref(), x.as_ref());
                project_out(&mut x);
            }
            x
        };
        let signs = random_signs(enlarged.nrows(), 2 * SPLIT_PROBES);
        let range = half_plane(signs.subcols(0, SPLIT_PROBES).to_owned(), 2);
        let discarded = squared_norm(&half_plane(split_probes(range, signs), power / 2));
        let first = v.subcols(0, v.ncols().min(1));
        let leading = product(first.transpose(), product(enlarged.as_ref(), first).as_ref());
        Self { discarded, leading: squared_norm(&leading).sqrt(), balance }
    }
}

/// Vectors whose images under a symmetric operator have its squared norm, on average. The first half
/// spans its largest part, which is then exact, and the second half of the `signs` samples the rest.
fn split_probes<T: Scalar>(mut range: Mat<T>, mut signs: Mat<T>) -> Mat<T> {
    // Once is not enough if there are fewer states than vectors.
    for _ in 0..2 {
        orthonormalize(&mut range);
    }
    let (mut leading, mut rest) = signs.split_at_col_mut(SPLIT_PROBES);
    leading.copy_from(range.conjugate());
    let overlaps = product(range.transpose(), rest.as_ref());
    accumulate(rest.as_mut(), false, -T::ONE, leading.as_ref(), overlaps.as_ref());
    rest *= faer::Scale(T::from_real((SPLIT_PROBES as f64).sqrt().recip()));
    signs
}
