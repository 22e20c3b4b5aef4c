//! A user's own array: the weights of a face, or the tensors of a cell.

use crate::failure::{Failure, Result};
use ctm_core::{Cell, Weights};
use serde::Deserialize;
use yanglee_dd::{Cdd, Dd};

/// Weights that a symmetry relates may differ by this share, as those computed in floats do.
const ROUNDING: f64 = 1e-14;

#[derive(Deserialize)]
pub struct Array {
    /// The value of the spin at each index of the array.
    pub spins: Vec<Dd>,
    form: Form,
    /// A face that lacks the symmetries of its polygon is a mistake.
    symmetric: bool,
    /// The array, in row-major order.
    values: Vec<Cdd>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Square,
    Triangular,
    /// The width and height of the cell, which are the array's first two axes.
    Tensors([usize; 2]),
}

impl Array {
    fn at(&self, block: usize, spins: impl Iterator<Item = usize>) -> Cdd {
        self.values[spins.fold(block, |index, spin| index * self.spins.len() + spin)]
    }

    /// The mean over the rotations and reflections, if they agree to rounding.
    fn symmetrized(&self, block: usize, spins: &[usize]) -> Option<Cdd> {
        let n = spins.len();
        let turned = |turn: usize| (0..n).map(move |corner| spins[(corner + turn) % n]);
        let images = || {
            (0..n)
                .flat_map(|turn| [self.at(block, turned(turn)), self.at(block, turned(turn).rev())])
        };
        let given = self.at(block, turned(0));
        let mean = given + images().map(|image| image - given).sum::<Cdd>() / (2 * n) as f64;
        images().all(|image| (image - mean).norm() <= ROUNDING * mean.norm()).then_some(mean)
    }

    pub fn weights(&self) -> Result<Weights> {
        let count = self.spins.len();
        let (blocks, axes) = match self.form {
            Form::Square => (1, 4),
            Form::Triangular => (1, 3),
            Form::Tensors([width, height]) => (width * height, 4),
        };
        let size = count.saturating_pow(axes);
        if self.values.len() != size.saturating_mul(blocks) {
            return Err(Failure::input("spins must have one value for each index of the array"));
        }
        let entries = (0..self.values.len()).map(|index| {
            let spins = Vec::from_iter((0..axes).rev().map(|axis| index / count.pow(axis) % count));
            self.symmetrized(index / size, &spins).ok_or(spins)
        });
        // An array without the symmetry keeps every digit that it was given.
        let values = match entries.collect::<std::result::Result<Vec<_>, Vec<usize>>>() {
            Ok(values) => values,
            Err(spins) if self.symmetric => {
                return Err(Failure::input(format!(
                    "weights{spins:?} changes when the face is rotated or reflected: if this lack \
                     of symmetry is meant, pass symmetric=False"
                )));
            }
            Err(_) => self.values.clone(),
        };
        let array = Self { values, spins: self.spins.clone(), ..*self };
        let triangle = |_, spins: [usize; 3]| array.at(0, spins.into_iter());
        Ok(match self.form {
            Form::Square => Weights::square_cell(count, Cell::UNIFORM, |_, spins| {
                array.at(0, spins.into_iter())
            }),
            Form::Triangular => Weights::triangular_cell(count, Cell::UNIFORM, triangle, triangle),
            Form::Tensors([width, height]) => {
                let tensor = |[x, y]: [usize; 2], legs: [usize; 4]| {
                    array.at(x * height + y, legs.into_iter())
                };
                Weights::vertex(count, Cell::new(width, height, 0)?, tensor)
            }
        }?)
    }
}
