//! A model as tables of the logarithms of its Boltzmann factors.

use ctm_core::{Cdd, Cell, Dd, Error, Weights};
use std::fmt;

/// Where the variables live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Spins with bonds along (1, 0) and (0, 1).
    Square,
    /// Spins with bonds along (1, 0), (0, 1) and (1, 1).
    Triangular,
    /// Spins A and B, where B(x, y) joins A(x, y), A(x + 1, y) and A(x + 1, y + 1).
    Honeycomb,
    /// States on the bonds of the square lattice.
    Vertex,
}

impl Shape {
    pub(crate) fn directions(self) -> usize {
        match self {
            Self::Square => 2,
            Self::Triangular | Self::Honeycomb => 3,
            Self::Vertex => 0,
        }
    }
}

/// The logarithm of a factor, or `None` where the factor is 0.
pub(crate) type Log = Option<Cdd>;

/// A factor for all values of some spins, the first of which is the most significant.
pub(crate) type Table = Vec<Log>;

pub(crate) fn configurations(spins: usize, corners: usize) -> impl Iterator<Item = Vec<usize>> {
    let digit = move |index: usize, place: usize| index / spins.pow(place as u32) % spins;
    let digits = move |index| (0..corners).rev().map(|place| digit(index, place)).collect();
    (0..spins.pow(corners as u32)).map(digits)
}

pub(crate) fn position(spins: usize, values: &[usize]) -> usize {
    values.iter().fold(0, |index, value| index * spins + value)
}

pub(crate) fn exp(log: Log) -> Cdd {
    log.map_or(Cdd::ZERO, Cdd::exp)
}

/// A model. Each list of tables repeats, so one table serves for all and none means no factor.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) shape: Shape,
    pub(crate) spins: usize,
    /// The weights depend on (x + y) modulo this.
    pub(crate) period: usize,
    /// By x + y. On the honeycomb lattice, A and B.
    pub(crate) sites: Vec<Table>,
    /// By direction.
    pub(crate) bonds: Vec<Table>,
    /// The square, or the up and the down triangle, or the tensors by x + y.
    pub(crate) faces: Vec<Table>,
    /// The couplings, if this is the Ising model at H = 0.
    pub(crate) ising: Option<Vec<Cdd>>,
    /// One table of each kind, which rotations and reflections leave alone.
    pub(crate) symmetric: bool,
}

impl Model {
    /// The Ising model at H = 0, with one coupling, or one for each direction.
    pub fn ising(shape: Shape, couplings: &[Cdd]) -> Self {
        Self {
            shape,
            spins: 2,
            period: 1,
            sites: Vec::new(),
            bonds: couplings.iter().map(|&k| [k, -k, -k, k].map(Some).to_vec()).collect(),
            faces: Vec::new(),
            ising: Some(couplings.to_vec()),
            symmetric: couplings.len() == 1,
        }
    }

    /// The same in a field, with one value for each sublattice. Spin value 0 is σ = +1.
    pub fn in_field(self, fields: &[Cdd]) -> Self {
        Self {
            period: if self.shape == Shape::Honeycomb { 1 } else { fields.len() },
            sites: fields.iter().map(|&h| vec![Some(h), Some(-h)]).collect(),
            ising: None,
            symmetric: self.symmetric && fields.len() == 1,
            ..self
        }
    }

    /// No weight is negative or complex.
    pub fn is_positive(&self) -> bool {
        let tables = self.sites.iter().chain(&self.bonds).chain(&self.faces);
        tables.flatten().flatten().all(|log| log.im == Dd::ZERO)
    }

    /// The solver's input.
    pub fn weights(&self) -> Result<Weights, Error> {
        let (spins, cell) = (self.spins, Cell::new(self.period, 1, self.period - 1)?);
        match self.shape {
            Shape::Square => {
                Weights::square_cell(spins, cell, |[x, y], s| exp(self.square(x + y, s)))
            }
            Shape::Triangular => Weights::triangular_cell(
                spins,
                cell,
                |[x, y], s| exp(self.up(x + y, s)),
                |[x, y], s| exp(self.down(x + y, s)),
            ),
            Shape::Honeycomb => Weights::honeycomb_cell(
                spins,
                cell,
                |_, kind, spin| exp(self.site(kind, spin)),
                |_, direction, ends| exp(self.bond(direction, ends)),
            ),
            Shape::Vertex => {
                Weights::vertex(spins, cell, |[x, y], legs| exp(self.face(x + y, &legs)))
            }
        }
    }

    fn entry(&self, tables: &[Table], which: usize, values: &[usize]) -> Log {
        match tables.len() {
            0 => Some(Cdd::ZERO),
            count => tables[which % count][position(self.spins, values)],
        }
    }

    pub(crate) fn site(&self, sublattice: usize, spin: usize) -> Log {
        self.entry(&self.sites, sublattice, &[spin])
    }

    pub(crate) fn bond(&self, direction: usize, ends: [usize; 2]) -> Log {
        self.entry(&self.bonds, direction, &ends)
    }

    pub(crate) fn face(&self, which: usize, corners: &[usize]) -> Log {
        self.entry(&self.faces, which, corners)
    }

    /// The square whose first corner has x + y = `t`, with its shares of the bonds and sites.
    pub(crate) fn square(&self, t: usize, [a, b, c, d]: [usize; 4]) -> Log {
        let sites = self.site(t, a)? + self.site(t + 1, b)? + self.site(t + 2, c)?;
        let rows = self.bond(0, [a, b])? + self.bond(0, [d, c])?;
        let columns = self.bond(1, [a, d])? + self.bond(1, [b, c])?;
        let shared = (sites + self.site(t + 1, d)?) / 4.0 + (rows + columns) / 2.0;
        Some(shared + self.face(0, &[a, b, c, d])?)
    }

    /// Likewise the triangle (x, y), (x + 1, y), (x + 1, y + 1).
    pub(crate) fn up(&self, t: usize, [a, b, c]: [usize; 3]) -> Log {
        let sites = self.site(t, a)? + self.site(t + 1, b)? + self.site(t + 2, c)?;
        let bonds = self.bond(0, [a, b])? + self.bond(1, [b, c])? + self.bond(2, [a, c])?;
        Some(sites / 6.0 + bonds / 2.0 + self.face(0, &[a, b, c])?)
    }

    /// Likewise the triangle (x, y), (x + 1, y + 1), (x, y + 1).
    pub(crate) fn down(&self, t: usize, [a, c, d]: [usize; 3]) -> Log {
        let sites = self.site(t, a)? + self.site(t + 2, c)? + self.site(t + 1, d)?;
        let bonds = self.bond(0, [d, c])? + self.bond(1, [a, d])? + self.bond(2, [a, c])?;
        Some(sites / 6.0 + bonds / 2.0 + self.face(1, &[a, c, d])?)
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let symmetry = if self.symmetric { "symmetric" } else { "without symmetry" };
        write!(f, "{:?}, {} values, {symmetry}, period {}", self.shape, self.spins, self.period)?;
        for (name, tables) in [("site", &self.sites), ("bond", &self.bonds), ("face", &self.faces)]
        {
            for (index, table) in tables.iter().enumerate() {
                let text = |log: &Log| log.map_or("-inf".into(), |log| format!("{log:.16}"));
                let short = |log| text(log).replace("0000000000000", "");
                let entries: Vec<String> = table.iter().map(short).collect();
                write!(f, "\n  ln {name} {index}: {}", entries.join(" "))?;
            }
        }
        Ok(())
    }
}
