//! A value with its error, source by source.

use crate::report::{Comparison, short};
use yanglee_dd::Dd;

#[derive(Clone, Copy, Debug, Default)]
pub struct Measured {
    pub value: Dd,
    /// The parts of the error, which add up to it, in the order of [`Measured::COLUMNS`].
    pub parts: [f64; 4],
}

impl Measured {
    pub const COLUMNS: [&str; 7] =
        ["quantity", "value", "error", "N", "convergence", "fit order", "τ → 0"];

    pub fn error(&self) -> f64 {
        self.parts.iter().sum()
    }

    /// The difference from `other`, in units of the sum of both errors.
    pub fn pull(&self, other: &Self) -> f64 {
        (self.value - other.value).to_f64() / (self.error() + other.error())
    }

    pub fn row(&self, name: &str) -> Vec<String> {
        let first = [name.into(), self.value.with_error(self.error()), short(self.error())];
        first.into_iter().chain(self.parts.map(short)).collect()
    }

    pub fn beside(&self, name: &str, published: &str) -> Comparison {
        Comparison::new(name, published, self.value, self.error())
    }
}
