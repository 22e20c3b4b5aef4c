//! Linear algebra in the bilinear form: transposes, never adjoints.
//!
//! faer's factorisations are Hermitian, so the two symmetric ones are built here on the product.

use super::Skip;
use super::product::general;
use super::scalar::Scalar;
use faer::linalg::solvers::DenseSolveCore;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Mat, MatMut, MatRef};

/// Below this size the recursive factorisations use scalar loops.
const LEAF: usize = 8;

/// `out` = `factor`·`left`·`right`, added to `out` unless `first`.
pub(crate) fn accumulate<T: Scalar>(
    out: MatMut<'_, T>,
    first: bool,
    factor: T,
    left: MatRef<'_, T>,
    right: MatRef<'_, T>,
) {
    general(out, first, factor, [left, right], Skip::Nothing);
}

/// `out` = `left`·`right`.
pub(crate) fn multiply<T: Scalar>(out: MatMut<'_, T>, left: MatRef<'_, T>, right: MatRef<'_, T>) {
    accumulate(out, true, T::ONE, left, right);
}

/// `left`·`right`, allocated.
pub(crate) fn product<T: Scalar>(left: MatRef<'_, T>, right: MatRef<'_, T>) -> Mat<T> {
    let mut out = Mat::zeros(left.nrows(), right.ncols());
    multiply(out.as_mut(), left, right);
    out
}

/// `out` = Σ factor·left·right.
pub(crate) fn sum_products<'a, T: Scalar>(
    out: &mut Mat<T>,
    terms: impl IntoIterator<Item = (T, MatRef<'a, T>, MatRef<'a, T>)>,
) {
    let mut first = true;
    for (factor, left, right) in terms {
        accumulate(out.as_mut(), first, factor, left, right);
        first = false;
    }
    if first {
        out.fill(T::ZERO);
    }
}

/// [`sum_products`] for a sum known to be symmetric: little more than its upper half is computed.
pub(crate) fn symmetric_sum<'a, T: Scalar>(
    out: &mut Mat<T>,
    terms: impl Iterator<Item = (T, MatRef<'a, T>, MatRef<'a, T>)>,
) {
    for (index, (factor, left, right)) in terms.enumerate() {
        general(out.as_mut(), index == 0, factor, [left, right], Skip::LowerResult);
    }
    for j in 0..out.ncols() {
        (0..j).for_each(|i| out[(j, i)] = out[(i, j)]);
    }
}

/// `out` = `left`·`upper`, which skips most of the zeros of the triangular `upper`.
pub(crate) fn multiply_by_upper<T: Scalar>(out: &mut Mat<T>, left: &Mat<T>, upper: &Mat<T>) {
    general(out.as_mut(), true, T::ONE, [left.as_ref(), upper.as_ref()], Skip::LowerRight);
}

/// `out` += `factor`·`matrix`.
pub(crate) fn add_scaled<T: Scalar>(out: &mut Mat<T>, factor: T, matrix: &Mat<T>) {
    for j in 0..out.ncols() {
        for (sum, &x) in out.col_as_slice_mut(j).iter_mut().zip(matrix.col_as_slice(j)) {
            *sum += factor * x;
        }
    }
}

pub(crate) fn scale<T: Scalar>(matrix: &mut Mat<T>, factor: T) {
    (0..matrix.ncols()).for_each(|j| scale_column(matrix, j, factor));
}

/// A fixed matrix of random ±1.
pub(crate) fn random_signs<T: Scalar>(rows: usize, columns: usize) -> Mat<T> {
    let mut random = fastrand::Rng::with_seed(0);
    Mat::from_fn(rows, columns, |_, _| if random.bool() { T::ONE } else { -T::ONE })
}

/// Blocks of this `width`, one below the other.
pub(crate) fn stack_rows<'a, T: Scalar>(
    blocks: impl Iterator<Item = &'a Mat<T>>,
    width: usize,
) -> Mat<T> {
    let rows: Vec<_> = blocks.flat_map(|block| block.row_iter()).collect();
    Mat::from_fn(rows.len(), width, |i, j| rows[i][j])
}

/// The entries of all blocks as one column.
pub(crate) fn stack<T: Scalar>(blocks: &[Mat<T>]) -> Mat<T> {
    let length = blocks.iter().map(|block| block.nrows() * block.ncols()).sum();
    let mut all = Mat::zeros(length, 1);
    let mut rest = all.col_as_slice_mut(0);
    for column in blocks.iter().flat_map(|b| (0..b.ncols()).map(|j| b.col_as_slice(j))) {
        rest.split_off_mut(..column.len()).unwrap_or_default().copy_from_slice(column);
    }
    all
}

/// xᵀy, for two columns.
pub(crate) fn dot<T: Scalar>(x: &Mat<T>, y: &Mat<T>) -> T {
    x.col(0).transpose() * y.col(0)
}

pub(crate) fn inverse<T: Scalar>(matrix: &Mat<T>) -> Mat<T> {
    if matrix.nrows() == 0 { matrix.clone() } else { matrix.partial_piv_lu().inverse() }
}

/// Modified Gram-Schmidt, with adjoints. Returns the length that was new in each column. On the
/// many small blocks of a unit cell it is several times as fast as a Householder QR.
pub(crate) fn orthonormalize<T: Scalar>(matrix: &mut Mat<T>) -> Vec<f64> {
    let mut unit = vec![T::ZERO; matrix.nrows()];
    let mut lengths = Vec::with_capacity(matrix.ncols());
    for j in 0..matrix.ncols() {
        let length = matrix.col_as_slice(j).iter().map(|x| x.modulus_squared()).sum::<f64>().sqrt();
        scale_column(matrix, j, T::from_real(if length > 0.0 { length.recip() } else { 0.0 }));
        unit.copy_from_slice(matrix.col_as_slice(j));
        for later in j + 1..matrix.ncols() {
            let column = matrix.col_as_slice_mut(later);
            let overlap =
                unit.iter().zip(&*column).fold(T::ZERO, |sum, (u, &x)| sum + u.conjugate() * x);
            column.iter_mut().zip(&unit).for_each(|(x, &u)| *x -= overlap * u);
        }
        lengths.push(length);
    }
    lengths
}

/// The entries, column by column.
pub(crate) fn entries<T: Scalar>(matrix: &Mat<T>) -> impl Iterator<Item = T> {
    (0..matrix.ncols()).flat_map(|j| matrix.col_as_slice(j)).copied()
}

/// Σ |entry|².
pub(crate) fn squared_norm<T: Scalar>(matrix: &Mat<T>) -> f64 {
    entries(matrix).map(T::modulus_squared).sum()
}

/// Replaces a square matrix by its symmetric part.
pub(crate) fn symmetrize<T: Scalar>(matrix: &mut Mat<T>) {
    for j in 0..matrix.ncols() {
        for i in 0..j {
            let mean = (matrix[(i, j)] + matrix[(j, i)]).scaled(0.5);
            (matrix[(i, j)], matrix[(j, i)]) = (mean, mean);
        }
    }
}

/// Inverts a symmetric matrix in place, by Schur complements. There is no pivoting: the corner
/// matrices are close to diagonal.
pub(crate) fn invert_symmetric<T: Scalar>(matrix: MatMut<'_, T>) {
    let size = matrix.nrows();
    if size <= LEAF {
        return with_leaf(matrix, |leaf| gauss_jordan(leaf, size));
    }
    let half = split(size);
    let (mut top, mut right, mut below, mut bottom) = matrix.split_at_mut(half, half);
    invert_symmetric(top.rb_mut());
    multiply(below.rb_mut(), right.rb().transpose(), top.rb());
    accumulate(bottom.rb_mut(), false, -T::ONE, below.rb(), right.rb());
    invert_symmetric(bottom.rb_mut());
    accumulate(right.rb_mut(), true, -T::ONE, below.rb().transpose(), bottom.rb());
    accumulate(top, false, -T::ONE, right.rb(), below.rb());
    below.copy_from(right.rb().transpose());
}

/// Replaces a symmetric matrix UᵀU by U⁻¹, where U is upper triangular. Columns with that Gram
/// matrix become orthonormal when multiplied by U⁻¹.
pub(crate) fn inverse_cholesky<T: Scalar>(matrix: MatMut<'_, T>) {
    let size = matrix.nrows();
    if size <= LEAF {
        return with_leaf(matrix, |leaf| leaf_inverse_cholesky(leaf, size));
    }
    let half = split(size);
    let (mut top, mut right, mut below, mut bottom) = matrix.split_at_mut(half, half);
    inverse_cholesky(top.rb_mut());
    multiply(below.rb_mut(), right.rb().transpose(), top.rb());
    accumulate(bottom.rb_mut(), false, -T::ONE, below.rb(), below.rb().transpose());
    inverse_cholesky(bottom.rb_mut());
    multiply(right.rb_mut(), top.rb(), below.rb().transpose());
    accumulate(below.rb_mut(), true, -T::ONE, bottom.rb().transpose(), right.rb().transpose());
    right.copy_from(below.rb().transpose());
    below.fill(T::ZERO);
}

/// For a matrix G without symmetry: upper triangular Y and X with YᵀG X = 1. They share each
/// pivot equally, so both are near 1 if G is.
pub(crate) fn biorthonormalizers<T: Scalar>(gram: &Mat<T>) -> [Mat<T>; 2] {
    let size = gram.nrows();
    // Column operations make G lower triangular, and are recorded in the zeros that they leave.
    let eliminated = |gram: MatRef<'_, T>| {
        let mut entries: Vec<T> = gram.col_iter().flat_map(|c| c.iter().copied()).collect();
        let mut pivots = Vec::with_capacity(size);
        for k in 0..size {
            let (column, later) = entries[k * size..].split_at_mut(size);
            pivots.push(std::mem::replace(&mut column[k], T::ONE));
            let inverse = pivots[k].inverse();
            for other in later.chunks_exact_mut(size) {
                let multiplier = std::mem::replace(&mut other[k], T::ZERO) * inverse;
                other.iter_mut().zip(&*column).for_each(|(x, &y)| *x -= multiplier * y);
            }
        }
        let upper = |i, j| if i <= j { entries[i + j * size] } else { T::ZERO };
        (Mat::from_fn(size, size, upper), pivots)
    };
    let ((mut left, _), (mut right, pivots)) =
        (eliminated(gram.transpose()), eliminated(gram.as_ref()));
    for (k, pivot) in pivots.into_iter().enumerate() {
        // A real pivot may be negative, and then leaves its sign on one side.
        let root = if pivot.to_complex().re < 0.0 { -pivot } else { pivot }.square_root();
        scale_column(&mut left, k, root.inverse());
        scale_column(&mut right, k, root * pivot.inverse());
    }
    [left, right]
}

pub(crate) fn scale_column<T: Scalar>(matrix: &mut Mat<T>, column: usize, factor: T) {
    matrix.col_as_slice_mut(column).iter_mut().for_each(|x| *x *= factor);
}

/// About half of `size`, in whole leaves.
fn split(size: usize) -> usize {
    (size / 2).next_multiple_of(LEAF)
}

type Leaf<T> = [[T; LEAF]; LEAF];

/// Runs `work` on the columns of `matrix`, padded with zeros so that its loops have a fixed length.
fn with_leaf<T: Scalar>(mut matrix: MatMut<'_, T>, work: impl FnOnce(&mut Leaf<T>)) {
    let size = matrix.nrows();
    let mut leaf = [[T::ZERO; LEAF]; LEAF];
    for j in 0..size {
        (0..size).for_each(|i| leaf[j][i] = matrix[(i, j)]);
    }
    work(&mut leaf);
    for j in 0..size {
        (0..size).for_each(|i| matrix[(i, j)] = leaf[j][i]);
    }
}

/// One step of column elimination: scales column k by `factor`, and subtracts it from `columns`
/// with the multipliers `multiplier(entry in row k)`. Row k then holds the record of the operation.
#[inline(always)]
fn eliminate<T: Scalar>(
    leaf: &mut Leaf<T>,
    k: usize,
    factor: T,
    columns: impl Iterator<Item = usize>,
    multiplier: impl Fn(T) -> T,
) {
    leaf[k][k] = T::ONE;
    let pivot = leaf[k].map(|x| x * factor);
    leaf[k] = pivot;
    for j in columns {
        let multiplier = multiplier(std::mem::replace(&mut leaf[j][k], T::ZERO));
        leaf[j].iter_mut().zip(pivot).for_each(|(x, p)| *x -= multiplier * p);
    }
}

fn gauss_jordan<T: Scalar>(leaf: &mut Leaf<T>, size: usize) {
    for k in 0..size {
        eliminate(leaf, k, leaf[k][k].inverse(), (0..size).filter(|&j| j != k), |entry| entry);
    }
}

fn leaf_inverse_cholesky<T: Scalar>(leaf: &mut Leaf<T>, size: usize) {
    for k in 0..size {
        let factor = leaf[k][k].square_root().inverse();
        eliminate(leaf, k, factor, k + 1..size, |entry| entry * factor);
        leaf[k][k + 1..].fill(T::ZERO);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_complex::Complex64;

    fn near_identity(size: usize, random: &mut fastrand::Rng) -> Mat<Complex64> {
        let mut noise = || (random.f64() - 0.5) / (size as f64).sqrt();
        let mut matrix =
            Mat::from_fn(size, size, |i, j| Complex64::new(f64::from(i == j) + noise(), noise()));
        symmetrize(&mut matrix);
        matrix
    }

    #[test]
    fn factorisations_hold_at_every_size() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in 0..40 {
            let matrix = near_identity(size, &mut random);
            let identity = Mat::<Complex64>::identity(size, size);
            let (mut inverse, mut factor) = (matrix.clone(), matrix.clone());
            invert_symmetric(inverse.as_mut());
            inverse_cholesky(factor.as_mut());
            let half = product(matrix.as_ref(), factor.as_ref());
            let lopsided =
                Mat::from_fn(size, size, |i, j| matrix[(i, j)] * if i < j { -0.5 } else { 1.0 });
            let [left, right] = biorthonormalizers(&lopsided);
            for unit in [
                left.transpose() * &lopsided * &right,
                product(matrix.as_ref(), inverse.as_ref()),
                product(factor.transpose(), half.as_ref()),
            ] {
                assert!(squared_norm(&(unit - &identity)) < 1e-26, "size {size}");
            }
        }
    }
}
