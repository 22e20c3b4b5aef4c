//! Matrix products to double-double accuracy at the speed of `f64` ones (Ozaki's scheme).
//!
//! A matrix is cut into slices of so few bits that their products, sums included, are exact.

use super::dense::{entries, product, sum_products};
use super::scalar::Scalar;
use faer::{Mat, MatRef};
use yanglee_dd::{Cdd, Complex64, Dd};

/// head + middle + low, where the first two hold `bits` bits each on a grid common to all entries.
/// A cut with no exact slice leaves only the whole.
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
    /// The slices to which products are exact. 0, 1 and 2 take 1, 3 and 6 products in `f64`.
    exact: i32,
}

impl Cut {
    /// From the cheapest to the most accurate.
    pub fn all(bond_dim: usize) -> [Self; 3] {
        let bits = (53 - (2 * bond_dim).next_power_of_two().ilog2() as i32) / 2;
        [0, 1, 2].map(|exact| Self { bits, exact })
    }

    /// The relative rounding error of one product.
    pub fn rounding(self) -> f64 {
        f64::EPSILON * 0.5f64.powi(self.exact * self.bits)
    }
}

impl<T: Scalar> Sliced<T> {
    pub fn new(matrix: MatRef<'_, T>, cut: Cut) -> Self {
        if cut.exact == 0 {
            return Self::unsliced(matrix.to_owned(), cut);
        }
        let zeros = || Mat::zeros(matrix.nrows(), matrix.ncols());
        Self::from_parts(matrix.to_owned(), zeros(), zeros(), cut)
    }

    fn unsliced(whole: Mat<T>, cut: Cut) -> Self {
        let [head, middle, low, tail] = [(); 4].map(|()| Mat::new());
        Self { head, middle, low, tail, whole, cut }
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
        if self.cut.exact == 0 {
            return Self::unsliced(product(self.whole.as_ref(), right.whole.as_ref()), self.cut);
        }
        let sum = |terms: &[(&Mat<T>, &Mat<T>)]| {
            let mut sum = Mat::zeros(self.head.nrows(), right.head.ncols());
            sum_products(&mut sum, terms.iter().map(|(x, y)| (T::ONE, x.as_ref(), y.as_ref())));
            sum
        };
        let head = sum(&[(&self.head, &right.head)]);
        if self.cut.exact == 1 {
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
        if self.cut.exact == 0 {
            let column = |j| {
                let pairs = self.whole.col_as_slice(j).iter().zip(whole.col(j).iter());
                pairs.fold(T::ZERO, |sum, (&x, &y)| sum + x * y).to_complex()
            };
            return (0..whole.ncols()).rev().map(column).sum::<Complex64>().into();
        }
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

    #[test]
    fn a_trace_of_three_matches_scalar_double_double() {
        let (n, mut random) = (17, fastrand::Rng::with_seed(2));
        let mut entry = |_, _| Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
        let [a, b, c] = [(); 3].map(|()| Mat::from_fn(n, n, &mut entry));
        let at = |m: &Mat<Complex64>, i, j| Cdd::from(m[(i, j)]);
        let indices = (0..n * n * n).map(|x| (x / n / n, x / n % n, x % n));
        let exact: Cdd = indices.map(|(i, j, k)| at(&a, i, j) * at(&b, j, k) * at(&c, k, i)).sum();
        for (cut, error) in Cut::all(n).into_iter().zip([1e-14, 1e-21, 1e-28]) {
            let [a, b, c] = [&a, &b, &c].map(|m| Sliced::new(m.as_ref(), cut));
            assert!((a.times(&b).trace_with(&c) - exact).norm() < error);
        }
    }
}
