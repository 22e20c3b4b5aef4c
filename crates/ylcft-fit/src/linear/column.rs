//! A double-double vector laid out for SIMD, with the two kernels that a QR factorisation needs.

use pulp::{Arch, Simd, WithSimd};
use yanglee_dd::Dd;

/// A multiple of every SIMD width. Columns are padded with zeros to a multiple of it.
const LANES: usize = 16;

/// High and low words in separate arrays.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    hi: Vec<f64>,
    lo: Vec<f64>,
}

impl Column {
    pub fn zeros(rows: usize) -> Self {
        let zeros = vec![0.0; rows.next_multiple_of(LANES)];
        Self { hi: zeros.clone(), lo: zeros }
    }

    /// These entries, each in its row, and zeros.
    pub fn with(rows: usize, entries: impl Iterator<Item = (usize, Dd)>) -> Self {
        let mut column = Self::zeros(rows);
        entries.for_each(|(row, entry)| column.set(row, entry));
        column
    }

    #[inline]
    pub fn get(&self, row: usize) -> Dd {
        Dd::from_sum(self.hi[row], self.lo[row])
    }

    #[inline]
    pub fn set(&mut self, row: usize, value: Dd) {
        (self.hi[row], self.lo[row]) = (value.to_f64(), value.low());
    }

    /// Removes and returns one entry.
    pub fn take(&mut self, row: usize) -> Dd {
        let value = self.get(row);
        self.set(row, Dd::ZERO);
        value
    }

    /// Divides by a power of two near the largest entry, which is exact, and returns that power.
    pub fn normalise(&mut self) -> f64 {
        let largest = self.hi.iter().fold(0.0f64, |largest, x| largest.max(x.abs()));
        let scale = if largest.is_normal() { largest.log2().floor().exp2() } else { 1.0 };
        self.hi.iter_mut().chain(&mut self.lo).for_each(|x| *x *= scale.recip());
        scale
    }

    pub fn dot(&self, other: &Self) -> Dd {
        Arch::new().dispatch(Dot(self, other))
    }

    /// `self += factor·other`
    pub fn add_scaled(&mut self, factor: Dd, other: &Self) {
        Arch::new().dispatch(AddScaled(self, factor, other));
    }
}

type Pair<S> = (<S as Simd>::f64s, <S as Simd>::f64s);

/// sum + a·b, with an error of order 2⁻¹⁰⁴ (|sum| + |a·b|).
#[inline(always)]
fn multiply_add<S: Simd>(simd: S, sum: Pair<S>, a: Pair<S>, b: Pair<S>) -> Pair<S> {
    let product = simd.mul_f64s(a.0, b.0);
    let tail = simd.mul_add_f64s(a.0, b.0, simd.neg_f64s(product));
    let tail = simd.mul_add_f64s(a.0, b.1, simd.mul_add_f64s(a.1, b.0, tail));
    let head = simd.add_f64s(sum.0, product);
    let taken = simd.sub_f64s(head, sum.0);
    let lost = simd
        .add_f64s(simd.sub_f64s(sum.0, simd.sub_f64s(head, taken)), simd.sub_f64s(product, taken));
    let tail = simd.add_f64s(simd.add_f64s(tail, lost), sum.1);
    let hi = simd.add_f64s(head, tail);
    (hi, simd.sub_f64s(tail, simd.sub_f64s(hi, head)))
}

#[inline(always)]
fn pairs<S: Simd>(column: &Column) -> impl Iterator<Item = Pair<S>> {
    let (hi, lo) = (S::as_simd_f64s(&column.hi).0, S::as_simd_f64s(&column.lo).0);
    hi.iter().copied().zip(lo.iter().copied())
}

struct Dot<'a>(&'a Column, &'a Column);

impl WithSimd for Dot<'_> {
    type Output = Dd;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Dd {
        let mut sum = (simd.splat_f64s(0.0), simd.splat_f64s(0.0));
        for (a, b) in pairs::<S>(self.0).zip(pairs::<S>(self.1)) {
            sum = multiply_add(simd, sum, a, b);
        }
        let (mut hi, mut lo) = ([0.0; LANES], [0.0; LANES]);
        (S::as_mut_simd_f64s(&mut hi).0[0], S::as_mut_simd_f64s(&mut lo).0[0]) = sum;
        (0..S::F64_LANES).map(|lane| Dd::from_sum(hi[lane], lo[lane])).sum()
    }
}

struct AddScaled<'a>(&'a mut Column, Dd, &'a Column);

impl WithSimd for AddScaled<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(Column { hi, lo }, factor, other) = self;
        let factor = (simd.splat_f64s(factor.to_f64()), simd.splat_f64s(factor.low()));
        let targets = S::as_mut_simd_f64s(hi).0.iter_mut().zip(S::as_mut_simd_f64s(lo).0);
        for ((hi, lo), x) in targets.zip(pairs::<S>(other)) {
            (*hi, *lo) = multiply_add(simd, (*hi, *lo), factor, x);
        }
    }
}
