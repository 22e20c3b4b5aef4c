//! The scaling function as the lattice gives it at one temperature.

use crate::Error;
use crate::lattice::ising::Ising;
use crate::lattice::sheet::{Place, Target};
use crate::tuning::{LOOSEST_TOLERANCE, MAX_ETA, MIN_EDGE_DISTANCE, ROUGH_Z0, rough_xi0};
use ctm_core::{Boundary, MIN_TOLERANCE, Options, Solution, Solver};
use ising_series::{Corrections, MAX_TAU, ScalingMap, xi_from_z, z_from_xi};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;
use std::sync::Arc;
use yanglee_dd::{Cdd, Complex64, Dd};

/// A side of the critical temperature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    /// T > T_c, τ > 0.
    #[default]
    High,
    /// T < T_c, τ < 0.
    Low,
}

impl Phase {
    pub(crate) fn at(tau: Dd) -> Self {
        if tau > Dd::ZERO { Self::High } else { Self::Low }
    }

    pub(crate) fn sign(self) -> f64 {
        if self == Self::High { 1.0 } else { -1.0 }
    }
}

/// Φ or G at one τ. Its error is the solver's alone: what the corrections miss is not in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Value {
    /// Φ(z) or G(ξ).
    pub value: Cdd,
    /// An estimate of the absolute error, meant to cover the truth.
    pub error: f64,
    /// The part of the error that a larger N would remove.
    pub truncation_error: f64,
    /// The final N.
    pub bond_dim: usize,
    /// Renormalisation steps in all.
    pub iterations: usize,
}

impl Value {
    /// A value that changes by `gain` times the change of the solution's free energy.
    pub(crate) fn new(value: Cdd, solution: &Solution, gain: f64) -> Self {
        Self {
            value,
            error: solution.error * gain,
            truncation_error: solution.convergence.truncation_error * gain,
            bond_dim: solution.convergence.bond_dim,
            iterations: solution.convergence.steps,
        }
    }

    /// This value of Φ(z), as the input of a fit.
    pub fn to_point(self, z: Cdd) -> ylcft_fit::Point {
        ylcft_fit::Point { z, phi: self.value, error: Some(self.error) }
    }
}

/// Evaluates the scaling function at one τ, each point started from the ones before.
///
/// Clone it to branch a path. A point that fails leaves it ready for the next.
#[derive(Clone, Debug)]
pub struct Isotherm {
    map: ScalingMap,
    pub(super) solver: Solver,
    pub(super) tolerance: f64,
    pub(super) corrections: Arc<Corrections>,
    /// Where the solver's state is, if it is at a complex τ.
    pub(super) last_place: Option<Place>,
}

impl Isotherm {
    /// The isotherm at τ, on the lattice of `corrections`. Here the tolerance of `options` is
    /// the error wanted in Φ or G, and the boundary is chosen to suit τ.
    pub fn new(corrections: &Corrections, tau: Dd, mut options: Options) -> Result<Self, Error> {
        Error::unless_finite("τ", tau.is_finite())?;
        if tau == Dd::ZERO {
            return Err(wrong_phase(tau));
        }
        let map = ScalingMap::new(corrections, tau)?;
        options.boundary = if tau > Dd::ZERO { Boundary::Free } else { Boundary::Spin(0) };
        let tolerance = options.tolerance;
        if !(tolerance > 0.0 && tolerance.is_finite()) {
            return Err(Error::out_of_range("tolerance", tolerance, "use a positive value"));
        }
        let (solver, corrections) = (Solver::new(options), Arc::new(corrections.clone()));
        Ok(Self { map, solver, tolerance, corrections, last_place: None })
    }

    /// The scaling variables at this τ.
    pub fn map(&self) -> &ScalingMap {
        &self.map
    }

    /// The side of T_c.
    pub fn phase(&self) -> Phase {
        Phase::at(self.map.tau())
    }

    /// Φ(z) = z² G(−i z^(−15/8)), Eq. (75), for τ > 0.
    pub fn phi(&mut self, z: Cdd) -> Result<Value, Error> {
        self.phi_from(None, z)
    }

    /// As [`Isotherm::phi`], on a path along which Φ is smooth in `coordinate`, such as
    /// ln |z − Z₀| on a ray toward the edge. The start is extrapolated in that coordinate.
    pub fn phi_at(&mut self, coordinate: f64, z: Cdd) -> Result<Value, Error> {
        self.phi_from(Some(coordinate), z)
    }

    /// Walks along the ray z = `centre` + r e^(i`angle`) near the edge, and gives each z with Φ(z).
    /// Put the largest radius first.
    pub fn walk_ray(
        mut self,
        centre: Dd,
        angle: Dd,
        radii: impl IntoIterator<Item = Dd>,
    ) -> impl Iterator<Item = (Cdd, Result<Value, Error>)> {
        radii.into_iter().map(move |radius| {
            let z = Cdd::from_polar(radius, angle) + centre;
            (z, self.phi_at(radius.to_f64().ln(), z))
        })
    }

    fn phi_from(&mut self, coordinate: Option<f64>, z: Cdd) -> Result<Value, Error> {
        if self.map.tau() < Dd::ZERO {
            return Err(wrong_phase(self.map.tau()));
        }
        check_z(z)?;
        self.evaluate(coordinate, xi_from_z(z), z * z)
    }

    /// G(ξ): G_high for τ > 0, and G_low, at real ξ, for τ < 0.
    pub fn g(&mut self, xi: Cdd) -> Result<Value, Error> {
        check_xi(xi, self.phase())?;
        // G is even, and the boundary below T_c suits ξ > 0.
        self.evaluate(None, if xi.re < Dd::ZERO { -xi } else { xi }, Cdd::ONE)
    }

    /// `factor`·G(ξ), by Eq. (22). Below T_c it continues the state that is stable for ξ > 0.
    pub(crate) fn evaluate(
        &mut self,
        coordinate: Option<f64>,
        xi: Cdd,
        factor: Cdd,
    ) -> Result<Value, Error> {
        let field = self.map.field_at_xi(xi)?;
        let gain = factor.norm() / self.map.fields(field).m.norm().powi(2);
        self.aim(gain);
        let solution = self.solve(coordinate, field)?;
        let value = factor * self.map.scaling_function(field, solution.free_energy);
        Ok(Value::new(value, &solution, gain))
    }

    /// Sets the tolerance of f for a value that changes by `gain` times as much.
    pub(super) fn aim(&mut self, gain: f64) {
        self.solver.options_mut().tolerance =
            (self.tolerance / gain).clamp(MIN_TOLERANCE, LOOSEST_TOLERANCE);
    }

    /// Makes the next start cold.
    pub(super) fn forget(&mut self) {
        self.solver = Solver::new(self.solver.options_mut().clone());
    }

    pub(super) fn solve(&mut self, coordinate: Option<f64>, field: Cdd) -> Result<Solution, Error> {
        if self.last_place.take().is_some() {
            self.forget();
        }
        let model = Ising { lattice: self.map.lattice(), beta: self.map.beta() };
        match self.phase() {
            Phase::High => {
                // Beside the cut two branches compete, and a fixed boundary favours the right one.
                let beside_cut = self.map.xi(field).norm() > rough_xi0();
                self.solver.options_mut().boundary =
                    if beside_cut { model.stable_boundary(field) } else { Boundary::Free };
                model.solve_stable(&mut self.solver, coordinate, field)
            }
            Phase::Low => model.solve(&mut self.solver, coordinate, field),
        }
    }
}

pub(crate) fn wrong_phase(tau: Dd) -> Error {
    let range = format!("Φ and G_high are defined above T_c, so use 0 < τ ≤ {MAX_TAU}");
    Error::out_of_range("τ", tau.to_f64(), range)
}

/// Refuses a z at which Φ has no value: at 0, at the edge, on the cut or past the first sheet.
pub fn check_z(z: Cdd) -> Result<(), Error> {
    Error::unless_finite("z", z.is_finite())?;
    let value = z.to_c64();
    if z == Cdd::ZERO {
        return Err(ising_universal::Error::BranchPoint.into());
    }
    if value.arg().abs() >= 8.0 * PI / 15.0 {
        let range = "z = (iξ)^(−8/15) covers |arg z| < 8π/15 ≈ 1.6755";
        return Err(Error::out_of_range("arg z", value.arg(), range));
    }
    Error::unless_within("|z|", value.norm(), [1e-3, 1e4])?;
    // Last, since its advice to choose a side mends none of the above.
    check_edge("z", value, z)
}

pub(crate) fn check_eta(eta: Cdd) -> Result<Cdd, Error> {
    Error::unless_finite("η", eta.is_finite())?;
    Error::unless_within("|η|", eta.norm(), [0.0, MAX_ETA])?;
    match Target::regular(eta).place.distance() < MIN_EDGE_DISTANCE {
        true => Err(Error::AtEdge { name: "η", value: eta.to_c64() }),
        false => Ok(eta),
    }
}

pub(crate) fn check_xi(xi: Cdd, phase: Phase) -> Result<(), Error> {
    Error::unless_finite("ξ", xi.is_finite())?;
    Error::unless_within("|ξ|", xi.norm(), [0.0, 1e6])?;
    match phase {
        Phase::Low if xi.im != Dd::ZERO => {
            Err(Error::out_of_range("Im ξ", xi.im.to_f64(), "below T_c, this takes a real ξ"))
        }
        Phase::High if xi.norm() > 0.1 => {
            check_edge("ξ", xi.to_c64(), z_from_xi(if xi.im > Dd::ZERO { -xi } else { xi }))
        }
        _ => Ok(()),
    }
}

fn check_edge(name: &'static str, value: Complex64, z: Cdd) -> Result<(), Error> {
    if (z - ROUGH_Z0).norm() < MIN_EDGE_DISTANCE {
        return Err(Error::AtEdge { name, value });
    }
    if z.im == Dd::ZERO && (0.0..ROUGH_Z0).contains(&z.re.to_f64()) {
        return Err(Error::OnCut { name, value });
    }
    Ok(())
}
