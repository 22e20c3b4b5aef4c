//! The lattice model at one temperature and field.

use crate::Error;
use crate::lattice::ising::{Ising, angle};
use crate::lattice::model::IsingModel;
use crate::tuning::{MAX_FRUSTRATION, ROUNDINGS, rough_xi0};
use ctm_core::{
    BondDim, Boundary, MAX_BOND_DIM, Method, Options, PhaseCheck, Solution, Solver,
    tolerance_of_digits,
};
use ising_series::{Corrections, Lattice, ScalingMap};
use serde::{Serialize, Serializer};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use yanglee_dd::{Cdd, Dd};

/// The most decimal places of a free energy.
pub const MAX_POINT_DIGITS: u32 = 27;
const BETA_RANGE: [f64; 2] = [-MAX_FRUSTRATION, 1e4];
const FIELD_RANGE: [f64; 2] = [0.0, 1e4];
/// Where a best effort stops: at this error or at this N.
const BEST_EFFORT: (f64, usize) = (1e-16, 48);

/// A temperature, in either of its measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Temperature {
    /// The coupling β = J/kT.
    Beta(Dd),
    /// The reduced temperature τ, positive above T_c.
    Tau(Dd),
}

impl Temperature {
    /// β on this lattice.
    pub fn beta(self, lattice: Lattice) -> Result<Dd, Error> {
        let beta = match self {
            Self::Beta(beta) => beta,
            Self::Tau(tau) => {
                Error::unless_finite("τ", tau.is_finite())?;
                lattice.beta(tau)
            }
        };
        Error::unless_within("β", beta.to_f64(), BETA_RANGE)?;
        Ok(beta)
    }
}

/// Options of [`point`]. Start from `PointOptions::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PointOptions {
    /// Decimal places of the free energy; to miss them is an error. With `None` the solver makes
    /// a best effort, which also serves the critical point, and reports the error it reaches.
    pub digits: Option<u32>,
    /// Use this N, and report the error it gives. Then `digits` only says how far to iterate.
    pub bond_dim: Option<usize>,
    /// The renormalisation step.
    pub method: Method,
    /// The spins at infinity. `Spin(0)` is σ = +1.
    pub boundary: Boundary,
    /// Find up to this many [masses](Point::masses).
    pub masses: usize,
    /// Threads for the point.
    pub threads: usize,
    /// The most bytes that the process may hold: see [`Options::memory`].
    pub memory: Option<usize>,
    /// Set this flag, from any thread, to stop.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for PointOptions {
    fn default() -> Self {
        Self {
            digits: None,
            bond_dim: None,
            method: Method::Fast,
            boundary: Boundary::Best,
            masses: 0,
            threads: 1,
            memory: None,
            cancel: None,
        }
    }
}

impl PointOptions {
    /// The solver's options that these stand for, with observables. They suit any model.
    pub fn solver_options(&self) -> Result<Options, Error> {
        let mut options = Options::default();
        match self.digits {
            Some(digits) => {
                Error::unless_within("digits", digits.into(), [1.0, MAX_POINT_DIGITS.into()])?;
                options.tolerance = tolerance_of_digits(digits);
            }
            None => {
                (options.tolerance, options.bond_dim) =
                    (BEST_EFFORT.0, BondDim::UpTo(BEST_EFFORT.1))
            }
        }
        if let Some(n) = self.bond_dim {
            Error::unless_within("N", n as f64, [1.0, MAX_BOND_DIM as f64])?;
            options.bond_dim = BondDim::Fixed(n);
        }
        options.method = self.method;
        options.boundary = self.boundary;
        options.observables = true;
        options.masses = self.masses;
        options.threads = self.threads;
        options.memory = self.memory;
        options.cancel = self.cancel.clone();
        Ok(options)
    }
}

/// The Ising model at one point.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// −ln κ per spin, on the branch that is continuous from real H.
    pub free_energy: Cdd,
    /// An estimate of its absolute error, meant to cover the truth.
    pub error: f64,
    /// ⟨σ⟩ = −∂f/∂H, the mean over the sublattices.
    pub magnetization: Cdd,
    /// An estimate of its absolute error, meant to cover the truth.
    pub magnetization_error: f64,
    /// The correlation length along a lattice axis, in bond lengths.
    pub correlation_length: f64,
    /// An estimate of its absolute error, meant to cover the truth.
    pub correlation_length_error: f64,
    /// The lightest particles, if they were asked for: see [`ctm_core::Observables::masses`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masses: Option<Vec<Cdd>>,
    /// The absolute error of each.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub masses_error: Option<Vec<f64>>,
    /// The final N.
    pub bond_dim: usize,
    /// Renormalisation steps in all.
    pub iterations: usize,
    /// The β that was used.
    pub beta: Dd,
    /// The number of sublattices of the state: 1 if it is uniform.
    pub sublattices: usize,
    /// For each sublattice, the probabilities of σ = +1 and −1.
    pub sublattice_probabilities: Vec<Vec<Cdd>>,
    /// The absolute error of each.
    pub probability_error: f64,
    /// What the choice of this state over its rivals was checked against.
    #[serde(serialize_with = "as_text")]
    pub phase_check: PhaseCheck,
}

fn as_text<S: Serializer>(check: &PhaseCheck, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(check)
}

/// Solves the Ising model at one real temperature and complex field. [`IsingModel`] takes more.
pub fn point(
    lattice: Lattice,
    temperature: Temperature,
    field: Cdd,
    options: &PointOptions,
) -> Result<Point, Error> {
    let beta = temperature.beta(lattice)?;
    let mut model = IsingModel::new(lattice, beta.into());
    model.field = field;
    let solution = model.solve(&mut Solver::new(options.solver_options()?))?;
    let observables = solution.observables.as_ref().expect("the options ask for observables");
    let (magnetization, magnetization_error) = observables.mean(&[1.0, -1.0]);
    let (masses, masses_error) = observables.mass_lists().unzip();
    Ok(Point {
        free_energy: solution.free_energy,
        error: solution.error,
        magnetization: magnetization.into(),
        magnetization_error,
        correlation_length: observables.correlation_length,
        correlation_length_error: observables.correlation_length_error,
        masses,
        masses_error,
        bond_dim: solution.convergence.bond_dim,
        iterations: solution.convergence.steps,
        beta,
        sublattices: solution.sublattices,
        sublattice_probabilities: (observables.sublattice_probabilities.iter())
            .map(|spins| spins.iter().map(|&p| p.into()).collect())
            .collect(),
        probability_error: observables.probability_error,
        phase_check: solution.phase_check,
    })
}

impl IsingModel {
    /// Solves the model with the solver's options, started from the solver's last points.
    ///
    /// The Lee-Yang theorem names the stable state of a ferromagnet at real β, and its cut. In any
    /// other case [`Boundary::Best`] compares the states.
    pub fn solve(&self, solver: &mut Solver) -> Result<Solution, Error> {
        self.check_ranges()?;
        let Some(beta) = self.real_beta().filter(|&beta| beta >= Dd::ZERO) else {
            return self.follow(solver, None);
        };
        refuse_cut(self.lattice(), beta, self.field)?;
        if solver.options_mut().boundary != Boundary::Best {
            return self.follow(solver, None);
        }
        let ferromagnet = Ising { lattice: self.lattice(), beta };
        solver.options_mut().boundary = ferromagnet.stable_boundary(self.field);
        let outcome = ferromagnet.solve_stable(solver, None, self.field);
        solver.options_mut().boundary = Boundary::Best;
        let mut solution = outcome?;
        solution.phase_check = PhaseCheck::Theorem("the Lee-Yang theorem");
        Ok(solution)
    }

    fn check_ranges(&self) -> Result<(), Error> {
        for coupling in self.couplings() {
            Error::unless_within("β", coupling.re.to_f64(), BETA_RANGE)?;
            Error::unless_within("|Im β|", coupling.im.to_f64().abs(), FIELD_RANGE)?;
        }
        Error::unless_finite("the field H", self.field.is_finite())?;
        Error::unless_within("|H|", self.field.norm(), FIELD_RANGE)?;
        let staggered = self.staggered_field.norm();
        Error::unless_within("the staggered field's modulus", staggered, [0.0, MAX_FRUSTRATION])
    }
}

/// Refuses an imaginary field that is clearly past the edge. The solver judges those near it.
fn refuse_cut(lattice: Lattice, beta: Dd, field: Cdd) -> Result<(), Error> {
    let angle = angle(field).abs();
    // A multiple of iπ, as typed, misses by its rounding.
    if field.re != Dd::ZERO || angle <= ROUNDINGS * Dd::EPSILON * field.norm() {
        return Ok(());
    }
    // The series behind the bound take longer than many a point.
    if leading_edge(lattice, beta).is_some_and(|edge| angle < edge) {
        return Ok(());
    }
    let start = edge_bound(lattice, beta);
    if angle >= start {
        return Err(Error::FieldOnCut { field: field.im.to_f64(), start });
    }
    Ok(())
}

/// The edge θ to leading order in τ, lowered by more than the next order.
fn leading_edge(lattice: Lattice, beta: Dd) -> Option<f64> {
    let tau = Some(lattice.tau(beta).to_f64()).filter(|&tau| tau > 0.0)?;
    let (mass, field) = (lattice.c_tau().ok()?.to_f64() * tau, lattice.c_h().ok()?.to_f64());
    Some(rough_xi0() * mass.powf(1.875) / field * (1.0 - tau))
}

/// An upper bound on the edge θ.
fn edge_bound(lattice: Lattice, beta: Dd) -> f64 {
    let tau = lattice.tau(beta);
    if tau <= Dd::ZERO {
        return 0.0;
    }
    // Further bonds narrow the gap, so the edge of a single chain is a bound.
    let chain = (-2.0 * beta.to_f64()).exp().asin();
    let map = ScalingMap::new(&Corrections::none(lattice), tau);
    match map.and_then(|map| map.field_at_xi(rough_xi0().into())) {
        // The lattice corrections to the scaling estimate start at τ^(11/4).
        Ok(edge) => chain.min(edge.norm() * (1.0 + 1e-6 + 0.1 * tau.to_f64().powi(2))),
        Err(_) => chain,
    }
}

#[test]
fn the_leading_edge_spares_most_fields_the_bound_and_none_past_it() {
    for lattice in [Lattice::Square, Lattice::Triangular] {
        for tau in [1e-3, 0.03, 0.3, 0.6, 0.9] {
            let beta = lattice.beta(tau.into());
            let share = leading_edge(lattice, beta).unwrap() / edge_bound(lattice, beta);
            assert!((1.0 - 1.5 * tau..1.0).contains(&share), "{lattice}, τ = {tau}: {share}");
        }
    }
}
