//! Matrix products to double-double accuracy at the speed of `f64` ones (Ozaki's scheme).
//!
//! A matrix is cut into slices of so few bits that their products, sums included, are exact.

use super::dense::{entries, sum_products};
use super::scalar::Scalar;
use faer::{Mat, MatRef};
use yanglee_dd::{Cdd, Dd};

/// head + middle + low, where the first two hold `bits` bits each on a grid common to all entries.
pub(crate) struct Sliced<T> {
    head: Mat<T>,
    middle: Mat<T>,
    low: Mat<T>,
    /// middle + low, rounded.
    tail: Mat<T>,
    /// The whole, rounded.
    whole: Mat<T>,
    cut: Cut,
}

/// How matrices are sliced and multiplied.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    /// The bits per slice that keep products exact: a complex one sums 2N real terms.
    bits: i32,
    /// Products are exact to two slices. To one they take half the work.
    deep: bool,
}

impl Cut {
    pub fn new(bond_dim: usize, deep: bool) -> Self {
        Self { bits: (53 - (2 * bond_dim).next_power_of_two().ilog2() as i32) / 2, deep }
    }

    /// The relative rounding error of one product.
    pub fn rounding(self) -> f64 {
        f64::EPSILON * 0.5f64.powi(if self.deep { 2 * self.bits } else { self.bits })
    }
}

impl<T: Scalar> Sliced<T> {
    pub fn new(matrix: MatRef<'_, T>, cut: Cut) -> Self {
        let zeros = || Mat::zeros(matrix.nrows(), matrix.ncols());
        Self::from_parts(matrix.to_owned(), zeros(), zeros(), cut)
    }

    /// Slices the sum of three matrices of falling size, in their place.
    fn from_parts(mut head: Mat<T>, mut middle: Mat<T>, mut low: Mat<T>, cut: Cut) -> Self {
        let ((rows, columns), bits) = (head.shape(), cut.bits);
        let (mut tail, mut whole) = (Mat::zeros(rows, columns), Mat::zeros(rows, columns));
        let part = |x: T| x.to_complex().re.abs().max(x.to_complex().im.abs());
        let largest =
            entries(&head).zip(entries(&middle)).map(|(x, y)| part(x + y)).fold(1e-280, f64::max);
        let head_shift = 1.5 * 2f64.powi(largest.log2().floor() as i32 + 1 + 52 - bits);
        let middle_shift = head_shift * 0.5f64.powi(bits);
        for j in 0..columns {
            let (head, middle) = (head.col_as_slice_mut(j), middle.col_as_slice_mut(j));
            let (low, tail) = (low.col_as_slice_mut(j), tail.col_as_slice_mut(j));
            let whole = whole.col_as_slice_mut(j);
            for i in 0..rows {
                whole[i] = head[i] + (middle[i] + low[i]);
                let leading = whole[i].rounded(head_shift);
                let rest = (head[i] - leading) + middle[i];
                tail[i] = rest + low[i];
                (head[i], middle[i]) = (leading, tail[i].rounded(middle_shift));
                low[i] += rest - middle[i];
            }
        }
        Self { head, middle, low, tail, whole, cut }
    }

    pub fn times(&self, right: &Self) -> Self {
        let sum = |terms: &[(&Mat<T>, &Mat<T>)]| {
            let mut sum = Mat::zeros(self.head.nrows(), right.head.ncols());
            sum_products(&mut sum, terms.iter().map(|(x, y)| (T::ONE, x.as_ref(), y.as_ref())));
            sum
        };
        let head = sum(&[(&self.head, &right.head)]);
        if !self.cut.deep {
            let rest = sum(&[(&self.head, &right.tail), (&self.tail, &right.whole)]);
            return Self::from_parts(head, rest, sum(&[]), self.cut);
        }
        let middle = sum(&[(&self.head, &right.middle), (&self.middle, &right.head)]);
        let low = sum(&[
            (&self.head, &right.low),
            (&self.middle, &right.tail),
            (&self.low, &right.whole),
        ]);
        Self::from_parts(head, middle, low, self.cut)
    }

    /// tr(`self`·`right`).
    pub fn trace_with(&self, right: &Self) -> Cdd {
        self.contract(right, Mat::transpose)
    }

    /// tr(`self`·`self`ᵀ).
    pub fn trace_with_transpose(&self) -> Cdd {
        self.contract(self, Mat::as_ref)
    }

    /// Σ selfᵢⱼ·view(other)ᵢⱼ, exact within each column but for the lowest order.
    fn contract<'a>(&self, other: &'a Self, view: impl Fn(&'a Mat<T>) -> MatRef<'a, T>) -> Cdd {
        let [head, middle, low, tail, whole] =
            [&other.head, &other.middle, &other.low, &other.tail, &other.whole].map(view);
        let mut total = Cdd::ZERO;
        for j in 0..self.head.ncols() {
            let [x0, x1, x2] = [&self.head, &self.middle, &self.low].map(|x| x.col_as_slice(j));
            let mut sums = [T::ZERO; 3];
            for i in 0..x0.len() {
                sums[0] += x0[i] * head[(i, j)];
                sums[1] += x0[i] * middle[(i, j)] + x1[i] * head[(i, j)];
                sums[2] += x0[i] * low[(i, j)] + x1[i] * tail[(i, j)] + x2[i] * whole[(i, j)];
            }
            let [first, second, third] = sums.map(T::to_complex);
            let re = Dd::from_sum(first.re, second.re) + third.re;
            total += Cdd::new(re, Dd::from_sum(first.im, second.im) + third.im);
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use num_complex::Complex64;

    #[test]
    fn a_trace_of_three_matches_scalar_double_double() {
        let (n, mut random) = (17, fastrand::Rng::with_seed(2));
        let mut entry = |_, _| Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
        let [a, b, c] = [(); 3].map(|()| Mat::from_fn(n, n, &mut entry));
        let at = |m: &Mat<Complex64>, i, j| Cdd::from(m[(i, j)]);
        let indices = (0..n * n * n).map(|x| (x / n / n, x / n % n, x % n));
        let exact: Cdd = indices.map(|(i, j, k)| at(&a, i, j) * at(&b, j, k) * at(&c, k, i)).sum();
        for (deep, error) in [(true, 1e-28), (false, 1e-21)] {
            let [a, b, c] = [&a, &b, &c].map(|m| Sliced::new(m.as_ref(), Cut::new(n, deep)));
            assert!((a.times(&b).trace_with(&c) - exact).norm() < error);
        }
    }
}
