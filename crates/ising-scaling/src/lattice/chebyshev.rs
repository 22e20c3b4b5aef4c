//! An analytic function, continued to x = 0 from its values on a stretch of x > 0.

use crate::tuning::zeros::{LAST_TERMS, LEAST_FALL, TAIL_MARGIN};
use yanglee_dd::{Cdd, Dd};

fn angle(node: usize, count: usize) -> Dd {
    Dd::PI * (node as f64 + 0.5) / count as f64
}

fn cos(angle: Dd) -> Dd {
    angle.sin_cos().1
}

/// Chebyshev's nodes between these ends, the nearest to 0 first.
pub(crate) fn nodes([near, far]: [f64; 2], count: usize) -> impl Iterator<Item = Dd> {
    let (middle, half) = ((Dd::from(far) + near) * 0.5, (Dd::from(far) - near) * 0.5);
    (0..count).map(move |node| middle - half * cos(angle(node, count)))
}

/// The value and the slope at 0, from the `values` at the [`nodes`]. All come with their errors.
///
/// The errors of the values grow with the order, so each series is cut where its own is least.
pub(crate) fn continued([near, far]: [f64; 2], values: &[(Cdd, f64)]) -> [(Cdd, f64); 2] {
    let (count, half) = (values.len(), (Dd::from(far) - near) * 0.5);
    let noise = 2.0 * values.iter().map(|value| value.1).sum::<f64>() / count as f64;
    let coefficient = |k: usize| {
        let term = |node: usize| values[node].0 * cos(angle(node, count) * k as f64);
        (0..count).map(term).sum::<Cdd>() * if k == 0 { 1.0 } else { 2.0 } / count as f64
    };
    // Tₖ(t) and its slope in x, where t = 1 + (near − x)/half.
    let t = near / half + 1.0;
    let mut basis = vec![[Dd::ONE, Dd::ZERO], [t, -1.0 / half]];
    for k in 2..count {
        let ([a, da], [b, db]) = (basis[k - 2], basis[k - 1]);
        basis.push([t * b * 2.0 - a, (t * db - b / half) * 2.0 - da]);
    }
    [0, 1].map(|part| {
        let terms = Vec::from_iter((0..count).map(|k| coefficient(k) * basis[k][part]));
        let tail = |end: usize| {
            terms[end - LAST_TERMS..end].iter().map(|term| term.norm()).fold(0.0, f64::max)
        };
        let cut = |end: usize| {
            let gain: f64 = basis[..end].iter().map(|at| at[part].to_f64().abs()).sum();
            let converges = LEAST_FALL * tail(end) <= tail(end / 2 + 1);
            let rest = if converges { TAIL_MARGIN * tail(end) } else { f64::INFINITY };
            let error = rest + noise * gain;
            (terms[..end].iter().copied().sum(), error)
        };
        let cuts = (2 * LAST_TERMS + 2..=count).map(cut);
        cuts.min_by(|a: &(Cdd, f64), b| a.1.total_cmp(&b.1)).expect("there are enough nodes")
    })
}

#[test]
fn the_error_covers_the_truth_however_near_an_edge_lies() {
    let (ends, power) = ([0.05, 0.2], Dd::ratio(5, 6));
    for distance in [1.0, 0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-4] {
        let edge = Cdd::I * distance;
        let values = Vec::from_iter(nodes(ends, 20).map(|x| ((edge + x).powf(power), 1e-22)));
        let [(value, error), (slope, slope_error)] = continued(ends, &values);
        assert!((value - edge.powf(power)).norm() < error, "{distance}");
        assert!((slope - edge.powf(power - 1.0) * power).norm() < slope_error, "{distance}");
        assert!(distance < 0.3 || slope_error < 1e-7, "{distance}: {slope_error:e}");
    }
}
