//! The edge of any one-parameter family of weights.

use crate::probe::{Chart, Tally};
use crate::rings::search;
use crate::{Error, Options, Progress, Work};
use ctm_core::Weights;
use serde::Serialize;
use std::fmt::Display;
use yanglee_dd::{Cdd, Dd};

/// An edge singularity.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Edge {
    /// The parameter at the edge.
    pub location: Cdd,
    /// An estimate of its absolute error, meant to cover the truth.
    pub error: f64,
    /// What it took.
    #[serde(flatten)]
    pub work: Work,
}

/// The line through `from` at x = 0 and `toward` at x = −1.
struct Line<F> {
    family: F,
    from: Cdd,
    toward: Cdd,
}

impl<E: Display, F: Fn(Cdd) -> Result<Weights, E> + Sync> Chart for Line<F> {
    fn parameter(&self, x: Cdd) -> Cdd {
        self.from + (self.from - self.toward) * x
    }

    fn stretch(&self, _: Dd) -> f64 {
        (self.toward - self.from).norm()
    }

    fn weights(&self, x: Cdd) -> Result<(Weights, Cdd), Error> {
        let at = self.parameter(x);
        let refused = |reason: E| Error::Weights { at: at.to_c64(), reason: reason.to_string() };
        Ok(((self.family)(at).map_err(refused)?, Cdd::ZERO))
    }
}

/// The first Yang-Lee edge on the straight path from `from` to `toward`.
///
/// The free energy must be analytic at `from`, and the weights analytic in the parameter, since
/// the search also uses complex values beside the path. A path with no singularity, or whose first
/// is of another kind, gives [`Error::NoEdge`].
pub fn find_edge<E: Display>(
    family: impl Fn(Cdd) -> Result<Weights, E> + Sync,
    from: Cdd,
    toward: Cdd,
    options: &Options,
    mut progress: impl FnMut(Progress),
) -> Result<Edge, Error> {
    if !(toward - from).norm().is_normal() {
        let message = format!("the path needs two different finite ends, not {from} and {toward}");
        return Err(Error::InvalidInput(message));
    }
    let line = Line { family, from, toward };
    let mut tally = Tally::new(&mut progress);
    let found = search(&line, [0.0, -1.0], options.tolerance()?, options, &mut tally)?;
    let location = line.parameter(found.value.into());
    if found.value.to_f64() < -1.0 - found.error {
        let beyond = location.to_c64();
        return Err(Error::NoEdge(format!(
            "the nearest lies past the end of the path, at {beyond:.6}"
        )));
    }
    let error = options.accept(found.error * line.stretch(found.value))?;
    Ok(Edge { location, error, work: tally.progress.work })
}
