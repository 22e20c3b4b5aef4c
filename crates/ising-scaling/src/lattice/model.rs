//! The Ising model with any couplings and fields, and its Boltzmann weights.

use crate::Error;
use crate::tuning::ROUNDINGS;
use ctm_core::{Cell, Solution, Solver, Weights};
use ising_series::Lattice;
use std::cmp::Ordering;
use std::f64::consts::PI;
use yanglee_dd::{Cdd, Dd};

/// The weight exp(Σ K σσ′ + Σ (H ± Hₛ) σ), in which every number may be complex. Spin value 0 is
/// σ = +1 and spin value 1 is σ = −1.
///
/// ```
/// use ising_scaling::{IsingModel, Lattice, Options};
///
/// let model = IsingModel::new(Lattice::Square, "0.3+0.1i".parse()?);
/// let solution = model.solve(&mut ctm_core::Solver::new(Options::default()))?;
/// println!("f = {:.12}, checked against {}", solution.free_energy, solution.phase_check);
/// # assert!(solution.error <= 1e-14 && solution.sublattices == 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct IsingModel {
    lattice: Lattice,
    /// The square lattice has no use for the last.
    couplings: [Cdd; 3],
    /// H
    pub field: Cdd,
    /// Hₛ, added where x + y is even, or on the honeycomb's A sites, and subtracted elsewhere.
    pub staggered_field: Cdd,
}

/// The weights of exp(β Σ σσ′ + H Σ σ) at a real β. [`IsingModel`] has the general case.
pub fn weights(lattice: Lattice, beta: Dd, field: Cdd) -> Result<Weights, Error> {
    IsingModel { field, ..IsingModel::new(lattice, beta.into()) }.weights()
}

impl IsingModel {
    /// The coupling K = β on every bond, and no field.
    pub fn new(lattice: Lattice, beta: Cdd) -> Self {
        Self { lattice, couplings: [beta; 3], field: Cdd::ZERO, staggered_field: Cdd::ZERO }
    }

    /// A coupling for each direction of the bonds, and no field: along x and y on the square
    /// lattice, and three on the others.
    pub fn with_couplings(lattice: Lattice, couplings: &[Cdd]) -> Result<Self, Error> {
        let mut model = Self::new(lattice, Cdd::ZERO);
        let wanted = model.couplings().len();
        if couplings.len() != wanted {
            let range = format!("the {lattice} lattice takes {wanted}, one for each direction");
            return Err(Error::out_of_range(
                "the number of couplings",
                couplings.len() as f64,
                range,
            ));
        }
        model.couplings[..wanted].copy_from_slice(couplings);
        Ok(model)
    }

    /// The lattice.
    pub fn lattice(&self) -> Lattice {
        self.lattice
    }

    /// The coupling of each direction.
    pub fn couplings(&self) -> &[Cdd] {
        &self.couplings[..if self.lattice == Lattice::Square { 2 } else { 3 }]
    }

    /// The coupling, if all directions have the same.
    pub fn beta(&self) -> Option<Cdd> {
        Some(self.couplings[0]).filter(|beta| self.couplings().iter().all(|other| other == beta))
    }

    /// β, if the model has one real coupling and no staggered field.
    pub fn real_beta(&self) -> Option<Dd> {
        let is_plain = |beta: &Cdd| beta.im == Dd::ZERO && self.staggered_field == Cdd::ZERO;
        self.beta().filter(is_plain).map(|beta| beta.re)
    }

    /// The solver's weights, Eq. (1), shared among faces as in Eq. (59) and Eq. (71).
    ///
    /// They are held apart from their scale, so they cannot overflow.
    pub fn weights(&self) -> Result<Weights, Error> {
        self.weights_in(self.field)
    }

    fn weights_in(&self, field: Cdd) -> Result<Weights, Error> {
        let (couplings, staggered) = (self.couplings(), self.staggered_field);
        Error::unless_finite("β", couplings.iter().all(|coupling| coupling.is_finite()))?;
        Error::unless_finite("the field H", field.is_finite())?;
        Error::unless_finite("the staggered field", staggered.is_finite())?;
        let sigma = |spin: usize| 1.0 - 2.0 * spin as f64;
        // Each bond and site is divided by the most that it can weigh.
        let bond = |direction: usize, a: usize, b: usize| {
            couplings[direction] * (sigma(a) * sigma(b)) - couplings[direction].re.abs()
        };
        let site_scale = field.re.abs() + staggered.re.abs();
        let site = |parity: usize, spin: usize| {
            (field + staggered * sigma(parity % 2)) * sigma(spin) - site_scale
        };
        // `sides` has the direction of the bond that follows each corner.
        let face = |[x, y]: [usize; 2], spins: &[usize], sides: &[usize], faces_per_site: f64| {
            let next = |k: usize| spins[(k + 1) % spins.len()];
            let bonds = sorted_sum((0..spins.len()).map(|k| bond(sides[k], spins[k], next(k))));
            let sites = sorted_sum((0..spins.len()).map(|k| site(x + y + k, spins[k])));
            (sites / faces_per_site + bonds * 0.5).exp()
        };
        let is_staggered = staggered != Cdd::ZERO;
        let weights = match self.lattice {
            Lattice::Square => {
                let cell = if is_staggered { Cell::CHECKERBOARD } else { Cell::UNIFORM };
                Weights::square_cell(2, cell, |at, spins| face(at, &spins, &[0, 1, 0, 1], 4.0))
            }
            Lattice::Triangular if is_staggered => {
                let range = "the triangular lattice has no two sublattices; a model file can give \
                             a field to each of three";
                return Err(Error::out_of_range("the staggered field", staggered.norm(), range));
            }
            Lattice::Triangular => Weights::triangular_cell(
                2,
                Cell::UNIFORM,
                |at, spins| face(at, &spins, &[0, 1, 2], 6.0),
                |at, spins| face(at, &spins, &[2, 0, 1], 6.0),
            ),
            Lattice::Honeycomb => Weights::honeycomb_cell(
                2,
                Cell::UNIFORM,
                |_, sublattice, spin| site(sublattice, spin).exp(),
                |_, direction, [a, b]| bond(direction, a, b).exp(),
            ),
        }?;
        let per_site = if self.lattice == Lattice::Honeycomb { 0.5 } else { 1.0 };
        let bond_scale: Dd = couplings.iter().map(|coupling| coupling.re.abs()).sum();
        let exponents = couplings.iter().chain([&self.field, &staggered]).map(|x| x.norm());
        let rounding = ROUNDINGS * Dd::EPSILON * (1.0 + exponents.sum::<f64>());
        Ok(weights.times_exp(bond_scale * per_site + site_scale, rounding))
    }

    /// Solves whichever state the solver's boundary and history lead to.
    pub(crate) fn follow(&self, solver: &mut Solver, at: Option<f64>) -> Result<Solution, Error> {
        // Shared among faces, the sign that H → H + iπ gives a site would spoil a free boundary.
        let turns = Cdd::I * (Dd::PI * half_turns(self.field));
        let weights = self.weights_in(self.field - turns)?;
        let mut solution = match at {
            Some(coordinate) => solver.solve_at(coordinate, &weights),
            None => solver.solve(&weights),
        }?;
        solution.free_energy = self.on_principal_branch(solution.free_energy - turns);
        Ok(solution)
    }

    /// Moves Im f to the branch nearest to that of aligned spins. For a ferromagnet it is
    /// continuous from real H, and on the imaginary axis from the side Re H > 0.
    ///
    /// For Re H > 0 the Lee-Yang theorem makes ln κ − H a mean of ln(1 − x) over |x| < 1, up to a real
    /// constant. So Im f lies within π/2 of −Im H, which fixes it even where, as on the honeycomb
    /// lattice, the solver knows only κ².
    fn on_principal_branch(&self, free_energy: Cdd) -> Cdd {
        let centre = if self.field.re < Dd::ZERO { self.field.im } else { -self.field.im };
        let period = Dd::PI * if self.lattice == Lattice::Honeycomb { 1.0 } else { 2.0 };
        let periods = ((centre - free_energy.im) / period).round();
        Cdd::new(free_energy.re, free_energy.im + period * periods)
    }
}

/// A sum that does not depend on the order of its terms, so that a face keeps its symmetries to
/// the last bit.
fn sorted_sum(terms: impl Iterator<Item = Cdd>) -> Cdd {
    let mut terms: Vec<Cdd> = terms.collect();
    terms.sort_by(|a, b| (a.re, a.im).partial_cmp(&(b.re, b.im)).unwrap_or(Ordering::Equal));
    terms.into_iter().sum()
}

/// The multiple of π nearest to Im H. The shift H → H + iπ only flips the sign of κ.
pub(crate) fn half_turns(field: Cdd) -> f64 {
    (field.im.to_f64() / PI).round()
}
