//! From the terms of a model to the solver's weights.

use crate::expression::Expression;
use crate::factor::Factor;
use crate::lattice::{configurations, position, representative};
use crate::model::Term;
use crate::{Error, Lattice, Model, file};
use ctm_core::{Cdd, Dd, Weights};

/// Within exp(± this) a double-double keeps all its digits, with room for smaller weights.
const LOG_RANGE: f64 = 500.0;
/// Past this an exponent has no digits left after the point.
const MAX_EXPONENT: f64 = 1e20;

/// The factors of a model at its parameters, each table in the order of [`position`].
pub(crate) struct Factors {
    lattice: Lattice,
    site: Vec<Factor>,
    bond: Vec<Factor>,
    face: Vec<Factor>,
    /// The face's factor with its shares of the sites and bonds. On the honeycomb lattice, the
    /// bond's with its shares of the sites' moduli.
    cell: Vec<Factor>,
    /// The logarithm of the largest cell.
    pub log_scale: Dd,
}

impl Model {
    /// The solver's weights at the present parameters.
    ///
    /// Fails if they lie beyond the range of `f64`. [`Model::solve`] has no such limit.
    pub fn weights(&self) -> Result<Weights, Error> {
        let factors = self.factors()?;
        if factors.log_scale.to_f64().abs() > LOG_RANGE {
            return Err(Error::InvalidWeights(format!(
                "the largest weight, exp({:.0}), is out of range: add a constant to the energy",
                factors.log_scale
            )));
        }
        factors.weights(Dd::ZERO)
    }

    pub(crate) fn factors(&self) -> Result<Factors, Error> {
        let model = &*self.definition;
        let (lattice, values) = (model.lattice, model.spins.len());
        let site = self.tabulate("site", &model.site, 1)?;
        let bond = self.tabulate("bond", &model.bond, 2)?;
        let honeycomb = lattice == Lattice::Honeycomb;
        let face = match honeycomb {
            true => Vec::new(),
            false => self.tabulate("face", &model.face, lattice.corners())?,
        };

        let shared = |&site| if honeycomb { Factor { phase: modulus(site), ..site } } else { site };
        let site_share: Vec<_> =
            site.iter().map(|site| shared(site).root(lattice.cells_at_site())).collect();
        let bond_share: Vec<_> = bond.iter().map(|bond| bond.root(2)).collect();
        let cell = symmetric_table(values, lattice.corners(), |spins| {
            let sites = spins.iter().fold(Factor::ONE, |product, &a| product * site_share[a]);
            if honeycomb {
                return sites * bond[position(values, spins)];
            }
            let sides = spins.iter().zip(spins.iter().cycle().skip(1));
            sides.fold(sites * face[position(values, spins)], |product, (&a, &b)| {
                product * bond_share[position(values, &[a, b])]
            })
        });
        let logs = cell.iter().filter(|cell| !cell.is_zero()).map(|cell| cell.log);
        let log_scale = logs
            .reduce(|a, b| if a < b { b } else { a })
            .ok_or_else(|| Error::InvalidWeights("every configuration has the weight 0".into()))?;
        Ok(Factors { lattice, site, bond, face, cell, log_scale })
    }

    /// The factor of a site, bond or face for all values of its spins, checked for symmetry.
    fn tabulate(&self, piece: &str, term: &Term, corners: usize) -> Result<Vec<Factor>, Error> {
        let values = self.spins().len();
        let table = configurations(values, corners).map(|spins| self.factor(piece, term, &spins));
        let table = table.collect::<Result<Vec<_>, _>>()?;
        for (spins, factor) in configurations(values, corners).zip(&table) {
            let image = representative(&spins);
            let other = table[position(values, &image)];
            if !factor.agrees_with(other) {
                let hint = match corners > 2 && self.definition.table.is_some() {
                    true => {
                        " (`complete_by_symmetry: true` fills in faces that a table leaves out)"
                    }
                    false => "",
                };
                return Err(Error::InvalidWeights(format!(
                    "the weights lack a symmetry that the solver needs: a {piece} must keep its \
                     weight when it is rotated or reflected, but the spins {} have {} and {} have \
                     {}{hint}",
                    file::list(&self.spin_values(&image)),
                    other.value(Dd::ZERO),
                    file::list(&self.spin_values(&spins)),
                    factor.value(Dd::ZERO),
                )));
            }
        }
        // Equal to the last bit, so that no two images fall on different sides of a root's cut.
        Ok(symmetric_table(values, corners, |spins| table[position(values, spins)]))
    }

    fn factor(&self, piece: &str, term: &Term, spins: &[usize]) -> Result<Factor, Error> {
        let entry = match &self.definition.table {
            Some(table) if spins.len() > 2 => table.get(spins).map(Some),
            _ => Some(None),
        };
        let allowed = !self.definition.excluded.contains(&representative(spins));
        let Some(entry) = entry.filter(|_| allowed) else { return Ok(Factor::ZERO) };

        let spins = self.spin_values(spins);
        let evaluate = |formula: &Expression, kind: &str, limit: f64, advice: &str| {
            let value = formula.value(&spins, &self.values);
            let fault = match value.is_finite() {
                true if value.norm() <= limit => return Ok(value),
                true => format!("exceeds {limit:e}"),
                false => "is not finite".into(),
            };
            let spins = file::list(&spins);
            Err(Error::InvalidWeights(format!(
                "`{piece}_{kind}` {fault} at the spins {spins}: {advice}"
            )))
        };
        let mut factor = Factor::ONE;
        for (kind, formula) in [("table", entry), ("weight", term.weight.as_ref())] {
            if let Some(formula) = formula {
                let advice = "look for a division by zero, or write a large exponent as an energy";
                factor = factor * Factor::of_weight(evaluate(formula, kind, 1e300, advice)?);
            }
        }
        if let Some(formula) = &term.energy {
            let advice = "to forbid a configuration, use `exclude` or a weight of 0";
            factor = factor * Factor::of_energy(evaluate(formula, "energy", MAX_EXPONENT, advice)?);
        }
        Ok(factor)
    }

    fn spin_values(&self, spins: &[usize]) -> Vec<Dd> {
        spins.iter().map(|&spin| self.spins()[spin]).collect()
    }
}

fn modulus(factor: Factor) -> Cdd {
    if factor.is_zero() { Cdd::ZERO } else { Cdd::ONE }
}

/// Evaluates `entry` at each representative, and copies it to the images.
fn symmetric_table(
    values: usize,
    corners: usize,
    entry: impl Fn(&[usize]) -> Factor,
) -> Vec<Factor> {
    let mut table: Vec<Factor> = Vec::new();
    for spins in configurations(values, corners) {
        let earlier = table.get(position(values, &representative(&spins))).copied();
        table.push(earlier.unwrap_or_else(|| entry(&spins)));
    }
    table
}

impl Factors {
    /// The weights with each cell divided by exp(`log_scale`).
    pub fn weights(&self, log_scale: Dd) -> Result<Weights, Error> {
        let values = self.site.len();
        let cells: Vec<Cdd> = self.cell.iter().map(|cell| cell.value(log_scale)).collect();
        let cell = |spins: &[usize]| cells[position(values, spins)];
        Ok(match self.lattice {
            Lattice::Square => Weights::square(values, |spins| cell(&spins)),
            Lattice::Triangular => Weights::triangular(values, |spins| cell(&spins)),
            Lattice::Honeycomb => {
                Weights::honeycomb(values, |spin| self.site[spin].phase, |spins| cell(&spins))
            }
        }?)
    }

    /// Every factor is real, and so is the partition function, though the cells' roots may not be.
    pub fn are_real(&self) -> bool {
        let mut factors = self.site.iter().chain(&self.bond).chain(&self.face);
        factors.all(|factor| factor.agrees_with(factor.conj()))
    }

    /// Some cell is too small beside the largest to be held.
    pub fn underflow(&self) -> bool {
        let lost = |cell: &Factor| (self.log_scale - cell.log).to_f64() > LOG_RANGE;
        self.cell.iter().any(|cell| !cell.is_zero() && lost(cell))
    }

    /// A bound on the error of the free energy from the rounding of large exponents.
    pub fn rounding_error(&self) -> f64 {
        let share = |cell: &Factor| cell.exponents * (cell.log - self.log_scale).to_f64().exp();
        let cells = self.cell.iter().filter(|cell| !cell.is_zero());
        16.0 * Dd::EPSILON * cells.map(share).fold(0.0, f64::max)
    }
}
