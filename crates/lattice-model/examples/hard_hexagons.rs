//! κ and the density of hard hexagons along a line of complex activities.

use ctm_core::{Cdd, Options};
use lattice_model::{Error, Model};

const HARD_HEXAGONS: &str = r#"(
    version: 1,
    lattice: Triangular,
    spins: [0, 1],
    parameters: {"z": 1},
    site_weight: "z^s",
    exclude: [[1, 1]],
)"#;

fn main() -> Result<(), Error> {
    let model = Model::from_ron(HARD_HEXAGONS)?;
    for step in 0..4 {
        let z = Cdd::ONE + Cdd::I * (0.25 * f64::from(step));
        let point = model.with("z", z)?.point(Options::with_tolerance(1e-20))?;
        let density = point.magnetization.unwrap_or_default();
        println!("z = {z}: κ = {:.20}, density = {density:.10}", (-point.free_energy).exp());
    }
    Ok(())
}
