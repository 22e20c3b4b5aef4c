//! The factors of a model's sites, bonds and faces, at its present parameters.

use crate::definition::list;
use crate::expression::Expression;
use crate::factor::Factor;
use crate::lattice::{configurations, position, representative, symmetric_table};
use crate::layout::Piece;
use crate::{Error, Model};
use ctm_core::{Cdd, Cell, Dd};

/// Past this an exponent has no digits left after the point.
const MAX_EXPONENT: f64 = 1e20;
/// Past this a weight leaves double-double arithmetic no room.
const MAX_WEIGHT: f64 = 1e300;

/// The factors of one piece for all values of its spins, in the order of [`position`].
#[derive(Clone)]
pub(crate) struct Tables {
    /// One table for each site of the cell and each kind, or one for all if they agree.
    tables: Vec<Vec<Factor>>,
    kinds: usize,
    /// There is one table, and turning or reflecting the piece leaves it as it is.
    pub is_symmetric: bool,
}

impl Tables {
    pub fn get(&self, site: usize, kind: usize) -> &[Factor] {
        &self.tables[(site * self.kinds + kind % self.kinds) % self.tables.len()]
    }

    pub fn map(&self, change: impl Fn(Factor) -> Factor) -> Self {
        let table = |table: &Vec<Factor>| table.iter().copied().map(&change).collect();
        Self { tables: self.tables.iter().map(table).collect(), ..*self }
    }

    pub fn are_real(&self) -> bool {
        self.tables.iter().flatten().all(|factor| factor.is_real())
    }
}

/// The coordinates of a cell's sites, in the order of [`Cell::index`].
pub(crate) fn sites(cell: Cell) -> impl Iterator<Item = [i64; 2]> {
    let width = cell.width() as i64;
    (0..cell.sites() as i64).map(move |index| [index % width, index / width])
}

impl Model {
    pub(crate) fn tables(&self, piece: Piece) -> Result<Tables, Error> {
        let term = self.definition.term(piece);
        let kinds = term.energy.len().max(term.weight.len()).max(1);
        let places = sites(self.definition.cell).flat_map(|at| (0..kinds).map(move |k| (at, k)));
        let tables = places.map(|(at, kind)| self.table(piece, at, kind));
        let (mut tables, symmetric): (Vec<_>, Vec<_>) = tables.collect::<Result<_, _>>()?;
        let agrees =
            |table: &Vec<Factor>| table.iter().zip(&tables[0]).all(|(a, &b)| a.agrees_with(b));
        if tables.iter().all(agrees) {
            tables.truncate(1);
        }
        Ok(Tables { is_symmetric: tables.len() == 1 && symmetric[0], tables, kinds })
    }

    /// One table, and whether it is symmetric.
    fn table(&self, piece: Piece, at: [i64; 2], kind: usize) -> Result<(Vec<Factor>, bool), Error> {
        let model = &*self.definition;
        let (values, corners) = (model.spins.len(), model.layout.spins(piece).len());
        let all = || configurations(values, corners);
        let table = all().map(|spins| self.factor(piece, at, kind, &spins));
        let table = table.collect::<Result<Vec<_>, _>>()?;
        let entry = |spins: &[usize]| table[position(values, spins)];
        let Some(odd) =
            all().find(|spins| !entry(spins).agrees_with(entry(&representative(spins))))
        else {
            // Equal to the last bit, so that no two images fall on different sides of a root's cut.
            return Ok((symmetric_table(values, corners, entry), true));
        };
        if !model.symmetric {
            return Ok((table, false));
        }
        let [first, second] = [representative(&odd), odd].map(|spins| {
            format!("{} have {}", list(&self.spin_values(&spins)), entry(&spins).value(Dd::ZERO))
        });
        let hint = match piece == Piece::Face && model.table.is_some() {
            true => " (`complete_by_symmetry: true` fills in what a table leaves out)",
            false => "",
        };
        Err(Error::InvalidWeights(format!(
            "a {} changes its weight when it is rotated or reflected: the spins {first} and \
             {second}{hint}. If this lack of symmetry is meant, write `symmetric: false`",
            model.layout.name(piece)
        )))
    }

    fn factor(
        &self,
        piece: Piece,
        at: [i64; 2],
        kind: usize,
        spins: &[usize],
    ) -> Result<Factor, Error> {
        let (model, term) = (&*self.definition, self.definition.term(piece));
        let entry = match &model.table {
            Some(table) if piece == Piece::Face => table.get(spins).map(Some),
            _ => Some(None),
        };
        let allowed = !model.excluded.contains(&representative(spins));
        let Some(entry) = entry.filter(|_| allowed) else { return Ok(Factor::ZERO) };

        let (spins, at) = (self.spin_values(spins), at.map(|x| Dd::from(x as f64)));
        let variables = [&spins[..], &at].concat();
        let checked = |value: Cdd, field: &str, limit: f64, advice: &str| {
            let fault = match value.is_finite() {
                true if value.norm() <= limit => return Ok(value),
                true => format!("exceeds {limit:e}"),
                false => "is not finite".into(),
            };
            let (piece, spins) = (model.layout.name(piece), list(&spins));
            Err(Error::InvalidWeights(format!(
                "`{piece}_{field}` {fault} at the spins {spins}: {advice}"
            )))
        };
        let value = |formulas: &[Expression]| {
            formulas.get(kind).or(formulas.first()).map(|f| f.value(&variables, &self.values))
        };
        let entry = entry.map(|formula| formula.value(&at, &self.values));
        let mut factor = Factor::ONE;
        for (field, weight) in [("table", entry), ("weight", value(&term.weight))] {
            if let Some(weight) = weight {
                let advice = "look for a division by zero, or write a large exponent as an energy";
                let weight = checked(weight, field, MAX_WEIGHT, advice)?;
                factor = factor * Factor::of_weight(weight).powf(self.power);
            }
        }
        if let Some(energy) = value(&term.energy) {
            let advice = "to forbid a configuration, use `exclude` or a weight of 0";
            let energy = checked(energy, "energy", MAX_EXPONENT, advice)?;
            factor = factor * Factor::of_energy(energy * self.power);
        }
        Ok(factor)
    }

    fn spin_values(&self, spins: &[usize]) -> Vec<Dd> {
        spins.iter().map(|&spin| self.spins()[spin]).collect()
    }
}
