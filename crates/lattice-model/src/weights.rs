//! From the factors of sites, bonds and faces to the solver's weights.
//!
//! The n tiles that meet at a site or a bond each take the same entry of a table of n-th roots. So
//! their product is the factor itself, whatever its phase.

use crate::factor::Factor;
use crate::lattice::{configurations, position, symmetric_table};
use crate::layout::{Layout, Part, Piece};
use crate::tables::{Tables, sites};
use crate::{Error, Model};
use ctm_core::{Cdd, Cell, Dd, Weights};

/// Within exp(± this) a double-double keeps all its digits, with room for smaller weights.
const LOG_RANGE: f64 = 500.0;
/// The roundings that an exponent goes through, from its formula to a tile's weight.
const ROUNDINGS: f64 = 16.0;

/// A model's weights, and what was lost in scaling them to order one.
pub(crate) struct Scaled {
    pub weights: Weights,
    /// ln κ if every tile could have its largest weight.
    pub ln_bound: Dd,
    /// Some weight is too small beside the largest of its tile to be held.
    pub underflow: bool,
}

/// The factors of one tile, in the order of [`position`].
struct Tile {
    factors: Vec<Factor>,
    /// The logarithm of the largest.
    log_scale: Dd,
}

impl Tile {
    fn new(factors: Vec<Factor>) -> Result<Self, Error> {
        let logs = factors.iter().filter(|factor| !factor.is_zero()).map(|factor| factor.log);
        let log_scale = logs
            .reduce(|a, b| if a < b { b } else { a })
            .ok_or_else(|| Error::InvalidWeights("every configuration has the weight 0".into()))?;
        Ok(Self { factors, log_scale })
    }

    /// Each factor that does not vanish, with its logarithm beside the largest.
    fn relative(&self) -> impl Iterator<Item = (&Factor, f64)> {
        let present = self.factors.iter().filter(|factor| !factor.is_zero());
        present.map(|factor| (factor, (factor.log - self.log_scale).to_f64()))
    }
}

impl Model {
    /// The solver's weights at the present parameters.
    ///
    /// Fails if they lie beyond the range of `f64`. [`Model::solve`] has no such limit.
    pub fn weights(&self) -> Result<Weights, Error> {
        let scaled = self.scaled_weights()?;
        let largest = scaled.ln_bound / self.definition.layout.tiles_per_site();
        if largest.to_f64().abs() > LOG_RANGE {
            return Err(Error::InvalidWeights(format!(
                "the largest weight, exp({largest:.0}), is out of range: add a constant to the energy"
            )));
        }
        Ok(scaled.weights)
    }

    pub(crate) fn scaled_weights(&self) -> Result<Scaled, Error> {
        let (layout, values) = (self.definition.layout, self.spins().len());
        let [site, bond, face] = Piece::ALL.map(|piece| self.tables(piece));
        let tables = [site?, bond?, face?];
        let is_symmetric = tables.iter().all(|tables| tables.is_symmetric);
        let cell = if is_symmetric { Cell::UNIFORM } else { self.definition.cell };
        let tiles = self.tiles(&tables, cell, is_symmetric)?;

        let scaled = |tile: &Tile| tile.factors.iter().map(|f| f.value(tile.log_scale)).collect();
        let scaled: Vec<Vec<Cdd>> = tiles.iter().map(scaled).collect();
        let (kinds, index) =
            (tiles.len() / cell.sites(), |[x, y]: [usize; 2]| cell.index(x as i64, y as i64));
        let tile = |at, kind: usize, spins: &[usize]| {
            scaled[index(at) * kinds + kind % kinds][position(values, spins)]
        };
        let weights = match layout {
            Layout::Square => Weights::square_cell(values, cell, |at, s| tile(at, 0, &s)),
            Layout::Vertex => Weights::vertex(values, cell, |at, s| tile(at, 0, &s)),
            Layout::Triangular => Weights::triangular_cell(
                values,
                cell,
                |at, s| tile(at, 0, &s),
                |at, s| tile(at, 1, &s),
            ),
            Layout::Honeycomb => Weights::honeycomb_cell(
                values,
                cell,
                |at, kind, spin| tables[Piece::Site as usize].get(index(at), kind)[spin].phase,
                |at, direction, s| tile(at, direction, &s),
            ),
        }?;

        let total: Dd = tiles.iter().map(|tile| tile.log_scale).sum();
        let ln_bound = total / tiles.len() as f64 * layout.tiles_per_site();
        let relative = || tiles.iter().flat_map(Tile::relative);
        let exponents = relative().map(|(factor, log)| factor.exponents * log.exp());
        let rounding = ROUNDINGS * Dd::EPSILON * exponents.fold(0.0, f64::max);
        let weights = weights.times_exp(ln_bound, rounding);
        Ok(Scaled {
            // The roots of real factors need not be real, so the solver cannot always see this.
            weights: if tables.iter().all(Tables::are_real) {
                weights.known_real()
            } else {
                weights
            },
            ln_bound,
            underflow: relative().any(|(_, log)| log < -LOG_RANGE),
        })
    }

    /// Each kind of tile at each site of the cell, or the only one if the model is symmetric.
    fn tiles(
        &self,
        tables: &[Tables; 3],
        cell: Cell,
        is_symmetric: bool,
    ) -> Result<Vec<Tile>, Error> {
        let (layout, values) = (self.definition.layout, self.spins().len());
        let shares = Piece::ALL.map(|piece| {
            // The solver takes the phase of a honeycomb site whole.
            let keeps_phase = layout == Layout::Honeycomb && piece == Piece::Site;
            let shared = |factor: Factor| if keeps_phase { factor.modulus() } else { factor };
            tables[piece as usize].map(|factor| shared(factor).root(layout.sharers(piece)))
        });
        let product = |[x, y]: [i64; 2], parts: &[Part], spins: &[usize]| {
            parts.iter().fold(Factor::ONE, |product, part| {
                let site = cell.index(x + part.offset[0], y + part.offset[1]);
                let entry = part.spins.iter().fold(0, |entry, &k| entry * values + spins[k]);
                product * shares[part.piece as usize].get(site, part.kind)[entry]
            })
        };
        let (kinds, corners) = (layout.tiles(), layout.corners());
        if is_symmetric {
            // The order of a product moves its last bits, which would hide the symmetry.
            let only = symmetric_table(values, corners, |spins| product([0, 0], &kinds[0], spins));
            return Ok(vec![Tile::new(only)?]);
        }
        let places = sites(cell).flat_map(|at| kinds.iter().map(move |parts| (at, parts)));
        let tile = |(at, parts): (_, &Vec<Part>)| {
            Tile::new(configurations(values, corners).map(|s| product(at, parts, &s)).collect())
        };
        places.map(tile).collect()
    }
}
