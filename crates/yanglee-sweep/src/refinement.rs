//! Solving a point's state again, at a larger N or at nearby parameters.

use crate::Error;
use crate::tuning::{BEST_EFFORT_STATES, REFINED_BOND_DIM};
use ctm_core::Error::{Cancelled, OutOfMemory};
use ctm_core::{BondDim, Cell, Solver};
use lattice_model::Point;
use yanglee_dd::{Cdd, Dd};

/// A solver that continues the `point` which `solver` has just found, and its largest N. It makes
/// a best effort, and measures nothing but f.
pub(crate) fn refiner(solver: &Solver, point: &Point) -> (Solver, usize) {
    let mut refiner = solver.continuation();
    let (options, own) = (refiner.options_mut(), point.bond_dim);
    let spins = point.spin_probabilities.as_ref().map_or(0, Vec::len).max(2);
    let useful = (REFINED_BOND_DIM.0 * own).max(REFINED_BOND_DIM.1);
    let limit = match options.bond_dim {
        BondDim::Fixed(n) => n,
        BondDim::Auto { max } => useful.min(2 * max / spins).max(own),
        _ => useful.min(BEST_EFFORT_STATES / spins).max(own),
    };
    (options.bond_dim, options.observables) = (BondDim::UpTo(limit), false);
    (options.correlator, options.masses) = (None, 0);
    (refiner, limit)
}

/// Two solutions at the same parameters agree in f.
pub(crate) fn agree(one: &Point, other: &Point) -> bool {
    rise(one, other).norm() <= one.error + other.error
}

pub(crate) fn rise(from: &Point, to: &Point) -> Cdd {
    let larger = std::cmp::max_by_key(from.cell, to.cell, |cell| cell.sites());
    unwrapped(to.free_energy - from.free_energy, larger)
}

/// A small change of f. Im f is known only modulo 2π for a cell, whose sites may have two spins.
pub(crate) fn unwrapped(Cdd { re, im }: Cdd, cell: Cell) -> Cdd {
    let period = Dd::PI / cell.sites() as f64;
    Cdd::new(re, im - period * (im / period).round())
}

/// `None` for a failure that is due to the point, so that another may succeed.
pub(crate) fn attempted<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    match outcome {
        Err(error) if matches!(error.of_solver(), Some(Cancelled | OutOfMemory { .. })) => {
            Err(error)
        }
        _ => Ok(outcome.ok()),
    }
}
