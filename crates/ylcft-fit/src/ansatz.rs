//! The two forms of the singular expansion, their residuals and their analytic Jacobians.
//!
//! With v = x − x₀ and the exponent σ = 5/6, every power is v^(kσ + l):
//!
//! - linear (num2): y = Σ c v^(kσ + l);
//! - resummed (gterm, Fsing, exp1): y = g(v) + 1/S, where S = α + 1/F⁽⁰⁾ = Σ c v^(kσ + l).
//!
//! Both are linear in the c, which leaves x₀, σ and the ĝ to Levenberg-Marquardt.

use crate::column::Column;
use yanglee_dd::{Cdd, Dd};

/// One value of a function that is real for real x > x₀ and has its cut on x < x₀.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// The argument.
    pub x: Cdd,
    /// The value.
    pub y: Cdd,
    /// The error of the real part of `y`, and of its imaginary part.
    pub sigma: f64,
}

impl Sample {
    /// A real x gives one equation, a complex x two.
    pub(crate) fn rows(&self) -> usize {
        if self.x.im == Dd::ZERO { 1 } else { 2 }
    }
}

/// (k, lowest l) of each family of powers.
pub(crate) type Families = &'static [(i32, i32)];

/// Powers of M², and from v^(19/6) on the descendant Ξ. Every higher power falls in one of these.
pub(crate) const ISOTROPIC: Families = &[(0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (5, -1)];
/// A lattice adds descendants of φ with spin. Spin 4 gives v^(13/6) at second order.
pub(crate) const LATTICE: Families = &[(0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (5, -2)];
/// 1/M², α, and the terms of 1/F⁽⁰⁾ in β, β² and βα₅.
const RESUMMED: Families = &[(-1, 0), (0, 0), (3, -1), (7, -2), (8, -1)];

/// v^(kσ + l)
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Power {
    pub k: i32,
    pub l: i32,
}

impl Power {
    /// The power in units of 1/6.
    pub fn sixths(self) -> i32 {
        5 * self.k + 6 * self.l
    }
}

/// A truncated expansion. Its parameters are, in this order: the c, x₀, the ĝ, and σ if free.
#[derive(Clone, Debug)]
pub(crate) struct Ansatz {
    pub powers: Vec<Power>,
    /// The number of ĝ; 0 for the linear form.
    pub regular: usize,
    pub free_exponent: bool,
    /// The highest power of v in y that has a parameter, in sixths.
    pub order: i32,
    /// dy/dc over the power of v that it goes with.
    pub unit: f64,
}

/// The powers of v at one sample.
pub(crate) struct Basis {
    v: Cdd,
    singular: Vec<Cdd>,
    regular: Vec<Cdd>,
}

fn powers_up_to(families: Families, sixths: i32) -> Vec<Power> {
    let family = |&(k, lowest): &(i32, i32)| {
        (lowest..).map(move |l| Power { k, l }).take_while(|power| power.sixths() <= sixths)
    };
    let mut powers: Vec<_> = families.iter().flat_map(family).collect();
    powers.sort_by_key(|power| power.sixths());
    powers
}

fn combine(coefficients: &[Dd], basis: &[Cdd]) -> Cdd {
    coefficients.iter().zip(basis).map(|(&c, &b)| b * c).sum()
}

/// v^(5/6): two Newton steps cost a tenth of a logarithm and an exponential.
fn five_sixths(v: Cdd) -> Cdd {
    let mut inverse_root = Cdd::from(v.to_c64().powf(-1.0 / 6.0));
    for _ in 0..2 {
        inverse_root += inverse_root * (1.0 - v * inverse_root.powi(6)) * (1.0 / 6.0);
    }
    v * inverse_root
}

impl Ansatz {
    pub fn linear(families: Families, order: i32) -> Self {
        let powers = powers_up_to(families, order);
        Self { powers, regular: 0, free_exponent: false, order, unit: 1.0 }
    }

    /// `amplitude` is roughly the coefficient of v^(5/6) in y.
    pub fn resummed(order: i32, amplitude: f64) -> Self {
        let (powers, regular) = (powers_up_to(RESUMMED, order - 10), order as usize / 6 + 1);
        Self { powers, regular, free_exponent: false, order, unit: amplitude * amplitude }
    }

    /// The position of x₀ among the parameters, which is also the number of linear ones.
    pub fn edge(&self) -> usize {
        self.powers.len()
    }

    pub fn len(&self) -> usize {
        self.edge() + 1 + self.regular + usize::from(self.free_exponent)
    }

    /// The power of v, in sixths, at which a parameter first enters y, and its factor there.
    pub fn entry(&self, index: usize) -> (i32, f64) {
        match index.checked_sub(self.edge()) {
            None if self.regular == 0 => (self.powers[index].sixths(), 1.0),
            None => (self.powers[index].sixths() + 10, self.unit),
            Some(n) if (1..=self.regular).contains(&n) => (6 * (n as i32 - 1), 1.0),
            Some(_) => (0, 1.0),
        }
    }

    pub fn regular_part<'a>(&self, parameters: &'a [Dd]) -> &'a [Dd] {
        &parameters[self.edge() + 1..][..self.regular]
    }

    pub fn exponent(&self, parameters: &[Dd]) -> Dd {
        if self.free_exponent { parameters[self.len() - 1] } else { Dd::ratio(5, 6) }
    }

    /// `None` at the edge and on the cut.
    pub fn basis(&self, parameters: &[Dd], x: Cdd) -> Option<Basis> {
        let v = x - parameters[self.edge()];
        if !v.is_finite() || (v.im == Dd::ZERO && v.re <= Dd::ZERO) {
            return None;
        }
        let w = if self.free_exponent { v.powf(self.exponent(parameters)) } else { five_sixths(v) };
        let mut latest: [Option<Cdd>; 10] = [None; 10];
        let next_of_family = |&Power { k, l }: &Power| {
            let latest = &mut latest[(k + 1) as usize];
            *latest.insert(latest.map_or_else(|| w.powi(k) * v.powi(l), |last| last * v))
        };
        let singular = self.powers.iter().map(next_of_family).collect();
        let regular = std::iter::successors(Some(Cdd::ONE), |&last| Some(last * v));
        Some(Basis { v, singular, regular: regular.take(self.regular).collect() })
    }

    pub fn value(&self, parameters: &[Dd], x: Cdd) -> Option<Cdd> {
        let basis = self.basis(parameters, x)?;
        let sum = combine(parameters, &basis.singular);
        let g = combine(self.regular_part(parameters), &basis.regular);
        Some(if self.regular == 0 { sum } else { g + sum.recip() })
    }

    /// The target, then the factor of each c. The resummed form reads F = F²S with F = y − g,
    /// whose residual is that of y to first order.
    pub fn linear_row(&self, parameters: &[Dd], sample: &Sample, basis: &Basis) -> Vec<Cdd> {
        let f = sample.y - combine(self.regular_part(parameters), &basis.regular);
        let weight = sample.sigma.recip();
        let target = std::iter::once(f * weight);
        if self.regular == 0 {
            return target.chain(basis.singular.iter().map(|&b| b * weight)).collect();
        }
        let factor = f * f * weight;
        target.chain(basis.singular.iter().map(|&b| b * factor)).collect()
    }

    /// Minus the derivatives of the residual by x₀, the ĝ and σ.
    pub fn nonlinear_row(&self, parameters: &[Dd], sample: &Sample, basis: &Basis) -> Vec<Cdd> {
        let (mut sum, mut times_k, mut times_l) = (Cdd::ZERO, Cdd::ZERO, Cdd::ZERO);
        for ((power, &b), &c) in self.powers.iter().zip(&basis.singular).zip(parameters) {
            let term = b * c;
            sum += term;
            times_k += term * f64::from(power.k);
            times_l += term * f64::from(power.l);
        }
        let g = self.regular_part(parameters);
        let f = sample.y - combine(g, &basis.regular);
        let weight = Cdd::from(sample.sigma.recip());
        let by_sum = if self.regular == 0 { weight } else { f * f * weight };
        let by_g = (1.0 - f * sum * 2.0) * weight;
        let g_slope: Cdd = (1..g.len()).map(|l| basis.regular[l - 1] * (g[l] * l as f64)).sum();
        let sum_slope = (times_k * self.exponent(parameters) + times_l) / basis.v;
        let mut row = vec![-(by_sum * sum_slope + by_g * g_slope)];
        row.extend(basis.regular.iter().map(|&b| b * by_g));
        row.extend(self.free_exponent.then(|| by_sum * times_k * basis.v.ln()));
        row
    }
}

/// Real columns from one complex row per sample.
pub(crate) fn columns(samples: &[Sample], rows: impl Iterator<Item = Vec<Cdd>>) -> Vec<Column> {
    let height = samples.iter().map(Sample::rows).sum();
    let (mut columns, mut top) = (Vec::new(), 0);
    for (sample, row) in samples.iter().zip(rows) {
        columns.resize_with(row.len(), || Column::zeros(height));
        for (column, entry) in columns.iter_mut().zip(row) {
            column.set(top, entry.re);
            if sample.rows() == 2 {
                column.set(top + 1, entry.im);
            }
        }
        top += sample.rows();
    }
    columns
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jacobians_match_finite_differences() {
        let sample =
            Sample { x: "0.9+0.3i".parse().unwrap(), y: "0.2-0.1i".parse().unwrap(), sigma: 0.5 };
        for form in [Ansatz::linear(LATTICE, 30), Ansatz::resummed(48, 1.0)] {
            let ansatz = Ansatz { free_exponent: true, ..form };
            let at: Vec<Dd> = (0..ansatz.len()).map(|i| Dd::ratio(i as i64 % 7 + 1, 11)).collect();
            let residual = |parameters: &[Dd]| {
                let basis = ansatz.basis(parameters, sample.x).unwrap();
                let row = ansatz.linear_row(parameters, &sample, &basis);
                row[0] - combine(parameters, &row[1..])
            };
            let row = ansatz.nonlinear_row(&at, &sample, &ansatz.basis(&at, sample.x).unwrap());
            for (index, derivative) in (ansatz.edge()..).zip(row) {
                let mut moved = at.clone();
                moved[index] += 1e-15;
                let difference = (residual(&at) - residual(&moved)) / 1e-15;
                assert!((difference - derivative).norm() < 1e-12, "parameter {index}");
            }
        }
    }

    #[test]
    fn the_fast_power_has_full_precision() {
        for v in ["1e-9", "-3+0.001i", "0.2-0.7i"].map(|text| text.parse::<Cdd>().unwrap()) {
            assert!((five_sixths(v) / v.powf(Dd::ratio(5, 6)) - 1.0).norm() < 1e-30);
        }
    }
}
