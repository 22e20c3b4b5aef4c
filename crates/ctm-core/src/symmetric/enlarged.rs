//! The enlarged corner, Eq. (61).

use crate::linalg::Scalar;
use crate::linalg::{multiply, sum_products};
use crate::model::{Shape, Term};
use crate::state::Context;
use crate::state::Environment;
use faer::Mat;

/// The blocks M(a)[c] = A(c) F(a,c)ᵀ, by link.
pub(crate) fn half_corners<T: Scalar>(context: &Context, now: &Environment<T>) -> Vec<Mat<T>> {
    let links = &context.network.links;
    let mut m = Vec::from_iter(now.rows.iter().map(|row| Mat::zeros(row.ncols(), row.nrows())));
    context.write(now, &mut m, |link, m| {
        multiply(m.as_mut(), now.corners[links[link].to].as_ref(), now.rows[link].transpose());
    });
    m
}

/// The corners with a triangle cut off the tip: Ã(b,c) = Σ t(b,c,d) F(b,d) A(d) F(c,d)ᵀ, by link.
/// The square lattice has none.
pub(crate) fn clipped_corners<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    m: &[Mat<T>],
) -> Vec<Mat<T>> {
    let count = if context.network.shape == Shape::Triangle { m.len() } else { 0 };
    let mut clipped = now.rows[..count].to_vec();
    context.write(now, &mut clipped, |bc, clipped| {
        let term = |(t, [_, cd, db, _]): (T, [usize; 4])| {
            (t, now.rows[context.network.reverse(db)].as_ref(), m[cd].as_ref())
        };
        sum_products(clipped, context.faces(bc).map(term));
    });
    clipped
}

/// The enlarged corner of each spin value, but for those that are mirror images.
pub(crate) fn enlarged_corners<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    m: &[Mat<T>],
    clipped: &[Mat<T>],
) -> Vec<Mat<T>> {
    let (network, triangles) = (&*context.network, context.network.shape == Shape::Triangle);
    let (offsets, sizes) = network.offsets(&now.dims());
    let partials = if triangles { Vec::new() } else { square_corners(context, now, m) };
    context.map(now.bond_dim(), now.own(network.spins()), |spin| {
        let mut corner = Mat::zeros(sizes[spin], sizes[spin]);
        let mut add = |first: usize, last: usize, weight: T, part: &Mat<T>| {
            for j in 0..part.ncols() {
                let column = &mut corner.col_as_slice_mut(offsets[last] + j)[offsets[first]..];
                column.iter_mut().zip(part.col_as_slice(j)).for_each(|(x, &y)| *x += weight * y);
            }
        };
        for &link in &network.outgoing[spin] {
            if triangles {
                for (weight, [_, bc, ca, _]) in context.faces::<T>(link) {
                    add(link, network.reverse(ca), weight, &clipped[bc]);
                }
                continue;
            }
            for whole in &network.sums().wholes[link] {
                for &(factor, at) in &whole.terms {
                    add(link, whole.side, T::from_complex(factor), &partials[at]);
                }
            }
        }
        corner
    })
}

/// The partial sums of w F(b,c) A(c) F(d,c)ᵀ.
fn square_corners<T: Scalar>(context: &Context, now: &Environment<T>, m: &[Mat<T>]) -> Vec<Mat<T>> {
    let (network, plan) = (&*context.network, &context.network.sums().partials);
    let mut partials = Vec::from_iter(plan.iter().map(|terms| {
        let [bc, cd] = terms[0].1;
        Mat::zeros(now.rows[bc].nrows(), now.rows[cd].ncols())
    }));
    context.write(now, &mut partials, |index, partial| {
        let term = |&(weight, [bc, cd]): &Term| {
            (T::from_complex(weight), now.rows[bc].as_ref(), m[network.reverse(cd)].as_ref())
        };
        sum_products(partial, plan[index].iter().map(term));
    });
    partials
}
