//! The largest eigenvalues of the transfer matrix in the tangent space.
//!
//! The matrix is symmetric, so a rough eigenvector x gives a sharp eigenvalue xᵀT x/xᵀx. Arnoldi's
//! method therefore runs on rough products. It sums two tails for each, so where one level stands
//! out it soon hands over to Newton's method, which sums none.

use super::refinement::{estimate, refine};
use super::tangent::{Excitation, Tangent};
use crate::Error;
use crate::linalg::{Arnoldi, Scalar};
use crate::measure::errors::Level;
use crate::state::{Context, Environment};
use crate::tuning::DEGENERATE;
use crate::tuning::masses::*;
use crate::tuning::observables::SMALLEST_RATIO;
use faer::{Mat, MatRef};
use num_complex::Complex64;

/// Which levels to find.
#[derive(Clone, Copy)]
pub(crate) enum Search {
    /// Up to this many, the lightest first. They end where they are twice as heavy as that.
    Lightest(usize),
    /// The lightest that a spin excites, if no other is near it. Its spacing is rough.
    Prominent,
    /// The one next to this level of another N, if no other is near it. It inherits the spacing.
    Near(Level),
}

/// Distinct levels at this N, to a relative `accuracy`. No correlation falls by less than
/// e^(−`decay`) from row to row.
pub(crate) fn levels<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    search: Search,
    decay: f64,
    accuracy: f64,
) -> Result<Vec<Level>, Error> {
    // In a frozen state L may be square, and then no B is orthogonal to it.
    let dims = now.dims();
    let entries: usize = context.network.links.iter().map(|x| dims[x.from] * dims[x.to]).sum();
    if matches!(search, Search::Lightest(0)) || entries == dims.iter().map(|n| n * n).sum() {
        return Ok(Vec::new());
    }
    let (bound, gap) = ((-SPURIOUS_SHARE * decay).exp(), (1.0 - (-decay).exp()).max(DEGENERATE));
    // The end of the row enters in first order, and its slowest terms ℓ times over.
    let found = Tangent::new(context, now, SERIES_SHARE * accuracy * gap).and_then(|tangent| {
        let mut finder = Finder { tangent, bound, gap, accuracy };
        match search {
            Search::Lightest(count) => finder.lightest(now, count),
            Search::Prominent => Some(Vec::from_iter(finder.prominent())),
            Search::Near(level) => Some(Vec::from_iter(finder.near(level))),
        }
    });
    context.check_cancel()?;
    let cause = "the search for the levels did not converge";
    let found = found.ok_or(Error::MassesOutOfReach { cause })?;
    Ok(found.into_iter().map(|level| Level { error: level.error + accuracy, ..level }).collect())
}

struct Finder<'a, T> {
    tangent: Tangent<'a, T>,
    /// A larger |λ/λ₀| is due to the truncation.
    bound: f64,
    /// The least share by which a term of a tail falls.
    gap: f64,
    accuracy: f64,
}

impl<T: Scalar> Finder<'_, T> {
    fn lightest(&mut self, now: &Environment<T>, count: usize) -> Option<Vec<Level>> {
        let Self { bound, gap, accuracy, .. } = *self;
        let noise = SERIES_SHARE * accuracy.sqrt();
        let mut search = |roughest: f64| {
            self.arnoldi(
                self.tangent.random_start(now),
                // A late vector has a small part in the eigenvectors, so its product may be rougher.
                |residual| (noise / residual).min(roughest),
                |values| distinct(values, count, bound, MULTIPLET * accuracy.sqrt()),
                |level| level.error.powi(2) <= accuracy * level.spacing,
            )
        };
        let mut found = search(ROUGHEST_SERIES)?;
        // The second member of a multiplet turns up late, so rough products may have displaced it.
        if found.iter().any(|(level, _)| level.spacing < SUSPECT_SPLIT * gap) {
            found = search(noise)?;
        }
        let sharpened = |(level, b): (Level, Mat<T>)| {
            let share = noise * level.spacing.sqrt() * gap * level.ratio.norm();
            let mut now = self.tangent.with_tails(b, share)?;
            let level = estimate(&mut self.tangent, &now, level.spacing, gap)?;
            // The noise of the products may have left more than the residual showed.
            let is_noisy = level.error * level.ratio.norm() > LAST_ROUND * accuracy;
            is_noisy.then(|| self.refined(&mut now, level.error, level)).flatten().or(Some(level))
        };
        found.into_iter().map(sharpened).collect()
    }

    fn prominent(&mut self) -> Option<Level> {
        let Self { bound, gap, .. } = *self;
        // A rougher series would shift the levels by more than their distances.
        let roughness = gap.min(GLANCE_SERIES);
        let found = self.arnoldi(
            self.tangent.local_start(),
            |_| roughness,
            |values| distinct(values, 1, bound, 0.0),
            |level| level.error <= GLANCE_RESIDUAL * gap,
        )?;
        let (rough, start) = found.into_iter().next()?;
        // Two particles are about one gap heavier, though a spin may not excite them.
        let spacing = self.uncrowded((GLANCE_SPACING * rough.spacing).min(gap))?;
        let mut now = self.tangent.with_tails(start.clone(), roughness)?;
        let guess = estimate(&mut self.tangent, &now, spacing, gap)?;
        let level = self.refined(&mut now, guess.error, guess)?;
        // A start that had to turn far was a blend of levels too close to be told apart.
        ((&now[0] - &start).norm_l2() < LARGEST_TURN * start.norm_l2()).then_some(level)
    }

    fn near(&mut self, guess: Level) -> Option<Level> {
        self.uncrowded(guess.spacing)?;
        // With λ known, Newton's method finds the tails as fast as a series would.
        let start = self.tangent.local_start();
        let no_tail = Mat::zeros(start.nrows(), 1);
        self.refined(&mut [start, no_tail.clone(), no_tail], LOCAL_START * self.gap, guess)
    }

    /// Among close levels Newton's method may end on the wrong one.
    fn uncrowded(&self, spacing: f64) -> Option<f64> {
        (spacing > CROWDED * self.gap).then_some(spacing)
    }

    fn refined(&mut self, now: &mut Excitation<T>, error: f64, guess: Level) -> Option<Level> {
        // Rounding, like the distance to the fixed point, is relative to λ₀.
        refine(&mut self.tangent, now, error, guess, self.gap, self.accuracy / guess.ratio.norm())
    }

    /// The eigenvalues that `select` picks, with their vectors, once each `is_done`. The error of
    /// each is its residual, the largest of which sets the `roughness` of the tails.
    fn arnoldi(
        &mut self,
        start: Mat<T>,
        roughness: impl Fn(f64) -> f64,
        select: impl Fn(&[Complex64]) -> Vec<(Complex64, f64)>,
        is_done: impl Fn(&Level) -> bool,
    ) -> Option<Vec<(Level, Mat<T>)>> {
        let mut arnoldi = Arnoldi::new(start, LEVEL_BASIS, Complex64::ONE);
        let (mut found, mut residual, mut next_check) = (Vec::<Level>::new(), 1.0, FIRST_LOOK);
        for size in 1..=LEVEL_BASIS {
            let mut summed = true;
            let exhausted = !arnoldi.extend(|b| {
                let b = MatRef::from_column_major_slice(b, b.len(), 1);
                let excitation = self.tangent.with_tails(b.to_owned(), roughness(residual));
                summed = excitation.is_some();
                excitation.map_or_else(|| b.to_owned(), |found| self.tangent.image(&found))
            });
            if !summed {
                return None;
            }
            if exhausted || size == next_check || size == LEVEL_BASIS {
                let level = |(ratio, spacing): (Complex64, f64)| Level {
                    ratio,
                    error: arnoldi.residual(ratio) / ratio.norm(),
                    spacing,
                };
                found = select(&arnoldi.eigenvalues()?).into_iter().map(level).collect();
                // A continuum is dear to resolve, and of no use.
                let threshold = found.first().map_or(0.0, |level| level.ratio.norm_sqr());
                found.retain(|x| x.ratio.norm() * (1.0 + CLEARLY_PAST * x.error) >= threshold);
                residual = found.iter().map(|level| level.error).fold(0.0, f64::max);
                if exhausted || found.iter().all(&is_done) {
                    break;
                }
                next_check += (next_check / CHECK_GROWTH).max(1);
            }
        }
        Some(found.into_iter().map(|level| (level, arnoldi.eigenvector(level.ratio))).collect())
    }
}

/// The first of the `values`, each with its relative distance to the nearest other one.
/// Those that are closer than the `resolution` count as one.
fn distinct(
    values: &[Complex64],
    count: usize,
    bound: f64,
    resolution: f64,
) -> Vec<(Complex64, f64)> {
    let mut found: Vec<(Complex64, f64)> = Vec::new();
    for &value in values.iter().filter(|value| value.norm() <= bound) {
        let past_threshold = match found[..] {
            [(lightest, _), .., (last, _)] => last.norm() <= lightest.norm_sqr(),
            _ => false,
        };
        if found.len() == count || past_threshold || value.norm() <= SMALLEST_RATIO {
            break;
        }
        let distance = |other: &Complex64| (other / value - 1.0).norm();
        if found.iter().all(|(other, _)| distance(other) > resolution) {
            let others = values.iter().map(distance).filter(|&distance| distance > resolution);
            found.push((value, others.fold(1.0, f64::min)));
        }
    }
    found
}
