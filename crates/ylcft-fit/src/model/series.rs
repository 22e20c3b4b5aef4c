//! Truncated power series.

use yanglee_dd::Dd;

/// Coefficients from the power 0 on. Each operation keeps the length of `self`.
#[derive(Clone, Debug)]
pub(crate) struct Series(pub Vec<Dd>);

impl Series {
    pub fn from_fn(len: usize, coefficient: impl FnMut(usize) -> Dd) -> Self {
        Self((0..len).map(coefficient).collect())
    }

    pub fn get(&self, power: usize) -> Dd {
        self.0.get(power).copied().unwrap_or_default()
    }

    /// `len` coefficients, every `stride`-th from `first` on.
    pub fn pick(&self, first: usize, stride: usize, len: usize) -> Self {
        Self::from_fn(len, |n| self.get(first + stride * n))
    }

    pub fn scaled(&self, factor: Dd) -> Self {
        Self::from_fn(self.0.len(), |n| self.0[n] * factor)
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::from_fn(self.0.len(), |n| self.0[n] - other.get(n))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::from_fn(self.0.len(), |n| (0..=n).map(|j| self.0[j] * other.get(n - j)).sum())
    }

    pub fn recip(&self) -> Self {
        let mut inverse = vec![self.0[0].recip()];
        for n in 1..self.0.len() {
            inverse.push(-inverse[0] * (1..=n).map(|j| self.0[j] * inverse[n - j]).sum::<Dd>());
        }
        Self(inverse)
    }

    /// The power `numerator/denominator` of a series that starts with a positive number.
    pub fn pow(&self, numerator: i64, denominator: i64) -> Self {
        let exponent = Dd::ratio(numerator, denominator);
        let mut power = vec![self.0[0].powf(exponent)];
        for n in 1..self.0.len() {
            let term = |j: usize| (exponent * j as f64 - (n - j) as f64) * self.0[j] * power[n - j];
            power.push((1..=n).map(term).sum::<Dd>() / (self.0[0] * n as f64));
        }
        Self(power)
    }

    /// `self(inner)`, for an `inner` with no constant term.
    pub fn of(&self, inner: &Self) -> Self {
        self.0.iter().rev().fold(self.scaled(Dd::ZERO), |sum, &coefficient| {
            let mut sum = sum.times(inner);
            sum.0[0] += coefficient;
            sum
        })
    }
}
