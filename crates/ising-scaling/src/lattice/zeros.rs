//! The density of the Yang-Lee zeros, from the state on one side of them.

use crate::Error;
use crate::lattice::chebyshev::{continued, nodes};
use crate::lattice::ising::Ising;
use crate::lattice::model::half_turns;
use crate::lattice::point::Temperature;
use crate::tuning::zeros::*;
use crate::tuning::{NUDGE, rough_xi0};
use ctm_core::{BondDim, Boundary, MIN_TOLERANCE, Options, Solution, Solver, tolerance_of_digits};
use ising_series::{Corrections, Lattice, ScalingMap};
use serde::Serialize;
use std::f64::consts::PI;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use yanglee_dd::{Cdd, Dd};

/// Options of [`zeros`]. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ZerosOptions {
    /// Decimal places of the density; to miss them is an error. With `None` the aim is 10, the
    /// effort is moderate, and the result has the error that it reaches.
    pub digits: Option<u32>,
    /// Threads to use, at least one.
    pub threads: usize,
    /// Set this flag, from any thread, to stop.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for ZerosOptions {
    fn default() -> Self {
        Self { digits: None, threads: 1, cancel: None }
    }
}

/// The zeros of the partition function at H = iθ.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Zeros {
    /// ρ(θ), whose integral over |θ| ≤ π/2 is 1. In the gap it is 0, and so are the next three.
    pub density: Dd,
    /// An estimate of its absolute error, meant to cover the truth.
    pub error: f64,
    /// The share of the zeros that are nearer to H = 0 than this: the integral of ρ from −θ to θ.
    pub fraction: Dd,
    /// Its absolute error.
    pub fraction_error: f64,
    /// The β that was used.
    pub beta: Dd,
    /// The final N, or 0 if no solver was needed.
    pub bond_dim: usize,
}

/// The density of the Yang-Lee zeros of the ferromagnet: ρ(θ) = Re M(iθ + 0)/π, which is even and
/// has the period π.
///
/// ```
/// use ising_scaling::{Lattice, Temperature, ZerosOptions, zeros};
///
/// let cold = Temperature::Beta(0.5.into());
/// let found = zeros(Lattice::Square, cold, 0.0.into(), &ZerosOptions::default())?;
/// // The spontaneous magnetization
/// assert_eq!(format!("{:.8}", found.density.to_f64() * std::f64::consts::PI), "0.91131938");
/// # Ok::<(), ising_scaling::Error>(())
/// ```
pub fn zeros(
    lattice: Lattice,
    temperature: Temperature,
    theta: Dd,
    options: &ZerosOptions,
) -> Result<Zeros, Error> {
    let beta = temperature.beta(lattice)?;
    if beta <= Dd::ZERO {
        let range = "the zeros have a density on the imaginary axis only for β > 0";
        return Err(Error::out_of_range("β", beta.to_f64(), range));
    }
    Error::unless_within("θ", theta.to_f64(), [-MAX_THETA, MAX_THETA])?;
    let digits = options.digits.unwrap_or(DEFAULT_DIGITS);
    Error::unless_within("digits", digits.into(), [1.0, MAX_DENSITY_DIGITS.into()])?;
    let theta = (theta - Dd::PI * half_turns(Cdd::I * theta)).abs();

    let mut effort = Options::default();
    let limit = if options.digits.is_some() { LARGEST_BOND_DIM } else { MODERATE_BOND_DIM };
    (effort.bond_dim, effort.boundary) = (BondDim::UpTo(limit), Boundary::Spin(0));
    (effort.threads, effort.cancel) = (options.threads, options.cancel.clone());
    let line = Line { model: Ising { lattice, beta }, theta, effort };
    let tolerance = tolerance_of_digits(digits);
    let found = if line.is_deep_in_gap() { Zeros::default() } else { line.find(tolerance, limit)? };
    if found.error > options.digits.map_or(USELESS_ERROR, |_| tolerance) {
        return Err(Error::DensityNotReached { error: found.error });
    }
    // Above T_c the density falls to 0 only by a jump, from infinity at the edge.
    let in_gap = beta < lattice.critical_beta() && found.density.to_f64() <= found.error;
    let found = if in_gap { Zeros { bond_dim: found.bond_dim, ..Zeros::default() } } else { found };
    Ok(Zeros { beta, ..found })
}

/// The fields H = x + iθ with x > 0, where the Lee-Yang theorem makes f analytic.
struct Line {
    model: Ising,
    theta: Dd,
    effort: Options,
}

impl Line {
    /// Near T_c this spares the solver a huge correlation length.
    fn is_deep_in_gap(&self) -> bool {
        let Ising { lattice, beta } = self.model;
        let map = ScalingMap::new(&Corrections::none(lattice), lattice.tau(beta));
        let is_deep = |map: ScalingMap| map.xi(self.theta.into()).norm() < DEEP_GAP * rough_xi0();
        beta <= lattice.critical_beta() && (self.theta == Dd::ZERO || map.is_ok_and(is_deep))
    }

    /// Solves on the axis, with a tolerance of f that falls until M is accurate.
    fn find(&self, tolerance: f64, limit: usize) -> Result<Zeros, Error> {
        let mut solver = Solver::new(self.effort.clone());
        solver.options_mut().observables = true;
        let (mut aim, mut best) = ((FIRST_SHARE * tolerance).min(LOOSEST_AIM), None::<Zeros>);
        let failure = loop {
            solver.options_mut().tolerance = aim;
            let found = match self.solve_on_axis(&mut solver)? {
                Ok(found) => found,
                Err(failure) => break failure,
            };
            let observables = found.observables.as_ref().expect("the options ask for them");
            let (mean, error) = observables.mean(&[1.0, -1.0]);
            let (free_energy, n) = ((found.free_energy, found.error), found.convergence.bond_dim);
            let best = best.insert(better(best, Zeros::new(free_energy, (mean.re, error), n)));
            if best.error <= tolerance || n >= limit || aim <= MIN_TOLERANCE {
                return Ok(*best);
            }
            aim = (aim.min(found.error) * FIRST_SHARE * tolerance / best.error).max(MIN_TOLERANCE);
        };
        self.continue_to_axis()?.map(|found| better(best, found)).or(best).ok_or(failure)
    }

    /// Beside the edge a cold start may find no fixed point, where a walk toward the axis does.
    fn solve_on_axis(&self, solver: &mut Solver) -> Result<Result<Solution, Error>, Error> {
        let direct = self.solve(solver, NUDGE.into())?;
        if direct.is_ok() {
            return Ok(direct);
        }
        *solver = Solver::new(solver.options_mut().clone());
        for x in APPROACH {
            if self.solve(solver, x.into())?.is_err() {
                return Ok(direct);
            }
        }
        self.solve(solver, NUDGE.into())
    }

    /// The inner error is a failure of the solver at this x, which another x may be spared.
    fn solve(&self, solver: &mut Solver, x: Dd) -> Result<Result<Solution, Error>, Error> {
        match self.model.solve_stable(solver, None, Cdd::new(x, self.theta)) {
            Err(error) if error.is_cancelled() || error.is_bad_input() => Err(error),
            outcome => Ok(outcome),
        }
    }

    /// At a high temperature and θ near π/2 the solver may find no fixed point on the axis, though
    /// f is smooth there. So f is continued from the nearest stretch of x on which it does.
    fn continue_to_axis(&self) -> Result<Option<Zeros>, Error> {
        let mut effort = self.effort.clone();
        (effort.tolerance, effort.bond_dim) = (NODE_TOLERANCE, BondDim::UpTo(MODERATE_BOND_DIM));
        'stretches: for nearest in NEAREST_NODES {
            let (ends, mut solver) = ([nearest, STRETCH * nearest], Solver::new(effort.clone()));
            let (mut values, mut bond_dim) = (Vec::new(), 0);
            for x in nodes(ends, NODES) {
                let Ok(found) = self.solve(&mut solver, x)? else { continue 'stretches };
                bond_dim = bond_dim.max(found.convergence.bond_dim);
                values.push((found.free_energy, found.error));
            }
            let [free_energy, (slope, error)] = continued(ends, &values);
            return Ok(Some(Zeros::new(free_energy, (-slope.re.to_f64(), error), bond_dim)));
        }
        Ok(None)
    }
}

fn better(old: Option<Zeros>, new: Zeros) -> Zeros {
    old.filter(|old| old.error < new.error).unwrap_or(new)
}

impl Zeros {
    /// From f and Re M at H = iθ + 0, each with its error. Each zero that H passes turns κ.
    fn new(free_energy: (Cdd, f64), magnetization: (f64, f64), bond_dim: usize) -> Self {
        let density = magnetization.0 / PI;
        Self {
            density: density.into(),
            error: magnetization.1 / PI + f64::EPSILON * density.abs(),
            fraction: (free_energy.0.im * 2.0 / Dd::PI).abs(),
            fraction_error: 2.0 * free_energy.1 / PI + NUDGE,
            beta: Dd::ZERO,
            bond_dim,
        }
    }
}
