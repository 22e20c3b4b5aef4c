//! The real double-double number.

use qd::Quad;

/// A real number held as the unevaluated sum of two `f64`.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Dd {
    hi: f64,
    lo: f64,
}

impl Dd {
    /// 0
    pub const ZERO: Self = Self::from_f64(0.0);
    /// 1
    pub const ONE: Self = Self::from_f64(1.0);
    /// π
    pub const PI: Self = Self::from_quad(Quad::PI);
    /// ln 2
    pub const LN_2: Self = Self::from_quad(Quad::LN_2);
    /// The relative rounding error of one operation, 2⁻¹⁰⁴.
    pub const EPSILON: f64 = f64::EPSILON * f64::EPSILON;

    /// The exact value of `x`. For a decimal such as 0.1, parse it or use [`Dd::ratio`].
    #[inline]
    pub const fn from_f64(x: f64) -> Self {
        Self { hi: x, lo: 0.0 }
    }

    /// The exact sum `a + b`.
    #[inline]
    pub fn from_sum(a: f64, b: f64) -> Self {
        Self::from(a) + b
    }

    /// `numerator / denominator`.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        let exact = |n: i64| Self::from_sum((n >> 32 << 32) as f64, (n & 0xffff_ffff) as f64);
        exact(numerator) / exact(denominator)
    }

    /// The nearest `f64`.
    #[inline]
    pub const fn to_f64(self) -> f64 {
        self.hi
    }

    /// What [`Dd::to_f64`] leaves out.
    #[inline]
    pub const fn low(self) -> f64 {
        self.lo
    }

    /// Neither infinite nor NaN.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.hi.is_finite() && self.lo.is_finite()
    }

    /// |x|
    #[inline]
    pub fn abs(self) -> Self {
        if self.hi < 0.0 { -self } else { self }
    }

    /// 1/x
    #[inline]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// The largest integer not above `self`.
    pub fn floor(self) -> Self {
        let hi = self.hi.floor();
        if hi == self.hi { Self::from_sum(hi, self.lo.floor()) } else { hi.into() }
    }

    /// The nearest integer.
    pub fn round(self) -> Self {
        (self + 0.5).floor()
    }

    /// `self`·2ⁿ, exact unless it leaves the range of `f64`.
    pub fn ldexp(self, n: i32) -> Self {
        let (first, second) = (2f64.powi(n / 2), 2f64.powi(n - n / 2));
        Self { hi: self.hi * first * second, lo: self.lo * first * second }
    }

    #[inline]
    pub(crate) const fn from_quad(x: Quad) -> Self {
        Self { hi: x.0, lo: x.1 }
    }

    #[inline]
    pub(crate) const fn quad(self) -> Quad {
        Quad(self.hi, self.lo)
    }
}

impl From<f64> for Dd {
    #[inline]
    fn from(x: f64) -> Self {
        Self::from_f64(x)
    }
}
