//! Anderson mixing: the next iterate is the combination of recent images of least residual.
//!
//! The least-squares problem has few unknowns, so a short random sketch of each residual solves it
//! as well as the whole. Only the images are kept in full, and they are read only to extrapolate.

use crate::linalg::Scalar;
use crate::linalg::accumulate;
use crate::tuning::{REGULARIZATION, SKETCH};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};

pub(crate) struct Anderson<T> {
    /// ±1 for each entry of a residual.
    signs: Vec<f64>,
    /// Differences of successive sketches and images, in a ring.
    sketch_changes: Mat<T>,
    image_changes: Mat<T>,
    last_sketch: Vec<T>,
    last_image: Vec<T>,
    gram: Mat<T>,
    factor: Mat<T>,
    coefficients: Vec<T>,
    /// Iterates recorded so far.
    count: usize,
    /// The step conjugates part of its input, so it is linear only in real combinations.
    real: bool,
}

impl<T: Scalar> Anderson<T> {
    pub fn new(length: usize, depth: usize, real: bool) -> Self {
        let (rows, mut random) = (length.min(SKETCH), fastrand::Rng::with_seed(0));
        Self {
            signs: (0..length).map(|_| if random.bool() { 1.0 } else { -1.0 }).collect(),
            sketch_changes: Mat::zeros(rows, depth),
            image_changes: Mat::with_capacity(length, depth),
            last_sketch: vec![T::ZERO; rows],
            last_image: vec![T::ZERO; length],
            gram: Mat::zeros(depth, depth),
            factor: Mat::zeros(depth, depth),
            coefficients: vec![T::ZERO; depth],
            count: 0,
            real,
        }
    }

    /// Records the `image` of an iterate and its weighted `residual`. Returns how far the residual
    /// has moved since the last call.
    pub fn record(&mut self, residual: &[T], image: &[T]) -> Option<f64> {
        let depth = self.gram.nrows();
        let sketch = self.sketch(residual);
        let sketch = &sketch[..self.last_sketch.len()];
        let used = self.count.min(depth);
        let mut change = None;
        if used > 0 {
            let slot = (self.count - 1) % depth;
            if slot >= self.image_changes.ncols() {
                self.image_changes.resize_with(image.len(), slot + 1, |_, _| T::ZERO);
            }
            subtract(self.sketch_changes.col_as_slice_mut(slot), sketch, &self.last_sketch);
            subtract(self.image_changes.col_as_slice_mut(slot), image, &self.last_image);
            let changes = self.sketch_changes.subcols(0, used);
            let column = self.gram.submatrix_mut(0, slot, used, 1);
            let newest = changes.subcols(slot, 1);
            matmul(column, Accum::Replace, changes.adjoint(), newest, T::ONE, Par::Seq);
            (0..used).for_each(|i| self.gram[(slot, i)] = self.gram[(i, slot)].conjugate());
            change = Some(self.gram[(slot, slot)].to_complex().re.sqrt());
        }
        self.last_sketch.copy_from_slice(sketch);
        self.last_image.copy_from_slice(image);
        self.count += 1;
        change
    }

    /// Writes what to add to the last image to get the next iterate.
    pub fn correction(&mut self, out: &mut [T]) {
        let (length, used) = (out.len(), self.count.saturating_sub(1).min(self.gram.nrows()));
        if used == 0 {
            return out.fill(T::ZERO);
        }
        self.solve(used);
        let coefficients = MatRef::from_column_major_slice(&self.coefficients[..used], used, 1);
        let out = MatMut::from_column_major_slice_mut(out, length, 1);
        accumulate(out, true, -T::ONE, self.image_changes.subcols(0, used), coefficients);
    }

    /// The signed sum of the pieces of `residual`. It keeps inner products on average.
    fn sketch(&self, residual: &[T]) -> [T; SKETCH] {
        let mut sketch = [T::ZERO; SKETCH];
        for (piece, signs) in residual.chunks(SKETCH).zip(self.signs.chunks(SKETCH)) {
            for ((sum, x), &sign) in sketch.iter_mut().zip(piece).zip(signs) {
                *sum += x.scaled(sign);
            }
        }
        sketch
    }

    /// Solves the normal equations by L D Lᴴ.
    fn solve(&mut self, used: usize) {
        let (l, y) = (&mut self.factor, &mut self.coefficients[..used]);
        for j in 0..used {
            l.col_as_slice_mut(j)[j..used].copy_from_slice(&self.gram.col_as_slice(j)[j..used]);
            l[(j, j)] = l[(j, j)].scaled(1.0 + REGULARIZATION) + T::from_real(f64::MIN_POSITIVE);
        }
        let sketch = MatRef::from_column_major_slice(&self.last_sketch, self.last_sketch.len(), 1);
        let overlaps = MatMut::from_column_major_slice_mut(y, used, 1);
        let changes = self.sketch_changes.subcols(0, used);
        matmul(overlaps, Accum::Replace, changes.adjoint(), sketch, T::ONE, Par::Seq);
        if self.real {
            let drop_imaginary = |x: &mut T| *x = T::from_real(x.to_complex().re);
            y.iter_mut().for_each(drop_imaginary);
            (0..used).for_each(|j| l.col_as_slice_mut(j).iter_mut().for_each(drop_imaginary));
        }
        for k in 0..used {
            let pivot = 1.0 / l[(k, k)].to_complex().re;
            y[k] = y[k].scaled(pivot);
            for j in k + 1..used {
                let multiplier = l[(j, k)].conjugate().scaled(pivot);
                for i in j..used {
                    let change = l[(i, k)] * multiplier;
                    l[(i, j)] -= change;
                }
                let change = l[(j, k)] * y[k];
                y[j] -= change;
            }
        }
        for k in (0..used).rev() {
            let sum = (k + 1..used).fold(T::ZERO, |sum, i| sum + l[(i, k)].conjugate() * y[i]);
            y[k] -= sum.scaled(1.0 / l[(k, k)].to_complex().re);
        }
    }
}

fn subtract<T: Scalar>(out: &mut [T], left: &[T], right: &[T]) {
    out.iter_mut().zip(left.iter().zip(right)).for_each(|(out, (&x, &y))| *out = x - y);
}
