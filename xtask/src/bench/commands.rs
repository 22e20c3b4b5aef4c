//! Whole commands: seeded points beside the paper's algorithm, and hard cases beside another build.

use super::baseline::{self, Job, Outcome, SCRIPT};
use super::measure::duration;
use super::program::{Program, Run};
use super::python::Python;
use super::race::smallest_bond_dim;
use super::{options, row, table};
use crate::points::Point;
use anyhow::Result;
use ctm_core::Solver;

const POINTS: u64 = 20;
const DIGITS: i32 = 14;

const HARD_CASES: [&str; 6] = [
    "edge --lattice square --tau 0.07 --digits 13",
    "point --model xtask/baseline/potts16.ron --set beta=1.6094379124341003746",
    "point --lattice square --tau 0 --digits 10",
    "point --lattice triangular --tau 0 --digits 10",
    "point --lattice honeycomb --tau 0 --digits 10",
    "point --lattice square --tau 0 --digits 14",
];

pub fn seeded(program: &Program) -> Result<()> {
    let (python, accuracy) = (Python::with("numpy", "numpy")?, 10f64.powi(-DIGITS));
    let side = ["true error", "N", "steps", "time"];
    table(
        &format!("`yanglee point --digits {DIGITS}`, then the paper's algorithm to {accuracy:e}."),
        &[&["lattice", "τ", "field"][..], &side, &side, &["ratio"]].concat(),
    );
    let mut ratios = Vec::new();
    for point in (0..POINTS).map(Point::seeded) {
        let ours = program.run(&format!("point {} --digits {DIGITS}", point.arguments()))?;
        let (model, field) = (point.model(), point.field);
        let weights = model.weights()?;
        let truth = Solver::new(options(1e-4 * accuracy)).solve(&weights)?.free_energy;
        let bond_dim =
            smallest_bond_dim(&weights, truth, accuracy, ours.number("bond_dim") as usize);
        let job = Job {
            lattice: point.lattice.to_string(),
            beta: point.lattice.beta(point.tau.into()).to_f64(),
            accuracy,
            steps_per_check: 1,
            points: vec![baseline::Point { field: [field.re, field.im], bond_dim }],
        };
        let its = python.run::<Outcome>(SCRIPT, &job)?.points.remove(0);
        ratios.push(its.seconds / ours.seconds);
        row(&[
            job.lattice,
            point.tau.to_string(),
            field.to_string(),
            format!("{:.0e}", (ours.complex("free_energy")? - truth).norm()),
            ours.number("bond_dim").to_string(),
            ours.number("iterations").to_string(),
            duration(ours.seconds),
            format!("{:.0e}", its.error(truth)),
            bond_dim.to_string(),
            its.steps.to_string(),
            duration(its.seconds),
            format!("**{:.1}**", its.seconds / ours.seconds),
        ]);
    }
    ratios.sort_by(f64::total_cmp);
    let median = 0.5 * (ratios[(ratios.len() - 1) / 2] + ratios[ratios.len() / 2]);
    let idle = duration(program.run("point --lattice square --beta 0")?.seconds);
    println!(
        "\nThe median ratio is {median:.1} and the worst {:.1}. β = 0 takes {idle}.",
        ratios[0]
    );
    Ok(())
}

pub fn hard(program: &Program, other: Option<&Program>) -> Result<()> {
    let cell = |run: &Run| match run.output {
        Some(_) => duration(run.seconds),
        None => format!("refused after {}", duration(run.seconds)),
    };
    let columns = ["command", "time", "the other build", "ratio"];
    table("Hard cases.", &columns[..if other.is_some() { 4 } else { 2 }]);
    for command in HARD_CASES {
        let ours = program.run(command)?;
        let mut cells = vec![format!("`{command}`"), cell(&ours)];
        if let Some(its) = other.map(|other| other.run(command)).transpose()? {
            cells.extend([cell(&its), format!("**{:.1}**", its.seconds / ours.seconds)]);
        }
        row(&cells);
    }
    Ok(())
}
