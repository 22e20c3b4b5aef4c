//! Prints Φ on a ray toward the Yang-Lee edge, extrapolated to the scaling limit.

use ising_scaling::{Cdd, Dd, Error, ScalingOptions, phi_along};

fn main() -> Result<(), Error> {
    let path = [8, 4, 2, 1].map(|tenths| Cdd::new(Dd::ratio(243, 100), Dd::ratio(tenths, 10)));
    for (z, found) in path.iter().zip(phi_along(&path, &ScalingOptions::default(), |_| ())?) {
        let found = found?;
        let [re, im] = [found.value.re, found.value.im].map(|part| part.with_error(found.error));
        println!("z = {z:.2}  Re Φ = {re}  Im Φ = {im}  from {} temperatures", found.rungs.len());
    }
    Ok(())
}
