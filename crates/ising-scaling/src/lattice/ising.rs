//! Reaches fields near the Yang-Lee cut, where a direct start can fail or cross to the other side.

use crate::Error;
use crate::lattice::model::{IsingModel, half_turns};
use crate::tuning::{MAX_WAYPOINTS, STRAIGHT, WALK_RATIO, WAYPOINT_TOLERANCE};
use ctm_core::{Boundary, Solution, Solver};
use ising_series::Lattice;
use yanglee_dd::{Cdd, Dd};

/// The model at one temperature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ising {
    pub lattice: Lattice,
    pub beta: Dd,
}

impl Ising {
    /// The boundary that selects the ferromagnet's stable state, which saves the solver a search.
    pub fn stable_boundary(self, field: Cdd) -> Boundary {
        if field.re == Dd::ZERO && self.beta <= self.lattice.critical_beta() {
            Boundary::Free
        } else {
            Boundary::Spin(usize::from(field.re < Dd::ZERO))
        }
    }

    /// Solves whichever state the solver's boundary and history lead to.
    pub fn solve(
        self,
        solver: &mut Solver,
        coordinate: Option<f64>,
        field: Cdd,
    ) -> Result<Solution, Error> {
        let mut model = IsingModel::new(self.lattice, self.beta.into());
        model.field = field;
        model.follow(solver, coordinate)
    }

    /// Solves the stable state of the ferromagnet: directly if that works, and else by a walk that
    /// does not cross the cut. A failure leaves the solver as it was.
    pub fn solve_stable(
        self,
        solver: &mut Solver,
        coordinate: Option<f64>,
        field: Cdd,
    ) -> Result<Solution, Error> {
        let before = solver.clone();
        match self.solve_checked(solver, coordinate, field) {
            Err(error) if is_lost(&error) && angle(field) != 0.0 => {
                *solver = Solver::new(solver.options_mut().clone());
                self.walk(solver, field).map_err(|late| {
                    *solver = before;
                    if is_lost(&late) { error } else { late }
                })
            }
            direct => direct,
        }
    }

    /// By the Lee-Yang theorem ln κ is a mean of ½ ln(cosh 2H − cos θ), so its imaginary part has
    /// the sign of that of cosh 2H. The branch from across the cut has the opposite sign.
    fn solve_checked(
        self,
        solver: &mut Solver,
        coordinate: Option<f64>,
        field: Cdd,
    ) -> Result<Solution, Error> {
        let solution = self.solve(solver, coordinate, field)?;
        let side = if field.re < Dd::ZERO { -1.0 } else { 1.0 };
        let phase = (-solution.free_energy.im * side - Dd::PI * half_turns(field)).to_f64();
        if angle(field) != 0.0 && phase * angle(field).signum() < -solution.error {
            return Err(Error::StateLost { tau: self.lattice.tau(self.beta).to_f64() });
        }
        Ok(solution)
    }

    /// Comes in from larger |Re H|, or along the axis from H = 0 if the field is imaginary.
    fn walk(self, solver: &mut Solver, field: Cdd) -> Result<Solution, Error> {
        let start = match field.re == Dd::ZERO {
            true => Cdd::I * -angle(field),
            false => Cdd::from(angle(field).abs() * field.re.to_f64().signum()),
        };
        let wanted = solver.options_mut().clone();
        solver.options_mut().observables = false;
        solver.options_mut().tolerance = wanted.tolerance.max(WAYPOINT_TOLERANCE);
        let (mut steps, mut misses, mut passed) = (0, 0, Vec::new());
        for n in 1..=MAX_WAYPOINTS {
            let detour = start * WALK_RATIO.powi(n);
            match self.solve_checked(solver, Some(n.into()), field + detour) {
                Ok(found) => {
                    steps += found.convergence.steps;
                    passed.push((detour, found.free_energy));
                }
                Err(error) if is_lost(&error) && misses == 0 => misses += 1,
                Err(error) => return Err(error),
            }
            // The goal is at least |Re H| from the edge.
            if detour.norm() < 0.5 * field.re.to_f64().abs() || is_straight(&passed) {
                break;
            }
        }
        *solver.options_mut() = wanted;
        let mut solution = self.solve_checked(solver, None, field)?;
        solution.convergence.steps += steps;
        Ok(solution)
    }
}

/// Im H, brought within π/2 of zero.
pub(crate) fn angle(field: Cdd) -> f64 {
    (field.im - Dd::PI * half_turns(field)).to_f64()
}

/// f is nearly linear in H over the last three waypoints, so the goal is much nearer than the edge.
fn is_straight(waypoints: &[(Cdd, Cdd)]) -> bool {
    let [.., a, b, c] = waypoints else { return false };
    let [far, near] = [(a, b), (b, c)].map(|(from, to)| (to.1 - from.1) / (to.0 - from.0));
    (near - far).norm() < STRAIGHT * near.norm()
}

/// The solver missed the state, as opposed to finding it and falling short of the tolerance.
pub(crate) fn is_lost(error: &Error) -> bool {
    use ctm_core::Error::{NotConverged, OnCut, WrongBranch};
    matches!(
        error,
        Error::StateLost { .. }
            | Error::Solver(NotConverged { .. } | OnCut { .. } | WrongBranch { .. })
    )
}

#[test]
fn a_walk_ends_once_the_goal_is_much_nearer_than_the_edge() {
    for gap in [1e-1, 1e-3, 1e-5] {
        let way = |n| Dd::from(WALK_RATIO.powi(n));
        let near_an_edge = |n| (way(n).into(), (way(n) + gap).powf(Dd::ratio(5, 6)).into());
        let waypoints: Vec<_> = (1..=MAX_WAYPOINTS).map(near_an_edge).collect();
        let last = (1..=waypoints.len()).find(|&n| is_straight(&waypoints[..n])).unwrap();
        assert!((0.02..0.1).contains(&(waypoints[last - 1].0.norm() / gap)), "{gap}: {last}");
    }
}
