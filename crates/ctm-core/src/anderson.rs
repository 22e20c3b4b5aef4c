//! Anderson mixing: the next iterate is the combination of recent images of least residual.

use crate::linalg::accumulate;
use crate::scalar::Scalar;
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};

/// Added to the unit diagonal of the Gram matrix, whose columns are nearly dependent.
const REGULARIZATION: f64 = 1e-12;

pub(crate) struct Anderson<T> {
    /// Differences of successive residuals and images, in a ring.
    residual_steps: Mat<T>,
    image_steps: Mat<T>,
    last_residual: Vec<T>,
    last_image: Vec<T>,
    gram: Mat<T>,
    /// The overlaps of `residual_steps` with the last residual.
    overlaps: Vec<T>,
    factor: Mat<T>,
    coefficients: Vec<T>,
    /// Iterates recorded so far.
    count: usize,
}

impl<T: Scalar> Anderson<T> {
    pub fn new(length: usize, depth: usize) -> Self {
        Self {
            residual_steps: Mat::with_capacity(length, depth),
            image_steps: Mat::with_capacity(length, depth),
            last_residual: vec![T::ZERO; length],
            last_image: vec![T::ZERO; length],
            gram: Mat::zeros(depth, depth),
            overlaps: vec![T::ZERO; depth],
            factor: Mat::zeros(depth, depth),
            coefficients: vec![T::ZERO; depth],
            count: 0,
        }
    }

    /// Records the `image` of an iterate and its weighted `residual`. Returns how far the residual
    /// has moved since the last call.
    pub fn record(&mut self, residual: &[T], image: &[T]) -> Option<f64> {
        let (length, depth) = (image.len(), self.gram.nrows());
        let used = self.count.min(depth);
        let mut change = None;
        if used > 0 {
            let slot = (self.count - 1) % depth;
            if slot >= self.residual_steps.ncols() {
                self.residual_steps.resize_with(length, slot + 1, |_, _| T::ZERO);
                self.image_steps.resize_with(length, slot + 1, |_, _| T::ZERO);
            }
            subtract(self.residual_steps.col_as_slice_mut(slot), residual, &self.last_residual);
            subtract(self.image_steps.col_as_slice_mut(slot), image, &self.last_image);
            self.update_overlaps(slot, used, residual);
            change = Some(self.gram[(slot, slot)].to_complex().re.sqrt());
        }
        self.last_residual.copy_from_slice(residual);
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
        accumulate(out, true, -T::ONE, self.image_steps.subcols(0, used), coefficients);
    }

    /// One pass over the history gives the new column of the Gram matrix, and with it the change
    /// in each overlap.
    fn update_overlaps(&mut self, slot: usize, used: usize, residual: &[T]) {
        let (steps, newest) = (self.residual_steps.subcols(0, used), self.residual_steps.col(slot));
        let column = self.gram.submatrix_mut(0, slot, used, 1);
        matmul(column, Accum::Replace, steps.adjoint(), newest.as_mat(), T::ONE, Par::Seq);
        for i in 0..used {
            self.gram[(slot, i)] = self.gram[(i, slot)].conjugate();
            self.overlaps[i] += self.gram[(i, slot)];
        }
        self.overlaps[slot] = newest.adjoint() * faer::ColRef::from_slice(residual);
    }

    /// Solves the normal equations by L D Lᴴ.
    fn solve(&mut self, used: usize) {
        let (l, y) = (&mut self.factor, &mut self.coefficients[..used]);
        for j in 0..used {
            l.col_as_slice_mut(j)[j..used].copy_from_slice(&self.gram.col_as_slice(j)[j..used]);
            l[(j, j)] = l[(j, j)].scaled(1.0 + REGULARIZATION) + T::from_real(f64::MIN_POSITIVE);
        }
        y.copy_from_slice(&self.overlaps[..used]);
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
