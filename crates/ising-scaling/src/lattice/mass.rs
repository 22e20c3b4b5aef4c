//! A mass in the units of the field theory, as the lattice gives it at one temperature.

use crate::lattice::isotherm::Isotherm;
use crate::tuning::*;
use crate::{Error, Value};
use ctm_core::{BondDim, MIN_TOLERANCE, Solver};
use ising_series::Lattice;
use yanglee_dd::{Cdd, Dd};

impl Isotherm {
    /// `factor`·M/|m| at ξ, for the `particle` of this rank from 1.
    pub(crate) fn mass(&mut self, xi: Cdd, factor: Cdd, particle: usize) -> Result<Value, Error> {
        // M is even, and the boundary below T_c suits ξ > 0.
        let field = self.map().field_at_xi(if xi.re < Dd::ZERO { -xi } else { xi })?;
        let size = self.map().fields(field).m * -self.phase().sign();
        self.mass_in(field, size / factor, particle)
    }

    /// M/h^(8/15) at η = m/h^(8/15). Since m may vanish, the τ of this isotherm only sets the scale.
    pub(crate) fn mass_at_eta(&mut self, eta: Dd, particle: usize) -> Result<Value, Error> {
        let (map, unit) = self.complex_map(eta.into(), 0.0)?;
        let mut options = self.solver.options_mut().clone();
        options.tolerance = self.tolerance;
        Self::new(&self.corrections, map.tau().re, options)?.mass_in(
            map.field(),
            unit.into(),
            particle,
        )
    }

    /// N grows until the mass meets the tolerance, or N is not what limits it.
    fn mass_in(&mut self, field: Cdd, unit: Cdd, particle: usize) -> Result<Value, Error> {
        // The field theory measures lengths so that a site has unit area.
        let area = if self.map().lattice() == Lattice::Square { 1.0 } else { 0.75f64.sqrt() };
        let (unit, options) = (unit / area.sqrt(), self.solver.options_mut());
        *options = options.clone().with_masses(particle);
        let tolerance = FREE_ENERGY_SHARE * (self.tolerance * unit.norm()).powf(1.5);
        options.tolerance = tolerance.clamp(MIN_TOLERANCE, LOOSEST_FOR_MASS);
        options.bond_dim = BondDim::UpTo(MASS_BOND_DIM);
        let (mut best, mut iterations) = (None::<Value>, 0);
        for attempt in 0..MASS_ATTEMPTS {
            let solution = self.solve(None, field)?;
            let bond_dim = solution.convergence.bond_dim;
            iterations += solution.convergence.steps;
            let masses = solution.observables.and_then(|found| found.masses).unwrap_or_default();
            let found = masses.get(particle - 1).map(|mass| Value {
                value: Cdd::from(mass.value) / unit,
                error: mass.error / unit.norm(),
                truncation_error: mass.truncation_error / unit.norm(),
                bond_dim,
                iterations,
            });
            best = best.into_iter().chain(found).min_by(|x, y| x.error.total_cmp(&y.error));
            // With complex weights the iteration may stall at one N, and get through at the next.
            let is_limited = |best: Value| attempt > 0 && best.truncation_error < 0.5 * best.error;
            let done = match best {
                Some(best) => best.error <= MASS_SLACK * self.tolerance || is_limited(best),
                None => solution.convergence.truncation_error < ALL_PARTICLES_SEEN,
            };
            if done || bond_dim >= MASS_BOND_DIM {
                break;
            }
            let next = (MASS_GROWTH * bond_dim as f64).ceil() as usize;
            // A state that is exact to rounding would not grow, so each N starts afresh.
            let mut options = self.solver.options_mut().clone();
            options.bond_dim = BondDim::Fixed(next.min(MASS_BOND_DIM));
            options.tolerance = options.tolerance.max(f64::EPSILON);
            self.solver = Solver::new(options);
        }
        best.ok_or(Error::NoParticle { particle })
    }
}
