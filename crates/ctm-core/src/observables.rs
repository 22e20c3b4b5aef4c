//! Spin probabilities and the correlation length, with errors from a second, smaller N.

use crate::channel::{Effort, second_eigenvalue};
use crate::context::Context;
use crate::defects::Defects;
use crate::eigen_step::eigen_step;
use crate::environment::Environment;
use crate::kappa::evaluate;
use crate::progress::Progress;
use crate::relax::{Caution, Relaxation};
use crate::rung::Rung;
use crate::scalar::Scalar;
use crate::truncation::Cut;
use crate::{Error, Observables};
use num_complex::Complex64;

/// The accuracy to which `f64` gives a quantity that is not variational.
const ROUNDING: f64 = 2e-15;
const ARNOLDI: Effort = Effort { max_steps: 200, accuracy: 1e-3, confirmations: 2 };

/// What one N gives.
struct Reading {
    probabilities: Vec<Complex64>,
    /// The part of their error that more steps would remove.
    iteration_error: f64,
    /// 1/ξ in steps of the channel, and its error at this N.
    gap: Option<(f64, f64)>,
    discarded: f64,
    bond_dim: usize,
}

pub(crate) fn observe<T: Scalar>(context: &Context, rung: &Rung<T>) -> Result<Observables, Error> {
    let length = rung.progress.length;
    let (fine, environment) = read(context, rung.environment.clone(), length)?;
    let n = environment.bond_dim();
    let cut = Cut { least: (n / 2).max(1), most: (n * 2 / 3).max(1), negligible: 0.0 };
    let smaller = eigen_step(context, &environment, cut).filter(|_| n > 1);
    // The smaller N only sharpens the errors, so the result stands if it has no fixed point.
    let coarse = match smaller.map(|smaller| read(context, smaller, length)) {
        Some(Err(Error::Cancelled)) => return Err(Error::Cancelled),
        Some(Ok((coarse, _))) if coarse.discarded > 3.0 * fine.discarded => Some(coarse),
        _ => None,
    };
    // The truncation error goes as the discarded weight; its square root is a safe stand-in.
    let from_truncation = coarse.as_ref().map_or(fine.discarded.sqrt() * length, |coarse| {
        let pairs = fine.probabilities.iter().zip(&coarse.probabilities);
        let difference = pairs.map(|(x, y)| (x - y).norm()).fold(0.0, f64::max);
        let ratio = fine.discarded / coarse.discarded;
        // Near a critical point the error falls far more slowly, and shows in a large difference.
        difference * if difference > coarse.discarded.sqrt() { 40.0 } else { 3.0 * ratio.sqrt() }
    });
    let (correlation_length, correlation_length_error) =
        correlation_length(context, &fine, &coarse);
    let error = from_truncation + fine.iteration_error + rung.truncation_error();
    Ok(Observables {
        probability_error: if context.network.is_positive() { error.min(1.0) } else { error },
        spin_probabilities: fine.probabilities,
        correlation_length,
        correlation_length_error,
    })
}

/// Iterates further than κ needs, since these quantities feel the error in first order.
fn read<T: Scalar>(
    context: &Context,
    start: Environment<T>,
    length: f64,
) -> Result<(Reading, Environment<T>), Error> {
    let distance = |progress: &Progress| progress.distance() + progress.slowest() * ROUNDING;
    let discarded = Defects::of(context, &start).discarded;
    let goal = context.options.tolerance.max(1e3 * discarded);
    let mut relaxation = Relaxation::new(context, start, length, Caution::default());
    relaxation.take(context, 4)?;
    relaxation.run(context, |progress| distance(progress) <= goal)?;
    let mut environment = relaxation.environment;
    environment.normalize();
    let probabilities = evaluate(context, &environment).spin_probabilities;
    let size = probabilities.iter().map(|p| p.norm()).sum::<f64>();
    let gap = match second_eigenvalue(context, &environment, ARNOLDI)? {
        Some(found) if found.value.norm() > 1.0 - 1e-9 => {
            let ratio = found.value.norm();
            let periodic = ratio < 1.0 + 1e-6 && found.value.arg().abs() > 0.1;
            return Err(if periodic {
                Error::BrokenTranslation
            } else {
                Error::WrongBranch { ratio }
            });
        }
        Some(found) if found.value.norm() > 1e-14 => {
            Some((-found.value.norm().ln(), (found.error + 1e-15) / found.value.norm()))
        }
        _ => None,
    };
    let reading = Reading {
        probabilities,
        iteration_error: 2.0 * size * distance(&relaxation.progress),
        gap,
        bond_dim: environment.bond_dim(),
        discarded: Defects::of(context, &environment).discarded.clamp(1e-300, 0.1),
    };
    Ok((reading, environment))
}

/// ξ and its error, in bond lengths.
///
/// An environment that discards the weight w holds correlations over a length L ∝ ln w. Like a
/// particle in a box of that length, its gap lies above the true one by a term in 1/L².
fn correlation_length(context: &Context, fine: &Reading, coarse: &Option<Reading>) -> (f64, f64) {
    let step = if context.weights.honeycomb.is_some() { 3f64.sqrt() } else { 1.0 };
    let Some((gap, error)) = fine.gap else {
        // What was discarded bounds how much one site knows of the next.
        return (
            0.0,
            -2.0 * step * f64::from(context.network.shape.corners()) / fine.discarded.ln(),
        );
    };
    let box_term = |reading: &Reading| reading.discarded.ln().powi(-2);
    let excess = coarse.as_ref().and_then(|coarse| {
        let lever = box_term(fine) / (box_term(coarse) - box_term(fine));
        coarse.gap.map(|(wider, more)| ((wider - gap) * lever, (error + more) * lever))
    });
    let (best, error) = match excess {
        Some((excess, more)) => {
            // The law is only asymptotic, and means little for a handful of states.
            let floor =
                gap * (20.0 * box_term(fine)).max(if fine.bond_dim <= 4 { 0.3 } else { 0.0 });
            // The term is near 45/ln²w in most models, and two N can agree by chance.
            let correction = excess.abs().max(40.0 * gap * box_term(fine));
            (gap - excess.clamp(0.0, 0.9 * gap), correction + error + more + floor)
        }
        None => (gap, 0.5 * gap + error),
    };
    let longest = if error < best { step / (best - error) } else { f64::INFINITY };
    (step / best, longest - step / best)
}
