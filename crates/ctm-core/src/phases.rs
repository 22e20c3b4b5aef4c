//! Chooses among the states that different boundaries lead to.
//!
//! A metastable state is as good a fixed point as the stable one, so only a comparison of free
//! energies tells them apart. The candidates climb together until one is left.

use crate::channel::{Effort, second_eigenvalue};
use crate::context::Context;
use crate::kappa::{Evaluation, evaluate};
use crate::ladder::Ladder;
use crate::scalar::Scalar;
use crate::{Boundary, Error};
use std::f64::consts::TAU;

/// States whose spin probabilities differ by less than this are one phase.
const SAME_PHASE: f64 = 0.02;
/// A state whose transfer matrix is degenerate to this accuracy is a mixture of phases.
const MIXTURE: f64 = 1e-4;

struct Candidate<T> {
    ladder: Ladder<T>,
    value: Option<Evaluation>,
    free: bool,
}

/// The ladder of the state that the boundary option asks for.
pub(crate) fn select<T: Scalar>(context: &Context) -> Result<Ladder<T>, Error> {
    match context.options.boundary {
        Boundary::Free => Ladder::cold(context, None),
        Boundary::Spin(spin) => Ladder::cold(context, Some(spin)),
        Boundary::Best => most_stable(context),
    }
}

fn most_stable<T: Scalar>(context: &Context) -> Result<Ladder<T>, Error> {
    let mut candidates = Vec::new();
    for spin in context.weights.distinct_spins.iter().copied().map(Some).chain([None]) {
        match Ladder::cold(context, spin) {
            Ok(ladder) => candidates.push(Candidate { ladder, value: None, free: spin.is_none() }),
            Err(Error::InvalidWeights(_)) if spin.is_some() || !candidates.is_empty() => {}
            Err(error) => return Err(error),
        }
    }
    loop {
        climb(context, &mut candidates)?;
        let mut index = candidates.len();
        while index > 0 {
            index -= 1;
            if is_redundant(context, &candidates, index)? {
                candidates.remove(index);
            }
        }
        if candidates.len() == 1 || candidates.iter().all(|candidate| candidate.ladder.done) {
            break;
        }
    }
    // What is left ties in |κ|. Equal κ is coexistence; unequal phases are a line of zeros.
    for other in &candidates[1..] {
        let (gap, error) = candidates[0].gap_to(other);
        if gap.im.abs() > 2.0 * error {
            return Err(Error::OnCut { phase: gap.im / 2.0 });
        }
    }
    Ok(candidates.swap_remove(0).ladder)
}

/// Takes each candidate up one rung. One that fails is dropped, unless it is the last or it
/// shows that none of the others is the stable state.
fn climb<T: Scalar>(context: &Context, candidates: &mut Vec<Candidate<T>>) -> Result<(), Error> {
    let mut index = 0;
    while index < candidates.len() {
        let candidate = &mut candidates[index];
        if candidate.ladder.done {
            index += 1;
            continue;
        }
        let outcome = candidate.ladder.advance(context);
        candidate.value = Some(evaluate(context, &candidate.ladder.rung.environment));
        let Err(error) = outcome else {
            index += 1;
            continue;
        };
        let failed = candidates.remove(index);
        let beaten = |other: &Candidate<T>| {
            let (gap, error) = failed.gap_to(other);
            gap.re > error
        };
        if matches!(error, Error::Cancelled | Error::BrokenTranslation)
            || candidates.iter().all(beaten)
        {
            return Err(error);
        }
    }
    Ok(())
}

/// Whether a candidate is less stable than another, the same as an earlier one, or a mixture.
fn is_redundant<T: Scalar>(
    context: &Context,
    candidates: &[Candidate<T>],
    index: usize,
) -> Result<bool, Error> {
    let this = &candidates[index];
    if !this.is_trusted() {
        return Ok(false);
    }
    let mut tied = false;
    for (position, other) in candidates.iter().enumerate() {
        if position == index || !other.is_trusted() {
            continue;
        }
        let (gap, error) = other.gap_to(this);
        let margin = if this.ladder.done && other.ladder.done { 1.0 } else { 3.0 };
        let same = position < index && gap.norm() <= error && other.resembles(this);
        if gap.re > margin * error || same {
            return Ok(true);
        }
        tied |= gap.norm() <= margin * error;
    }
    if this.free && tied {
        let effort = Effort { max_steps: 30, accuracy: 0.1, confirmations: 1 };
        let eigenvalue = second_eigenvalue(context, &this.ladder.rung.environment, effort)?;
        return Ok(eigenvalue.is_some_and(|found| (found.value - 1.0).norm() < MIXTURE));
    }
    Ok(false)
}

impl<T: Scalar> Candidate<T> {
    fn is_trusted(&self) -> bool {
        self.ladder.done || self.ladder.rung.is_settled()
    }

    /// The free energy of `other` less ours, modulo 2πi, and its error.
    fn gap_to(&self, other: &Self) -> (num_complex::Complex64, f64) {
        let (Some(ours), Some(theirs)) = (&self.value, &other.value) else {
            return (0.0.into(), f64::INFINITY);
        };
        let mut gap = (theirs.free_energy - ours.free_energy).to_c64();
        gap.im -= TAU * (gap.im / TAU).round();
        (
            gap,
            self.ladder.rung.error() + other.ladder.rung.error() + ours.rounding + theirs.rounding,
        )
    }

    fn resembles(&self, other: &Self) -> bool {
        let values = self.value.iter().zip(&other.value);
        let mut pairs =
            values.flat_map(|(x, y)| x.spin_probabilities.iter().zip(&y.spin_probabilities));
        pairs.all(|(x, y)| (x - y).norm() < SAME_PHASE)
    }
}
