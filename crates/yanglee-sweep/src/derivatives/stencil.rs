//! The polynomial through values at equal steps, with the errors of its coefficients.

use crate::Estimate;
use crate::tuning::MISFIT_MARGIN;
use yanglee_dd::{Cdd, Dd};

/// Values at the whole numbers from −n to n.
pub(super) struct Stencil {
    values: Vec<Estimate>,
    /// By node, the coefficients of the polynomial that is 1 there and 0 at the others.
    basis: Vec<Vec<Dd>>,
}

impl Stencil {
    pub fn new(values: Vec<Estimate>) -> Self {
        let n = values.len() as i32 / 2;
        let lagrange = |node: i32| {
            (-n..=n).filter(|&root| root != node).fold(vec![Dd::ONE], |product, root| {
                let at = |power: usize| product.get(power).copied().unwrap_or(Dd::ZERO);
                let lower = |power: usize| power.checked_sub(1).map_or(Dd::ZERO, at);
                let term =
                    |power| (lower(power) - at(power) * f64::from(root)) / f64::from(node - root);
                (0..=product.len()).map(term).collect()
            })
        };
        Self { values, basis: (-n..=n).map(lagrange).collect() }
    }

    /// The largest error of a value.
    pub fn noise(&self) -> f64 {
        self.values.iter().map(|&(_, error)| error).fold(0.0, f64::max)
    }

    /// How far the values are from a polynomial of two degrees less, with a margin. One degree
    /// would say nothing of a function that is odd.
    pub fn misfit(&self) -> f64 {
        let least_change = |power: usize| {
            let leverage: f64 = self.basis.iter().map(|row| row[power].to_f64().abs()).sum();
            self.sum(power, 0.0).0.norm() / leverage
        };
        MISFIT_MARGIN * (1..=2).map(|back| least_change(self.values.len() - back)).sum::<f64>()
    }

    /// The Taylor coefficient of this power at 0.
    pub fn coefficient(&self, power: usize) -> Estimate {
        self.sum(power, self.misfit())
    }

    fn sum(&self, power: usize, misfit: f64) -> Estimate {
        self.basis.iter().zip(&self.values).fold((Cdd::ZERO, 0.0), |sum, (row, &(value, error))| {
            (sum.0 + value * row[power], sum.1 + row[power].to_f64().abs() * (error + misfit))
        })
    }
}
