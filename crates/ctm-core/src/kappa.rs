//! Baxter's variational partition function per site, the paper's (pps1) and (pps5).
//!
//! An error ε in the environment changes κ by ε². So the iteration runs in `f64`, and only this
//! evaluation needs double-double.

use crate::context::Context;
use crate::enlarged::{blunt_corners, half_corners};
use crate::environment::Environment;
use crate::network::Shape;
use crate::scalar::Scalar;
use crate::sliced::Sliced;
use faer::Mat;
use yanglee_dd::{Cdd, Complex64};

#[derive(Clone, Debug)]
pub(crate) struct Evaluation {
    /// −ln κ per spin.
    pub free_energy: Cdd,
    /// A bound on its rounding error.
    pub rounding: f64,
    pub spin_probabilities: Vec<Complex64>,
}

/// Squares: κ = r₁r₄/r₂², with r₁ = Σ tr A⁴, r₂ = Σ tr (A F A)(A F A)ᵀ, r₄ = Σ w tr (A F)⁴.
///
/// Triangles: κ = r₁r₃²/r₂³, with A⁶ in r₁, the blunt corner G for F, and r₃ = Σ t tr (A G)³.
pub(crate) fn evaluate<T: Scalar>(context: &Context, now: &Environment<T>) -> Evaluation {
    let (network, weights, n) = (context.network, context.weights, now.bond_dim());
    let (links, triangles) = (&network.links, network.shape == Shape::Triangle);
    let bits = Sliced::<T>::bits(n);

    let a = context.map(n, network.spins(), |spin| Sliced::new(now.corners[spin].as_ref(), bits));
    let r1 = context.map(n, a.len(), |spin| {
        let square = a[spin].times(&a[spin]);
        if triangles { square.times(&a[spin]) } else { square }.trace_with_transpose()
    });
    let edges = symmetric_edges(context, now);
    let x = context.map(n, links.len(), |link| {
        a[links[link].from].times(&Sliced::new(edges[link].as_ref(), bits))
    });
    let upper: Vec<usize> = (0..links.len()).filter(|&l| l <= network.reverse(l)).collect();
    let r2 = context.map(n, upper.len(), |index| {
        let link = upper[index];
        let copies = if link == network.reverse(link) { 1.0 } else { 2.0 };
        x[link].times(&a[links[link].to]).trace_with_transpose() * copies
    });
    let traces = face_traces(context, &x, n);
    let faces: Vec<Cdd> = network
        .classes
        .iter()
        .zip(&traces)
        .map(|((face, _), &trace)| face.weight * trace)
        .collect();

    let [(r1, loss1), (r2, loss2), (r3, loss3)] = [&r1, &r2, &faces].map(|terms| sum(terms));
    let kappa = if triangles { r1 / r2 * (r3 / r2) * (r3 / r2) } else { r1 / r2 * (r3 / r2) };
    let kappa = weights.honeycomb.as_ref().map_or(kappa, |honeycomb| honeycomb.per_spin(kappa));
    let free_energy = -(kappa.ln() + weights.ln_scale);
    let probability = |spin| {
        let shares = network.classes.iter().zip(&traces);
        (shares.map(|((face, _), &t)| weights.share(face, spin) * t).sum::<Cdd>() / r3).to_c64()
    };
    Evaluation {
        free_energy,
        rounding: (loss1 + loss2 + loss3) * (4.0 * Sliced::<T>::rounding(n) + 1e-30)
            + 1e-30 * free_energy.norm(),
        spin_probabilities: (0..weights.spins()).map(probability).collect(),
    }
}

/// The sum, and the factor that cancellation costs in relative accuracy.
fn sum(terms: &[Cdd]) -> (Cdd, f64) {
    let total: Cdd = terms.iter().copied().sum();
    (total, terms.iter().map(|term| term.norm()).sum::<f64>() / total.norm())
}

/// F for squares and G for triangles, such that reversing a link is exactly a transposition.
///
/// At the fixed point G = A F. Short of it, the blunt corner makes the error in κ hundreds of
/// times smaller than A F would, because it has the shape that the lattice calls for.
fn symmetric_edges<T: Scalar>(context: &Context, now: &Environment<T>) -> Vec<Mat<T>> {
    let network = context.network;
    let raw = match network.shape {
        Shape::Square => now.edges.clone(),
        Shape::Triangle => blunt_corners(context, now, &half_corners(context, now)),
    };
    let mean = |link: usize| {
        let (forward, backward) = (&raw[link], &raw[network.reverse(link)]);
        Mat::from_fn(forward.nrows(), forward.ncols(), |i, j| forward[(i, j)] + backward[(j, i)])
    };
    (0..raw.len()).map(mean).collect()
}

/// For each class of faces, the trace of the product of `x` around it, times the size of the class.
fn face_traces<T: Scalar>(context: &Context, x: &[Sliced<T>], n: usize) -> Vec<Cdd> {
    let network = context.network;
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
