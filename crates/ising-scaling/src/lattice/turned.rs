//! The scaling function on any sheet, from the lattice at a complex temperature.

use crate::lattice::ising::is_lost;
use crate::lattice::isotherm::{Isotherm, check_eta, check_z};
use crate::lattice::model::IsingModel;
use crate::lattice::sheet::{Place, Target};
use crate::tuning::{FIRST_DETOUR, ROUGH_Z0, TURN_WAYPOINTS, WALK_RATIO};
use crate::{Error, Value};
use ctm_core::{Boundary, Solution};
use ising_series::ComplexMap;
use yanglee_dd::{Cdd, Dd};

impl Isotherm {
    /// Φ(z), continued once through the cut: the argument of z − Z₀ is then beyond ±180°. It comes
    /// from a complex τ, whose modulus is at most that of the isotherm. `coordinate` is that of
    /// [`Isotherm::phi_at`].
    pub fn phi_behind_cut(&mut self, coordinate: Option<f64>, z: Cdd) -> Result<Value, Error> {
        check_z(z)?;
        self.turned(coordinate, &Target::phi(z, true), 0.0)
    }

    /// Φ̃(η), the [`regular`](crate::regular) part of Φ, likewise from a complex τ.
    pub fn regular(&mut self, coordinate: Option<f64>, eta: Cdd) -> Result<Value, Error> {
        self.turned(coordinate, &Target::regular(check_eta(eta)?), 0.0)
    }

    /// The lattice at η and arg h^(8/15) = `turn`, and |h|^(8/15). The isotherm's τ only sets the
    /// scale: it is the larger of |m| and Z₀|h|^(8/15), over C_τ.
    pub(crate) fn complex_map(&self, eta: Cdd, turn: f64) -> Result<(ComplexMap, Dd), Error> {
        let scale = self.map().lattice().c_tau()? * self.map().tau().abs();
        let unit = scale / eta.norm().max(ROUGH_Z0);
        Ok((ComplexMap::new(&self.corrections, eta, Cdd::new(unit.ln(), turn.into()))?, unit))
    }

    /// The value of `target`, with the turn moved by `shift`. A failure leaves the solver cold.
    pub(crate) fn turned(
        &mut self,
        coordinate: Option<f64>,
        target: &Target,
        shift: f64,
    ) -> Result<Value, Error> {
        let (place, turn) = (target.place, target.place.turn(shift));
        let (map, unit) = self.complex_map(place.eta, turn)?;
        let gain = target.factor.norm() / unit.to_f64().powi(2);
        self.aim(gain);
        self.solver.options_mut().boundary = Boundary::Spin(0);
        if !self.last_place.take().is_some_and(|last| last.is_beside(&place)) {
            self.forget();
        }
        let solution = match self.solve_at_map(coordinate, &map) {
            Err(error) if is_lost(&error) => self.walk_to(&place, turn, &map),
            direct => direct,
        };
        let solution = solution.inspect_err(|_| self.forget())?;
        self.last_place = Some(place);
        Ok(Value::new(target.value(map.regular(solution.free_energy)), &solution, gain))
    }

    fn solve_at_map(&mut self, at: Option<f64>, map: &ComplexMap) -> Result<Solution, Error> {
        let mut model = IsingModel::new(self.map().lattice(), map.beta());
        model.field = map.field();
        model.follow(&mut self.solver, at)
    }

    /// Near a tie a small N may have no fixed point. So N grows farther from the cut, and the field
    /// then turns to its place.
    fn walk_to(&mut self, place: &Place, turn: f64, goal: &ComplexMap) -> Result<Solution, Error> {
        self.forget();
        let mut steps = 0;
        for n in 0..TURN_WAYPOINTS {
            let detour = place.sense() * FIRST_DETOUR * WALK_RATIO.powi(n);
            let eta = place.eta * Cdd::from_polar(Dd::ONE, detour.into());
            match self.solve_at_map(None, &self.complex_map(eta, turn - detour)?.0) {
                Ok(found) => steps += found.convergence.steps,
                Err(error) if is_lost(&error) => {}
                Err(error) => return Err(error),
            }
        }
        let mut solution = self.solve_at_map(None, goal)?;
        solution.convergence.steps += steps;
        Ok(solution)
    }
}
