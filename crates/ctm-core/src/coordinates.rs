//! An environment as one vector, with the weight that each entry has in κ.

use crate::environment::Environment;
use crate::network::{Network, Shape};
use crate::scalar::Scalar;

pub(crate) struct Coordinates {
    /// A change δ of the vector changes ln κ by about Σ (weight·δ)² times the stiffness.
    pub weights: Vec<f64>,
    /// For the entries of A, which come first: one over the size of the states they join.
    inverse_sizes: Vec<f64>,
    /// The entries of A and of F that are held at 1.
    pivots: [usize; 2],
}

impl Coordinates {
    pub fn new<T: Scalar>(network: &Network, now: &Environment<T>) -> Self {
        let sizes = now.sizes(network.shape.corners());
        let extra = |x: f64, y: f64| if network.shape == Shape::Triangle { x.max(y) } else { 1.0 };
        let largest = sizes.iter().flatten().copied().fold(0.0, f64::max);
        let (mut weights, mut inverse_sizes) = (Vec::new(), Vec::new());
        for sizes in &sizes {
            for &y in sizes {
                weights.extend(sizes.iter().map(|&x| x.max(y) * extra(x, y)));
                inverse_sizes.extend(sizes.iter().map(|&x| largest / (x * y).sqrt()));
            }
        }
        let corner_entries = weights.len();
        for link in &network.links {
            for &y in &sizes[link.to] {
                weights.extend(sizes[link.from].iter().map(|&x| x * y * extra(x, y)));
            }
        }
        let mut x = vec![T::ZERO; weights.len()];
        flatten(now, &mut x);
        let pivots = [0..corner_entries, corner_entries..x.len()].map(|part| {
            let share = |i: usize| x[i].modulus_squared() * weights[i] * weights[i];
            let pivot = part.clone().max_by(|&i, &j| share(i).total_cmp(&share(j))).unwrap_or(0);
            let norm = (part.clone().map(share).sum::<f64>() / x[pivot].modulus_squared()).sqrt();
            weights[part].iter_mut().for_each(|weight| *weight /= norm);
            pivot
        });
        Self { weights, inverse_sizes, pivots }
    }

    /// Writes the normalised environment to `x`.
    pub fn pack<T: Scalar>(&self, now: &Environment<T>, x: &mut [T]) {
        flatten(now, x);
        let factors = self.pivots.map(|pivot| x[pivot].inverse());
        let (corners, edges) = x.split_at_mut(self.inverse_sizes.len());
        for (part, factor) in [corners, edges].into_iter().zip(factors) {
            part.iter_mut().for_each(|entry| *entry *= factor);
        }
    }

    pub fn unpack<T: Scalar>(&self, mut x: &[T], now: &mut Environment<T>) {
        for block in now.blocks_mut() {
            for j in 0..block.ncols() {
                let (column, rest) = x.split_at(block.nrows());
                block.col_as_slice_mut(j).copy_from_slice(column);
                x = rest;
            }
        }
    }

    /// The weighted norm of a change.
    pub fn norm<T: Scalar>(&self, change: &[T]) -> f64 {
        let weighted = change.iter().zip(&self.weights).map(|(x, &weight)| x.scaled(weight));
        weighted.map(T::modulus_squared).sum::<f64>().sqrt()
    }

    /// The largest change of an entry relative to the size of its states. The step is close to
    /// linear only while this is well below 1, however little the entry weighs.
    pub fn relative_size<T: Scalar>(&self, change: &[T]) -> f64 {
        let (corners, edges) = change.split_at(self.inverse_sizes.len());
        let corners =
            corners.iter().zip(&self.inverse_sizes).map(|(x, &inverse)| x.scaled(inverse));
        let larger = |largest: f64, x: T| largest.max(x.modulus_squared());
        edges.iter().copied().fold(corners.fold(0.0, larger), larger).sqrt()
    }
}

fn flatten<T: Scalar>(now: &Environment<T>, mut x: &mut [T]) {
    for block in now.blocks() {
        for j in 0..block.ncols() {
            let (column, rest) = x.split_at_mut(block.nrows());
            column.copy_from_slice(block.col_as_slice(j));
            x = rest;
        }
    }
}
