//! The two scalars of the iteration: `f64` for real weights, `Complex64` for the rest.

use crate::tuning::EIGEN_RESIDUAL;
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

    /// The square root whose sum with `other` does not cancel.
    #[inline(always)]
    fn root_along(self, other: Self) -> Self {
        let root = self.square_root();
        if (root.conjugate() * other).to_complex().re < 0.0 { -root } else { root }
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
        let values: Vec<Self> = eigen.S().column_vector().iter().copied().collect();
        are_eigenpairs(matrix, &values, eigen.U()).then(|| (values, eigen.U().to_owned()))
    }
}

/// faer reports success even if its iteration ran out, so A v = λ v has to be checked.
fn are_eigenpairs(
    matrix: MatRef<'_, Complex64>,
    values: &[Complex64],
    vectors: MatRef<'_, Complex64>,
) -> bool {
    let (images, size) = (matrix * vectors, matrix.norm_l2());
    values.iter().enumerate().all(|(j, value)| {
        let pairs = images.col(j).iter().zip(vectors.col(j).iter());
        let miss: f64 = pairs.map(|(image, x)| (image - value * x).norm_sqr()).sum();
        miss.sqrt() <= EIGEN_RESIDUAL * size * vectors.col(j).norm_l2()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eigenvectors_that_have_not_converged_are_rejected() {
        let matrix = Mat::from_fn(2, 2, |i, j| Complex64::new(1e-6, f64::from(i + j == 0)));
        let (values, vectors) = Complex64::eigen(matrix.as_ref()).unwrap();
        assert!(are_eigenpairs(matrix.as_ref(), &values, vectors.as_ref()));
        let diagonal = [matrix[(0, 0)], matrix[(1, 1)]];
        assert!(!are_eigenpairs(matrix.as_ref(), &diagonal, Mat::identity(2, 2).as_ref()));
    }
}
