//! The discarded weight, and the error in Baxter's equations, as means over the cell.

use super::fast_step::Projection;
use super::moves::enlarged_corners;
use crate::linalg::{Scalar, accumulate, product, random_signs, squared_norm, stack_rows};
use crate::measure::Defects;
use crate::state::{Context, Environment};
use crate::tuning::PROBES;
use faer::Mat;
use num_complex::Complex64;

pub(crate) fn defects<T: Scalar>(context: &Context, now: &Environment<T>) -> Defects {
    let (network, n) = (&*context.network, now.bond_dim());
    let (enlarged, sizes) = (enlarged_corners(context, now), now.sizes(network));
    let Projection { projectors, overlaps, .. } = Projection::new(context, now);
    let [left, right] = [&projectors.left, &projectors.right].map(|blocks| {
        context.map(n, network.spins(), |spin| {
            stack_rows(network.outgoing[spin].iter().map(|&link| &blocks[link]), sizes[spin].len())
        })
    });
    let discard = |spin: usize, mut x: Mat<T>| {
        let overlap = product(left[spin].transpose(), x.as_ref());
        accumulate(x.as_mut(), false, -T::ONE, right[spin].as_ref(), overlap.as_ref());
        x
    };
    // By half-plane: the Frobenius norm of what is discarded, and the matrix that is kept.
    let halves = context.map(n, network.spins(), |spin| {
        let (middle, last) = (network.turned(spin, 1), network.turned(spin, 2));
        let mut probes = discard(last, random_signs(right[last].nrows(), PROBES));
        let mut kept = right[last].clone();
        for corner in [middle, spin] {
            probes = discard(corner, product(enlarged[corner].as_ref(), probes.as_ref()));
            kept = product(enlarged[corner].as_ref(), kept.as_ref());
        }
        (
            (squared_norm(&probes) / PROBES as f64).sqrt(),
            product(left[spin].transpose(), kept.as_ref()),
        )
    });
    let mut total =
        Defects { discarded: 0.0, one_sided: 0.0, cancellation: 0.0, ..Defects::UNKNOWN };
    let share = 1.0 / network.groups().count() as f64;
    for (spins, _) in network.groups() {
        let (mut discarded, mut imbalance, mut trace, mut moduli) =
            (0.0, 0.0, Complex64::ZERO, 0.0);
        let sum =
            |part: fn(&(f64, Mat<T>)) -> f64| halves[spins.clone()].iter().map(part).sum::<f64>();
        let lost = sum(|(rest, _)| rest * rest) / sum(|(_, kept)| squared_norm(kept));
        total.one_sided = total.one_sided.max(lost.sqrt());
        for spin in spins {
            let ((near_rest, near), (far_rest, far)) =
                (&halves[spin], &halves[network.turned(spin, 2)]);
            discarded += near_rest * far_rest;
            for (i, x) in sizes[spin].iter().enumerate() {
                let eigenvalue = (near.row(i) * far.col(i)).to_complex();
                (trace, moduli) = (trace + eigenvalue, moduli + eigenvalue.norm());
                for (j, y) in sizes[spin].iter().enumerate() {
                    let miss = overlaps[spin][(i, j)].to_complex() - f64::from(i == j);
                    imbalance += (x * y).powi(2) * miss.norm_sqr();
                }
            }
        }
        total.discarded += share * discarded / trace.norm();
        total.imbalance += share * imbalance * moduli / trace.norm();
        total.cancellation += share * moduli / trace.norm();
    }
    total.gradient = total.imbalance;
    if total.discarded.is_finite() { total } else { Defects::UNKNOWN }
}
