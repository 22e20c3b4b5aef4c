//! The search together with the choice of its points, which depends on the edge that it finds.

use crate::model::ansatz::ISOTROPIC;
use crate::model::datum::{Datum, Sheet, distinct};
use crate::search::annealing::{converge, scan};
use crate::search::marquardt::{Data, State};
use crate::tuning::*;
use crate::{Error, Options};
use yanglee_dd::{Cdd, Dd};

/// The disc whose points are fitted.
#[derive(Clone, Copy)]
pub(crate) struct Range {
    centre: Dd,
    radius: f64,
}

impl Range {
    pub fn holds(&self, z: Cdd) -> bool {
        (z - self.centre).norm() <= self.radius
    }

    fn select(&self, samples: &[Datum]) -> Result<Vec<Datum>, Error> {
        distinct(samples.iter().filter(|s| self.holds(s.x)).copied().collect())
    }
}

/// The converged search, its range, and the distinct samples in that range.
pub(crate) fn search(
    all: &[Datum],
    options: &Options,
) -> Result<(State, Range, Vec<Datum>), Error> {
    let cancel = options.cancel.as_deref();
    let orders = options.order.map_or(ORDERS, |order| 6 * order as i32..=6 * order as i32);
    let everything = distinct(all.to_vec())?;
    let mut near = everything.clone();
    let mut rounds = 0;
    let (start, mut range) = loop {
        let state = scan(Data { samples: &near, cancel }, ISOTROPIC)?;
        let centre = state.edge();
        let radius = options.max_distance.unwrap_or(centre.to_f64().abs() / 2.0);
        let range = Range { centre, radius };
        let within = range.select(&everything).map_err(|error| match options.max_distance {
            Some(_) => error,
            None => Error::NoEdge(format!("few of them lie near the best guess, z = {centre:.3}")),
        })?;
        rounds += 1;
        let changed = within.len().abs_diff(near.len());
        let settled = rounds == MAX_SCANS || changed * RANGE_SETTLED <= near.len();
        near = within;
        if settled {
            break (state, range);
        }
    };
    let mut state = converge(Data { samples: &near, cancel }, &start, orders.clone())?;

    // On one sheet the powers of the fit mimic those beyond its order. On two they cannot, and far
    // points that are more precise than the series would pass for noise in all the others.
    let narrows = options.max_distance.is_none() && near.iter().any(|s| s.sheet == Sheet::Behind);
    while narrows && state.ansatz.order == *orders.end() {
        let noise = state.posterior().noise;
        let farthest = near.iter().map(|s| (s.x - range.centre).norm()).fold(0.0, f64::max);
        let narrower = Range { radius: NARROWING * farthest, ..range };
        let (true, Ok(fewer)) = (noise > SUSPECT_SCATTER, narrower.select(&near)) else { break };
        let rival = converge(Data { samples: &fewer, cancel }, &state, orders.clone())?;
        if rival.posterior().noise > WORTH_NARROWING * noise {
            break;
        }
        (state, range, near) = (rival, narrower, fewer);
    }
    Ok((state, range, near))
}
