//! What the benchmarks and the calibration need. It is not part of the stable interface.

use crate::drive::own_network;
use crate::linalg::{multiply, symmetrize};
use crate::state::Context;
use crate::state::Environment;
use crate::{Complex64, Options, Weights, scheme};
use faer::Mat;

pub use crate::measure::Margin;

/// Times a piece of work.
pub type Measure = fn(&mut dyn FnMut()) -> f64;

/// Hands `measure` one product of complex N × N matrices, to call as often as it likes.
pub fn product(n: usize, measure: Measure) -> f64 {
    let mut random = fastrand::Rng::with_seed(0);
    let [left, right, mut out] = [(); 3].map(|()| noisy_identity(n, &mut random));
    measure(&mut || multiply(out.as_mut(), left.as_ref(), right.as_ref()))
}

/// Hands `measure` one complex step at this N.
/// The time of a step does not depend on the numbers, so the environment is a random one.
pub fn step(weights: &Weights, n: usize, measure: Measure) -> f64 {
    let options = Options::default();
    let Ok(network) = own_network(weights, options.boundary) else { return f64::NAN };
    let (steps, lease) = Default::default();
    let team = Default::default();
    let context = Context::new(weights, network, &options, &steps, &lease, &team);
    let dims = vec![n; context.network.spins()];
    let mut now = Environment::zeros(&context.network, &dims);
    let mut random = fastrand::Rng::with_seed(0);
    now.blocks_mut().for_each(|block| *block = noisy_identity(n, &mut random));
    let mut next = now.clone();
    let mut step = scheme::fast_step(&context, &dims);
    measure(&mut || step(&context, &now, &mut next))
}

fn noisy_identity(n: usize, random: &mut fastrand::Rng) -> Mat<Complex64> {
    let mut noise = || 0.1 * (random.f64() - 0.5) / (n as f64).sqrt();
    let mut matrix =
        Mat::from_fn(n, n, |i, j| Complex64::new(f64::from(i == j) + noise(), noise()));
    symmetrize(&mut matrix);
    matrix
}
