//! The command and the general scheme beside yastn's CTMRG.

use super::measure::{duration, on_cpu};
use super::program::Program;
use super::python::Python;
use super::{row, table};
use anyhow::{Context, Result, bail};
use ctm_core::{Boundary, Options, Solution, Solver, Weights, tolerance_of_digits};
use oracle::{Model, Shape};
use serde::Deserialize;
use serde_json::json;
use yanglee_dd::{Cdd, Complex64};

const SCRIPT: &str = include_str!("../../baseline/yastn_ctmrg.py");
const PACKAGE: &str = "git+https://github.com/yastn/yastn@60af786a421b83072efdaf768d6272d357c56ada";
/// The digits of the solution that both sides are measured against. It has M to about half as many.
const REFERENCE_DIGITS: u32 = 24;

struct Case {
    name: &'static str,
    couplings: [f64; 2],
    field: [f64; 2],
    /// The state, which yastn is given.
    start: &'static str,
}

const CASES: [Case; 2] = [
    Case {
        name: "couplings 0.3, 0.55, H = 0.002i",
        couplings: [0.3, 0.55],
        field: [0.0, 0.002],
        start: "free",
    },
    Case {
        name: "β = −0.5, H = 0.5",
        couplings: [-0.5, -0.5],
        field: [0.5, 0.0],
        start: "pattern:01/10",
    },
];

/// A quantity, and the true error that both sides must reach.
struct Goal {
    name: &'static str,
    accuracy: f64,
    observables: bool,
}

/// yastn works in `f64`, and its projectors lose some digits more.
const GOALS: [Goal; 2] = [
    Goal { name: "f", accuracy: 1e-12, observables: false },
    Goal { name: "M", accuracy: 1e-7, observables: true },
];

impl Goal {
    /// f, or M on the sublattice where it is largest.
    fn value(&self, solution: &Solution) -> Complex64 {
        let observables = solution.observables.iter().filter(|_| self.observables);
        let each =
            observables.flat_map(|found| &found.sublattice_probabilities).map(|p| p[0] - p[1]);
        each.max_by(|a, b| a.re.total_cmp(&b.re)).unwrap_or(solution.free_energy.to_c64())
    }
}

#[derive(Deserialize)]
struct Spent {
    method: String,
    chi: usize,
    sweeps: usize,
    seconds: f64,
}

/// yastn has to reach a true error in M, and the command has to report it.
pub fn real_field(program: &Program) -> Result<()> {
    const BETA: f64 = 0.42;
    const FIELD: f64 = 0.001;
    const ACCURACY: f64 = 1e-9;
    let python = Python::with("yastn", PACKAGE)?;
    let point = format!("point --lattice square --beta {BETA} --field {FIELD} --digits");
    let truth = program.run(&format!("{point} {REFERENCE_DIGITS}"))?.complex("magnetization")?;
    let goal = json!({"name": "M", "accuracy": ACCURACY, "truth": [truth.re.to_f64(), 0.0]});
    let job = json!({"couplings": [BETA, BETA], "field": [FIELD, 0.0], "goals": [goal]});
    let its = python.run::<Vec<Spent>>(SCRIPT, &job)?.remove(0);
    table(
        &format!("yastn, then `yanglee {point} D`, with M to {ACCURACY:e}."),
        &["method", "χ", "sweeps", "time", "D", "reported error", "time", "ratio"],
    );
    for digits in 1..REFERENCE_DIGITS {
        let ours = program.run(&format!("{point} {digits}"))?;
        let error = ours.number("magnetization_error");
        if error <= ACCURACY {
            row(&[
                its.method,
                its.chi.to_string(),
                its.sweeps.to_string(),
                duration(its.seconds),
                digits.to_string(),
                format!("{error:.0e}"),
                duration(ours.seconds),
                format!("**{:.0}**", its.seconds / ours.seconds),
            ]);
            return Ok(());
        }
    }
    bail!("M never gets accurate enough")
}

pub fn general() -> Result<()> {
    let python = Python::with("yastn", PACKAGE)?;
    let ours = ["N", "same start", "ratio", "default start", "ratio"];
    table(
        "yastn, then ours, in CPU time on one thread, at equal true error.",
        &[&["case", "error", "method", "χ", "sweeps", "time"][..], &ours].concat(),
    );
    for case in &CASES {
        let field = Cdd::from(Complex64::new(case.field[0], case.field[1]));
        let model = Model::ising(Shape::Square, &case.couplings.map(Cdd::from)).in_field(&[field]);
        let (weights, start): (_, Boundary) = (model.weights()?, case.start.parse()?);
        let reference = solve(&weights, start, REFERENCE_DIGITS, true)?;
        let goals = GOALS.each_ref().map(|goal| {
            let truth = goal.value(&reference);
            json!({"name": goal.name, "accuracy": goal.accuracy, "truth": [truth.re, truth.im]})
        });
        let job = json!({"couplings": case.couplings, "field": case.field, "goals": goals});
        let its: Vec<Spent> = python.run(SCRIPT, &job)?;
        for (goal, its) in GOALS.iter().zip(its) {
            let (bond_dim, same) = cheapest(&weights, start, goal, &reference)?;
            let (_, default) = cheapest(&weights, Boundary::Best, goal, &reference)?;
            let ratio = |seconds: f64| format!("**{:.0}**", its.seconds / seconds);
            row(&[
                case.name.into(),
                format!("{} to {:e}", goal.name, goal.accuracy),
                its.method.clone(),
                its.chi.to_string(),
                its.sweeps.to_string(),
                duration(its.seconds),
                bond_dim.to_string(),
                duration(same),
                ratio(same),
                duration(default),
                ratio(default),
            ]);
        }
    }
    Ok(())
}

fn solve(weights: &Weights, start: Boundary, digits: u32, observables: bool) -> Result<Solution> {
    let mut options = Options::with_tolerance(tolerance_of_digits(digits));
    (options.boundary, options.observables) = (start, observables);
    Ok(Solver::new(options).solve(weights)?)
}

/// N and the time at the fewest digits that reach the goal.
fn cheapest(
    weights: &Weights,
    start: Boundary,
    goal: &Goal,
    reference: &Solution,
) -> Result<(usize, f64)> {
    let at = |digits| solve(weights, start, digits, goal.observables);
    let is_near = |found| (goal.value(&found) - goal.value(reference)).norm() <= goal.accuracy;
    let digits = (4..REFERENCE_DIGITS).find(|&digits| at(digits).is_ok_and(is_near));
    let digits = digits.with_context(|| format!("{} never gets accurate enough", goal.name))?;
    let (found, seconds) = on_cpu(|| at(digits));
    Ok((found?.convergence.bond_dim, seconds))
}
