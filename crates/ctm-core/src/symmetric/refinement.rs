//! Sharpens a rough eigenvector of the tangent space by Newton's method.
//!
//! B and its tails are unknowns together, so no series is summed inside the iteration. Their
//! equations are symmetric, so the error of the eigenvalue is the square of theirs.

use super::tangent::{Excitation, Tangent};
use crate::linalg::{Scalar, add_scaled, dot, geometric_series, scale, stack};
use crate::measure::errors::Level;
use crate::tuning::masses::*;
use faer::Mat;

/// The level of an excitation whose tails are rough. Their terms fall by at least the `gap`.
pub(super) fn estimate<T: Scalar>(
    tangent: &mut Tangent<T>,
    now: &Excitation<T>,
    spacing: f64,
    gap: f64,
) -> Option<Level> {
    let ([b, x, y], mut miss) = (now, now.clone());
    tangent.lengthen(&mut miss)?;
    miss[0] = tangent.image(now);
    let [miss_b, miss_x, miss_y] = &mut miss;
    add_scaled(miss_x, -T::ONE, x);
    add_scaled(miss_y, -T::ONE, y);
    let norm = dot(b, b);
    let ratio =
        (dot(b, miss_b) + tangent.joined(x, miss_y) + tangent.joined(y, miss_x)) * norm.inverse();
    add_scaled(miss_b, -ratio, b);
    let tails = 2.0 * tangent.tail_weight().modulus() * miss_x.norm_l2() * miss_y.norm_l2();
    let squares = miss_b.squared_norm_l2() / (ratio.modulus() * spacing) + tails / gap;
    Some(Level { ratio: ratio.to_complex(), error: squares / (ratio * norm).modulus(), spacing })
}

/// The level next to a `guess`, to this `accuracy`, which `now` comes to belong to. It starts with
/// this `error`, which may exceed that of the guess. `None` if there is no such level.
pub(super) fn refine<T: Scalar>(
    tangent: &mut Tangent<T>,
    now: &mut Excitation<T>,
    mut error: f64,
    guess: Level,
    gap: f64,
    accuracy: f64,
) -> Option<Level> {
    let mut level = guess;
    for _ in 0..NEWTON_ROUNDS {
        // The error of λ turns B by its share of the spacing, which costs the square of that.
        let within_reach = NEWTON_GAIN * level.error.powi(2) / level.spacing;
        let goal = if within_reach < LAST_ROUND * accuracy { 0.5 * accuracy } else { within_reach };
        correct(tangent, now, T::from_complex(level.ratio), (goal / error).sqrt(), gap)?;
        level = estimate(tangent, now, level.spacing, gap)?;
        error = level.error;
        let is_near = (level.ratio / guess.ratio - 1.0).norm() < 0.5 * guess.spacing;
        if !is_near || error <= accuracy {
            return is_near.then_some(level);
        }
    }
    None
}

/// One step of Newton's method, which leaves this `share` of the residual.
///
/// A sweep replaces B by T B/λ, and then lengthens the tails. The step is the sum of what all
/// sweeps would change. B is kept from growing, since that would be a change of λ.
fn correct<T: Scalar>(
    tangent: &mut Tangent<T>,
    now: &mut Excitation<T>,
    ratio: T,
    share: f64,
    gap: f64,
) -> Option<()> {
    let (b, length) = (now[0].clone(), now[0].nrows());
    let (norm, mut sweeps) = (dot(&b, &b), 0..(NEWTON_SWEEPS / gap.sqrt()) as usize);
    let split = |all: &Mat<T>| [0, 1, 2].map(|k| all.subrows(k * length, length).to_owned());
    let mut sweep = |all: &Mat<T>| {
        sweeps.next()?;
        let mut excitation = split(all);
        let mut image = tangent.image(&excitation);
        scale(&mut image, ratio.inverse());
        let growth = (dot(&b, &image) - dot(&b, &excitation[0])) * norm.inverse();
        add_scaled(&mut image, -growth, &b);
        excitation[0] = image;
        tangent.lengthen(&mut excitation)?;
        Some(stack(&excitation))
    };
    let mut all = stack(now);
    let mut change = sweep(&all)?;
    add_scaled(&mut change, -T::ONE, &all);
    add_scaled(&mut all, T::ONE, &geometric_series(sweep, &change, share.min(LEAST_PROGRESS))?);
    *now = tangent.cleaned(split(&all));
    Some(())
}
