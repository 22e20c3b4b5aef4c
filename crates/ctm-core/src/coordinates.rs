//! An environment as one vector, with the weight that each entry has in κ.

use crate::environment::Environment;
use crate::network::{Network, Shape};
use crate::scalar::Scalar;

pub(crate) struct Coordinates {
    /// The metric of the iteration: the weight of each entry in κ, for F times `edge_emphasis`.
    pub weights: Vec<f64>,
    /// A change of F acts on A along a whole correlation length, so it counts for more.
    edge_emphasis: f64,
    /// For the entries of A, which come first: one over the size of the states they join.
    inverse_sizes: Vec<f64>,
    /// The entries of A and of F that are held at 1.
    pivots: [usize; 2],
}

impl Coordinates {
    /// `length` is an estimate of the correlation length.
    pub fn new<T: Scalar>(network: &Network, now: &Environment<T>, length: f64) -> Self {
        let sizes = now.sizes(network.shape.corners());
        let largest = sizes.iter().flatten().copied().fold(0.0, f64::max);
        let extra = |x: f64, y: f64| if network.shape == Shape::Triangle { x.max(y) } else { 1.0 };
        let (mut weights, mut inverse_sizes) = (Vec::new(), Vec::new());
        for sizes in &sizes {
            for &y in sizes {
                weights.extend(sizes.iter().map(|&x| x.max(y) * extra(x, y)));
                inverse_sizes.extend(sizes.iter().map(|&x| largest / (x * y).sqrt()));
            }
        }
        for link in &network.links {
            for &y in &sizes[link.to] {
                weights.extend(sizes[link.from].iter().map(|&x| x * y * extra(x, y)));
            }
        }
        let edge_emphasis = length;
        let mut x = vec![T::ZERO; weights.len()];
        flatten(now, &mut x);
        let parts = [(0..inverse_sizes.len(), 1.0), (inverse_sizes.len()..x.len(), edge_emphasis)];
        let pivots = parts.map(|(part, emphasis)| {
            let share = |i: usize| x[i].modulus_squared() * weights[i] * weights[i];
            let pivot = part.clone().max_by(|&i, &j| share(i).total_cmp(&share(j))).unwrap_or(0);
            let unit = (x[pivot].modulus_squared() / part.clone().map(share).sum::<f64>()).sqrt();
            weights[part].iter_mut().for_each(|weight| *weight *= unit * emphasis);
            pivot
        });
        Self { weights, edge_emphasis, inverse_sizes, pivots }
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

    /// The normalised environment as a new vector.
    pub fn packed<T: Scalar>(&self, now: &Environment<T>) -> Vec<T> {
        let mut x = vec![T::ZERO; self.weights.len()];
        self.pack(now, &mut x);
        x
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

    /// The largest real or imaginary part in F.
    pub fn largest_edge_entry<T: Scalar>(&self, x: &[T]) -> f64 {
        faer::ColRef::from_slice(&x[self.inverse_sizes.len()..]).norm_max()
    }

    /// The norm of a weighted residual, and its squares from A and from F as they count in κ.
    pub fn measure<T: Scalar>(&self, residual: &[T]) -> (f64, [f64; 2]) {
        let (corners, edges) = residual.split_at(self.inverse_sizes.len());
        let [corners, edges] =
            [corners, edges].map(|part| faer::ColRef::from_slice(part).squared_norm_l2());
        ((corners + edges).sqrt(), [corners, edges / self.edge_emphasis.powi(2)])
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
