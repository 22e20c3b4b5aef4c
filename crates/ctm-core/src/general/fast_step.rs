//! The step without an eigensolver.
//!
//! At the fixed point a corner with one half-line made longer is P C(k), and the corner before it
//! is C(k − 1) Qᵀ. That gives P and Q, which then need only be made biorthonormal. As in the
//! symmetric scheme, the basis stays where it is, so the step is smooth and can be accelerated.

use super::moves::{Projectors, half_corners, next_rows};
use crate::linalg::{Scalar, biorthonormalizers, inverse, product, scale, sum_products};
use crate::state::{Context, Environment};
use faer::Mat;

/// Writes the next environment, not normalised, to `next`.
pub(crate) fn fast_step<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    next: &mut Environment<T>,
) {
    let (network, n) = (&*context.network, now.bond_dim());
    let Projection { projectors, remainders, .. } = Projection::new(context, now);
    next_rows(context, now, &projectors, &mut next.rows);
    // C'(a) = Qᵀ (enlarged corner) P = Σ T'(a → b) R(b) P(a)[b], along half-line k + 1.
    let rows = &next.rows;
    context.for_each(n, &mut next.corners, |spin, corner| {
        let links = &network.outgoing[network.turned(spin, 1)];
        let tail = |&link: &usize| {
            let remainder = &remainders[network.turned(network.links[link].to, 3)];
            product(remainder.as_ref(), projectors.right[link].as_ref())
        };
        let tails: Vec<_> = links.iter().map(tail).collect();
        let terms = links.iter().zip(&tails);
        sum_products(
            corner,
            terms.map(|(&link, tail)| (T::ONE, rows[link].as_ref(), tail.as_ref())),
        );
    });
}

pub(super) struct Projection<T> {
    pub projectors: Projectors<T>,
    /// QᵀP before it was made 1. Baxter's equations say that it is 1 already.
    pub overlaps: Vec<Mat<T>>,
    /// R, for which M = P R.
    remainders: Vec<Mat<T>>,
}

impl<T: Scalar> Projection<T> {
    pub fn new(context: &Context, now: &Environment<T>) -> Self {
        let (network, n) = (&*context.network, now.bond_dim());
        let (links, before) = (&network.links, |spin| network.turned(spin, 3));
        let inverses = context.map(n, network.spins(), |spin| inverse(&now.corners[spin]));
        let m = half_corners(context, now);
        let raw = context.map(n, links.len(), |link| {
            let (from, to) = (links[link].from, links[link].to);
            let half = product(now.corners[before(to)].transpose(), now.rows[link].transpose());
            let left = product(half.as_ref(), inverses[before(from)].transpose());
            [left, product(m[link].as_ref(), inverses[from].as_ref())]
        });
        let mut overlaps = context.map(n, network.spins(), |spin| {
            let mut overlap = Mat::zeros(inverses[spin].nrows(), inverses[spin].nrows());
            let term = |&link: &usize| (T::ONE, raw[link][0].transpose(), raw[link][1].as_ref());
            sum_products(&mut overlap, network.outgoing[spin].iter().map(term));
            overlap
        });
        // Dividing by the overlap of the largest state keeps each root off its cut.
        let mut units = Vec::new();
        for (spins, _) in network.groups() {
            let unit =
                now.largest_state(spins.clone()).map_or(T::ONE, |spin| overlaps[spin][(0, 0)]);
            overlaps[spins.clone()].iter_mut().for_each(|overlap| scale(overlap, unit.inverse()));
            units.extend(spins.map(|_| unit));
        }
        let factors = context.map(n, network.spins(), |spin| biorthonormalizers(&overlaps[spin]));
        let [mut left, right] = [0, 1].map(|side| {
            context.map(n, links.len(), |link| {
                product(raw[link][side].as_ref(), factors[links[link].from][side].as_ref())
            })
        });
        let remainders = context.map(n, network.spins(), |spin| {
            let undone = product(factors[spin][0].transpose(), overlaps[spin].as_ref());
            product(undone.as_ref(), now.corners[spin].as_ref())
        });
        left.iter_mut()
            .zip(links)
            .for_each(|(block, link)| scale(block, units[link.from].inverse()));
        Self { projectors: Projectors { left, right }, overlaps, remainders }
    }
}
