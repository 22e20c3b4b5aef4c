//! The unit of each parameter, the step on each line, and the sum of lines for a mixed derivative.

use super::branch::{Branch, Line, short};
use super::stencil::Stencil;
use crate::tuning::*;
use crate::{Error, Estimate, System};
use ctm_core::Solver;
use lattice_model::Point;
use std::collections::BTreeMap;
use yanglee_dd::{Cdd, Dd};

/// Every direction is scaled to this sum of its components' moduli. Each order divides it.
const LENGTH: i32 = 12;

/// The components of a direction, in the units of its variables.
type Direction<'a> = BTreeMap<&'a str, i32>;

/// The derivative in each list of variables, at the `point` that `solver` has just found.
pub(crate) fn partial_derivatives(
    system: &System,
    solver: &mut Solver,
    point: &Point,
    wanted: &[Vec<&str>],
) -> Result<Vec<Estimate>, Error> {
    let Some(highest) = wanted.iter().max_by_key(|names| names.len()) else { return Ok(vec![]) };
    let length = point.correlation_length.unwrap_or(f64::INFINITY);
    if length > CRITICAL_LENGTH && !point.correlation_length_error.is_some_and(f64::is_finite) {
        return Err(singular(highest, "the correlation length has no bound"));
    }
    let size = (1.0 + length).powi(-2);
    let goal = solver.options_mut().tolerance.min(LOOSEST_GOAL);
    let tolerance = (size * noise_for(goal, highest.len())).max(TIGHTEST_TOLERANCE);
    let [pilot, branch] = Branch::rough_and_fine(system, solver, point, tolerance)?
        .ok_or_else(|| singular(highest, "the state changes with N"))?;

    let order = highest.len();
    let mut lines =
        Lines { system, pilot, branch, size, order, units: [].into(), fitted: [].into() };
    wanted.iter().map(|names| lines.derivative(names)).collect()
}

fn singular(names: &[&str], cause: &'static str) -> Error {
    Error::Singular { names: names.join(","), cause }
}

/// The lines through one point. Each is computed once, and serves all orders.
struct Lines<'a> {
    system: &'a System,
    pilot: Branch<'a>,
    branch: Branch<'a>,
    /// The free energy of a correlation volume.
    size: f64,
    /// The highest that is wanted.
    order: usize,
    units: BTreeMap<&'a str, f64>,
    /// Each stencil with its step.
    fitted: BTreeMap<Direction<'a>, (Stencil, f64)>,
}

impl<'a> Lines<'a> {
    fn derivative(&mut self, names: &[&'a str]) -> Result<Estimate, Error> {
        if let ([name], true) = (names, self.branch.tolerance > ROUGH_NODES)
            && let Some(slope) = self.branch.slope(name)?
        {
            return Ok(slope);
        }
        let mut unit = Dd::ONE;
        for name in names {
            unit *= self.unit(name)?;
        }
        let (mut value, mut error) = (Cdd::ZERO, 0.0);
        for (direction, weight) in polarization(names) {
            let (stencil, step) =
                self.along(direction)?.ok_or_else(|| singular(names, "f is not smooth"))?;
            let (term, term_error) = stencil.coefficient(names.len());
            let factor = weight / Dd::from(*step).powi(names.len() as i32);
            value += term * factor;
            error += term_error * factor.to_f64().abs();
        }
        if error > LARGEST_ERROR * value.norm().max(self.size) {
            return Err(singular(names, "not even two digits are certain"));
        }
        Ok((value / unit, error / unit.to_f64()))
    }

    fn unit(&mut self, name: &'a str) -> Result<f64, Error> {
        if !self.units.contains_key(name) {
            let value = self.system.value(name).norm();
            let at_scale =
                |scale| natural_unit(self.pilot.line(vec![(name, Dd::ONE)]), scale, self.size);
            // A small value may be near zero, or in small units.
            let unit = match at_scale(value.max(1.0))? {
                None if 0.0 < value && value < PILOT_STEP => at_scale(value)?,
                unit => unit,
            };
            self.units
                .insert(name, unit.ok_or_else(|| singular(&[name], "f has no finite curvature"))?);
        }
        Ok(self.units[name])
    }

    fn along(&mut self, direction: Direction<'a>) -> Result<Option<&(Stencil, f64)>, Error> {
        if !self.fitted.contains_key(&direction) {
            let moves = direction.iter().map(|(&name, &component)| {
                (name, Dd::ratio(component.into(), LENGTH.into()) * self.units[name])
            });
            let line = self.branch.line(moves.collect());
            let found = fit(line, self.order, self.branch.tolerance, self.size)?;
            self.fitted.extend(found.map(|found| (direction.clone(), found)));
        }
        Ok(self.fitted.get(&direction))
    }
}

/// The step at which the terms of the planned order equal this `noise`, relative to the size of f.
fn step_for(noise: f64) -> f64 {
    (USUAL_RADIUS * noise.powf(1.0 / PLANNED_ORDER)).min(WIDEST_STEP)
}

/// The relative noise that, at its own step, leaves a derivative of this `order` the error `goal`.
fn noise_for(goal: f64, order: usize) -> f64 {
    let at_radius = goal * USUAL_RADIUS.powi(order as i32) / AMPLIFICATION;
    at_radius.powf(PLANNED_ORDER / (PLANNED_ORDER - order as f64))
}

/// The step u with |f″| u² = `size`, for a variable of this `scale`. If f is flat it is the scale
/// over 1 + ℓ.
fn natural_unit(mut line: Line, scale: f64, size: f64) -> Result<Option<f64>, Error> {
    let (largest, mut step) = (scale * size.sqrt(), short(PILOT_STEP * scale * size));
    for _ in 0..PILOT_TRIES {
        let Some(values) = line.values(step, 1)? else {
            step /= PILOT_FACTOR;
            continue;
        };
        let bend = (values[0].0 + values[2].0).norm();
        let noise = values[0].1 + 2.0 * values[1].1 + values[2].1;
        let unit = (step * (size / (bend + noise)).sqrt()).min(largest);
        let is_resolved = bend > noise || 2.0 * step > WIDEST_STEP * unit || unit == largest;
        if is_resolved && step < USUAL_RADIUS * unit {
            return Ok(Some(unit));
        }
        step = short((WIDEST_STEP * unit).min(PILOT_FACTOR * step));
    }
    Ok(None)
}

/// A stencil whose misfit is within the errors of its nodes, and its step. The misfit comes from
/// powers well above the `order`.
fn fit(
    mut line: Line,
    order: usize,
    tolerance: f64,
    size: f64,
) -> Result<Option<(Stencil, f64)>, Error> {
    let mut step = short(step_for(tolerance / size));
    for _ in 0..=HALVINGS {
        let mut last_misfit = f64::INFINITY;
        for pairs in 2..=MOST_PAIRS {
            let Some(stencil) = line.values(step, pairs)?.map(Stencil::new) else {
                // The next stencil would reach the same node, or one too close to it.
                step /= 2.0;
                break;
            };
            let (misfit, noise) = (stencil.misfit(), stencil.noise().max(tolerance));
            if 2 * pairs > order + 2 && misfit <= noise {
                return Ok(Some((stencil, step)));
            }
            // Each further pair gains less than the last.
            if misfit * (misfit / last_misfit).powi((MOST_PAIRS - pairs) as i32) > noise {
                break;
            }
            last_misfit = misfit;
        }
        step /= 2.0;
    }
    Ok(None)
}

/// The lines that give ∂₁…∂ₖ f = 2⁻ᵏ Σ ε₁…εₖ a(Σ εᵢeᵢ), each with its weight. The sum is over all
/// signs ε, and a(v) is the coefficient of tᵏ in f(tv). One variable has one line.
fn polarization<'a>(names: &[&'a str]) -> BTreeMap<Direction<'a>, f64> {
    let (order, mut weights) = (names.len() as i32, BTreeMap::new());
    for signs in 0..1u32 << order {
        let mut direction = Direction::new();
        for (place, name) in names.iter().enumerate() {
            *direction.entry(name).or_default() += 1 - 2 * (signs >> place & 1) as i32;
        }
        direction.retain(|_, component| *component != 0);
        let Some(first) = direction.values().next() else { continue };
        let stretch = first.signum() * direction.values().map(|x| x.abs()).sum::<i32>();
        direction.values_mut().for_each(|component| *component *= LENGTH / stretch);
        let parity = (-1f64).powi(signs.count_ones() as i32);
        *weights.entry(direction).or_default() += parity * (f64::from(stretch) / 2.0).powi(order);
    }
    weights
}
