//! Steps per point against the correlation length, on a ray toward the edge.

use super::{Ising, options, row, table};
use anyhow::Result;
use ctm_core::Solver;
use yanglee_dd::{Complex64, Dd};

const POINTS_PER_ROW: i32 = 6;
const ROWS: i32 = 10;

pub fn run() -> Result<()> {
    let ising = Ising::at(Dd::ratio(1, 5))?;
    table(
        "Toward the edge on the ray at 60°, τ = 0.2, f to 1e-12, with 12 points a decade. Steps \
         are the mean over the half decade that ends in the row.",
        &["distance from Z₀", "N", "ℓ", "steps a point", "steps / ℓ"],
    );
    let mut solver = Solver::new(options(1e-12));
    for line in 0..ROWS {
        let mut steps = 0;
        for point in 1..=POINTS_PER_ROW {
            let halves = f64::from(line) + f64::from(point) / f64::from(POINTS_PER_ROW);
            let distance = 10f64.powf(-0.5 * halves);
            let field = ising.field(Complex64::from_polar(distance, 60f64.to_radians()))?;
            let weights = ising.weights(field)?;
            let found = solver.solve_at(halves, &weights)?;
            steps += found.convergence.steps;
            if point < POINTS_PER_ROW {
                continue;
            }
            let mut observer = solver.clone();
            observer.options_mut().observables = true;
            let length =
                observer.solve(&weights)?.observables.map_or(f64::NAN, |x| x.correlation_length);
            let steps = steps as f64 / f64::from(POINTS_PER_ROW);
            row(&[
                format!("{distance:.0e}"),
                found.convergence.bond_dim.to_string(),
                format!("{length:.0}"),
                format!("{steps:.0}"),
                format!("{:.2}", steps / length),
            ]);
        }
    }
    Ok(())
}
