//! The edge of hard hexagons at negative activity, beside Baxter's exact value.

use ctm_core::Weights;
use edge_search::{Cdd, Dd, Error, Options, find_edge};

fn main() -> Result<(), Error> {
    let hexagons = |activity: Cdd| {
        // A site belongs to six triangles, and a triangle holds at most one particle.
        let share = activity.powf(Dd::ratio(1, 6));
        let by_particles = [Cdd::ONE, share, Cdd::ZERO, Cdd::ZERO];
        Weights::triangular(2, |spins| by_particles[spins.iter().sum::<usize>()])
    };
    let edge = find_edge(hexagons, Cdd::ZERO, -Cdd::ONE, &Options::default(), |_| ())?;
    println!("found {}", edge.location.re.with_error(edge.error));
    println!("exact {:.16}", (11.0 - Dd::from(125.0).sqrt()) / 2.0);
    Ok(())
}
