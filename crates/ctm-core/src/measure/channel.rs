//! The second eigenvalue of the channel X(a) → Σ F(a,b) X(b) F(b,a).
//!
//! The channel moves one site along a lattice axis, so λ₂/λ₁ = exp(−1/ℓ).

use crate::Error;
use crate::linalg::{Arnoldi, Scalar, accumulate, product, scale, stack};
use crate::model::Shape;
use crate::state::{Context, Environment};
use crate::tuning::{EIGENVALUE_NOISE, Effort, FIRST_CHECK, SIZE_BIAS};
use faer::{Mat, MatRef};
use num_complex::Complex64;
use std::ops::Range;

/// λ₂/λ₁, and how far its modulus moved in the last part of the iteration.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Eigenvalue {
    pub value: Complex64,
    pub error: f64,
}

pub(crate) struct Channel<'a, T> {
    context: &'a Context<'a>,
    now: &'a Environment<T>,
    /// The spins of each site on the way through the cell.
    groups: Vec<Range<usize>>,
    /// The dominant eigenvectors, with product 1.
    right: Mat<T>,
    left: Mat<T>,
}

impl<'a, T: Scalar> Channel<'a, T> {
    /// `left` and `right` are the corners behind and ahead of the first group's site.
    pub fn new(
        context: &'a Context<'a>,
        now: &'a Environment<T>,
        groups: Vec<Range<usize>>,
        left: &[Mat<T>],
        right: &[Mat<T>],
    ) -> Self {
        let (right, mut left) = (stack(right), stack(left));
        let overlap = product(left.transpose(), right.as_ref())[(0, 0)];
        scale(&mut left, overlap.inverse());
        Self { context, now, groups, right, left }
    }

    /// λ₂/λ₁ per site, or `None` if the environment is too small to have a second eigenvalue.
    pub fn second_eigenvalue(&self, effort: Effort) -> Result<Option<Eigenvalue>, Error> {
        let length = self.right.nrows();
        let max_size = effort.max_size.min(length - 1);
        let image = self.apply(self.right.col_as_slice(0));
        let dominant = product(self.left.transpose(), image.as_ref())[(0, 0)].to_complex();
        let mut arnoldi = Arnoldi::new(self.deflated(self.start()), max_size, dominant);
        let (mut found, mut next_check, mut quiet_checks) = (None::<Eigenvalue>, FIRST_CHECK, 0);
        for size in 1..=max_size {
            self.context.check_cancel()?;
            let exhausted = !arnoldi.extend(|x| self.deflated(self.apply(x))) || size + 1 == length;
            if exhausted || size == next_check || size == max_size {
                let Some(mut value) = arnoldi.largest_eigenvalue() else { break };
                if self.groups.len() > 1 {
                    value = value.powf(1.0 / self.groups.len() as f64);
                }
                let moved = found.map_or(1.0, |last| (last.value.norm() - value.norm()).abs());
                let error = if exhausted { 0.0 } else { moved };
                found = Some(Eigenvalue { value, error });
                let quiet = error
                    <= effort.accuracy * value.norm() * value.norm().ln().abs() + EIGENVALUE_NOISE;
                quiet_checks = if quiet { quiet_checks + 1 } else { 0 };
                if exhausted || quiet_checks == effort.confirmations {
                    break;
                }
                next_check += next_check / 2;
            }
        }
        Ok(found)
    }

    /// A smooth function of the spin and of the size of each state overlaps well with slow modes.
    fn start(&self) -> Mat<T> {
        let (mut start, mut random) = (Vec::new(), fastrand::Rng::with_seed(0));
        for sizes in &self.now.sizes(&self.context.network)[self.groups[0].clone()] {
            let bias = random.f64() - 0.5;
            for (j, y) in sizes.iter().enumerate() {
                for (i, x) in sizes.iter().enumerate() {
                    let smooth = if i == j { 2.0 * bias + SIZE_BIAS * x.ln() } else { 0.0 };
                    start.push(T::from_real(x * y * (smooth + random.f64() - 0.5)));
                }
            }
        }
        MatRef::from_column_major_slice(&start, start.len(), 1).to_owned()
    }

    fn apply(&self, mut x: &[T]) -> Mat<T> {
        let (network, now) = (&*self.context.network, self.now);
        let block = |spin: usize| {
            let n = now.corners[spin].nrows();
            MatRef::from_column_major_slice(x.split_off(..n * n).unwrap_or_default(), n, n)
                .to_owned()
        };
        let mut blocks: Vec<Mat<T>> = self.groups[0].clone().map(block).collect();
        for spins in self.groups.iter().rev() {
            blocks = self.context.map(now.bond_dim(), spins.len(), |index| {
                let size = now.corners[spins.start + index].nrows();
                let mut image = Mat::zeros(size, size);
                for &link in &network.outgoing[spins.start + index] {
                    let back = match network.shape {
                        Shape::Cell(_) => now.rows[network.reverse(link)].as_ref(),
                        _ => now.rows[link].transpose(),
                    };
                    let ahead = &blocks[network.links[link].to % spins.len()];
                    let half = product(now.rows[link].as_ref(), ahead.as_ref());
                    accumulate(image.as_mut(), false, T::ONE, half.as_ref(), back);
                }
                image
            });
        }
        stack(&blocks)
    }

    fn deflated(&self, mut x: Mat<T>) -> Mat<T> {
        let overlap = product(self.left.transpose(), x.as_ref());
        accumulate(x.as_mut(), false, -T::ONE, self.right.as_ref(), overlap.as_ref());
        x
    }
}
