//! Computes Φ on two rays toward the edge, saves it in a folder, and shows that a second run finds
//! nothing left to do.

use yanglee_sweep::{RunOptions, Shard, Store, Sweep};

const PLAN: &str = "(
    version: 1,
    tau: 0.2,
    digits: 9,
    rays: [(degrees: [0, 90], radii: Geometric(from: 0.4, to: 0.05, points: 4))],
)";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let sweep = Sweep::from_ron(PLAN)?;
    let mut store = Store::open(&folder, &sweep, Shard::WHOLE)?;
    for _ in 0..2 {
        println!("computed {} points", store.run(&RunOptions::default(), |_| ())?.finished);
    }
    for (at, phi) in store.results().values() {
        println!("Φ({:.4}) = {:.9} ± {:.0e}", at[0], phi.value, phi.error);
    }
    Ok(())
}
