//! Periodic configurations, from which an iteration starts.

use super::cell::{Cell, MAX_SITES};
use crate::Error;
use std::fmt;
use std::str::FromStr;

/// A block of spin values that repeats over the plane.
///
/// It is written row by row, from y = 0 on, with a hexadecimal digit for the index of each spin
/// value: `01/10` is a checkerboard. In a vertex model a digit is the state of the bonds to the
/// left of a vertex and below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    cell: Cell,
    /// As in a [`Seed`].
    states: [[u8; 2]; MAX_SITES],
}

/// What a boundary holds on each site of a cell: the spin twice, or the left and the lower bond.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Seed {
    pub cell: Cell,
    pub states: Vec<[usize; 2]>,
}

impl Pattern {
    pub(crate) fn seed(self) -> Seed {
        let states = self.states[..self.cell.sites()].iter().map(|pair| pair.map(usize::from));
        Seed { cell: self.cell, states: states.collect() }
    }
}

impl Seed {
    pub fn uniform(spin: usize) -> Self {
        Self { cell: Cell::UNIFORM, states: vec![[spin; 2]] }
    }

    pub fn pattern(&self) -> Pattern {
        let pair = |site: usize| self.states.get(site).map_or([0; 2], |pair| pair.map(|x| x as u8));
        Pattern { cell: self.cell, states: std::array::from_fn(pair) }
    }

    pub fn at(&self, x: i64, y: i64) -> [usize; 2] {
        self.states[self.cell.index(x, y)]
    }

    pub fn smallest_cell(&self) -> Cell {
        self.cell.reduced(|a, b| self.states[a] == self.states[b])
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &[first, second] in &self.states {
            if first == second {
                write!(f, "{first:x}")?
            } else {
                write!(f, "({first:x}{second:x})")?
            }
        }
        write!(f, " on {}", self.cell)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.states[..self.cell.sites()].chunks(self.cell.width());
        let row =
            |row: &[[u8; 2]]| row.iter().map(|[spin, _]| format!("{spin:x}")).collect::<String>();
        f.write_str(&rows.map(row).collect::<Vec<_>>().join("/"))
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = |row: &str| row.trim().chars().map(|c| c.to_digit(16)).collect();
        let rows: Option<Vec<Vec<u32>>> = text.split('/').map(digits).collect();
        let Some(rows) = rows.filter(|rows| rows.iter().all(|row| row.len() == rows[0].len()))
        else {
            return Err(Error::InvalidOptions(format!(
                "a pattern is rows of equal length with a digit for each spin, such as 01/10, not \
                 {text:?}"
            )));
        };
        let states = rows.concat().into_iter().map(|digit| [digit as usize; 2]).collect();
        Ok(Seed { cell: Cell::new(rows[0].len(), rows.len(), 0)?, states }.pattern())
    }
}
