//! The singular expansion y = Σ c v^(kp + l) of Eq. (93), with v = x − x₀ and p = 5/6.

use crate::linear::column::Column;
use crate::model::datum::{Datum, Sheet};
use yanglee_dd::{Cdd, Dd};

/// (k, lowest l) of each family of powers.
pub(crate) type Families = &'static [(i32, i32)];

/// Powers of M², and from v^(19/6) on the descendant Ξ. Every higher power falls in one of these.
pub(crate) const ISOTROPIC: Families = &[(0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (5, -1)];
/// A lattice adds descendants of φ with spin. Spin 4 gives v^(13/6) at second order.
pub(crate) const LATTICE: Families = &[(0, 0), (1, 0), (2, 0), (3, 0), (4, 0), (5, -2)];

/// v^(kp + l)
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

/// A truncated expansion. Its parameters are the c by rising power, then x₀, then p if it is free.
#[derive(Clone, Debug)]
pub(crate) struct Ansatz {
    families: Families,
    pub powers: Vec<Power>,
    /// The highest power of v, in sixths.
    pub order: i32,
    /// The c are those of the TT̄-resummed form.
    pub resummed: bool,
    pub free_exponent: bool,
}

/// v^(5/6): two Newton iterations cost a tenth of a logarithm and an exponential.
fn five_sixths(v: Cdd, sheet: Sheet) -> Cdd {
    let (size, (sin, cos)) = (v.norm().powf(-1.0 / 6.0), (-sheet.angle(v) / 6.0).sin_cos());
    let mut inverse_root = Cdd::new((size * cos).into(), (size * sin).into());
    for _ in 0..2 {
        inverse_root += inverse_root * (1.0 - v * inverse_root.powi(6)) * (1.0 / 6.0);
    }
    v * inverse_root
}

impl Ansatz {
    pub fn new(families: Families, order: i32) -> Self {
        Self { families, powers: Vec::new(), order, resummed: false, free_exponent: false }
            .up_to(order)
    }

    /// The same form, truncated at another power.
    pub fn up_to(&self, order: i32) -> Self {
        let family = |&(k, lowest): &(i32, i32)| {
            (lowest..).map(move |l| Power { k, l }).take_while(|power| power.sixths() <= order)
        };
        let mut powers: Vec<_> = self.families.iter().flat_map(family).collect();
        powers.sort_by_key(|power| power.sixths());
        Self { powers, order, ..*self }
    }

    /// The position of x₀ among the parameters, which is also the number of c.
    pub fn edge_index(&self) -> usize {
        self.powers.len()
    }

    pub fn len(&self) -> usize {
        self.edge_index() + 1 + usize::from(self.free_exponent)
    }

    /// The power of v, in sixths, that a parameter multiplies; 0 for x₀ and p.
    pub fn sixths(&self, index: usize) -> i32 {
        self.powers.get(index).map_or(0, |power| power.sixths())
    }

    /// x₀ and p, then the c: each truncation is a beginning of this list.
    pub fn by_power(&self) -> Vec<usize> {
        (self.edge_index()..self.len()).chain(0..self.edge_index()).collect()
    }

    pub fn exponent(&self, parameters: &[Dd]) -> Dd {
        if self.free_exponent { parameters[self.edge_index() + 1] } else { Dd::ratio(5, 6) }
    }

    /// The powers of v at x; `None` at the edge and on the cut.
    pub fn basis(&self, parameters: &[Dd], x: Cdd, sheet: Sheet) -> Option<Vec<Cdd>> {
        let v = x - parameters[self.edge_index()];
        let on_cut = sheet == Sheet::Front && v.im == Dd::ZERO && v.re < Dd::ZERO;
        if !v.is_finite() || v == Cdd::ZERO || on_cut {
            return None;
        }
        let w = if self.free_exponent {
            (sheet.ln(v) * self.exponent(parameters)).exp()
        } else {
            five_sixths(v, sheet)
        };
        let mut latest: [Option<Cdd>; 6] = [None; 6];
        let next_of_family = |&Power { k, l }: &Power| {
            let latest = &mut latest[k as usize];
            *latest.insert(latest.map_or_else(|| w.powi(k) * v.powi(l), |last| last * v))
        };
        Some(self.powers.iter().map(next_of_family).collect())
    }

    pub fn value(&self, parameters: &[Dd], x: Cdd, sheet: Sheet) -> Option<Cdd> {
        Some(self.basis(parameters, x, sheet)?.iter().zip(parameters).map(|(&b, &c)| b * c).sum())
    }

    /// The derivatives of y at x by all the parameters.
    pub fn gradient(&self, parameters: &[Dd], x: Cdd, sheet: Sheet) -> Option<Vec<Cdd>> {
        let basis = self.basis(parameters, x, sheet)?;
        let slopes = self.slopes(parameters, x, sheet, &basis);
        Some([basis, slopes].concat())
    }

    /// dy/dx₀, and dy/dp if p is free, from the `basis` at x.
    pub fn slopes(&self, parameters: &[Dd], x: Cdd, sheet: Sheet, basis: &[Cdd]) -> Vec<Cdd> {
        let v = x - parameters[self.edge_index()];
        let (mut times_k, mut times_l) = (Cdd::ZERO, Cdd::ZERO);
        for ((power, &b), &c) in self.powers.iter().zip(basis).zip(parameters) {
            times_k += b * (c * f64::from(power.k));
            times_l += b * (c * f64::from(power.l));
        }
        let by_edge = -(times_k * self.exponent(parameters) + times_l) / v;
        [by_edge].into_iter().chain(self.free_exponent.then(|| times_k * sheet.ln(v))).collect()
    }
}

/// Real columns, weighted by 1/σ, from one complex row per sample.
pub(crate) fn columns<Row: AsRef<[Cdd]>>(
    samples: &[Datum],
    rows: impl Iterator<Item = Row>,
) -> Vec<Column> {
    let height = samples.iter().map(Datum::rows).sum();
    let (mut columns, mut top) = (Vec::new(), 0);
    for (sample, row) in samples.iter().zip(rows) {
        let weight = sample.sigma.recip();
        columns.resize_with(row.as_ref().len(), || Column::zeros(height));
        for (column, entry) in columns.iter_mut().zip(row.as_ref()) {
            column.set(top, entry.re * weight);
            if sample.rows() == 2 {
                column.set(top + 1, entry.im * weight);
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
    fn the_jacobian_matches_finite_differences() {
        let (x, sheet): (Cdd, _) = ("0.9+0.3i".parse().unwrap(), Sheet::Behind);
        let ansatz = Ansatz { free_exponent: true, ..Ansatz::new(LATTICE, 30) };
        let at: Vec<Dd> = (0..ansatz.len()).map(|i| Dd::ratio(i as i64 % 7 + 1, 11)).collect();
        let basis = ansatz.basis(&at, x, sheet).unwrap();
        for (index, &derivative) in
            basis.iter().chain(&ansatz.slopes(&at, x, sheet, &basis)).enumerate()
        {
            let mut moved = at.clone();
            moved[index] += 1e-15;
            let change =
                ansatz.value(&moved, x, sheet).unwrap() - ansatz.value(&at, x, sheet).unwrap();
            assert!((change / 1e-15 - derivative).norm() < 1e-12, "parameter {index}");
        }
    }

    #[test]
    fn the_fast_power_has_full_precision() {
        for v in ["1e-9", "-3+0.001i", "0.2-0.7i"].map(|text| text.parse::<Cdd>().unwrap()) {
            assert!((five_sixths(v, Sheet::Front) / v.powf(Dd::ratio(5, 6)) - 1.0).norm() < 1e-30);
        }
    }
}
