//! The second eigenvalue of the channel X(a) → Σ F(a,b) X(b) F(a,b)ᵀ, by Arnoldi's method.
//!
//! The channel moves one site along a lattice axis, so λ₂/λ₁ = exp(−1/ξ).

use crate::Error;
use crate::context::Context;
use crate::environment::Environment;
use crate::linalg::{accumulate, entries, product};
use crate::scalar::Scalar;
use faer::{Mat, MatRef};
use num_complex::Complex64;

/// λ₂/λ₁, and how far its modulus moved in the last part of the iteration.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Eigenvalue {
    pub value: Complex64,
    pub error: f64,
}

/// How hard to look for the eigenvalue.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub max_steps: usize,
    /// The relative change in ln|λ₂/λ₁| from one check to the next that counts as none.
    pub accuracy: f64,
    /// Checks in a row that must show no change. A mode that the start barely holds comes in late,
    /// and until then the iteration rests on the next one.
    pub confirmations: usize,
}

/// The correlation length in steps, 1/(1 − |λ₂/λ₁|), to some tens of percent. `None` if a state
/// outgrows the dominant one, which complex weights allow.
pub(crate) fn rough_length<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
) -> Result<Option<f64>, Error> {
    let found = second_eigenvalue(
        context,
        now,
        Effort { max_steps: 60, accuracy: 0.15, confirmations: 1 },
    )?;
    let (ratio, error) = found.map_or((0.0, 0.0), |found| (found.value.norm(), found.error));
    // A mixture of phases has no finite length, but nothing drives that mode.
    Ok((ratio <= 1.0 + 1e-4 + error).then(|| (1.0 - ratio).abs().recip().clamp(1.0, 1e4)))
}

/// λ₂/λ₁, or `None` if the environment is too small to have a second eigenvalue.
pub(crate) fn second_eigenvalue<T: Scalar>(
    context: &Context,
    now: &Environment<T>,
    Effort { max_steps, accuracy, confirmations }: Effort,
) -> Result<Option<Eigenvalue>, Error> {
    let channel = Channel::new(context, now);
    let length = channel.right.nrows();
    let max_steps = max_steps.min(length - 1);
    let mut random = fastrand::Rng::with_seed(0);
    let sizes = now.sizes(context.network.shape.corners());
    // A smooth function of the spin and of the size of each state overlaps well with slow modes.
    let mut start = Vec::with_capacity(length);
    for sizes in &sizes {
        let bias = random.f64() - 0.5;
        for (j, y) in sizes.iter().enumerate() {
            for (i, x) in sizes.iter().enumerate() {
                let smooth = if i == j { 2.0 * bias + 0.3 * x.ln() } else { 0.0 };
                start.push(T::from_real(x * y * (smooth + random.f64() - 0.5)));
            }
        }
    }
    let mut vector = MatRef::from_column_major_slice(&start, length, 1).to_owned();
    channel.deflate(&mut vector);

    let mut basis = Mat::<T>::with_capacity(length, max_steps);
    let mut hessenberg = Mat::<Complex64>::zeros(max_steps + 1, max_steps);
    let (mut found, mut next_check, mut quiet_checks) = (None::<Eigenvalue>, 8, 0);
    let mut norm = vector.norm_l2();
    for step in 0..max_steps {
        context.check_cancel()?;
        basis.resize_with(length, step + 1, |i, _| vector[(i, 0)].scaled(1.0 / norm));
        vector = channel.apply(basis.col_as_slice(step));
        channel.deflate(&mut vector);
        let before = vector.norm_l2();
        for _ in 0..2 {
            let overlaps = basis.adjoint() * &vector;
            accumulate(vector.as_mut(), false, -T::ONE, basis.as_ref(), overlaps.as_ref());
            for (i, overlap) in entries(&overlaps).enumerate() {
                hessenberg[(i, step)] += overlap.to_complex() / channel.dominant;
            }
        }
        norm = vector.norm_l2();
        hessenberg[(step + 1, step)] = norm / channel.dominant;
        let exhausted = norm <= 1e-12 * before || step + 2 == length;
        if exhausted || step + 1 == next_check || step + 1 == max_steps {
            let Some(value) = largest_eigenvalue(hessenberg.submatrix(0, 0, step + 1, step + 1))
            else {
                break;
            };
            let moved = found.map_or(1.0, |last| (last.value.norm() - value.norm()).abs());
            let error = if exhausted { 0.0 } else { moved };
            found = Some(Eigenvalue { value, error });
            let quiet = error <= accuracy * value.norm() * value.norm().ln().abs() + 1e-13;
            quiet_checks = if quiet { quiet_checks + 1 } else { 0 };
            if exhausted || quiet_checks == confirmations {
                break;
            }
            next_check += next_check / 2;
        }
    }
    Ok(found)
}

fn largest_eigenvalue(matrix: MatRef<'_, Complex64>) -> Option<Complex64> {
    let values = matrix.is_all_finite().then(|| matrix.eigenvalues().ok())??;
    values.into_iter().max_by(|x, y| x.norm().total_cmp(&y.norm()))
}

struct Channel<'a, T> {
    context: &'a Context<'a>,
    now: &'a Environment<T>,
    /// Where each X(a) starts in a vector.
    offsets: Vec<usize>,
    /// The dominant eigenvectors, A² and the rest of the corners around a site, with product 1.
    right: Mat<T>,
    left: Mat<T>,
    dominant: Complex64,
}

impl<'a, T: Scalar> Channel<'a, T> {
    fn new(context: &'a Context<'a>, now: &'a Environment<T>) -> Self {
        let square = |blocks: &[Mat<T>]| -> Vec<Mat<T>> {
            blocks.iter().map(|a| product(a.as_ref(), a.as_ref())).collect()
        };
        let right = square(&now.corners);
        let left =
            if context.network.shape.corners() == 6 { square(&right) } else { right.clone() };
        let (right, mut left) = (stack(&right), stack(&left));
        let overlap = product(left.transpose(), right.as_ref())[(0, 0)];
        crate::linalg::scale(&mut left, overlap.inverse());
        let dims = now.dims();
        let offsets =
            (0..dims.len()).map(|spin| dims[..spin].iter().map(|n| n * n).sum()).collect();
        let mut channel = Self { context, now, offsets, right, left, dominant: Complex64::ONE };
        let image = channel.apply(channel.right.col_as_slice(0));
        channel.dominant = product(channel.left.transpose(), image.as_ref())[(0, 0)].to_complex();
        channel
    }

    fn apply(&self, x: &[T]) -> Mat<T> {
        let (network, now) = (self.context.network, self.now);
        stack(&self.context.map(now.bond_dim(), network.spins(), |spin| {
            let size = now.corners[spin].nrows();
            let mut image = Mat::zeros(size, size);
            for &link in &network.outgoing[spin] {
                let (edge, at) = (&now.edges[link], self.offsets[network.links[link].to]);
                let n = edge.ncols();
                let half = product(
                    edge.as_ref(),
                    MatRef::from_column_major_slice(&x[at..at + n * n], n, n),
                );
                accumulate(image.as_mut(), false, T::ONE, half.as_ref(), edge.transpose());
            }
            image
        }))
    }

    fn deflate(&self, x: &mut Mat<T>) {
        let overlap = product(self.left.transpose(), x.as_ref());
        accumulate(x.as_mut(), false, -T::ONE, self.right.as_ref(), overlap.as_ref());
    }
}

/// The entries of all blocks as one column.
fn stack<T: Scalar>(blocks: &[Mat<T>]) -> Mat<T> {
    let all: Vec<T> = blocks.iter().flat_map(entries).collect();
    MatRef::from_column_major_slice(&all, all.len(), 1).to_owned()
}
