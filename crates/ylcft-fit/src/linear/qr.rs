//! Householder QR in double-double, one column at a time.
//!
//! faer's matrix products panic for its 128-bit scalars, so this is written here. Columns are not
//! pivoted: their order is their priority, and the fit to any leading columns comes at no cost.

use crate::linear::column::Column;
use crate::tuning::ROUNDING;
use yanglee_dd::Dd;

/// The factorisation of the columns pushed so far, and its action on one target vector.
pub(crate) struct Qr {
    rows: usize,
    /// v and −2/vᵀv of each reflection.
    reflectors: Vec<(Column, Dd)>,
    /// The part of Qᵀ·target that no column explains, over `target_scale`.
    remainder: Column,
    target_scale: f64,
    triangle: Triangle,
}

/// R and Qᵀ·target: all that is left of a least squares problem.
#[derive(Clone, Debug, Default)]
pub(crate) struct Triangle {
    /// The columns of R, each down to its last row that is not zero.
    pub columns: Vec<Vec<Dd>>,
    /// Qᵀ·target in the rows of R.
    pub target: Vec<Dd>,
    /// The column that has its diagonal entry in each row. Dependent columns have none.
    pub pivots: Vec<usize>,
}

impl Qr {
    pub fn new(rows: usize, mut target: Column) -> Self {
        let target_scale = target.normalise();
        let triangle = Triangle::default();
        Self { rows, reflectors: Vec::new(), remainder: target, target_scale, triangle }
    }

    /// Adds a column and returns the size of its part outside the span of the others.
    pub fn push(&mut self, mut column: Column) -> f64 {
        let scale = column.normalise();
        let full_size = column.dot(&column).sqrt();
        let mut entries = Vec::with_capacity(self.reflectors.len() + 1);
        for (row, (direction, factor)) in self.reflectors.iter().enumerate() {
            column.add_scaled(*factor * direction.dot(&column), direction);
            entries.push(column.take(row) * scale);
        }
        let (row, size) = (self.reflectors.len(), column.dot(&column).sqrt());
        if row < self.rows && size > full_size * ROUNDING {
            let first = column.get(row);
            let diagonal = if first > Dd::ZERO { -size } else { size };
            column.set(row, first - diagonal);
            let factor = (diagonal * (first - diagonal)).recip();
            self.remainder.add_scaled(factor * column.dot(&self.remainder), &column);
            self.triangle.target.push(self.remainder.take(row) * self.target_scale);
            self.triangle.pivots.push(self.triangle.columns.len());
            self.reflectors.push((column, factor));
            entries.push(diagonal * scale);
        }
        self.triangle.columns.push(entries);
        size.to_f64() * scale
    }

    /// As [`Qr::push`], for a coefficient with the prior 0 ± 1/`stiffness`. A prior is one more
    /// equation, in a `row` that no other column uses.
    pub fn push_with_prior(&mut self, mut column: Column, row: usize, stiffness: Dd) -> f64 {
        column.set(row, stiffness);
        self.push(column)
    }

    /// The sum of squared residuals of the best fit by the columns so far.
    pub fn misfit(&self) -> f64 {
        self.remainder.dot(&self.remainder).to_f64() * self.target_scale * self.target_scale
    }

    pub fn triangle(&self) -> &Triangle {
        &self.triangle
    }
}

impl Triangle {
    /// The best coefficients of the first `count` columns. Dependent columns get 0.
    pub fn solve(&self, count: usize) -> Vec<Dd> {
        self.substitute(self.target.clone(), count)
    }

    /// R⁻¹·target, for the first `count` columns.
    pub fn substitute(&self, mut target: Vec<Dd>, count: usize) -> Vec<Dd> {
        let mut solution = vec![Dd::ZERO; count];
        for (row, &index) in self.pivots.iter().enumerate().rev().filter(|(_, i)| **i < count) {
            let column = &self.columns[index];
            solution[index] = target[row] / column[row];
            target.iter_mut().zip(column).for_each(|(t, &entry)| *t -= entry * solution[index]);
        }
        solution
    }

    /// R⁻ᵀ·gradient. Scalar products of such vectors are covariances.
    pub fn whiten(&self, gradient: &[Dd]) -> Vec<Dd> {
        let mut white: Vec<Dd> = Vec::with_capacity(self.pivots.len());
        for (row, &index) in self.pivots.iter().enumerate() {
            let column = &self.columns[index];
            let known: Dd = white.iter().zip(column).map(|(&w, &entry)| w * entry).sum();
            white.push((gradient.get(index).copied().unwrap_or_default() - known) / column[row]);
        }
        white
    }

    /// The standard deviation of one coefficient; infinite for a dependent column.
    pub fn deviation(&self, index: usize) -> f64 {
        if !self.pivots.contains(&index) {
            return f64::INFINITY;
        }
        let mut unit = vec![Dd::ZERO; index + 1];
        unit[index] = Dd::ONE;
        self.whiten(&unit).iter().map(|w| w.to_f64().powi(2)).sum::<f64>().sqrt()
    }

    /// The columns that lie in the span of those before them.
    pub fn dependent(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|i| self.pivots.binary_search(i).is_err()).collect()
    }
}
