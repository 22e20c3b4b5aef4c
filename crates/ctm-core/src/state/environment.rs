//! The corner matrices A(a) and the half-row matrices F(a,b) that stand for the infinite lattice.
//!
//! Their indices are those of Eq. (60), truncated. The half-column is Fᵀ, by Eq. (63).

use crate::linalg::Scalar;
use crate::linalg::{entries, scale};
use crate::model::{Folding, Network, Seed, Shape};
use crate::{Error, Weights};
use faer::Mat;
use std::ops::Range;

/// Each A(a) is close to diagonal, with entries that fall along the diagonal. Its
/// size N(a) depends on the spin value and may be zero.
#[derive(Clone, Debug)]
pub(crate) struct Environment<T> {
    pub corners: Vec<Mat<T>>,
    pub rows: Vec<Mat<T>>,
    /// The second half of each list is the conjugate of the first, in reverse order, and the steps
    /// keep it so. That takes a conjugate network.
    pub mirrored: bool,
}

impl<T: Scalar> Environment<T> {
    pub fn zeros(network: &Network, dims: &[usize]) -> Self {
        Self {
            corners: dims.iter().map(|&n| Mat::zeros(n, n)).collect(),
            rows: network.links.iter().map(|l| Mat::zeros(dims[l.from], dims[l.to])).collect(),
            mirrored: false,
        }
    }

    /// The bare boundary: fixed to `seed`, or free.
    pub fn boundary(
        weights: &Weights,
        network: &Network,
        seed: Option<&Seed>,
    ) -> Result<Self, Error> {
        let amplitudes = match (&weights.symmetric, network.shape) {
            (None, _) | (_, Shape::Cell(_)) => weights.tiling()?.boundary(network, seed),
            (Some(symmetric), _) => symmetric.boundary(network, seed.map(|seed| seed.states[0][0])),
        };
        let [corners, rows] = amplitudes.map(|amplitudes| {
            amplitudes.into_iter().map(|x| Mat::full(1, 1, T::from_complex(x))).collect()
        });
        Ok(Self { corners, rows, mirrored: network.is_conjugate && seed.is_none() })
    }

    pub fn dims(&self) -> Vec<usize> {
        self.corners.iter().map(Mat::nrows).collect()
    }

    /// N: the largest N(a).
    pub fn bond_dim(&self) -> usize {
        self.corners.iter().map(Mat::nrows).max().unwrap_or(0)
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Mat<T>> {
        self.corners.iter().chain(&self.rows)
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Mat<T>> {
        self.corners.iter_mut().chain(&mut self.rows)
    }

    pub fn convert<U: Scalar>(&self) -> Environment<U> {
        let convert = |blocks: &[Mat<T>]| {
            let block = |m: &Mat<T>| {
                Mat::from_fn(m.nrows(), m.ncols(), |i, j| U::from_complex(m[(i, j)].to_complex()))
            };
            blocks.iter().map(block).collect()
        };
        Environment {
            corners: convert(&self.corners),
            rows: convert(&self.rows),
            mirrored: self.mirrored,
        }
    }

    /// The environment of a whole network, from that of the folded one.
    pub fn unfolded(&self, folding: &Folding) -> Self {
        let copies = |blocks: &[Mat<T>], places: &[usize]| {
            places.iter().map(|&place| blocks[place].clone()).collect()
        };
        let corners = copies(&self.corners, &folding.spins);
        Self { corners, rows: copies(&self.rows, &folding.links), mirrored: false }
    }

    /// Of a list by spin value or by link with this `count`, how many blocks have to be computed.
    pub fn own(&self, count: usize) -> usize {
        if self.mirrored { count / 2 } else { count }
    }

    /// Writes the other `blocks` of such a list.
    pub fn reflect(&self, blocks: &mut [Mat<T>]) {
        let (own, images) = blocks.split_at_mut(self.own(blocks.len()));
        for (block, image) in own.iter().zip(images.iter_mut().rev()) {
            image.copy_from(block.conjugate());
        }
    }

    pub fn is_real(&self) -> bool {
        self.blocks().flat_map(entries).all(|x| x.to_complex().im == 0.0)
    }

    /// The spin among `spins` whose first state is the largest.
    pub fn largest_state(&self, spins: Range<usize>) -> Option<usize> {
        let size = |spin: &usize| self.corners[*spin][(0, 0)].modulus_squared();
        let occupied = spins.filter(|&spin| self.corners[spin].nrows() > 0);
        occupied.max_by(|a, b| size(a).total_cmp(&size(b)))
    }

    /// Scales A and F, which are defined up to a factor in each group, so that their largest
    /// entries are 1.
    pub fn normalize(&mut self, network: &Network) {
        for (spins, links) in network.groups() {
            for blocks in [&mut self.corners[spins], &mut self.rows[links]] {
                let larger = |x: &T, y: &T| x.modulus_squared().total_cmp(&y.modulus_squared());
                let largest = blocks.iter().flat_map(entries).max_by(larger).unwrap_or(T::ONE);
                let unit = if self.mirrored { T::from_real(largest.modulus()) } else { largest };
                blocks.iter_mut().for_each(|block| scale(block, unit.inverse()));
            }
        }
    }

    /// The size of each state: the norm of its column of A, in units where Σ size^p = 1 in each
    /// group, with p corners around a site.
    pub fn sizes(&self, network: &Network) -> Vec<Vec<f64>> {
        let norm = |column: &[T]| column.iter().map(|x| x.modulus_squared()).sum::<f64>().sqrt();
        let norms = |a: &Mat<T>| (0..a.ncols()).map(|j| norm(a.col_as_slice(j))).collect();
        let mut sizes: Vec<Vec<f64>> = self.corners.iter().map(norms).collect();
        let corners = network.shape.corners();
        for group in sizes.chunks_mut(network.group_size()) {
            let total: f64 = group.iter().flatten().map(|size| size.powi(corners)).sum();
            let unit = total.powf(1.0 / f64::from(corners));
            group.iter_mut().flatten().for_each(|size| *size /= unit);
        }
        sizes
    }
}
