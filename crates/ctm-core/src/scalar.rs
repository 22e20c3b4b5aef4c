//! The two scalars of the iteration: `f64` for real weights, `Complex64` for the rest.

use faer::traits::ComplexField;
use faer::{Mat, MatRef, Side};
use num_complex::{Complex64, ComplexFloat};
use std::ops::{AddAssign, MulAssign, SubAssign};

pub(crate) trait Scalar:
    ComplexField<Real = f64, Canonical = Self> + Copy + AddAssign + SubAssign + MulAssign + 'static
{
    const ZERO: Self;
    const ONE: Self;

    fn from_real(x: f64) -> Self;
    /// Drops the imaginary part if `Self` is real.
    fn from_complex(z: Complex64) -> Self;
    fn to_complex(self) -> Complex64;
    fn scaled(self, factor: f64) -> Self;
    fn inverse(self) -> Self;
    fn square_root(self) -> Self;
    /// Rounds each part to a multiple of ulp(`shift`), for parts far below `shift`.
    fn rounded(self, shift: f64) -> Self;
    /// Eigenvalues and eigenvectors. A real matrix must be symmetric.
    fn eigen(matrix: MatRef<'_, Self>) -> Option<(Vec<Self>, Mat<Self>)>;

    #[inline(always)]
    fn modulus_squared(self) -> f64 {
        self.to_complex().norm_sqr()
    }

    #[inline(always)]
    fn modulus(self) -> f64 {
        self.to_complex().norm()
    }

    #[inline(always)]
    fn conjugate(self) -> Self {
        Self::from_complex(self.to_complex().conj())
    }
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    #[inline(always)]
    fn from_real(x: f64) -> Self {
        x
    }
    #[inline(always)]
    fn from_complex(z: Complex64) -> Self {
        z.re
    }
    #[inline(always)]
    fn to_complex(self) -> Complex64 {
        self.into()
    }
    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        1.0 / self
    }
    #[inline(always)]
    fn square_root(self) -> Self {
        self.sqrt()
    }
    #[inline(always)]
    fn rounded(self, shift: f64) -> Self {
        (self + shift) - shift
    }
    #[inline(always)]
    fn modulus_squared(self) -> f64 {
        self * self
    }
    #[inline(always)]
    fn modulus(self) -> f64 {
        self.abs()
    }

    fn eigen(matrix: MatRef<'_, Self>) -> Option<(Vec<Self>, Mat<Self>)> {
        let eigen = matrix.self_adjoint_eigen(Side::Lower).ok()?;
        Some((eigen.S().column_vector().iter().copied().collect(), eigen.U().to_owned()))
    }
}

impl Scalar for Complex64 {
    const ZERO: Self = Self::new(0.0, 0.0);
    const ONE: Self = Self::new(1.0, 0.0);

    #[inline(always)]
    fn from_real(x: f64) -> Self {
        x.into()
    }
    #[inline(always)]
    fn from_complex(z: Complex64) -> Self {
        z
    }
    #[inline(always)]
    fn to_complex(self) -> Complex64 {
        self
    }
    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        self * factor
    }
    #[inline(always)]
    fn inverse(self) -> Self {
        self.recip()
    }
    /// The principal root, without the trigonometric functions that `Complex64::sqrt` calls.
    #[inline(always)]
    fn square_root(self) -> Self {
        let larger = (0.5 * (self.norm_sqr().sqrt() + self.re.abs())).sqrt();
        let smaller = 0.5 * self.im / larger;
        if self.re >= 0.0 {
            Self::new(larger, smaller)
        } else {
            Self::new(smaller.abs(), larger.copysign(self.im))
        }
    }
    #[inline(always)]
    fn rounded(self, shift: f64) -> Self {
        Self::new(self.re.rounded(shift), self.im.rounded(shift))
    }

    fn eigen(matrix: MatRef<'_, Self>) -> Option<(Vec<Self>, Mat<Self>)> {
        let eigen = matrix.eigen().ok()?;
        Some((eigen.S().column_vector().iter().copied().collect(), eigen.U().to_owned()))
    }
}
