//! Whole points beside the paper's algorithm, at equal true error of the free energy.

use super::baseline::{Job, Outcome, Python};
use super::measure::{self, duration, megabytes};
use super::{Isotherm, options, row, table};
use anyhow::{Result, bail};
use ctm_core::{BondDim, Solution, Solver, Weights};
use ising_scaling::Lattice;
use yanglee_dd::{Cdd, Complex64, Dd};

/// The baseline evaluates κ in `f64`, so it cannot be held to less than this.
const BASELINE_FLOOR: f64 = 1e-14;

struct Case {
    name: &'static str,
    isotherm: Isotherm,
    fields: Vec<Cdd>,
    /// What our solver is asked for. Its true error, which is smaller, is the baseline's target.
    tolerance: f64,
    /// The points at which the baseline is timed, each warm from the point before it.
    sample: Vec<usize>,
}

pub fn run() -> Result<()> {
    let python = Python::find()?;
    table(
        "Ours beside the paper's algorithm, one thread each, at equal true error of f.",
        &[
            "case",
            "true error",
            "our N",
            "steps",
            "memory",
            "time",
            "its N",
            "steps",
            "memory",
            "time",
            "ratio",
        ],
    );
    let mut numpy = String::new();
    for case in cases()? {
        numpy = race(&python, &case)?;
    }
    println!(
        "\nThe baseline ran on numpy {numpy}. In case c it was timed on every tenth point from the \
         fifth, and scaled to 75 points."
    );
    Ok(())
}

fn cases() -> Result<[Case; 3]> {
    let point = |name, offset: Option<Complex64>, tolerance| -> Result<Case> {
        let isotherm = Isotherm::at(Dd::ratio(24, 1000))?;
        let field = offset.map_or(Ok(Cdd::ZERO), |offset| isotherm.field(offset))?;
        Ok(Case { name, isotherm, fields: vec![field], tolerance, sample: vec![0] })
    };
    let lattice = Lattice::Triangular;
    let isotherm = Isotherm::at(lattice.tau(lattice.critical_beta() - Dd::ratio(6, 1000)))?;
    let offset = |k: i32| Complex64::from_polar(0.0001 + 0.004 * f64::from(k), 60f64.to_radians());
    let fields = (1..=75).rev().map(|k| isotherm.field(offset(k))).collect::<Result<_>>()?;
    let sample = (4..75).step_by(10).collect();
    Ok([
        point("a. cold, H = 0", None, 1e-12)?,
        point("b. cold, Z₀ + 0.004i", Some(Complex64::new(0.0, 0.004)), 1e-11)?,
        Case { name: "c. ray at 60°, 75 points", isotherm, fields, tolerance: 1e-12, sample },
    ])
}

/// Prints the row of one case, and returns the version of numpy.
fn race(python: &Python, case: &Case) -> Result<String> {
    let weights: Vec<Weights> =
        case.fields.iter().map(|&field| case.isotherm.weights(field)).collect::<Result<_>>()?;
    let solve = |solver: &mut Solver| -> Result<Vec<Solution>, _> {
        weights.iter().map(|weights| solver.solve(weights)).collect()
    };
    let mut solver = Solver::new(options(case.tolerance));
    let (ours, cost) = measure::once(|| solve(&mut solver));
    let ours = ours?;
    let seconds = measure::fastest(&mut || drop(solve(&mut Solver::new(options(case.tolerance)))));

    let mut precise = Solver::new(options(0.01 * case.tolerance));
    let answers: Vec<Cdd> = solve(&mut precise)?.iter().map(|found| found.free_energy).collect();
    let errors =
        ours.iter().zip(&answers).map(|(found, &answer)| (found.free_energy - answer).norm());
    let accuracy = errors.fold(BASELINE_FLOOR, f64::max);

    let (mut its_steps, mut its_seconds, mut its_bytes, mut its_n) = (0, 0.0, 0, 0);
    let mut numpy = String::new();
    for &index in &case.sample {
        let least = smallest_bond_dim(&weights[index], answers[index], accuracy, &ours[index])?;
        let points = index.saturating_sub(1)..index + 1;
        let (n, outcome) = baseline(python, case, &answers, points, accuracy, least)?;
        if let Some(point) = outcome.points.last() {
            its_steps += point.steps;
            its_seconds += point.seconds;
        }
        (its_n, its_bytes, numpy) = (its_n.max(n), its_bytes.max(outcome.bytes), outcome.numpy);
    }
    let scale = case.fields.len() as f64 / case.sample.len() as f64;
    row(&[
        case.name.to_string(),
        format!("{accuracy:.0e}"),
        ours.iter().map(|found| found.convergence.bond_dim).max().unwrap_or(0).to_string(),
        ours.iter().map(|found| found.convergence.steps).sum::<usize>().to_string(),
        megabytes(cost.bytes),
        duration(seconds),
        its_n.to_string(),
        format!("{:.0}", its_steps as f64 * scale),
        megabytes(its_bytes),
        duration(its_seconds * scale),
        format!("**{:.0}**", its_seconds * scale / seconds),
    ]);
    Ok(numpy)
}

/// The least N whose fixed point is accurate enough. Both methods have the same fixed points, so
/// the fast one finds it, from above, until three N in a row fall short.
fn smallest_bond_dim(
    weights: &Weights,
    answer: Cdd,
    accuracy: f64,
    ours: &Solution,
) -> Result<usize> {
    let mut solver = Solver::new(options(0.01 * accuracy));
    let mut least = ours.convergence.bond_dim * 5 / 4;
    let mut n = least;
    while n > 1 && n + 3 >= least {
        solver.options_mut().bond_dim = BondDim::Fixed(n);
        if solver.solve(weights).is_ok_and(|found| (found.free_energy - answer).norm() <= accuracy)
        {
            least = n;
        }
        n -= 1;
    }
    Ok(least)
}

/// Runs the baseline along `points`, with the first N from `least` on at which it succeeds.
fn baseline(
    python: &Python,
    case: &Case,
    answers: &[Cdd],
    points: std::ops::Range<usize>,
    accuracy: f64,
    least: usize,
) -> Result<(usize, Outcome)> {
    let pairs = |values: &[Cdd]| values.iter().map(|x| [x.re.to_f64(), x.im.to_f64()]).collect();
    let mut job = Job {
        beta: case.isotherm.0.beta().to_f64(),
        fields: pairs(&case.fields[points.clone()]),
        answers: pairs(&answers[points]),
        accuracy,
        bond_dim: least,
        max_steps: 6000,
    };
    for bond_dim in (least..2 * least).step_by(2) {
        job.bond_dim = bond_dim;
        if let Some(outcome) = python.run(&job)? {
            return Ok((bond_dim, outcome));
        }
    }
    bail!("the baseline does not reach {accuracy:e} in case {}", case.name)
}
