//! `yanglee._native`, the private half of the Python package.
//!
//! Requests and results cross as JSON with numbers in decimal text, so that no digit is lost and
//! the keys are those of the command line. `python/yanglee` turns them into numpy arrays.

#![cfg(feature = "extension")]

mod call;
mod edge;
mod failure;
mod fit;
mod point;
mod scaling;
mod supervise;
mod sweep;
mod system;
mod table;
mod weights;
mod zeros;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::edge::edge;
    #[pymodule_export]
    use crate::fit::fit;
    #[pymodule_export]
    use crate::point::point;
    #[pymodule_export]
    use crate::scaling::scaling_function;
    #[pymodule_export]
    use crate::sweep::{Run, check_plan, compute_stretch, read_plan, read_store};
    #[pymodule_export]
    use crate::table::{equation_of_state, look_up};
    #[pymodule_export]
    use crate::zeros::zeros;

    /// A number with its error in the last digits, as the command line writes it.
    #[pyo3::pyfunction]
    fn with_error(value: &str, error: f64) -> String {
        value.parse().map_or(value.into(), |value: yanglee_dd::Cdd| value.with_error(error))
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_POINTS: usize = yanglee_sweep::MAX_POINTS;
    #[pymodule_export]
    const MAX_SPINS: usize = ctm_core::MAX_SPINS;
}
