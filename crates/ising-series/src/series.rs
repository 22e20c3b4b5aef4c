//! Truncated power series over exact rationals or double-double numbers.

use num_rational::BigRational;
use std::ops::{Add, Div, Mul, Sub};
use yanglee_dd::Dd;

/// What a series can have as coefficients.
pub(crate) trait Scalar:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn ratio(numerator: i64, denominator: i64) -> Self;

    fn whole(n: usize) -> Self {
        Self::ratio(n as i64, 1)
    }
}

impl Scalar for Dd {
    fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::ratio(numerator, denominator)
    }
}

impl Scalar for BigRational {
    fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::new(numerator.into(), denominator.into())
    }
}

/// The known coefficients, from τ⁰ on. A result is as long as its operands determine.
#[derive(Clone, Debug)]
pub(crate) struct Series<T>(pub Vec<T>);

/// Σ cₙ xⁿ
pub(crate) fn polynomial(coefficients: &[Dd], x: Dd) -> Dd {
    coefficients.iter().rev().fold(Dd::ZERO, |sum, &c| sum * x + c)
}

impl<T: Scalar> Series<T> {
    /// A polynomial with whole coefficients, as a series of `len` terms.
    pub fn from_whole(coefficients: &[usize], len: usize) -> Self {
        Self((0..len).map(|n| T::whole(coefficients.get(n).copied().unwrap_or(0))).collect())
    }

    /// Builds a series term by term, each from the ones before.
    pub fn recurrence(len: usize, next: impl Fn(&[T]) -> T) -> Self {
        let mut terms = Vec::with_capacity(len);
        for _ in 0..len {
            terms.push(next(&terms));
        }
        Self(terms)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Cut, or padded with zeros, to `len` terms.
    pub fn resized(mut self, len: usize) -> Self {
        self.0.resize(len, T::whole(0));
        self
    }

    /// Times `numerator / denominator`.
    pub fn scaled(&self, numerator: i64, denominator: i64) -> Self {
        Self(self.0.iter().map(|c| c.clone() * T::ratio(numerator, denominator)).collect())
    }

    /// Plus a whole constant.
    pub fn plus(&self, constant: i64) -> Self {
        let mut sum = self.clone();
        sum.0[0] = sum.0[0].clone() + T::ratio(constant, 1);
        sum
    }

    /// Divided by τⁿ. The first n terms must vanish.
    pub fn lowered(&self, n: usize) -> Self {
        Self(self.0[n..].to_vec())
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(n, c)| c.clone() * T::whole(n)).collect())
    }

    /// The integral from 0.
    pub fn integral(&self) -> Self {
        let terms = self.0.iter().enumerate().map(|(n, c)| c.clone() / T::whole(n + 1));
        Self(std::iter::once(T::whole(0)).chain(terms).collect())
    }

    /// ln(s/s₀)
    pub fn ln(&self) -> Self {
        (&self.derivative() / self).integral()
    }

    /// exp(s − s₀)
    pub fn exp(&self) -> Self {
        let slope = self.derivative();
        Self::recurrence(self.len(), |known| match known.len() {
            0 => T::whole(1),
            n => convolve(&slope.0, known) / T::whole(n),
        })
    }

    /// (s/s₀)^(numerator/denominator)
    pub fn pow(&self, numerator: i64, denominator: i64) -> Self {
        self.ln().scaled(numerator, denominator).exp()
    }

    fn zip(&self, other: &Self, op: fn(T, T) -> T) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| op(a.clone(), b.clone())).collect())
    }
}

/// Σ a[j]·b[n − j], where n is the last index of `b`.
fn convolve<T: Scalar>(a: &[T], b: &[T]) -> T {
    a.iter().zip(b.iter().rev()).fold(T::whole(0), |sum, (x, y)| sum + x.clone() * y.clone())
}

impl<T: Scalar> Add for &Series<T> {
    type Output = Series<T>;
    fn add(self, other: Self) -> Series<T> {
        self.zip(other, T::add)
    }
}

impl<T: Scalar> Sub for &Series<T> {
    type Output = Series<T>;
    fn sub(self, other: Self) -> Series<T> {
        self.zip(other, T::sub)
    }
}

impl<T: Scalar> Mul for &Series<T> {
    type Output = Series<T>;
    fn mul(self, other: Self) -> Series<T> {
        let len = self.len().min(other.len());
        Series((0..len).map(|n| convolve(&self.0, &other.0[..=n])).collect())
    }
}

impl<T: Scalar> Div for &Series<T> {
    type Output = Series<T>;
    fn div(self, other: Self) -> Series<T> {
        Series::recurrence(self.len().min(other.len()), |known| {
            (self.0[known.len()].clone() - convolve(&other.0[1..], known)) / other.0[0].clone()
        })
    }
}
