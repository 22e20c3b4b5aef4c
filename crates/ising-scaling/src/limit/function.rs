//! The scaling functions by name, for a caller that chooses one at run time.

use crate::limit::stored;
use crate::{Error, Estimate, Phase, ScalingOptions, Side, g, g_metastable, phi_along, regular};
use ising_universal::{self as table, Evaluation};
use serde::Deserialize;
use yanglee_dd::{Cdd, Dd};

/// A scaling function of one complex variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Function {
    /// [`phi`](crate::phi), of z.
    PhiOfZ,
    /// The paper's Φ(η), with the principal ln η².
    PhiOfEta,
    /// [`regular`], of η.
    Regular,
    /// [`g`], of ξ.
    G(Phase),
    /// [`g_metastable`], of ξ.
    Metastable,
}

impl Function {
    /// The value from the solver. For Φ(z), `progress` is told each τ that is finished.
    pub fn solve(
        self,
        at: Cdd,
        options: &ScalingOptions,
        progress: impl Fn(Dd) + Sync,
    ) -> Result<Estimate, Error> {
        match self {
            Self::PhiOfZ => phi_along(&[at], options, progress)?.remove(0),
            Self::PhiOfEta => regular(at, options)
                .map(|found| Estimate { value: found.value - logarithm(at), ..found }),
            Self::Regular => regular(at, options),
            Self::G(phase) => g(at, phase, options),
            Self::Metastable => g_metastable(at, options),
        }
    }

    /// The value and two derivatives from the table of [`ising_universal`]. The error includes the
    /// rounding of the argument to `f64`.
    pub fn look_up(self, at: impl Into<Cdd>) -> Result<Evaluation, Error> {
        let function = match self {
            Self::PhiOfZ => table::phi_imaginary,
            Self::PhiOfEta => table::phi,
            Self::Regular => table::regular,
            Self::G(Phase::High) => table::g_high,
            Self::G(Phase::Low) => table::g_low,
            Self::Metastable => table::g_metastable,
        };
        stored::look_up(function, at.into())
    }

    /// `at` lies on a cut of this function, and `side` is one of the two sides of that cut.
    pub fn has_side(self, at: Cdd, side: Side) -> bool {
        use table::Error::{OnCut, OrderedStatesTie};
        let is_on_cut = match self {
            // These two have a default side, and the others refuse a point on a cut.
            Self::PhiOfEta => at.re == Dd::ZERO,
            Self::Metastable => at.im == Dd::ZERO && at.re < Dd::ZERO,
            _ => matches!(self.look_up(at), Err(Error::Table(OnCut | OrderedStatesTie))),
        };
        is_on_cut && side.of(at) != at
    }
}

/// η² ln η²/8π with the principal logarithm, by which the [`regular`] part exceeds Φ(η).
pub fn logarithm(eta: Cdd) -> Cdd {
    // An underflow in η² could lose the side of the cut, so take whichever of ±η has half its angle.
    let is_right = eta.re > Dd::ZERO || eta.re == Dd::ZERO && eta.im > Dd::ZERO;
    let (square, right) = (eta * eta, if is_right { eta } else { -eta });
    if square == Cdd::ZERO { square } else { square * (right.ln() / Dd::PI.ldexp(2)) }
}
