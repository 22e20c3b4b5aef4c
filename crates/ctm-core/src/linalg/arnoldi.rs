//! The largest eigenvalues of an operator, by Arnoldi's method.

use super::dense::{accumulate, entries, product, scale};
use super::hessenberg;
use super::scalar::Scalar;
use crate::tuning::{KRYLOV_DRIFT, KRYLOV_EXHAUSTED, KRYLOV_RECENT};
use faer::Mat;
use num_complex::Complex64;

pub(crate) struct Arnoldi<T> {
    basis: Mat<T>,
    hessenberg: Mat<Complex64>,
    /// The next vector of the basis, and its norm.
    next: (Mat<T>, f64),
    /// The eigenvalues are given in this unit.
    unit: Complex64,
    /// How far the rounding in the overlaps of the basis may have grown. Each new vector inherits
    /// it, so it never falls again.
    drift: f64,
}

impl<T: Scalar> Arnoldi<T> {
    pub fn new(start: Mat<T>, max_size: usize, unit: Complex64) -> Self {
        let (basis, norm) = (Mat::with_capacity(start.nrows(), max_size), start.norm_l2());
        let hessenberg = Mat::with_capacity(max_size + 1, max_size);
        Self { basis, hessenberg, next: (start, norm), unit, drift: 1.0 }
    }

    /// Adds one vector to the basis. False if the operator leads to no further one.
    pub fn extend(&mut self, operator: impl FnOnce(&[T]) -> Mat<T>) -> bool {
        let Self { basis, hessenberg, next: (vector, norm), unit, drift } = self;
        let size = basis.ncols();
        scale(vector, T::from_real(norm.recip()));
        basis.resize_with(vector.nrows(), size + 1, |_, _| T::ZERO);
        basis.col_as_slice_mut(size).copy_from_slice(vector.col_as_slice(0));
        hessenberg.resize_with(size + 2, size + 1, |_, _| Complex64::ZERO);
        *vector = operator(basis.col_as_slice(size));
        let whole = vector.norm_l2();
        // Removes the overlaps with the basis from this vector on, and returns the norm left.
        let mut remove = |first: usize| {
            let basis = basis.subcols(first, size + 1 - first);
            let overlaps = basis.adjoint() * &*vector;
            accumulate(vector.as_mut(), false, -T::ONE, basis, overlaps.as_ref());
            for (i, overlap) in entries(&overlaps).enumerate() {
                hessenberg[(first + i, size)] += overlap.to_complex() / *unit;
            }
            vector.norm_l2()
        };
        let before = remove((size + 1).saturating_sub(KRYLOV_RECENT));
        *norm = remove(0);
        *drift *= before / *norm;
        if *drift >= KRYLOV_DRIFT {
            *norm = remove(0);
        }
        hessenberg[(size + 1, size)] = *norm / *unit;
        *norm > KRYLOV_EXHAUSTED * whole
    }

    /// The estimates so far, by falling modulus.
    pub fn eigenvalues(&self) -> Option<Vec<Complex64>> {
        let matrix = self.hessenberg.submatrix(0, 0, self.basis.ncols(), self.basis.ncols());
        let mut values = matrix.is_all_finite().then(|| hessenberg::eigenvalues(matrix))??;
        values.sort_by(|x, y| y.norm().total_cmp(&x.norm()));
        Some(values)
    }

    /// The first of them.
    pub fn largest_eigenvalue(&self) -> Option<Complex64> {
        let matrix = self.hessenberg.subrows(0, self.basis.ncols());
        hessenberg::largest_eigenvalue(matrix).or_else(|| Some(self.eigenvalues()?[0]))
    }

    /// |A x − λ x| for the unit vector x that belongs to one of those estimates.
    pub fn residual(&self, value: Complex64) -> f64 {
        let size = self.basis.ncols();
        (self.hessenberg[(size, size - 1)] * self.coefficients(value)[size - 1]).norm()
    }

    /// That vector.
    pub fn eigenvector(&self, value: Complex64) -> Mat<T> {
        let y = self.coefficients(value);
        let y = Mat::from_fn(y.len(), 1, |i, _| T::from_complex(y[i]));
        product(self.basis.as_ref(), y.as_ref())
    }

    /// The eigenvector of the Hessenberg matrix, from its last row up: Hyman's method.
    fn coefficients(&self, value: Complex64) -> Vec<Complex64> {
        let (size, h) = (self.basis.ncols(), &self.hessenberg);
        let mut y = vec![Complex64::ONE; size];
        for i in (1..size).rev() {
            let row: Complex64 = (i..size).map(|j| h[(i, j)] * y[j]).sum();
            y[i - 1] = (value * y[i] - row) / h[(i, i - 1)];
            let norm = y[i - 1..].iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
            y[i - 1..].iter_mut().for_each(|y| *y /= norm);
        }
        y
    }
}
