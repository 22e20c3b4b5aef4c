//! The renormalisation step without an eigensolver.
//!
//! At the fixed point the blocks M(a)[c] = A(c) F(a,c)ᵀ span the dominant subspace of the enlarged
//! corner, and M = V A. So V is W = M A⁻¹ with its columns made orthonormal. Near the fixed point
//! WᵀW ≈ 1, which keeps that step well conditioned and leaves the basis where it is. The step is
//! then a smooth map of (A, F), also where corner eigenvalues are degenerate, and can be
//! accelerated.

use crate::context::Context;
use crate::edges::EdgeUpdate;
use crate::environment::Environment;
use crate::linalg::{inverse_cholesky, invert_symmetric, multiply, sum_products, symmetrize};
use crate::network::Network;
use crate::scalar::Scalar;
use faer::Mat;

/// The workspace of the step, for fixed sizes N(a).
pub(crate) struct FastStep<T> {
    /// By spin: A⁻¹, then the orthonormalising factor.
    factors: Vec<Mat<T>>,
    /// By spin: R = Vᵀ M.
    r: Vec<Mat<T>>,
    m: Vec<Mat<T>>,
    /// By link: W, then R V.
    w: Vec<Mat<T>>,
    v: Vec<Mat<T>>,
    edges: EdgeUpdate<T>,
}

impl<T: Scalar> FastStep<T> {
    pub fn new(network: &Network, dims: &[usize]) -> Self {
        let by_spin = || dims.iter().map(|&n| Mat::zeros(n, n)).collect();
        let by_link =
            || network.links.iter().map(|l| Mat::zeros(dims[l.to], dims[l.from])).collect();
        let edges = EdgeUpdate::new(network, dims, dims);
        Self { factors: by_spin(), r: by_spin(), m: by_link(), w: by_link(), v: by_link(), edges }
    }

    /// Writes the next environment, not normalised, to `next`.
    pub fn apply(&mut self, context: &Context, now: &Environment<T>, next: &mut Environment<T>) {
        let Self { factors, r, m, w, v, edges } = self;
        let (links, outgoing) = (&context.network.links, &context.network.outgoing);
        let n = now.bond_dim();

        context.for_each(n, factors, |spin, inverse| {
            inverse.copy_from(&now.corners[spin]);
            invert_symmetric(inverse.as_mut());
        });
        context.for_each(n, m, |link, m| {
            multiply(m.as_mut(), now.corners[links[link].to].as_ref(), now.edges[link].transpose());
        });
        context.for_each(n, w, |link, w| {
            multiply(w.as_mut(), m[link].as_ref(), factors[links[link].from].as_ref());
        });
        // WᵀW ≈ s², with s set by the scale of F. Dividing by s² keeps each root off its cut.
        let unit = leading_gram_entry(context.network, now, w).inverse();
        context.for_each(n, factors, |spin, factor| {
            let terms = outgoing[spin].iter().map(|&l| (unit, w[l].transpose(), w[l].as_ref()));
            sum_products(factor, terms);
            inverse_cholesky(factor.as_mut());
        });
        context.for_each(n, v, |link, v| {
            multiply(v.as_mut(), w[link].as_ref(), factors[links[link].from].as_ref());
        });
        edges.apply(context, &now.edges, v, &mut next.edges);

        // A' = Vᵀ (enlarged corner) V = Σ F'(a,b) R(b) V(a)[b].
        context.for_each(n, r, |spin, r| {
            let terms = outgoing[spin].iter().map(|&l| (T::ONE, v[l].transpose(), m[l].as_ref()));
            sum_products(r, terms);
        });
        context.for_each(n, w, |link, rv| {
            multiply(rv.as_mut(), r[links[link].to].as_ref(), v[link].as_ref());
        });
        context.for_each(n, &mut next.corners, |spin, corner| {
            let term = |&link: &usize| (T::ONE, next.edges[link].as_ref(), w[link].as_ref());
            sum_products(corner, outgoing[spin].iter().map(term));
            symmetrize(corner);
        });
    }
}

/// (WᵀW)₀₀ of the spin value with the largest corner.
fn leading_gram_entry<T: Scalar>(network: &Network, now: &Environment<T>, w: &[Mat<T>]) -> T {
    let size = |spin: &usize| now.corners[*spin][(0, 0)].modulus_squared();
    let occupied = (0..network.spins()).filter(|&spin| now.corners[spin].nrows() > 0);
    let Some(spin) = occupied.max_by(|a, b| size(a).total_cmp(&size(b))) else { return T::ONE };
    let column = network.outgoing[spin].iter().flat_map(|&link| w[link].col_as_slice(0));
    column.fold(T::ZERO, |sum, &x| sum + x * x)
}
