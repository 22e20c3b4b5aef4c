//! Where the corner spectrum is cut, and how much weight the cut discards.

use crate::context::Context;
use crate::enlarged::{enlarged_corners, half_corners};
use crate::environment::Environment;
use crate::linalg::{accumulate, inverse_cholesky, invert_symmetric, product, squared_norm};
use crate::scalar::Scalar;
use faer::Mat;

/// Eigenvalues below this fraction of the largest are mostly rounding error.
const NOISE: f64 = 1e-11;
/// Random vectors that sample the discarded part of the corner.
const PROBES: usize = 8;

/// One cut across the spectra of all spin values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    /// The cut goes in the widest gap that gives an N in this range.
    pub least: usize,
    pub most: usize,
    /// States of less weight are dropped, whatever N that gives.
    pub negligible: f64,
}

impl Cut {
    /// N(a) for spectra given as falling moduli. The weight of a state is modulus^`corners`.
    pub fn dims(self, spectra: &[&[f64]], corners: i32) -> Vec<usize> {
        let mut all: Vec<f64> = spectra.concat();
        all.sort_by(|a, b| b.total_cmp(a));
        let largest = all.first().copied().unwrap_or(0.0);
        let floor = largest * self.negligible.powf(1.0 / f64::from(corners)).max(NOISE);
        let at =
            |index: usize| spectra.iter().filter_map(|s| s.get(index)).fold(0.0, |a, &b| b.max(a));
        // The first eigenvalue dropped lies between these two.
        let (highest, lowest) = (at(self.least).max(floor), at(self.most).max(floor));
        let first = all.partition_point(|&value| value > highest).max(1);
        let last = all.partition_point(|&value| value > lowest).max(first);
        let gap = |count: &usize| all[count - 1] / all.get(*count).copied().unwrap_or(0.0);
        let count = (first..=last).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(first);
        let smallest = all[count - 1];
        spectra
            .iter()
            .map(|s| s.partition_point(|&value| value >= smallest).min(self.most))
            .collect()
    }
}

/// Σ |λ|^p over the eigenvalues of the enlarged corners that the environment leaves out, relative
/// to |Σ λ^p| over those it keeps, where p corners surround a site.
pub(crate) fn discarded_weight<T: Scalar>(context: &Context, now: &Environment<T>) -> f64 {
    let network = context.network;
    let m = half_corners(context, now);
    let enlarged = enlarged_corners(context, now, &m);
    let factors = network.shape.corners() / 2;
    let parts = context.map(now.bond_dim(), network.spins(), |spin| {
        let corner = enlarged[spin].as_ref();
        let v = projector(&now.corners[spin], network.outgoing[spin].iter().map(|&link| &m[link]));
        let project_out = |x: &mut Mat<T>| {
            let overlap = product(v.transpose(), x.as_ref());
            accumulate(x.as_mut(), false, -T::ONE, v.as_ref(), overlap.as_ref());
        };
        let mut random = fastrand::Rng::with_seed(0);
        let sign = |_, _| if random.bool() { T::ONE } else { -T::ONE };
        let mut probes = Mat::from_fn(corner.nrows(), PROBES, sign);
        project_out(&mut probes);
        for _ in 0..factors {
            probes = product(corner, probes.as_ref());
            project_out(&mut probes);
        }
        // The kept corner is A times a factor, which its first state shows.
        let leading = v.subcols(0, v.ncols().min(1));
        let value = product(leading.transpose(), product(corner, leading).as_ref());
        (squared_norm(&probes) / PROBES as f64, (v.ncols() > 0).then(|| value[(0, 0)]))
    });
    let discarded: f64 = parts.iter().map(|part| part.0).sum();
    let leading = parts.iter().zip(&now.corners).filter_map(|(part, a)| Some((part.1?, a[(0, 0)])));
    let (value, entry) = leading
        .map(|(value, entry)| (value.modulus(), entry.modulus()))
        .max_by(|x, y| x.1.total_cmp(&y.1))
        .unwrap_or((0.0, 1.0));
    let trace = now.corners.iter().flat_map(|a| (0..a.nrows()).map(|i| a[(i, i)].to_complex()));
    let kept = trace.map(|x| x.powi(2 * factors)).sum::<num_complex::Complex64>().norm();
    discarded / (kept * (value / entry).powi(2 * factors))
}

/// V = M A⁻¹ with orthonormal columns, its blocks stacked.
fn projector<'a, T: Scalar>(
    corner: &Mat<T>,
    m: impl Iterator<Item = &'a Mat<T>> + Clone,
) -> Mat<T> {
    let mut inverse = corner.clone();
    invert_symmetric(inverse.as_mut());
    let mut w = Mat::zeros(m.clone().map(Mat::nrows).sum(), corner.ncols());
    let mut row = 0;
    for block in m {
        accumulate(
            w.subrows_mut(row, block.nrows()),
            true,
            T::ONE,
            block.as_ref(),
            inverse.as_ref(),
        );
        row += block.nrows();
    }
    let mut factor = product(w.transpose(), w.as_ref());
    inverse_cholesky(factor.as_mut());
    product(w.as_ref(), factor.as_ref())
}
