//! The enlarged corner, Eq. (61).

use crate::linalg::Scalar;
use crate::linalg::{accumulate, product, sum_products};
use crate::model::Shape;
use crate::state::Context;
use crate::state::Environment;
use faer::{Mat, unzip, zip};

/// The blocks M(a)[c] = A(c) F(a,c)ᵀ, by link.
pub(crate) fn half_corners<T: Scalar>(context: &Context, now: &Environment<T>) -> Vec<Mat<T>> {
    let links = &context.network.links;
    context.map(now.bond_dim(), links.len(), |link| {
        product(now.corners[links[link].to].as_ref(), now.rows[link].transpose())
    })
}

/// The corners with a triangle cut off the tip: Ã(b,c) = Σ t(b,c,d) F(b,d) A(d) F(c,d)ᵀ, by link.
/// The square lattice has none.
pub(crate) fn clipped_corners<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    m: &[Mat<T>],
) -> Vec<Mat<T>> {
    let count = if context.network.shape == Shape::Triangle { m.len() } else { 0 };
    context.map(now.bond_dim(), count, |bc| {
        let mut clipped = Mat::zeros(now.rows[bc].nrows(), now.rows[bc].ncols());
        let term = |(t, [_, cd, db, _]): (T, [usize; 4])| {
            (t, now.rows[context.network.reverse(db)].as_ref(), m[cd].as_ref())
        };
        sum_products(&mut clipped, context.faces(bc).map(term));
        clipped
    })
}

/// The enlarged corner of each spin value.
pub(crate) fn enlarged_corners<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    m: &[Mat<T>],
    clipped: &[Mat<T>],
) -> Vec<Mat<T>> {
    let (network, n) = (&*context.network, now.bond_dim());
    let (offsets, sizes) = network.offsets(&now.dims());
    context.map(n, network.spins(), |spin| {
        let mut corner = Mat::zeros(sizes[spin], sizes[spin]);
        let faces = network.outgoing[spin].iter().flat_map(|&link| context.faces::<T>(link));
        for (weight, cycle) in faces {
            let (first, last) = (cycle[0], network.reverse(cycle[network.shape.sides() - 1]));
            let (rows, columns) = (m[first].nrows(), m[last].nrows());
            let block = corner.submatrix_mut(offsets[first], offsets[last], rows, columns);
            if network.shape == Shape::Triangle {
                zip!(block, &clipped[cycle[1]]).for_each(|unzip!(sum, x)| *sum += weight * *x);
            } else {
                let right = m[network.reverse(cycle[2])].as_ref();
                accumulate(block, false, weight, now.rows[cycle[1]].as_ref(), right);
            }
        }
        corner
    })
}
