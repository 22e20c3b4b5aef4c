//! The hard-square entropy constant to 24 digits, then a short path into complex activity.

use ctm_core::{Cdd, Error, Options, Solver, Weights};

/// Particles on the square lattice that exclude their neighbours. A site is shared by four faces.
fn hard_squares(activity: Cdd) -> Result<Weights, Error> {
    let per_face = activity.sqrt().sqrt();
    Weights::square(2, |[a, b, c, d]| match (a + c) * (b + d) {
        0 => per_face.powi((a + b + c + d) as i32),
        _ => Cdd::ZERO,
    })
}

fn main() -> Result<(), Error> {
    let mut solver = Solver::new(Options::with_tolerance(1e-24));
    for step in 0..4 {
        let activity = Cdd::ONE + Cdd::I * (f64::from(step) / 8.0);
        let found = solver.solve(&hard_squares(activity)?)?;
        let (kappa, record) = ((-found.free_energy).exp(), found.convergence);
        println!(
            "z = {activity}: κ = {kappa:.24} (N = {}, {} steps)",
            record.bond_dim, record.steps
        );
    }
    Ok(())
}
