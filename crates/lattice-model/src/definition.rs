//! All of a model that does not change with its parameters.

use crate::expression::{Expression, coincide};
use crate::layout::{Layout, Piece};
use ctm_core::{Cell, Dd};
use std::collections::{BTreeMap, BTreeSet};

/// The Boltzmann factor `weight`·exp(−`energy`) of a site, a bond or a face. Each list is empty,
/// has one formula for all, or has one for each kind of the piece.
#[derive(Debug)]
pub(crate) struct Term {
    pub energy: Vec<Expression>,
    pub weight: Vec<Expression>,
}

/// Spins are indices into `spins`. A formula takes the piece's spins, and then x and y.
#[derive(Debug)]
pub(crate) struct Definition {
    pub source: String,
    pub name: Option<String>,
    pub layout: Layout,
    pub cell: Cell,
    pub spins: Vec<Dd>,
    pub parameters: Vec<String>,
    /// In the order of [`Piece::ALL`].
    pub terms: [Term; 3],
    /// A bond or face that changes its weight when it is turned or reflected is a mistake.
    pub symmetric: bool,
    /// The representatives of the forbidden bonds and faces.
    pub excluded: BTreeSet<Vec<usize>>,
    /// A further factor of [`Piece::Face`].
    pub table: Option<BTreeMap<Vec<usize>, Expression>>,
    /// What each spin value adds to the magnetization.
    pub magnetization: Vec<f64>,
}

impl Definition {
    pub fn term(&self, piece: Piece) -> &Term {
        &self.terms[piece as usize]
    }
}

pub(crate) fn spin_index(spins: &[Dd], value: Dd) -> Option<usize> {
    spins.iter().position(|&spin| coincide(spin.into(), value.into()))
}

pub(crate) fn list(spins: &[Dd]) -> String {
    format!("{spins:?}")
}
