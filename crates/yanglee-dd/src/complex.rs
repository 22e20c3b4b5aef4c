//! The complex double-double number. Every function takes the principal branch.

use crate::Dd;
use num_complex::Complex64;

/// A complex number with [`Dd`] parts.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Cdd {
    /// The real part.
    pub re: Dd,
    /// The imaginary part.
    pub im: Dd,
}

impl Cdd {
    /// 0
    pub const ZERO: Self = Self::new(Dd::ZERO, Dd::ZERO);
    /// 1
    pub const ONE: Self = Self::new(Dd::ONE, Dd::ZERO);
    /// i
    pub const I: Self = Self::new(Dd::ZERO, Dd::ONE);

    /// re + i·im
    #[inline]
    pub const fn new(re: Dd, im: Dd) -> Self {
        Self { re, im }
    }

    /// r·e^(iθ)
    pub fn from_polar(r: Dd, theta: Dd) -> Self {
        let (sin, cos) = theta.sin_cos();
        Self::new(r * cos, r * sin)
    }

    /// The nearest pair of `f64`.
    #[inline]
    pub const fn to_c64(self) -> Complex64 {
        Complex64::new(self.re.to_f64(), self.im.to_f64())
    }

    /// Both parts are finite.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// The complex conjugate.
    #[inline]
    pub fn conj(self) -> Self {
        Self::new(self.re, -self.im)
    }

    /// |z|²
    #[inline]
    pub fn norm_sqr(self) -> Dd {
        self.re * self.re + self.im * self.im
    }

    /// |z| as an `f64`, for errors and comparisons.
    #[inline]
    pub fn norm(self) -> f64 {
        self.to_c64().norm()
    }

    /// |z|
    pub fn abs(self) -> Dd {
        let size = self.norm();
        if size == 0.0 || !size.is_finite() {
            return size.into();
        }
        let twos = size.log2() as i32;
        Self::new(self.re.ldexp(-twos), self.im.ldexp(-twos)).norm_sqr().sqrt().ldexp(twos)
    }

    /// The argument, in (−π, π].
    pub fn arg(self) -> Dd {
        self.im.atan2(self.re)
    }

    /// 1/z
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// √z
    pub fn sqrt(self) -> Self {
        if self == Self::ZERO {
            return self;
        }
        let large = (self.abs() + self.re.abs()).ldexp(-1).sqrt();
        let small = self.im.abs() / large.ldexp(1);
        let (re, im) = if self.re >= Dd::ZERO { (large, small) } else { (small, large) };
        Self::new(re, if self.im < Dd::ZERO { -im } else { im })
    }

    /// eᶻ
    pub fn exp(self) -> Self {
        Self::from_polar(self.re.exp(), self.im)
    }

    /// ln z
    pub fn ln(self) -> Self {
        Self::new(self.abs().ln(), self.arg())
    }

    /// zʸ for real y.
    pub fn powf(self, exponent: Dd) -> Self {
        Self::from_polar(self.abs().powf(exponent), self.arg() * exponent)
    }

    /// sinh z
    pub fn sinh(self) -> Self {
        let (sin, cos) = self.im.sin_cos();
        Self::new(self.re.sinh() * cos, self.re.cosh() * sin)
    }

    /// cosh z
    pub fn cosh(self) -> Self {
        let (sin, cos) = self.im.sin_cos();
        Self::new(self.re.cosh() * cos, self.re.sinh() * sin)
    }
}

impl From<Dd> for Cdd {
    #[inline]
    fn from(re: Dd) -> Self {
        Self::new(re, Dd::ZERO)
    }
}

impl From<f64> for Cdd {
    #[inline]
    fn from(re: f64) -> Self {
        Dd::from(re).into()
    }
}

impl From<Complex64> for Cdd {
    #[inline]
    fn from(z: Complex64) -> Self {
        Self::new(z.re.into(), z.im.into())
    }
}
