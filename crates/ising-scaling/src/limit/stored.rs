//! Values from the table of ising-universal, where the solver would take minutes.

use crate::lattice::sheet::Place;
use crate::tuning::{DEFAULT_DIGITS, STORED_DISTANCE};
use crate::{Estimate, Function, Lattice, ScalingOptions};
use ctm_core::tolerance_of_digits;
use yanglee_dd::Cdd;

/// `function` of the table at `at`, if that lies beside the edge and the table has the digits.
/// Options that name a way to compute the value always get the solver.
pub(crate) fn beside_edge(
    function: Function,
    at: Cdd,
    place: &Place,
    options: &ScalingOptions,
) -> Option<Estimate> {
    let is_plain = options.lattice == Lattice::Triangular
        && options.tau.is_none()
        && options.corrections.is_none()
        && options.turn_shift == 0.0;
    if !is_plain || place.distance() > STORED_DISTANCE {
        return None;
    }
    let found = function.look_up(at).ok()?;
    let error = found.error;
    let tolerance = tolerance_of_digits(options.digits.unwrap_or(DEFAULT_DIGITS));
    (error <= tolerance).then(|| Estimate::new(found.value.into(), [0.0, 0.0, error], Vec::new()))
}
