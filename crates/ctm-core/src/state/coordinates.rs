//! An environment as one vector, with the weight that each entry has in κ.

use super::environment::Environment;
use crate::linalg::Scalar;
use crate::model::{Network, Shape};
use num_complex::Complex64;
use std::ops::Range;

pub(crate) struct Coordinates {
    /// The metric of the iteration: the weight of each entry in κ, for F times `row_emphasis`.
    pub weights: Vec<f64>,
    /// A change of F acts on A along a whole correlation length, so it counts for more.
    row_emphasis: f64,
    /// For the entries of A, which come first: one over the size of the states they join.
    inverse_sizes: Vec<f64>,
    /// The entries of A and of F in each group, and the one among them that is held at 1.
    parts: Vec<(Range<usize>, usize)>,
    /// A mirrored environment allows only real factors. Of that entry, it holds the part along the
    /// phase that it has here.
    phases: Option<Vec<Complex64>>,
}

impl Coordinates {
    /// `length` is an estimate of the correlation length.
    pub fn new<T: Scalar>(network: &Network, now: &Environment<T>, length: f64) -> Self {
        let sizes = now.sizes(network);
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
        let row_emphasis = length;
        let mut x = vec![T::ZERO; weights.len()];
        flatten(now, &mut x);
        let starts: Vec<usize> = (now.blocks().map(|block| block.nrows() * block.ncols()))
            .chain([0])
            .scan(0, |next, size| Some(std::mem::replace(next, *next + size)))
            .collect();
        let (row_starts, mut parts) = (&starts[network.spins()..], Vec::new());
        // The residual is a mean over the groups.
        let per_group = (network.groups().count() as f64).sqrt().recip();
        for (spins, links) in network.groups() {
            let corners = (starts[spins.start]..starts[spins.end], 1.0);
            for (part, emphasis) in
                [corners, (row_starts[links.start]..row_starts[links.end], row_emphasis)]
            {
                let share = |i: usize| x[i].modulus_squared() * weights[i] * weights[i];
                let Some(pivot) = part.clone().max_by(|&i, &j| share(i).total_cmp(&share(j)))
                else {
                    continue;
                };
                let unit =
                    (x[pivot].modulus_squared() / part.clone().map(share).sum::<f64>()).sqrt();
                weights[part.clone()]
                    .iter_mut()
                    .for_each(|weight| *weight *= unit * emphasis * per_group);
                parts.push((part, pivot));
            }
        }
        let phase = |(_, pivot): &(_, usize)| x[*pivot].to_complex() / x[*pivot].modulus();
        let phases = now.mirrored.then(|| parts.iter().map(phase).collect());
        Self { weights, row_emphasis, inverse_sizes, parts, phases }
    }

    /// With the weight of each entry in an average. That feels a change through its overlap with
    /// the response to a field, in which each entry moves in proportion to its size.
    pub fn for_averages(mut self) -> Self {
        let (corners, rows) = self.weights.split_at_mut(self.inverse_sizes.len());
        corners.iter_mut().for_each(|weight| *weight *= *weight);
        rows.iter_mut().for_each(|weight| *weight *= *weight / self.row_emphasis);
        self
    }

    /// Writes the normalised environment to `x`.
    pub fn pack<T: Scalar>(&self, now: &Environment<T>, x: &mut [T]) {
        flatten(now, x);
        for (index, (part, pivot)) in self.parts.iter().enumerate() {
            let along =
                |phases: &Vec<Complex64>| (phases[index].conj() * x[*pivot].to_complex()).re;
            let factor = self.phases.as_ref().map(along).map_or(x[*pivot], T::from_real).inverse();
            x[part.clone()].iter_mut().for_each(|entry| *entry *= factor);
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
        let (corners, rows) = change.split_at(self.inverse_sizes.len());
        let corners =
            corners.iter().zip(&self.inverse_sizes).map(|(x, &inverse)| x.scaled(inverse));
        let larger = |largest: f64, x: T| largest.max(x.modulus_squared());
        rows.iter().copied().fold(corners.fold(0.0, larger), larger).sqrt()
    }

    /// The largest real or imaginary part in F.
    pub fn largest_row_entry<T: Scalar>(&self, x: &[T]) -> f64 {
        faer::ColRef::from_slice(&x[self.inverse_sizes.len()..]).norm_max()
    }

    /// The norm of a weighted residual, and its squares from A and from F as they count in κ.
    pub fn measure<T: Scalar>(&self, residual: &[T]) -> (f64, [f64; 2]) {
        let (corners, rows) = residual.split_at(self.inverse_sizes.len());
        let [corners, rows] =
            [corners, rows].map(|part| faer::ColRef::from_slice(part).squared_norm_l2());
        ((corners + rows).sqrt(), [corners, rows / self.row_emphasis.powi(2)])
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
