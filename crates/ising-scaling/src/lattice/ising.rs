//! Reaches fields near the Yang-Lee cut, where a direct start can fail or cross to the other side.

use crate::Error;
use crate::lattice::weights::scaled_weights;
use crate::tuning::{MAX_WAYPOINTS, STRAIGHT, WALK_RATIO, WAYPOINT_TOLERANCE};
use ctm_core::{Boundary, Solution, Solver};
use ising_series::Lattice;
use std::f64::consts::{PI, TAU};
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
        // Shared among faces, the sign that H → H + iπ gives a site would spoil a free boundary.
        let turns = Cdd::I * (Dd::PI * half_turns(field));
        let (weights, offset) = scaled_weights(self.lattice, self.beta, field - turns)?;
        let mut solution = match coordinate {
            Some(coordinate) => solver.solve_at(coordinate, &weights),
            None => solver.solve(&weights),
        }?;
        solution.free_energy =
            self.on_principal_branch(field, solution.free_energy + offset - turns);
        solution.error += 8.0 * Dd::EPSILON * (1.0 + offset.to_f64().abs() + field.norm());
        Ok(solution)
    }

    /// Solves the stable state of the ferromagnet: directly if that works, and else by a walk that
    /// does not cross the cut. A failure leaves the solver as it was.
    pub fn solve_stable(
        self,
        solver: &mut Solver,
        coordinate: Option<f64>,
        field: Cdd,
    ) -> Result<Solution, Error> {
        let mut trial = solver.clone();
        let solution = match self.solve_checked(&mut trial, coordinate, field) {
            Err(error) if is_lost(&error) && angle(field) != 0.0 => {
                trial = Solver::new(solver.options_mut().clone());
                self.walk(&mut trial, field)
                    .map_err(|late| if is_lost(&late) { error } else { late })
            }
            direct => direct,
        }?;
        *solver = trial;
        Ok(solution)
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

    /// Moves Im f to the branch that is continuous from real H, and on the imaginary axis from the
    /// side Re H > 0.
    ///
    /// For Re H > 0 the Lee-Yang theorem makes ln κ − H a mean of ln(1 − x) over |x| < 1, up to a real
    /// constant. So Im f lies within π/2 of −Im H, which fixes it even where, as on the honeycomb
    /// lattice, the solver knows only κ².
    fn on_principal_branch(self, field: Cdd, free_energy: Cdd) -> Cdd {
        let centre = if field.re < Dd::ZERO { field.im } else { -field.im };
        let per_turn = if self.lattice == Lattice::Honeycomb { 2.0 } else { 1.0 };
        let periods = ((centre - free_energy.im).to_f64() * per_turn / TAU).round();
        Cdd::new(free_energy.re, free_energy.im + Dd::PI * (2.0 * periods / per_turn))
    }
}

/// The multiple of π nearest to Im H. The shift H → H + iπ only flips the sign of κ.
fn half_turns(field: Cdd) -> f64 {
    (field.im.to_f64() / PI).round()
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
