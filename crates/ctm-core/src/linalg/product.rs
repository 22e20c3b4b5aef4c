//! The matrix product. Small ones run on a kernel of our own, and the rest on faer's.
//!
//! Most matrices have a few dozen rows. There a general library spends much of its time on the way
//! to its kernel, and cannot skip a triangle.

use super::Skip;
use super::scalar::Scalar;
use faer::linalg::matmul::matmul;
use faer::reborrow::ReborrowMut;
use faer::{Accum, MatMut, MatRef, Par};

/// faer's product runs at speed on panels of a multiple of the first width, from the second on.
const PANEL: (usize, usize) = (8, 24);
const MOST_PANELS: usize = 8;

/// `out` = `factor`·`left`·`right`, added to `out` unless `first`.
#[inline(never)]
pub(super) fn general<T: Scalar>(
    mut out: MatMut<'_, T>,
    first: bool,
    factor: T,
    [left, right]: [MatRef<'_, T>; 2],
    skip: Skip,
) {
    #[cfg(target_arch = "x86_64")]
    if super::kernel::try_product(out.rb_mut(), first, factor, [left, right], skip) {
        return;
    }
    let (mode, size) = (if first { Accum::Replace } else { Accum::Add }, out.ncols());
    let width = match skip {
        Skip::Nothing => size.max(1),
        _ => (size / MOST_PANELS).next_multiple_of(PANEL.0).max(PANEL.1),
    };
    for start in (0..size).step_by(width) {
        let end = size.min(start + width);
        let rows = if skip == Skip::LowerResult { end } else { out.nrows() };
        let depth = if skip == Skip::LowerRight { end } else { left.ncols() };
        let panel = out.rb_mut().get_mut(..rows, start..end);
        let (left, right) = (left.get(..rows, ..depth), right.get(..depth, start..end));
        matmul(panel, mode, left, right, factor, Par::Seq);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use faer::Mat;
    use num_complex::Complex64;

    fn agrees_with_plain_sums<T: Scalar>() {
        let mut random = fastrand::Rng::with_seed(4);
        for trial in 0..600 {
            let skip = [Skip::Nothing, Skip::LowerResult, Skip::LowerRight][trial % 3];
            let largest = if trial < 6 { 260..270 } else { 0..40 };
            let [m, k, n] = [0..40, 0..40, largest].map(|range| random.usize(range));
            let m = if skip == Skip::LowerResult { n } else { m };
            let k = if skip == Skip::LowerRight { n } else { k };
            let [first, turn_left, turn_right] = [(); 3].map(|()| random.bool());
            let mut draw = || T::from_complex(Complex64::new(random.f64() - 0.5, random.f64()));
            let (factor, before) = (draw(), Mat::from_fn(m + 2, n + 2, |_, _| draw()));
            let left = Mat::from_fn(m, k, |_, _| draw());
            let is_zero = |i, j| skip == Skip::LowerRight && i > j;
            let right = Mat::from_fn(k, n, |i, j| if is_zero(i, j) { T::ZERO } else { draw() });
            let turned = [&left, &right].map(|x| x.transpose().to_owned());
            let factors = [
                if turn_left { turned[0].transpose() } else { left.as_ref() },
                if turn_right { turned[1].transpose() } else { right.as_ref() },
            ];
            let mut after = before.clone();
            general(after.submatrix_mut(1, 1, m, n), first, factor, factors, skip);
            for (i, j) in (0..m + 2).flat_map(|i| (0..n + 2).map(move |j| (i, j))) {
                let inside = (1..=m).contains(&i) && (1..=n).contains(&j);
                let mut wanted = if inside && first { T::ZERO } else { before[(i, j)] };
                for l in 0..if inside { k } else { 0 } {
                    wanted += factor * left[(i - 1, l)] * right[(l, j - 1)];
                }
                let skipped = inside && skip == Skip::LowerResult && i > j;
                assert!(skipped || (after[(i, j)] - wanted).modulus() < 1e-12, "{m}, {k}, {n}");
            }
        }
    }

    #[test]
    fn products_of_every_shape_are_right_and_write_only_their_result() {
        agrees_with_plain_sums::<f64>();
        agrees_with_plain_sums::<Complex64>();
    }
}
