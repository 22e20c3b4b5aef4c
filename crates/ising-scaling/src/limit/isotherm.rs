//! The scaling function as the lattice gives it at one temperature.

use crate::Error;
use crate::lattice::ising::Ising;
use ctm_core::{Boundary, MIN_TOLERANCE, Options, Solver};
use ising_series::{Corrections, MAX_TAU, ScalingMap, xi_from_z, z_from_xi};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;
use yanglee_dd::{Cdd, Complex64, Dd};

/// Z₀, roughly. It serves to refuse points and to space warm starts, and enters no result.
pub(crate) const EDGE: f64 = 2.429_169_2;
/// The smallest |z − Z₀| accepted.
pub const MIN_EDGE_DISTANCE: f64 = 5e-7;

/// ξ₀ = Z₀^(−15/8), roughly.
pub(crate) fn edge_xi() -> f64 {
    EDGE.powf(-15.0 / 8.0)
}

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
}

/// Φ or G at one τ. Its error is the solver's alone: what the corrections miss is not in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Value {
    /// Φ(z) or G(ξ).
    pub value: Cdd,
    /// A bound on the absolute error.
    pub error: f64,
    /// The part of the error that a larger N would remove.
    pub truncation_error: f64,
    /// The final N.
    pub bond_dim: usize,
    /// Renormalisation steps in all.
    pub iterations: usize,
}

/// Evaluates the scaling function at one τ, each point started from the ones before.
///
/// Clone it to branch a path. A point that fails leaves it ready for the next.
#[derive(Clone, Debug)]
pub struct Isotherm {
    map: ScalingMap,
    solver: Solver,
    tolerance: f64,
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
        Ok(Self { map, solver: Solver::new(options), tolerance })
    }

    /// The scaling variables at this τ.
    pub fn map(&self) -> &ScalingMap {
        &self.map
    }

    /// The side of T_c.
    pub fn phase(&self) -> Phase {
        Phase::at(self.map.tau())
    }

    /// Φ(z) = z² G(−i z^(−15/8)), for τ > 0.
    pub fn phi(&mut self, z: Cdd) -> Result<Value, Error> {
        self.phi_from(None, z)
    }

    /// As [`Isotherm::phi`], on a path along which Φ is smooth in `coordinate`, such as
    /// ln |z − Z₀| on a ray toward the edge. The start is extrapolated in that coordinate.
    pub fn phi_at(&mut self, coordinate: f64, z: Cdd) -> Result<Value, Error> {
        self.phi_from(Some(coordinate), z)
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

    /// `factor`·G(ξ). Below T_c it continues the state that is stable for ξ > 0.
    pub(crate) fn evaluate(
        &mut self,
        coordinate: Option<f64>,
        xi: Cdd,
        factor: Cdd,
    ) -> Result<Value, Error> {
        let field = self.map.field_at_xi(xi)?;
        let gain = factor.norm() / self.map.fields(field).m.norm().powi(2);
        self.solver.options_mut().tolerance = (self.tolerance / gain).clamp(MIN_TOLERANCE, 1e-8);
        let model = Ising { lattice: self.map.lattice(), beta: self.map.beta() };
        let solution = match self.phase() {
            Phase::High => {
                // Beside the cut two branches compete, and a fixed boundary favours the right one.
                let beside_cut = xi.norm() > edge_xi();
                self.solver.options_mut().boundary =
                    if beside_cut { model.stable_boundary(field) } else { Boundary::Free };
                model.solve_stable(&mut self.solver, coordinate, field)
            }
            Phase::Low => model.solve(&mut self.solver, coordinate, field),
        }?;
        Ok(Value {
            value: factor * self.map.scaling_function(field, solution.free_energy),
            error: solution.error * gain,
            truncation_error: solution.convergence.truncation_error * gain,
            bond_dim: solution.convergence.bond_dim,
            iterations: solution.convergence.steps,
        })
    }
}

pub(crate) fn wrong_phase(tau: Dd) -> Error {
    let range = format!("Φ and G_high are defined above T_c, so use 0 < τ ≤ {MAX_TAU}");
    Error::out_of_range("τ", tau.to_f64(), range)
}

/// Refuses a z at which Φ has no value: at the edge, on the cut or past the first sheet.
pub fn check_z(z: Cdd) -> Result<(), Error> {
    Error::unless_finite("z", z.is_finite())?;
    let value = z.to_c64();
    check_edge("z", value, z)?;
    if value.arg().abs() >= 8.0 * PI / 15.0 {
        let range = "z = (iξ)^(−8/15) covers |arg z| < 8π/15 ≈ 1.6755";
        return Err(Error::out_of_range("arg z", value.arg(), range));
    }
    Error::unless_within("|z|", value.norm(), [1e-3, 1e4])
}

pub(crate) fn check_xi(xi: Cdd, phase: Phase) -> Result<(), Error> {
    Error::unless_finite("ξ", xi.is_finite())?;
    Error::unless_within("|ξ|", xi.norm(), [0.0, 1e6])?;
    match phase {
        Phase::Low if xi.im != Dd::ZERO => {
            Err(Error::out_of_range("Im ξ", xi.im.to_f64(), "below T_c, ξ must be real"))
        }
        Phase::High if xi.norm() > 0.1 => {
            check_edge("ξ", xi.to_c64(), z_from_xi(if xi.im > Dd::ZERO { -xi } else { xi }))
        }
        _ => Ok(()),
    }
}

fn check_edge(name: &'static str, value: Complex64, z: Cdd) -> Result<(), Error> {
    if (z - EDGE).norm() < MIN_EDGE_DISTANCE {
        return Err(Error::AtEdge { name, value });
    }
    if z.im == Dd::ZERO && (0.0..EDGE).contains(&z.re.to_f64()) {
        return Err(Error::OnCut { name, value });
    }
    Ok(())
}
