//! The averages that are measured on request: the correlator, and the slopes of f.

use super::history::displacement;
use crate::linalg::Scalar;
use crate::measure::errors::Reading;
use crate::model::Shape;
use crate::state::{Context, Environment};
use crate::{Error, Weights, scheme};
use yanglee_dd::{Cdd, Complex64};

/// A state at its own N, and at a smaller one that shows the error of an average.
pub(super) struct Averages<'a, T> {
    pub context: &'a Context<'a>,
    pub fine: &'a (Reading, Environment<T>),
    pub coarse: Option<&'a (Reading, Environment<T>)>,
    pub length: f64,
    /// The truncation error of f, which no average can be better than.
    pub least_error: f64,
}

impl<T: Scalar> Averages<'_, T> {
    /// See [`Observables::pairs`](crate::Observables::pairs).
    pub fn pairs(&self, reach: usize) -> Result<Vec<(Vec<Complex64>, f64)>, Error> {
        let tables = |(_, now): &(_, _)| scheme::connected_pairs(self.context, now, reach);
        let (fine, coarse) = (tables(self.fine)?, self.coarse.map(tables).transpose()?);
        // Far away both N give nothing, and agree however wrong they are. So no error falls again.
        let mut change = 0.0;
        let with_error = |(distance, table): (usize, Vec<Complex64>)| {
            let pairs = table.iter().zip(coarse.iter().flat_map(|tables| &tables[distance]));
            change = pairs.map(|(x, y)| (x - y).norm()).fold(change, f64::max);
            (table, self.error(change) + if distance > 0 { self.fine.0.one_sided } else { 0.0 })
        };
        Ok(fine.into_iter().enumerate().map(with_error).collect())
    }

    /// See [`Observables::rises`](crate::Observables::rises). κ is stationary in the environment, so
    /// to first order that need not follow the weights.
    pub fn rises(&self) -> Vec<Option<(Cdd, f64)>> {
        let context = self.context;
        let both = |context: &Context| {
            let evaluate = |(_, now): &(_, _)| scheme::evaluate::<T>(context, now, 0.0);
            (evaluate(self.fine), self.coarse.map(evaluate))
        };
        let here = std::cell::LazyCell::new(|| both(context));
        let rise = |weights: &Weights| {
            let network = match context.network.shape {
                Shape::Cell(cell) => weights.network(cell).ok()?,
                _ => weights.symmetric.as_ref()?.network.clone(),
            };
            let moves = displacement(&context.network, &network)
                .filter(|_| network.has_layout_of(&context.network))?;
            let size = moves.iter().map(|x| x.norm()).fold(f64::MIN_POSITIVE, f64::max);
            let mut moved = context.on(network);
            moved.weights = weights;
            let there = both(&moved);
            let rise = there.0.free_energy - here.0.free_energy;
            let rough = there.1.zip(here.1.as_ref()).map(|(x, y)| x.free_energy - y.free_energy);
            let change = rough.map_or(0.0, |rough| (rough - rise).norm() / size);
            Some((rise, size * self.error(change) + there.0.rounding + here.0.rounding))
        };
        context.options.neighbours.iter().map(rise).collect()
    }

    /// The error of an average of size 1 that differs by `change` between the two N.
    fn error(&self, change: f64) -> f64 {
        let coarse = self.coarse.map(|(reading, _)| reading);
        self.fine.0.average_error(coarse, change, self.length) + self.least_error
    }
}
