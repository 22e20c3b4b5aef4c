//! A value with its first two derivatives and their errors, and the rules that carry them.

use crate::Error;
use num_complex::Complex64;
use std::array::from_fn;
use std::ops::{Add, Mul};

/// Powers of a large argument lose this much, relatively: |ln x| may reach some hundreds.
const ROUNDING: f64 = 2e-13;
/// Underflow loses up to 5·10⁻³²⁴, which a later factor may raise by 10²⁰.
const UNDERFLOW: f64 = 1e-300;

/// A function at one point. Each error is absolute, and meant to cover the truth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The value.
    pub value: Complex64,
    /// Its error.
    pub error: f64,
    /// The first derivative by the argument.
    pub first: Complex64,
    /// Its error.
    pub first_error: f64,
    /// The second derivative.
    pub second: Complex64,
    /// Its error.
    pub second_error: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Jet {
    /// f, f′ and f″.
    pub terms: [Complex64; 3],
    pub errors: [f64; 3],
}

impl Jet {
    pub fn exact(terms: [Complex64; 3]) -> Self {
        Self { terms, errors: [0.0; 3] }
    }

    /// cx², which is 0 for c = 0 even if x² overflows.
    pub fn square(x: Complex64, c: Complex64) -> Self {
        Self::exact([c * x * x, c * x * 2.0, c * 2.0])
    }

    /// x^p, whose value on the branch wanted is `value`.
    pub fn power(x: Complex64, p: f64, value: Complex64) -> Self {
        let first = value.fdiv(x) * p;
        Self::exact([value, first, first.fdiv(x) * (p - 1.0)])
    }

    /// ln x, whose value on the branch wanted is `value`.
    pub fn log(x: Complex64, value: Complex64) -> Self {
        let inverse = x.finv();
        Self::exact([value, inverse, -inverse * inverse])
    }

    pub fn value(&self) -> Complex64 {
        self.terms[0]
    }

    /// f(g(x)), from f at g(x) and an exact g.
    pub fn of(self, inner: Self) -> Self {
        let ([f, f1, f2], [e, e1, e2], [_, g1, g2]) = (self.terms, self.errors, inner.terms);
        let slope = g1.norm();
        Self {
            terms: [f, f1 * g1, f2 * g1 * g1 + f1 * g2],
            errors: [e, e1 * slope, e2 * slope * slope + e1 * g2.norm()],
        }
    }

    /// f(cx), from f at cx, where |c| = 1.
    pub fn turned(self, c: Complex64) -> Self {
        let [f, f1, f2] = self.terms;
        Self { terms: [f, f1 * c, f2 * c * c], ..self }
    }

    /// With f, f′ and f″ each multiplied by its own positive unit.
    pub fn in_units(self, units: [f64; 3]) -> Self {
        Self {
            terms: from_fn(|n| self.terms[n] * units[n]),
            errors: from_fn(|n| self.errors[n] * units[n]),
        }
    }

    /// A function that is real on the real axis, from `upper`, which holds on and above it.
    pub fn reflected(x: Complex64, upper: impl FnOnce(Complex64) -> Self) -> Self {
        let jet = upper(Complex64::new(x.re, x.im.abs()));
        let sign = if x.im == 0.0 { 0.0 } else { x.im.signum() };
        Self { terms: jet.terms.map(|term| Complex64::new(term.re, term.im * sign + 0.0)), ..jet }
    }

    pub fn finished(self) -> Result<Evaluation, Error> {
        let [value, first, second] = self.terms;
        let errors: [f64; 3] =
            from_fn(|n| self.errors[n] + ROUNDING * self.terms[n].l1_norm() + UNDERFLOW);
        let [error, first_error, second_error] = errors;
        let found = Evaluation { value, error, first, first_error, second, second_error };
        if errors.iter().all(|error| error.is_finite()) { Ok(found) } else { Err(Error::NotFinite) }
    }
}

impl Add for Jet {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            terms: from_fn(|n| self.terms[n] + other.terms[n]),
            errors: from_fn(|n| self.errors[n] + other.errors[n]),
        }
    }
}

/// The product with a function that is exact.
impl Mul for Jet {
    type Output = Self;

    fn mul(self, exact: Self) -> Self {
        fn leibniz<T: Copy + Add<Output = T> + Mul<Output = T>>(f: [T; 3], g: [T; 3]) -> [T; 3] {
            let cross = f[1] * g[1];
            [f[0] * g[0], f[1] * g[0] + f[0] * g[1], f[2] * g[0] + cross + cross + f[0] * g[2]]
        }
        Self {
            terms: leibniz(self.terms, exact.terms),
            errors: leibniz(self.errors, exact.terms.map(Complex64::norm)),
        }
    }
}

impl Mul<Complex64> for Jet {
    type Output = Self;

    fn mul(self, factor: Complex64) -> Self {
        let size = factor.norm();
        Self { terms: self.terms.map(|term| term * factor), errors: self.errors.map(|e| e * size) }
    }
}
