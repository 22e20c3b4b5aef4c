//! The magnetization against the field, below T_c.

use ising_universal::{Error, equation_of_state};

fn main() -> Result<(), Error> {
    for h in [0.0, 0.01, 0.1, 1.0, 10.0] {
        let state = equation_of_state(1.0, h)?;
        println!("{h:>5}  {:.10} ± {:.0e}", state.magnetization, state.magnetization_error);
    }
    Ok(())
}
