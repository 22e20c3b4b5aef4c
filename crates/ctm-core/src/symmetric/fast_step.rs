//! The renormalisation step without an eigensolver.
//!
//! At the fixed point the blocks M(a)[c] = A(c) F(a,c)ᵀ span the dominant subspace of the enlarged
//! corner, and M = V A. So V is W = M A⁻¹ with its columns made orthonormal. Near the fixed point
//! WᵀW ≈ 1, which keeps that step well conditioned and leaves the basis where it is. The step is
//! then a smooth map of (A, F), also where corner eigenvalues are degenerate, and can be
//! accelerated.

use super::half_rows::RowUpdate;
use crate::linalg::Scalar;
use crate::linalg::{
    inverse_cholesky, invert_symmetric, multiply, multiply_by_upper, symmetric_sum,
};
use crate::model::Network;
use crate::state::Context;
use crate::state::Environment;
use faer::Mat;

/// The workspace of the step, for fixed sizes N(a).
pub(crate) struct FastStep<T> {
    factors: Vec<Factors<T>>,
    /// By spin value: WᵀW, then R = U A, for which M = V R.
    r: Vec<Mat<T>>,
    /// By link: W, then R V.
    w: Vec<Mat<T>>,
    /// By link: M, then V.
    v: Vec<Mat<T>>,
    rows: RowUpdate<T>,
}

/// The small matrices of one spin value, with WᵀW = UᵀU.
struct Factors<T> {
    /// A⁻¹, then U⁻¹.
    inverse: Mat<T>,
    /// Uᵀ.
    u: Mat<T>,
}

impl<T: Scalar> FastStep<T> {
    pub fn new(network: &Network, dims: &[usize]) -> Self {
        let factors = |&n: &usize| Factors { inverse: Mat::zeros(n, n), u: Mat::zeros(n, n) };
        let r = dims.iter().map(|&n| Mat::zeros(n, n)).collect();
        let by_link =
            || network.links.iter().map(|l| Mat::zeros(dims[l.to], dims[l.from])).collect();
        let rows = RowUpdate::new(network, dims, dims);
        Self { factors: dims.iter().map(factors).collect(), r, w: by_link(), v: by_link(), rows }
    }

    /// The projector V of one step from `now`, up to a factor.
    pub fn projector(context: &Context, now: &Environment<T>) -> Vec<Mat<T>> {
        let mut step = Self::new(&context.network, &now.dims());
        step.apply(context, now, &mut now.clone());
        step.v
    }

    /// Writes the next environment, not normalised, to `next`.
    pub fn apply(&mut self, context: &Context, now: &Environment<T>, next: &mut Environment<T>) {
        let Self { factors, r, w, v, rows } = self;
        let (links, outgoing) = (&context.network.links, &context.network.outgoing);
        let (n, own_spins, own_links) = (now.bond_dim(), now.own(r.len()), now.own(links.len()));

        context.for_each(n, &mut factors[..own_spins], |spin, Factors { inverse, .. }| {
            inverse.copy_from(&now.corners[spin]);
            invert_symmetric(inverse.as_mut());
        });
        let mut tasks: Vec<_> = w.iter_mut().zip(v.iter_mut()).take(own_links).collect();
        context.for_each(n, &mut tasks, |link, (w, m)| {
            multiply(m.as_mut(), now.corners[links[link].to].as_ref(), now.rows[link].transpose());
            multiply(w.as_mut(), m.as_ref(), factors[links[link].from].inverse.as_ref());
        });
        // WᵀW ≈ s², with s set by the scale of F. Dividing by s² keeps each root off its cut.
        let unit = leading_gram_entry(&context.network, now, w).inverse();
        let mut tasks: Vec<_> = factors.iter_mut().zip(r.iter_mut()).take(own_spins).collect();
        context.for_each(n, &mut tasks, |spin, (Factors { inverse, u }, r)| {
            symmetric_sum(
                r,
                outgoing[spin].iter().map(|&l| (unit, w[l].transpose(), w[l].as_ref())),
            );
            inverse.copy_from(&**r);
            inverse_cholesky(inverse.as_mut());
            multiply_by_upper(u, r, inverse);
            multiply(r.as_mut(), u.transpose(), now.corners[spin].as_ref());
        });
        now.reflect(r);
        context.write(now, v, |link, v| {
            multiply_by_upper(v, &w[link], &factors[links[link].from].inverse);
        });
        context.for_each(n, &mut w[..own_links], |link, w| {
            multiply(w.as_mut(), r[links[link].to].as_ref(), v[link].as_ref());
        });
        rows.apply(context, now, v, &mut next.rows);
        context.write(now, &mut next.corners, |spin, corner| {
            let term = |&link: &usize| (T::ONE, next.rows[link].as_ref(), w[link].as_ref());
            symmetric_sum(corner, outgoing[spin].iter().map(term));
        });
    }
}

/// (WᵀW)₀₀ of the spin value with the largest corner.
fn leading_gram_entry<T: Scalar>(network: &Network, now: &Environment<T>, w: &[Mat<T>]) -> T {
    let Some(spin) = now.largest_state(0..now.own(network.spins())) else { return T::ONE };
    let column = network.outgoing[spin].iter().flat_map(|&link| w[link].col_as_slice(0));
    let entry = column.fold(T::ZERO, |sum, &x| sum + x * x);
    if now.mirrored { T::from_real(entry.to_complex().re) } else { entry }
}
