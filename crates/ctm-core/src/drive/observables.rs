//! Spin probabilities and the correlation length, with errors from a second, smaller N.

use super::averages::Averages;
use super::masses::add_masses;
use crate::iterate::{Caution, Relaxation, Stage};
use crate::linalg::Scalar;
use crate::measure::errors::Reading;
use crate::state::{Context, Environment, Truncation};
use crate::tuning::growth::EXACT;
use crate::tuning::masses::FINE_RANGE;
use crate::tuning::observables::*;
use crate::tuning::{RESIDUAL_NOISE, RETRIES, RETRUNCATION_RANGE, ROUGH_LENGTH};
use crate::{Error, Observables, scheme};
use num_complex::Complex64;

/// `sublattices` says for each sublattice of the state which spin of the network's cell it is.
pub(super) fn observe<T: Scalar>(
    context: &Context,
    stage: &Stage<T>,
    sublattices: &[usize],
) -> Result<Observables, Error> {
    let length = stage.progress.length;
    let own = read(context, stage.environment.clone(), length)?;
    let is_coarser = |x: &Reading, y: &Reading| x.discarded > COARSER * y.discarded;
    let smaller = read_resized(context, &own.1, COARSE_RANGE, length)?;
    let smaller = smaller.filter(|smaller| is_coarser(&smaller.0, &own.0));
    let (fine, rougher) = (&own.0, smaller.as_ref().map(|(reading, _)| reading));
    let least_error = stage.defects.truncation_error();
    let error = fine.average_error(rougher, 0.0, length) + least_error;
    let averages = Averages { context, fine: &own, coarse: smaller.as_ref(), length, least_error };
    let (steps, steps_error) = fine.correlation_length(rougher, context.network.shape.corners());
    // On the honeycomb lattice the channel moves from one A spin to the next.
    let step = if context.weights.spins_per_site() == 2 { 3f64.sqrt() } else { 1.0 };
    let all = &fine.probabilities;
    let mean =
        |spin| all.iter().map(|site: &Vec<_>| site[spin]).sum::<Complex64>() / all.len() as f64;
    let mut observables = Observables {
        spin_probabilities: (0..context.weights.spins()).map(mean).collect(),
        sublattice_probabilities: sublattices.iter().map(|&spin| all[spin].clone()).collect(),
        probability_error: if context.positive { error.min(1.0) } else { error },
        correlation_length: step * steps,
        correlation_length_error: step * steps_error,
        masses: None,
        pairs: context.options.correlator.map(|reach| averages.pairs(reach)).transpose()?,
        rises: averages.rises(),
    };
    if context.options.wanted_masses() > 0 {
        let larger = match smaller {
            Some(_) => None,
            None => read_resized(context, &own.1, FINE_RANGE, length)?,
        };
        match larger.filter(|larger| is_coarser(&own.0, &larger.0)) {
            Some(larger) => add_masses(context, &mut observables, &larger, Some(&own), step),
            None => add_masses(context, &mut observables, &own, smaller.as_ref(), step),
        }?;
    }
    Ok(observables)
}

/// Whether the slowest mode is long-lived and oscillates. Such a mode goes soft on a line of zeros,
/// and just past it a finite N still converges, to a state that is no longer dominant. Only the
/// trend of the correlation length with N tells.
pub(super) fn may_be_past_zeros<T: Scalar>(
    context: &Context,
    stage: &Stage<T>,
) -> Result<bool, Error> {
    let searched = context.is_delicate() && context.options.boundary.is_search();
    // A theorem says where the zeros are, and a state that discards nothing has its final length.
    let known = context.weights.theorem.is_some() || stage.defects.discarded < EXACT.1;
    if !searched || known || stage.progress.length < SUSPECT_LENGTH {
        return Ok(false);
    }
    let found = scheme::second_eigenvalue(context, &stage.environment, ROUGH_LENGTH)?;
    Ok(found.map(|found| -found.value.ln()).is_some_and(|mass| mass.im.abs() > mass.re))
}

/// The reading at a multiple of N in this `range`. It serves only the errors, so it is no failure
/// if that N has no fixed point.
fn read_resized<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    range: [f64; 2],
    length: f64,
) -> Result<Option<(Reading, Environment<T>)>, Error> {
    let n = now.bond_dim();
    let [least, most] = range.map(|share| match share * n as f64 {
        size if share < 1.0 => (size as usize).max(1),
        size => size.ceil() as usize,
    });
    if most > n {
        context.reserve::<T>(most)?;
    }
    let resized = scheme::resize(context, now, Truncation::between(least, most));
    match resized.filter(|_| most != n).map(|start| read(context, start, length)) {
        Some(Err(Error::Cancelled)) => Err(Error::Cancelled),
        outcome => Ok(outcome.and_then(Result::ok)),
    }
}

/// Iterates further than κ needs, since these quantities feel the error in first order.
fn read<T: Scalar>(
    context: &Context,
    start: Environment<T>,
    length: f64,
) -> Result<(Reading, Environment<T>), Error> {
    let discarded = scheme::defects(context, &start).discarded;
    let goal = context.options.tolerance.max(DISTANCE_PER_DISCARDED_WEIGHT * discarded);
    let relax = |start| {
        let mut relaxation = Relaxation::start(context, start, length, Caution::NONE)?;
        relaxation.run(context, |progress| progress.distance() <= goal)?;
        Ok((relaxation.environment, relaxation.progress))
    };
    let (mut environment, mut progress) = relax(start)?;
    // The last states may trade places and stall the iteration. A mass is worth a new truncation.
    for _ in 0..if context.options.wanted_masses() > 0 { RETRIES } else { 0 } {
        if progress.distance() <= goal || progress.residual() <= RESIDUAL_NOISE {
            break;
        }
        let n = environment.bond_dim();
        let truncation = Truncation::between(n - n / RETRUNCATION_RANGE, n);
        let Some(start) = scheme::resize(context, &environment, truncation) else { break };
        let again = relax(start)?;
        if again.1.distance() < progress.distance() {
            (environment, progress) = again;
        }
    }
    environment.normalize(&context.network);
    let found = scheme::second_eigenvalue(context, &environment, LENGTH_SEARCH)?;
    let gap = match found.map(|found| (found.value.to_polar(), found.error)) {
        Some(((ratio, angle), _)) if ratio > 1.0 - NO_GAP => {
            let periodic = ratio < 1.0 + PERIODIC.0 && angle.abs() > PERIODIC.1;
            return Err(if periodic {
                Error::BrokenTranslation
            } else {
                Error::WrongBranch { ratio }
            });
        }
        Some(((ratio, _), error)) if ratio > SMALLEST_RATIO => {
            Some((-ratio.ln(), (error + RATIO_ROUNDING) / ratio))
        }
        _ => None,
    };
    let defects = scheme::defects(context, &environment);
    let reading = Reading {
        probabilities: scheme::evaluate(context, &environment).probabilities,
        progress,
        gap,
        bond_dim: environment.bond_dim(),
        discarded: defects.discarded.clamp(DISCARDED_RANGE.0, DISCARDED_RANGE.1),
        one_sided: defects.one_sided,
    };
    Ok((reading, environment))
}
