//! The paper's step: diagonalise the enlarged corner, Eq. (64), and keep its largest eigenvalues.
//! That gives the projector V of Eq. (65) and the new corner of Eq. (66).
//!
//! The fast method takes it only to change N.

use super::enlarged::{clipped_corners, enlarged_corners, half_corners};
use super::half_rows::RowUpdate;
use crate::linalg::Scalar;
use crate::linalg::{
    inverse_cholesky, orthonormalize, product, random_signs, squared_norm, symmetric_eigen,
    symmetrize,
};
use crate::state::Context;
use crate::state::Environment;
use crate::state::Truncation;
use crate::tuning::{LARGEST_REAL_EIGEN, PARTIAL_FROM, SPARE_STATES, SUBSPACE_TURNS};
use faer::Mat;

/// The next environment, or `None` if the corner vanishes or is not finite.
pub(crate) fn eigen_step<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    truncation: Truncation,
) -> Option<Environment<T>> {
    let (network, n) = (&*context.network, now.bond_dim());
    let m = half_corners(context, now);
    let enlarged = enlarged_corners(context, now, &m, &clipped_corners(context, now, &m));
    let norm = enlarged.iter().map(squared_norm).sum::<f64>().sqrt();
    if !norm.is_normal() {
        return None;
    }
    let width = truncation.most + truncation.most / SPARE_STATES.0 + SPARE_STATES.1;
    let eigen = context.map(n, enlarged.len(), |spin| {
        let (corner, fast) = (&enlarged[spin], context.is_fast());
        let is_large = fast && corner.nrows() >= PARTIAL_FROM * width;
        let partial = is_large.then(|| Eigen::largest(corner, width)).flatten();
        partial.or_else(|| Eigen::new(corner, fast))
    });
    let eigen: Vec<Eigen<T>> = eigen.into_iter().collect::<Option<_>>()?;
    let spectra = eigen.iter().chain(eigen.iter().rev()).take(network.spins());
    let spectra: Vec<&[f64]> = spectra.map(|eigen| eigen.moduli.as_slice()).collect();
    let (old, new) = (now.dims(), truncation.dims(&spectra, network.shape.corners()));

    let projectors = context.map(n, eigen.len(), |spin| eigen[spin].projector(new[spin]));
    let mut next = Environment { mirrored: now.mirrored, ..Environment::zeros(network, &new) };
    context.write(now, &mut next.corners, |spin, corner| {
        let image = product(enlarged[spin].as_ref(), projectors[spin].as_ref());
        *corner = product(projectors[spin].transpose(), image.as_ref());
        symmetrize(corner);
    });
    let (links, offsets) = (&network.links, network.offsets(&old).0);
    let mut v = Vec::from_iter(links.iter().map(|link| Mat::zeros(old[link.to], new[link.from])));
    context.write(now, &mut v, |link, block| {
        block.copy_from(projectors[links[link].from].subrows(offsets[link], old[links[link].to]));
    });
    RowUpdate::new(network, &old, &new).apply(context, now, &v, &mut next.rows);
    next.normalize(network);
    next.blocks().map(squared_norm).sum::<f64>().is_finite().then_some(next)
}

/// Eigenvectors by falling modulus of the eigenvalue.
struct Eigen<T> {
    moduli: Vec<f64>,
    order: Vec<usize>,
    vectors: Mat<T>,
}

impl<T: Scalar> Eigen<T> {
    /// The reference method is not `fast`, and keeps to faer's eigensolver.
    fn new(matrix: &Mat<T>, fast: bool) -> Option<Self> {
        let norm = squared_norm(matrix).sqrt();
        if !norm.is_normal() {
            let vectors = Mat::zeros(matrix.nrows(), 0);
            return Some(Self { moduli: Vec::new(), order: Vec::new(), vectors });
        }
        let size = matrix.nrows();
        let mut scaled = Mat::from_fn(size, size, |i, j| matrix[(i, j)].scaled(1.0 / norm));
        symmetrize(&mut scaled);
        let is_real = size_of::<T>() == size_of::<f64>();
        let own =
            (fast && !(is_real && size > LARGEST_REAL_EIGEN)).then(|| symmetric_eigen(&scaled));
        let (values, vectors) = own.flatten().or_else(|| T::eigen(scaled.as_ref()))?;
        let moduli: Vec<f64> = values.iter().map(|value| value.modulus() * norm).collect();
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_by(|&i, &j| moduli[j].total_cmp(&moduli[i]));
        Some(Self { moduli: order.iter().map(|&i| moduli[i]).collect(), order, vectors })
    }

    /// About the `count` largest, from the subspace to which the `matrix` takes a random one.
    fn largest(matrix: &Mat<T>, count: usize) -> Option<Self> {
        let mut range = random_signs(matrix.nrows(), count);
        for _ in 0..SUBSPACE_TURNS {
            range = product(matrix.as_ref(), range.as_ref());
            orthonormalize(&mut range);
        }
        // Once is not enough if there are fewer states than vectors.
        orthonormalize(&mut range);
        let basis = with_unit_gram(&range);
        let small = product(basis.transpose(), product(matrix.as_ref(), basis.as_ref()).as_ref());
        let found = Self::new(&small, true).filter(|found| !found.moduli.is_empty())?;
        Some(Self { vectors: product(basis.as_ref(), found.vectors.as_ref()), ..found })
    }

    /// The first `count` vectors with VᵀV = 1, which an eigensolver does not give in a multiplet.
    fn projector(&self, count: usize) -> Mat<T> {
        let entry = |i, j: usize| self.vectors[(i, self.order[j])];
        with_unit_gram(&Mat::from_fn(self.vectors.nrows(), count, entry))
    }
}

/// A basis V of the same columns with VᵀV = 1.
fn with_unit_gram<T: Scalar>(columns: &Mat<T>) -> Mat<T> {
    let mut factor = product(columns.transpose(), columns.as_ref());
    inverse_cholesky(factor.as_mut());
    product(columns.as_ref(), factor.as_ref())
}
