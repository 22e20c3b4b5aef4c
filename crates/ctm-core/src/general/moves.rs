//! Adds one face to each corner and half-row.

use crate::linalg::{Scalar, accumulate, add_scaled, product};
use crate::model::Face;
use crate::state::{Context, Environment};
use faer::{Mat, unzip, zip};

/// Q and P of each half-line, as one block for each link along it.
pub(super) struct Projectors<T> {
    pub left: Vec<Mat<T>>,
    pub right: Vec<Mat<T>>,
}

/// By link a → b: the corner of a with its first half-line made longer by b, M = C(b) T(b → a).
pub(super) fn half_corners<T: Scalar>(context: &Context, now: &Environment<T>) -> Vec<Mat<T>> {
    let links = &context.network.links;
    context.map(now.bond_dim(), links.len(), |link| {
        product(now.corners[links[link].to].as_ref(), now.rows[links[link].reverse].as_ref())
    })
}

/// Σ w T C T for each corner, from the longer half-line k to the longer half-line k + 1.
pub(super) fn enlarged_corners<T: Scalar>(context: &Context, now: &Environment<T>) -> Vec<Mat<T>> {
    let network = &*context.network;
    let (m, (offsets, sizes)) = (half_corners(context, now), network.offsets(&now.dims()));
    let pairs = Pairs::new(context, now.bond_dim(), |first, second| {
        product(now.rows[first].as_ref(), m[network.reverse(second)].as_ref())
    });
    context.map(now.bond_dim(), network.spins(), |spin| {
        let mut corner = Mat::zeros(sizes[spin], sizes[network.turned(spin, 1)]);
        for face in network.outgoing[spin].iter().flat_map(|&link| &network.faces[link]) {
            let (weight, term) = (T::from_complex(face.weight.to_c64()), pairs.of(face));
            let (row, column) = (offsets[face.links[0]], offsets[network.reverse(face.links[3])]);
            let block = corner.submatrix_mut(row, column, term.nrows(), term.ncols());
            zip!(block, term).for_each(|unzip!(sum, x)| *sum += weight * *x);
        }
        corner
    })
}

/// T' = Σ w Qᵀ T P, over the face on the right of each link.
pub(super) fn next_rows<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    Projectors { left, right }: &Projectors<T>,
    next: &mut [Mat<T>],
) {
    let network = &*context.network;
    let pairs = Pairs::new(context, now.bond_dim(), |first, second| {
        product(left[first].transpose(), now.rows[second].as_ref())
    });
    context.for_each(now.bond_dim(), next, |link, row| {
        row.fill(T::ZERO);
        let faces = &network.faces[network.reverse(link)];
        for faces in faces.chunk_by(|x, y| x.links[3] == y.links[3]) {
            let projector = &right[network.reverse(faces[0].links[3])];
            let mut sum = Mat::zeros(row.nrows(), projector.nrows());
            for face in faces {
                add_scaled(&mut sum, T::from_complex(face.weight.to_c64()), pairs.of(face));
            }
            accumulate(row.as_mut(), false, T::ONE, sum.as_ref(), projector.as_ref());
        }
    });
}

/// A matrix for each link and each link that follows it around a face. Many faces share one.
struct Pairs<T>(Vec<(usize, Vec<Mat<T>>)>);

impl<T: Scalar> Pairs<T> {
    fn new(context: &Context, n: usize, work: impl Fn(usize, usize) -> Mat<T> + Sync) -> Self {
        let network = &*context.network;
        Self(context.map(n, network.links.len(), |first| {
            let following = &network.outgoing[network.turned(network.links[first].to, 1)];
            let matrices = following.iter().map(|&second| work(first, second));
            (following.first().copied().unwrap_or(0), matrices.collect())
        }))
    }

    /// The matrix of the second and third link of `face`.
    fn of(&self, face: &Face) -> &Mat<T> {
        let (first, matrices) = &self.0[face.links[1]];
        &matrices[face.links[2] - first]
    }
}
