//! Recognises ferromagnets, whose dominant state a theorem shows to be uniform.

use super::face_table::FaceTable;
use crate::tuning::SAME_FORM;
use yanglee_dd::Complex64;

/// The theorem that applies if each weight is x^(unequal neighbours) Π t(spin), with 0 < x ≤ 1:
/// the Ising model in any complex field, or the Potts model in real ones.
pub(super) fn theorem<const K: usize>(
    table: &FaceTable<K>,
    positive_sites: bool,
) -> Option<&'static str> {
    // The weight, relative to that of spins all 0, with the first `count` of them set to `spin`.
    let relative = |corners| (table.get(corners) / table.get([0; K])).to_c64();
    let with = |spin, count| relative(std::array::from_fn(|k| if k < count { spin } else { 0 }));
    let last = table.spins() - 1;
    let x_squared = with(last, 1).powi(2) / with(last, 2);
    let x = x_squared.re.sqrt();
    // On a bond, two equal spins have no unequal neighbours left; on a face they still have two.
    let x = if K == 2 { x.sqrt() } else { x };
    let t = |spin| if spin == 0 { Complex64::ONE } else { with(spin, 1) / (x * x) };
    let fits = table.configurations().all(|corners| {
        let unequal = (0..K).filter(|&k| corners[k] != corners[(k + 1) % K]).count();
        let form = corners.map(t).iter().product::<Complex64>() * x.powi(unequal as i32);
        (relative(corners) / form - 1.0).norm() <= SAME_FORM
    });
    let positive = positive_sites && (0..=last).all(|spin| t(spin).arg() == 0.0);
    match table.spins() {
        _ if !(fits && x <= 1.0 + SAME_FORM) => None,
        2 => Some("the Lee-Yang theorem"),
        _ => positive.then_some("the FKG inequality"),
    }
}
