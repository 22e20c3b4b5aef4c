//! Eigenvectors of a symmetric matrix, real or complex, by transformations with QᵀQ = 1.
//!
//! They keep a complex matrix symmetric, so it becomes tridiagonal, and takes a tenth of the time of
//! a general one. But they are not unitary, and can lose digits. So the result is checked.

use super::dense::product;
use super::scalar::Scalar;
use crate::tuning::{QL_SWEEPS, SYMMETRIC_RESIDUAL};
use faer::Mat;

/// Entries below this are rounding, beside a matrix of norm 1.
const NEGLIGIBLE: f64 = f64::EPSILON / 16.0;

/// The eigenvalues and eigenvectors of a matrix of norm 1, or `None` if digits were lost.
pub(crate) fn symmetric_eigen<T: Scalar>(matrix: &Mat<T>) -> Option<(Vec<T>, Mat<T>)> {
    let size = matrix.nrows();
    let mut work = vec![T::ZERO; 2 * size * size];
    let (a, q) = work.split_at_mut(size * size);
    for j in 0..size {
        a[j * size..][..size].copy_from_slice(matrix.col_as_slice(j));
        q[j * size + j] = T::ONE;
    }
    let values = pulp::Arch::new().dispatch(Reduction { a, q, size })?;
    let vectors = Mat::from_fn(size, size, |i, j| q[j * size + i]);
    let images = product(matrix.as_ref(), vectors.as_ref());
    let is_eigenpair = |j: usize| {
        let pairs = images.col_as_slice(j).iter().zip(vectors.col_as_slice(j));
        let (miss, norm) = pairs.fold((0.0, 0.0), |(miss, norm), (&image, &x)| {
            (miss + (image - values[j] * x).modulus_squared(), norm + x.modulus_squared())
        });
        miss <= SYMMETRIC_RESIDUAL.powi(2) * norm
    };
    (0..size).all(is_eigenpair).then_some((values, vectors))
}

/// The matrix `a` and the product `q` of the transformations, by columns.
struct Reduction<'a, T> {
    a: &'a mut [T],
    q: &'a mut [T],
    size: usize,
}

/// All that is inlined here is compiled for the widest vectors that the CPU has.
impl<T: Scalar> pulp::WithSimd for Reduction<'_, T> {
    type Output = Option<Vec<T>>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Self::Output {
        let Self { a, q, size } = self;
        let beside = tridiagonalize(a, q, size);
        diagonalize((0..size).map(|j| a[j * size + j]).collect(), beside, q)
    }
}

/// Householder's reflections, which also multiply `q`. Returns the entries beside the diagonal.
#[inline(always)]
fn tridiagonalize<T: Scalar>(a: &mut [T], q: &mut [T], size: usize) -> Vec<T> {
    let (mut beside, mut image) = (vec![T::ZERO; size], vec![T::ZERO; size]);
    for k in 1..size {
        let (done, rest) = a.split_at_mut(k * size);
        let (u, p) = (&mut done[(k - 1) * size + k..], &mut image[k..]);
        beside[k - 1] = u[0];
        if u[1..].iter().all(|x| x.modulus_squared() < NEGLIGIBLE * NEGLIGIBLE) {
            continue;
        }
        let root = u.iter().fold(T::ZERO, |sum, &x| sum + x * x).root_along(u[0]);
        (beside[k - 1], u[0]) = (-root, u[0] + root);
        // The reflection is 1 − unit·u uᵀ.
        let (unit, u) = ((root * u[0]).inverse(), &*u);
        p.fill(T::ZERO);
        for (column, &x) in rest.chunks_exact(size).zip(u) {
            add(p, unit * x, &column[k..]);
        }
        let overlap = u.iter().zip(&*p).fold(T::ZERO, |sum, (&x, &y)| sum + x * y);
        add(p, (unit * overlap).scaled(-0.5), u);
        for (column, (&x, &y)) in rest.chunks_exact_mut(size).zip(u.iter().zip(&*p)) {
            for (entry, (&u, &p)) in column[k..].iter_mut().zip(u.iter().zip(&*p)) {
                *entry -= u * y + p * x;
            }
        }
        image.fill(T::ZERO);
        for (column, &x) in q[k * size..].chunks_exact(size).zip(u) {
            add(&mut image, unit * x, column);
        }
        for (column, &x) in q[k * size..].chunks_exact_mut(size).zip(u) {
            add(column, -x, &image);
        }
    }
    beside
}

/// The implicit QL iteration on the diagonal `d` and the entries `e` beside it. Its rotations also
/// multiply `q`.
#[inline(always)]
fn diagonalize<T: Scalar>(mut d: Vec<T>, mut e: Vec<T>, q: &mut [T]) -> Option<Vec<T>> {
    let size = d.len();
    let (mut top, mut sweeps) = (0, 0..QL_SWEEPS * size);
    while top < size {
        let end = (top..size).find(|&i| e[i].modulus_squared() < NEGLIGIBLE * NEGLIGIBLE)?;
        if end == top {
            top += 1;
            continue;
        }
        sweeps.next()?;
        // Wilkinson's shift: the nearer eigenvalue of the first two rows.
        let half = (d[top + 1] - d[top]).scaled(0.5);
        let root = (half * half + e[top] * e[top]).root_along(half);
        let mut g = d[end] - d[top] + e[top] * e[top] * (half + root).inverse();
        let (mut sin, mut cos, mut shift) = (T::ONE, T::ONE, T::ZERO);
        for i in (top..end).rev() {
            let (f, b) = (sin * e[i], cos * e[i]);
            e[i + 1] = (f * f + g * g).square_root();
            let inverse = e[i + 1].inverse();
            (sin, cos, g) = (f * inverse, g * inverse, d[i + 1] - shift);
            let r = (d[i] - g) * sin + (cos * b).scaled(2.0);
            shift = sin * r;
            (d[i + 1], g) = (g + shift, cos * r - b);
            let (left, right) = q[i * size..][..2 * size].split_at_mut(size);
            for (x, y) in left.iter_mut().zip(right) {
                (*x, *y) = (cos * *x - sin * *y, sin * *x + cos * *y);
            }
        }
        (d[top], e[top], e[end]) = (d[top] - shift, g, T::ZERO);
    }
    Some(d)
}

#[inline(always)]
fn add<T: Scalar>(sum: &mut [T], factor: T, terms: &[T]) {
    for (sum, &term) in sum.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{inverse_cholesky, scale, squared_norm, symmetrize};
    use num_complex::Complex64;

    #[test]
    fn a_falling_spectrum_with_multiplets_is_recovered() {
        let mut random = fastrand::Rng::with_seed(3);
        for size in 1..40 {
            let mut noise = || (random.f64() - 0.5) / (size as f64).sqrt();
            let entry = |i, j| Complex64::new(f64::from(i == j) + noise(), 0.3 * noise());
            let basis = Mat::from_fn(size, size, entry);
            let mut factor = basis.transpose() * &basis;
            inverse_cholesky(factor.as_mut());
            let basis = basis * factor;
            let value = |j: usize| Complex64::new(0.3, 0.2).powi(j as i32 / 2);
            let scaled = Mat::from_fn(size, size, |i, j| basis[(i, j)] * value(j));
            let mut matrix = scaled * basis.transpose();
            symmetrize(&mut matrix);
            let norm = squared_norm(&matrix).sqrt();
            scale(&mut matrix, norm.recip().into());
            let (mut values, _) = symmetric_eigen(&matrix).unwrap();
            values.sort_by(|x, y| y.norm().total_cmp(&x.norm()));
            assert!((0..size).all(|j| (values[j] * norm - value(j)).norm() < 1e-12), "{size}");
        }
    }

    #[test]
    fn a_matrix_without_eigenvectors_is_refused() {
        let (one, i) = (Complex64::from(0.5), Complex64::new(0.0, 0.5));
        let column = [Complex64::ZERO, one, i];
        let entry = |i: usize, j: usize| if i * j == 0 { column[i + j] } else { Complex64::ZERO };
        assert!(symmetric_eigen(&Mat::from_fn(3, 3, entry)).is_none());
    }
}
