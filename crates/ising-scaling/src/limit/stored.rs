//! Values from the table of ising-universal, where the solver would take minutes.

use crate::lattice::sheet::Place;
use crate::tuning::{DEFAULT_DIGITS, STORED_DISTANCE};
use crate::{Error, Estimate, Lattice, ScalingOptions};
use ctm_core::tolerance_of_digits;
use ising_universal::Evaluation;
use yanglee_dd::{Cdd, Complex64};

type Stored = fn(Complex64) -> Result<Evaluation, ising_universal::Error>;

/// `function` of the table, with an error that includes the rounding of `at` to `f64`.
pub(crate) fn look_up(function: Stored, at: Cdd) -> Result<Evaluation, Error> {
    let mut found = function(at.to_c64())?;
    found.error += found.first.norm() * (at - Cdd::from(at.to_c64())).norm();
    Ok(found)
}

/// `function` of the table at `at`, if that lies beside the edge and the table has the digits.
/// Options that name a way to compute the value always get the solver.
pub(crate) fn beside_edge(
    function: Stored,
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
    let found = look_up(function, at).ok()?;
    let error = found.error;
    let tolerance = tolerance_of_digits(options.digits.unwrap_or(DEFAULT_DIGITS));
    (error <= tolerance).then(|| Estimate::new(found.value.into(), [0.0, 0.0, error], Vec::new()))
}
