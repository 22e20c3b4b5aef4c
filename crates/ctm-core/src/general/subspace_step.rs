//! The step that changes N: it finds the largest eigenvalues of the four enlarged corners' product.
//!
//! They span thirty decades, so the product is never formed. A block of vectors goes around the
//! site instead, and is made orthonormal after each corner.

use super::moves::{Projectors, enlarged_corners, next_rows};
use crate::linalg::{
    Scalar, biorthonormalizers, orthonormalize, product, scale_column, squared_norm,
};
use crate::state::{Context, Environment, Truncation};
use crate::tuning::{CORNER_NOISE, SPARE_VECTORS, SUBSPACE_TURNS};
use faer::Mat;

/// The next environment, or `None` if a corner vanishes or is not finite.
pub(crate) fn subspace_step<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    truncation: Truncation,
) -> Option<Environment<T>> {
    let (network, n) = (&*context.network, now.bond_dim());
    let enlarged = enlarged_corners(context, now);
    let norm =
        |spins: std::ops::Range<usize>| enlarged[spins].iter().map(squared_norm).sum::<f64>();
    if !network.groups().all(|(spins, _)| norm(spins).is_normal()) {
        return None;
    }
    // One entry for each site and spin value: its four corners.
    let sites = network.shape.cell().sites();
    let firsts = (0..sites).flat_map(|site| network.group(site, 0));
    let stars: Vec<[usize; 4]> =
        firsts.map(|spin| [0, 1, 2, 3].map(|k| network.turned(spin, k))).collect();
    let mut subspaces = context.map(n, stars.len(), |star| {
        Subspaces::new(stars[star].map(|spin| &enlarged[spin]), truncation.most + SPARE_VECTORS)
    });
    for site in subspaces.chunks_mut(network.group_size()) {
        let largest = site.iter().flat_map(|found| &found.moduli).fold(0.0, |x, &y| y.max(x));
        largest.is_normal().then_some(())?;
        site.iter_mut().flat_map(|found| &mut found.moduli).for_each(|x| *x /= largest);
    }
    let spectra: Vec<&[f64]> = subspaces.iter().map(|found| found.moduli.as_slice()).collect();
    let counts = truncation.dims(&spectra, 4);
    let kept = context.map(n, stars.len(), |star| {
        subspaces[star].keep(counts[star], stars[star].map(|spin| &enlarged[spin]))
    });

    let size = network.group_size();
    let of = |spin: usize| &kept[network.site(spin) * size + spin % size][spin / size % 4];
    let dims: Vec<usize> = (0..network.spins()).map(|spin| of(spin).corner.nrows()).collect();
    let (old, mut next) = (now.dims(), Environment::zeros(network, &dims));
    next.corners = (0..network.spins()).map(|spin| of(spin).corner.clone()).collect();
    let offsets = network.offsets(&old).0;
    let [left, right] = [0, 1].map(|side| {
        let blocks = network.links.iter().zip(&offsets);
        blocks
            .map(|(link, &at)| of(link.from).projectors[side].subrows(at, old[link.to]).to_owned())
            .collect()
    });
    next_rows(context, now, &Projectors { left, right }, &mut next.rows);
    next.normalize(network);
    next.blocks().map(squared_norm).sum::<f64>().is_finite().then_some(next)
}

/// The dominant subspaces on the four half-lines of one site and spin value.
struct Subspaces<T> {
    /// Orthonormal columns, by falling eigenvalue.
    left: [Mat<T>; 4],
    right: [Mat<T>; 4],
    /// |eigenvalue|^¼, falling.
    moduli: Vec<f64>,
}

/// What one direction keeps.
struct Kept<T> {
    /// Q and P.
    projectors: [Mat<T>; 2],
    corner: Mat<T>,
}

impl<T: Scalar> Subspaces<T> {
    fn new(corners: [&Mat<T>; 4], wanted: usize) -> Self {
        let width = corners.iter().fold(wanted, |width, corner| width.min(corner.nrows()));
        let mut random = fastrand::Rng::with_seed(0);
        let mut right = corners.map(|corner| Mat::zeros(corner.nrows(), width));
        right[0] = Mat::from_fn(right[0].nrows(), width, |_, _| T::from_real(random.f64() - 0.5));
        let floors = corners.map(|corner| CORNER_NOISE * squared_norm(corner).sqrt());
        // The mean logarithm of the growth of each column, once the random start has died out.
        let mut growth = vec![0.0; width];
        let mut carry = |mut image: Mat<T>, k: usize, counted: bool| {
            let lengths = orthonormalize(&mut image);
            for (sum, length) in growth.iter_mut().zip(lengths).filter(|_| counted) {
                *sum += if length > floors[k] { length.ln() } else { f64::NEG_INFINITY };
            }
            image
        };
        for turn in 0..SUBSPACE_TURNS {
            for k in (0..4).rev() {
                let image = product(corners[k].as_ref(), right[(k + 1) % 4].as_ref());
                right[k] = carry(image, k, turn > 1);
            }
        }
        let mut left = right.each_ref().map(|basis| basis.conjugate().to_owned());
        for turn in 0..SUBSPACE_TURNS {
            for k in 0..4 {
                let image = product(corners[k].transpose(), left[k].as_ref());
                left[(k + 1) % 4] = carry(image, k, turn > 1);
            }
        }
        let factors = (8 * (SUBSPACE_TURNS - 2)) as f64;
        let mut moduli: Vec<f64> = growth.iter().map(|sum| (sum / factors).exp()).collect();
        moduli.sort_by(|x, y| y.total_cmp(x));
        Self { left, right, moduli }
    }

    /// The first `count` states, scaled so that each has the same size in all four corners.
    fn keep(&self, count: usize, corners: [&Mat<T>; 4]) -> [Kept<T>; 4] {
        let mut projectors = [0, 1, 2, 3].map(|k| {
            let (left, right) = (self.left[k].subcols(0, count), self.right[k].subcols(0, count));
            let [y, x] = biorthonormalizers(&product(left.transpose(), right));
            [product(left, y.as_ref()), product(right, x.as_ref())]
        });
        let project = |projectors: &[[Mat<T>; 2]; 4], k: usize| {
            let image = product(corners[k].as_ref(), projectors[(k + 1) % 4][1].as_ref());
            product(projectors[k][0].transpose(), image.as_ref())
        };
        let uneven = [0, 1, 2, 3].map(|k| project(&projectors, k));
        for state in 0..count {
            let sizes = uneven.each_ref().map(|corner| corner.row(state).norm_l2().ln());
            let mean = sizes.iter().sum::<f64>() / 4.0;
            let gauges =
                [0, 1, 2, 3].map(|k| sizes[..k].iter().map(|size| mean - size).sum::<f64>());
            for ([left, right], gauge) in projectors.iter_mut().zip(gauges) {
                let factor = (gauge - gauges.iter().sum::<f64>() / 4.0).exp();
                scale_column(left, state, T::from_real(factor.recip()));
                scale_column(right, state, T::from_real(factor));
            }
        }
        [0, 1, 2, 3]
            .map(|k| Kept { corner: project(&projectors, k), projectors: projectors[k].clone() })
    }
}
