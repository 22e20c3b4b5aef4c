//! Whole points beside the paper's algorithm, at equal true error of the free energy.

use super::baseline::{Job, Outcome, Point, SCRIPT, Spent};
use super::measure::{self, Cost, duration, megabytes};
use super::python::Python;
use super::{Ising, options, row, table};
use anyhow::Result;
use ctm_core::{BondDim, Convergence, Solution, Solver, Weights};
use ising_scaling::Lattice;
use std::ops::Range;
use yanglee_dd::{Cdd, Complex64, Dd};

/// The baseline evaluates κ in `f64`, so it cannot be held to less than this.
const BASELINE_FLOOR: f64 = 1e-14;

struct Case {
    name: &'static str,
    ising: Ising,
    fields: Vec<Cdd>,
    /// What our solver is asked for. Its true error, which is smaller, is the baseline's target.
    tolerance: f64,
    /// Stretches of `fields` that get a row of their own.
    stretches: Vec<(&'static str, Range<usize>)>,
}

/// Two cold points at τ = 0.024.
pub fn points() -> Result<()> {
    let point = |name, offset: Option<Complex64>, tolerance| -> Result<Case> {
        let ising = Ising::at(Dd::ratio(24, 1000))?;
        let field = offset.map_or(Ok(Cdd::ZERO), |offset| ising.field(offset))?;
        Ok(Case { name, ising, fields: vec![field], tolerance, stretches: vec![] })
    };
    run(&[
        point("a. cold, H = 0", None, 1e-12)?,
        point("b. cold, Z₀ + 0.004i", Some(Complex64::new(0.0, 0.004)), 1e-11)?,
    ])
}

/// The appendix's ray at 60° and Δβ = 0.006, from k = 75 inward.
pub fn ray() -> Result<()> {
    let lattice = Lattice::Triangular;
    let ising = Ising::at(lattice.tau(lattice.critical_beta() - Dd::ratio(6, 1000)))?;
    let offset = |k: i32| Complex64::from_polar(0.0001 + 0.004 * f64::from(k), 60f64.to_radians());
    let fields = (1..=75).rev().map(|k| ising.field(offset(k))).collect::<Result<_>>()?;
    let stretches = vec![("k = 75 to 26", 0..50), ("k = 25 to 6", 50..70), ("k = 5 to 1", 70..75)];
    run(&[Case { name: "c. a ray, 75 points", ising, fields, tolerance: 1e-12, stretches }])
}

fn run(cases: &[Case]) -> Result<()> {
    let python = Python::with("numpy", "numpy")?;
    let side = ["N", "steps", "memory", "time"];
    table(
        "Ours, then the paper's algorithm, one thread each, at equal true error of f.",
        &[&["case", "our error"][..], &side, &["its error"], &side, &["ratio"]].concat(),
    );
    let mut numpy = String::new();
    for case in cases {
        numpy = race(&python, case)?;
    }
    println!("\nThe baseline ran on numpy {numpy}.");
    Ok(())
}

/// What one side spent on some points.
#[derive(Clone, Copy, Default)]
struct Tally {
    error: f64,
    bond_dim: usize,
    steps: usize,
    bytes: usize,
    seconds: f64,
}

impl Tally {
    fn and(self, other: Self) -> Self {
        Self {
            error: self.error.max(other.error),
            bond_dim: self.bond_dim.max(other.bond_dim),
            steps: self.steps + other.steps,
            bytes: self.bytes.max(other.bytes),
            seconds: self.seconds + other.seconds,
        }
    }

    fn cells(self) -> [String; 5] {
        let Self { error, bond_dim, steps, bytes, seconds } = self;
        [
            format!("{error:.0e}"),
            bond_dim.to_string(),
            steps.to_string(),
            megabytes(bytes),
            duration(seconds),
        ]
    }
}

/// Prints the rows of one case, and returns the version of numpy.
fn race(python: &Python, case: &Case) -> Result<String> {
    let weights: Vec<Weights> =
        case.fields.iter().map(|&field| case.ising.weights(field)).collect::<Result<_>>()?;
    let mut precise = Solver::new(options(0.01 * case.tolerance));
    let answers = weights.iter().map(|weights| Ok(precise.solve(weights)?.free_energy));
    let answers: Vec<Cdd> = answers.collect::<Result<_>>()?;

    let mut ours = solve_all(case, &weights, &answers)?;
    let accuracy = total(&ours).error.max(BASELINE_FLOOR);
    // One run of ours is short enough to be upset by the machine, so the fastest one counts.
    measure::fastest(&mut || match solve_all(case, &weights, &answers) {
        Ok(again) if total(&again).seconds < total(&ours).seconds => ours = again,
        _ => {}
    });

    let point = |i: usize| {
        let field = case.fields[i].to_c64();
        let bond_dim = smallest_bond_dim(&weights[i], answers[i], accuracy, ours[i].bond_dim);
        Point { field: [field.re, field.im], bond_dim }
    };
    let points = (0..weights.len()).map(point).collect();
    let (lattice, beta) = (Lattice::Triangular.to_string(), case.ising.0.beta().to_f64());
    let job = Job { lattice, beta, accuracy, steps_per_check: 5, points };
    let outcome: Outcome = python.run(SCRIPT, &job)?;
    let tally = |(i, spent): (usize, &Spent)| {
        let (&Spent { steps, seconds, bytes, .. }, error) = (spent, spent.error(answers[i]));
        Tally { error, bond_dim: job.points[i].bond_dim, steps, bytes, seconds }
    };
    let its: Vec<Tally> = outcome.points.iter().enumerate().map(tally).collect();

    compare(case.name, total(&ours), total(&its));
    for (name, stretch) in &case.stretches {
        compare(name, total(&ours[stretch.clone()]), total(&its[stretch.clone()]));
    }
    Ok(outcome.numpy)
}

/// Our side of a case, from a cold start.
fn solve_all(case: &Case, weights: &[Weights], answers: &[Cdd]) -> Result<Vec<Tally>> {
    let mut solver = Solver::new(options(case.tolerance));
    let solve = |(weights, &answer): (&Weights, &Cdd)| {
        let (found, Cost { seconds, bytes }) = measure::once(|| solver.solve(weights));
        let Solution { free_energy, convergence: Convergence { bond_dim, steps, .. }, .. } = found?;
        Ok(Tally { error: (free_energy - answer).norm(), bond_dim, steps, bytes, seconds })
    };
    weights.iter().zip(answers).map(solve).collect()
}

fn total(points: &[Tally]) -> Tally {
    points.iter().copied().fold(Tally::default(), Tally::and)
}

fn compare(name: &str, ours: Tally, its: Tally) {
    let ratio = format!("**{:.0}**", its.seconds / ours.seconds);
    row(&[&[name.to_string()][..], &ours.cells(), &its.cells(), &[ratio]].concat());
}

/// The least N whose fixed point is accurate enough. Both methods have the same fixed points, so
/// the fast one finds it, from above, until three N in a row fall short.
pub fn smallest_bond_dim(
    weights: &Weights,
    answer: Cdd,
    accuracy: f64,
    our_bond_dim: usize,
) -> usize {
    let mut solver = Solver::new(options(0.01 * accuracy));
    let mut least = our_bond_dim * 5 / 4;
    let mut n = least;
    while n > 1 && n + 3 >= least {
        solver.options_mut().bond_dim = BondDim::Fixed(n);
        if solver.solve(weights).is_ok_and(|found| (found.free_energy - answer).norm() <= accuracy)
        {
            least = n;
        }
        n -= 1;
    }
    least
}
