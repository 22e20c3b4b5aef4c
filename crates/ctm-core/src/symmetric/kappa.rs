//! Baxter's variational partition function per site, Eqs. (68) and (73).

use super::enlarged::{clipped_corners, half_corners};
use crate::linalg::{Cut, Scalar, Sliced, product};
use crate::measure::{Channel, Evaluation, errors, face_traces, sum};
use crate::model::Shape;
use crate::state::{Context, Environment};
use faer::Mat;
use yanglee_dd::Cdd;

/// Squares, Eq. (68): κ = r₁r₄/r₂², with r₁ = Σ tr A⁴, r₂ = Σ tr (A F A)(A F A)ᵀ and
/// r₄ = Σ w tr (A F)⁴ of Eq. (69). The paper's r₃ equals r₂, by Eq. (70).
///
/// Triangles, Eq. (73): κ = r₁r₃²/r₂³, with r₁ = Σ tr A⁶ of Eq. (72), the clipped corner Ã for F,
/// and our r₃ = Σ t tr (A Ã)³ for one triangle.
pub(crate) fn evaluate<T: Scalar>(context: &Context, now: &Environment<T>, cut: Cut) -> Evaluation {
    let (network, weights, n) = (&*context.network, context.weights, now.bond_dim());
    let (links, triangles) = (&network.links, network.shape == Shape::Triangle);

    let a = context.map(n, network.spins(), |spin| Sliced::new(now.corners[spin].as_ref(), cut));
    let r1 = context.map(n, a.len(), |spin| {
        let square = a[spin].times(&a[spin]);
        if triangles { square.times(&a[spin]) } else { square }.trace_with_transpose()
    });
    let rows = symmetric_rows(context, now);
    let x = context.map(n, links.len(), |link| {
        a[links[link].from].times(&Sliced::new(rows[link].as_ref(), cut))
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
    let free_energy = weights.free_energy(network, kappa.ln());
    let probability = |spin| {
        let share =
            |face| weights.symmetric.as_ref().map_or(Cdd::ZERO, |form| form.share(face, spin));
        let shares = network.classes.iter().zip(&traces).map(|((face, _), &t)| share(face) * t);
        (shares.sum::<Cdd>() / r3).to_c64()
    };
    let mut probabilities = Vec::from_iter((0..weights.spins()).map(probability));
    if let Some(folding) = context.folding() {
        probabilities = folding.shared(&probabilities);
    }
    let rounding = errors::rounding(cut.rounding(), loss1 + loss2 + loss3, free_energy);
    Evaluation {
        free_energy,
        rounding: rounding + weights.ln_factor.1,
        probabilities: vec![probabilities; weights.spins_per_site()],
        faces: vec![Vec::new()],
    }
}

/// F for squares and Ã for triangles, such that reversing a link is exactly a transposition.
///
/// At the fixed point Ã = A F. Short of it, the clipped corner makes the error in κ hundreds of
/// times smaller than A F would, because it has the shape that the lattice calls for.
fn symmetric_rows<T: Scalar>(context: &Context, now: &Environment<T>) -> Vec<Mat<T>> {
    let network = &*context.network;
    let raw = match network.shape {
        Shape::Triangle => clipped_corners(context, now, &half_corners(context, now)),
        _ => now.rows.clone(),
    };
    let mean = |link: usize| {
        let (forward, backward) = (&raw[link], &raw[network.reverse(link)]);
        Mat::from_fn(forward.nrows(), forward.ncols(), |i, j| forward[(i, j)] + backward[(j, i)])
    };
    (0..raw.len()).map(mean).collect()
}

/// The channel along an axis.
pub(crate) fn channel<'a, T: Scalar>(
    context: &'a Context,
    now: &'a Environment<T>,
) -> Channel<'a, T> {
    let [left, right] = half_planes(context, now);
    let groups = context.network.groups().map(|(spins, _)| spins).collect();
    Channel::new(context, now, groups, &left, &right)
}

/// Its dominant eigenvectors: the other corners of a site on the left, and A² on the right.
pub(crate) fn half_planes<T: Scalar>(context: &Context, now: &Environment<T>) -> [Vec<Mat<T>>; 2] {
    let square = |blocks: &[Mat<T>]| -> Vec<Mat<T>> {
        blocks.iter().map(|a| product(a.as_ref(), a.as_ref())).collect()
    };
    let right = square(&now.corners);
    let left =
        if context.network.shape == Shape::Triangle { square(&right) } else { right.clone() };
    [left, right]
}
