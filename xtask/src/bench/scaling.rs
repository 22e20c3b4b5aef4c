//! The scaling function from the table and from the solver.

use super::measure::{duration, on_cpu};
use super::{CENTRE, row, table};
use crate::beyond::plane::options;
use anyhow::Result;
use ising_scaling::{Cdd, Function, Lattice};
use std::hint::black_box;
use yanglee_dd::Complex64;

/// So many values from the table take long enough to time.
const REPEATS: u32 = 20_000;

fn solver_time(function: Function, at: Cdd, digits: u32) -> Result<f64> {
    let options = options(Lattice::Triangular, digits);
    let (found, seconds) = on_cpu(|| function.solve(at, &options, |_| ()));
    Ok(found.map(|_| seconds)?)
}

pub fn run() -> Result<()> {
    table("Φ(η) to 11 digits.", &["η", "solver", "table", "ratio"]);
    for (re, im) in [(0.0, 0.0), (-3.0, 0.0), (4.0, 0.0), (1.0, 2.0), (-1.0, 3.0), (-20.0, 0.0)] {
        let eta = Complex64::new(re, im);
        let solver = solver_time(Function::PhiOfEta, eta.into(), 11)?;
        let once = |_| drop(black_box(Function::PhiOfEta.look_up(black_box(eta))));
        let stored = on_cpu(|| (0..REPEATS).for_each(once)).1 / f64::from(REPEATS);
        row(&[
            eta.to_string(),
            duration(solver),
            duration(stored),
            format!("{:.0}", solver / stored),
        ]);
    }
    table("Φ(z) to 10 digits, toward the edge.", &["z − Z₀", "time"]);
    for distance in [1e-2, 2e-3, 1e-5, 1e-6] {
        let seconds = solver_time(Function::PhiOfZ, (CENTRE + distance).into(), 10)?;
        row(&[format!("{distance:e}"), duration(seconds)]);
    }
    Ok(())
}
