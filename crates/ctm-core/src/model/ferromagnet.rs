//! Recognises ferromagnets, for which a theorem names the starts that reach the dominant state.

use super::cell::Cell;
use super::face_table::FaceTable;
use super::pattern::Seed;
use crate::tuning::SAME_FORM;
use yanglee_dd::Complex64;

pub(super) const LEE_YANG: &str = "the Lee-Yang theorem";
pub(super) const FKG: &str = "the FKG inequality";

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
        2 => Some(LEE_YANG),
        _ => positive.then_some(FKG),
    }
}

/// For two spin values with only real pair couplings: the pattern that satisfies all of them, if
/// there is one. Reversing its down spins makes the model a ferromagnet.
pub(super) fn unfrustrated_pattern(square: &FaceTable<4>) -> Option<Seed> {
    let coupling = |pair| pair_coupling(square, pair);
    let along_x = coupling([0, 1])? * coupling([3, 2])?;
    let along_y = coupling([0, 3])? * coupling([1, 2])?;
    let bonds = [along_x, along_y, coupling([0, 2])?, coupling([1, 3])?];
    let cells = [Ok(Cell::UNIFORM), Ok(Cell::CHECKERBOARD), Cell::new(2, 1, 0), Cell::new(1, 2, 0)];
    let satisfies = |cell: &Cell| {
        bonds.iter().zip([[1, 0], [0, 1], [1, 1], [-1, 1]]).all(|(&bond, [x, y])| {
            let favoured = if cell.index(x, y) == 0 { bond } else { bond.inv() };
            favoured.re >= 1.0 - SAME_FORM && favoured.arg().abs() <= SAME_FORM
        })
    };
    let cell = cells.into_iter().flatten().find(satisfies)?;
    Some(Seed { cell, states: (0..cell.sites()).map(|spin| [spin; 2]).collect() })
}

/// exp 4K of the coupling between two corners, unless it depends on the other spins.
fn pair_coupling(square: &FaceTable<4>, [i, j]: [usize; 2]) -> Option<Complex64> {
    if square.spins() != 2 {
        return None;
    }
    let ratio = |mut corners: [usize; 4]| {
        let mut with = |spins: [usize; 2]| {
            [corners[i], corners[j]] = spins;
            square.get(corners)
        };
        (with([0, 0]) / with([0, 1]) * (with([1, 1]) / with([1, 0]))).to_c64()
    };
    let first = ratio([0; 4]);
    let agrees = |corners| (ratio(corners) / first - 1.0).norm() <= SAME_FORM;
    square.configurations().all(agrees).then_some(first)
}
