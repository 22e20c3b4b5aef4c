//! The value of Baxter's variational κ, and the sums that both schemes build it from.
//!
//! An error ε in the environment changes κ by ε². So the iteration runs in `f64`, and only this
//! evaluation needs double-double.

use crate::linalg::{Scalar, Sliced};
use crate::state::Context;
use yanglee_dd::{Cdd, Complex64};

#[derive(Clone, Debug)]
pub(crate) struct Evaluation {
    /// −ln κ per spin.
    pub free_energy: Cdd,
    /// Its rounding error.
    pub rounding: f64,
    /// By spin of the cell, the probability of each value.
    pub probabilities: Vec<Vec<Complex64>>,
    /// By site of a cell of the general scheme, the probability of each face.
    pub faces: Vec<Vec<Complex64>>,
}

/// The sum, and the factor that cancellation costs in relative accuracy.
pub(crate) fn sum(terms: &[Cdd]) -> (Cdd, f64) {
    let total: Cdd = terms.iter().copied().sum();
    (total, terms.iter().map(|term| term.norm()).sum::<f64>() / total.norm())
}

/// For each class of faces, the trace of the product of `x` around it, times the size of the class.
pub(crate) fn face_traces<T: Scalar>(context: &Context, x: &[Sliced<T>], n: usize) -> Vec<Cdd> {
    let network = &*context.network;
    let halves = network.shape.sides() / 2;
    let pair = |links: &[usize; 4], half: usize| (links[2 * half], links[2 * half + 1]);
    let all =
        network.classes.iter().flat_map(|(face, _)| (0..halves).map(|h| pair(&face.links, h)));
    let mut pairs: Vec<_> = all.collect();
    pairs.sort_unstable();
    pairs.dedup();
    let products = context.map(n, pairs.len(), |index| x[pairs[index].0].times(&x[pairs[index].1]));
    context.map(n, network.classes.len(), |class| {
        let (face, size) = &network.classes[class];
        let half =
            |half| &products[pairs.partition_point(|&other| other < pair(&face.links, half))];
        let rest = if halves == 2 { half(1) } else { &x[face.links[2]] };
        half(0).trace_with(rest) * *size as f64
    })
}
