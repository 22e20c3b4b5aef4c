//! Spin probabilities and the correlation length, with errors from a second, smaller N.

use super::averages::Averages;
use super::masses::add_masses;
use crate::iterate::{Caution, Relaxation, Stage};
use crate::linalg::Scalar;
use crate::measure::errors::{Progress, Reading};
use crate::measure::{Defects, Margin};
use crate::model::Shape;
use crate::state::{Context, Environment, Truncation};
use crate::tuning::growth::{CRITICAL_LENGTH, EXACT};
use crate::tuning::masses::FINE_RANGE;
use crate::tuning::observables::*;
use crate::tuning::{RESIDUAL_NOISE, RETRIES, RETRUNCATION_RANGE, ROUGH_LENGTH};
use crate::{Error, Method, Observables, scheme};
use num_complex::Complex64;

/// What a reading is for.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// The probabilities as slopes of f, and the correlation length.
    Slopes,
    /// Only the trend of that length, which needs no fixed point.
    Length,
    All,
}

/// `sublattices` says for each sublattice of the state which spin of the network's cell it is.
pub(super) fn observe<T: Scalar>(
    context: &Context,
    stage: &Stage<T>,
    sublattices: &[usize],
) -> Result<Observables, Error> {
    let (length, least_error) = (stage.progress.length, stage.defects.truncation_error());
    let aims =
        if slopes_will_do(context, stage) { [Aim::Slopes, Aim::Length] } else { [Aim::All; 2] };
    let own = read(context, stage.environment.clone(), length, aims[0])?;
    let is_coarser = |x: &Reading, y: &Reading| x.discarded > COARSER * y.discarded;
    let resized = |range| read_resized(context, &stage.environment, range, length, aims[1]);
    let smaller = resized(COARSE_RANGE)?.filter(|smaller| is_coarser(&smaller.0, &own.0));
    let (fine, rougher) = (&own.0, smaller.as_ref().map(|(reading, _)| reading));
    let (steps, steps_error) = fine.correlation_length(rougher);
    let error = Margin::Probabilities.in_use().1
        * match aims[0] {
            Aim::Slopes => fine.slope_error(steps),
            _ => fine.average_error(rougher, 0.0, length) + least_error,
        };
    let context = &context.whole();
    let averages = Averages { context, fine: &own, coarse: smaller.as_ref(), length, least_error };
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
            None => resized(FINE_RANGE)?,
        };
        match larger.filter(|larger| is_coarser(&own.0, &larger.0)) {
            Some(larger) => add_masses(context, &mut observables, &larger, Some(&own), step),
            None => add_masses(context, &mut observables, &own, smaller.as_ref(), step),
        }?;
    }
    Ok(observables)
}

/// In the symmetric scheme a probability is a slope of the stationary κ, so its error follows from
/// that of f. All else needs the fixed point of a second N.
fn slopes_will_do<T>(context: &Context, stage: &Stage<T>) -> bool {
    let options = context.options;
    let is_more = options.wanted_masses() > 0
        || options.correlator.is_some()
        || !options.neighbours.is_empty();
    !is_more
        && options.method == Method::Fast
        && !matches!(context.network.shape, Shape::Cell(_))
        && stage.progress.length <= LONGEST_FOR_SLOPES
        && stage.progress.slope_errors(stage.defects.discarded)[0] < LARGEST_SLOPE_ERROR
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
    let known = context.weights.is_ferromagnet() || stage.defects.discarded < EXACT.1;
    if !searched || known || stage.progress.length < SUSPECT_LENGTH {
        return Ok(false);
    }
    let (whole, now) = context.unfolded(&stage.environment);
    let found = scheme::second_eigenvalue(&whole, &now, ROUGH_LENGTH)?;
    Ok(found.map(|found| -found.value.ln()).is_some_and(|mass| mass.im.abs() > mass.re))
}

/// The reading at a multiple of N in this `range`. It serves only the errors, so it is no failure
/// if that N has no fixed point.
fn read_resized<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    range: [f64; 2],
    length: f64,
    aim: Aim,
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
    match resized.filter(|_| most != n).map(|start| read(context, start, length, aim)) {
        Some(Err(Error::Cancelled)) => Err(Error::Cancelled),
        outcome => Ok(outcome.and_then(Result::ok)),
    }
}

/// Iterates further than κ needs, since these quantities feel the error in first order. The
/// environment that results is that of the whole network.
fn read<T: Scalar>(
    context: &Context,
    start: Environment<T>,
    length: f64,
    aim: Aim,
) -> Result<(Reading, Environment<T>), Error> {
    let relax = |start| relax(context, start, length, aim);
    let mut best = relax(start)?;
    // The last states may trade places and stall the iteration. They are then truncated anew.
    for _ in 0..RETRIES {
        if !best.stalled || best.progress.residual() <= RESIDUAL_NOISE {
            break;
        }
        let n = best.environment.bond_dim();
        let truncation = Truncation::between(n - n / RETRUNCATION_RANGE, n);
        let Some(start) = scheme::resize(context, &best.environment, truncation) else { break };
        let again = relax(start)?;
        if again.progress.distance() >= best.progress.distance() {
            break;
        }
        best = again;
    }
    let Relaxed { mut environment, progress, defects, .. } = best;
    environment.normalize(&context.network);
    // The other aims take few steps, or start from a settled state.
    let defects = if aim == Aim::All { scheme::defects(context, &environment) } else { defects };
    let probabilities = match aim {
        Aim::Length => Vec::new(),
        _ => scheme::evaluate(context, &environment, progress.distance()).probabilities,
    };
    let (whole, environment) = context.unfolded(&environment);
    let effort = if aim == Aim::All { LENGTH_SEARCH } else { PLAIN_LENGTH_SEARCH };
    let found = scheme::second_eigenvalue(&whole, &environment, effort)?;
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
    let reading = Reading {
        probabilities,
        progress,
        gap,
        bond_dim: environment.bond_dim(),
        corners: context.network.shape.corners(),
        discarded: defects.discarded.clamp(DISCARDED_RANGE.0, DISCARDED_RANGE.1),
        one_sided: defects.one_sided,
    };
    Ok((reading, environment.into_owned()))
}

/// A state nearer to its fixed point.
struct Relaxed<T> {
    environment: Environment<T>,
    progress: Progress,
    /// As they were after the first steps.
    defects: Defects,
    /// The iteration made no more progress, short of its aim.
    stalled: bool,
}

fn relax<T: Scalar>(
    context: &Context,
    start: Environment<T>,
    length: f64,
    aim: Aim,
) -> Result<Relaxed<T>, Error> {
    let progress = Progress { of_averages: aim == Aim::Slopes, ..Progress::new(length) };
    let mut relaxation = Relaxation::start(context, start, progress, Caution::NONE)?;
    let (tolerance, defects) =
        (context.options.tolerance, scheme::defects(context, &relaxation.environment));
    // The iteration error as a multiple of what would no longer matter.
    let excess = |progress: &Progress| match progress.slope_errors(defects.discarded) {
        [truncation, iteration] if aim == Aim::Slopes => iteration / truncation.max(tolerance),
        _ => progress.distance() / tolerance.max(DISTANCE_PER_DISCARDED_WEIGHT * defects.discarded),
    };
    let patience = match aim {
        Aim::Length => 0.0,
        Aim::Slopes => SLOPE_PATIENCE * excess(&relaxation.progress).ln(),
        _ if length > CRITICAL_LENGTH && context.options.wanted_masses() == 0 => CRITICAL_PATIENCE,
        _ => f64::INFINITY,
    };
    let mut steps = 0..(patience * length.sqrt()) as usize;
    relaxation.run(context, |progress| excess(progress) <= 1.0 || steps.next().is_none())?;
    let stalled =
        aim != Aim::Length && relaxation.has_stalled() && excess(&relaxation.progress) > 1.0;
    let Relaxation { environment, progress, .. } = relaxation;
    Ok(Relaxed { environment, progress, defects, stalled })
}
