//! The exact transfer matrix of a narrow cylinder. It knows nothing of boundaries or of N, so it
//! sees every state whose period fits around it.

use crate::linalg::Arnoldi;
use crate::model::{States, Tiling};
use crate::tuning::phase::{CYLINDER_ACCURACY, CYLINDER_BASIS, CYLINDER_WORK, ROWS_AT_ONCE};
use faer::{ColRef, Mat, MatRef};
use num_complex::Complex64;

/// What the largest eigenvalues say.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spectrum {
    /// Re ln κ per site of the tiling, and what the iteration leaves open of it.
    pub ln_kappa: f64,
    pub error: f64,
    /// ln |λ₀/λ₁| for one row.
    pub gap: f64,
}

pub(super) fn is_affordable(tiling: &Tiling, width: usize) -> bool {
    let faces = tiling.faces.iter().map(Vec::len).max().unwrap_or(0) as f64;
    let spectators = width as i32 - i32::from(tiling.states == States::OnSites);
    (tiling.values as f64).powi(spectators) * faces * width as f64 <= CYLINDER_WORK
}

/// The peak of the heap: the basis, what [`add_row`] carries, and the vectors between them.
pub(super) fn bytes(tiling: &Tiling, width: usize) -> usize {
    let vectors = CYLINDER_BASIS + 2 * tiling.values + 6;
    vectors * tiling.values.pow(width as u32) * size_of::<Complex64>()
}

/// `None` if no configuration fits the cylinder, or its weight is beyond the range of `f64`.
/// `width` is a multiple of that of the cell.
pub(super) fn spectrum(tiling: &Tiling, width: usize) -> Option<Spectrum> {
    let size = tiling.values.pow(width as u32);
    // States of period 2 or 3 along the axis become eigenvectors, however unequal their rows are.
    let period = tiling.cell.line(1).len();
    let rows = ROWS_AT_ONCE.next_multiple_of(period);
    let mut random = fastrand::Rng::with_seed(0);
    let mut x: Vec<_> =
        (0..size).map(|_| Complex64::new(random.f64(), random.f64() - 0.5)).collect();
    // A first pass damps the start, and finds by how much each row shrinks a vector.
    let mut shrinkage = Vec::new();
    for y in 0..rows {
        x = add_row(tiling, width, y, &x);
        let norm = Some(ColRef::from_slice(&x).norm_l2()).filter(|norm| norm.is_normal())?;
        x.iter_mut().for_each(|entry| *entry /= norm);
        shrinkage.push(norm);
    }
    let operator = |x: &[Complex64]| {
        let step =
            |x: Vec<_>, (y, norm)| add_row(tiling, width, y, &x).iter().map(|z| z / norm).collect();
        column(&shrinkage.iter().enumerate().fold(x.to_vec(), step))
    };
    let ln_unit = shrinkage.iter().map(|norm| norm.ln()).sum::<f64>();
    let mut arnoldi = Arnoldi::new(column(&x), CYLINDER_BASIS, Complex64::ONE);
    let mut found: Option<Spectrum> = None;
    for _ in 0..CYLINDER_BASIS {
        let exhausted = !arnoldi.extend(operator);
        let values = arnoldi.eigenvalues()?;
        let ln_kappa =
            (values[0].norm().ln() + ln_unit) / (rows * width) as f64 + tiling.ln_scale.to_f64();
        let moved = found.map_or(f64::INFINITY, |last| (last.ln_kappa - ln_kappa).abs());
        let gap = values
            .get(1)
            .map_or(f64::INFINITY, |next| (values[0] / next).norm().ln() / rows as f64);
        found = Some(Spectrum { ln_kappa, error: if exhausted { 0.0 } else { moved }, gap });
        // A small basis costs little, and resolves states that nearly tie.
        if exhausted || moved < CYLINDER_ACCURACY && values.len() > CYLINDER_BASIS / 4 {
            break;
        }
    }
    found.filter(|found| found.ln_kappa.is_finite())
}

fn column(entries: &[Complex64]) -> Mat<Complex64> {
    MatRef::from_column_major_slice(entries, entries.len(), 1).to_owned()
}

/// The transfer matrix of row `y`, face by face. Digit j of an index is the state in column j.
///
/// One more state is carried from face to face: the old spin between them, or the bond. It must
/// end as it began, so each of its first values is followed by itself.
fn add_row(tiling: &Tiling, width: usize, y: usize, old: &[Complex64]) -> Vec<Complex64> {
    let (q, size, on_sites) = (tiling.values, old.len(), tiling.states == States::OnSites);
    let faces = |x: usize| tiling.faces[tiling.cell.index(x as i64, y as i64)].iter();
    let mut new = vec![Complex64::ZERO; size];
    let [mut carried, mut next] = [(); 2].map(|()| vec![Complex64::ZERO; q * size]);
    for first in 0..q {
        carried.fill(Complex64::ZERO);
        for (index, entry) in carried[first * size..][..size].iter_mut().enumerate() {
            *entry = old[if on_sites { index - index % q + first } else { index }];
        }
        for x in 0..width - usize::from(on_sites) {
            let block = q.pow(x as u32);
            let stride = block * if on_sites { q * q } else { q };
            next.fill(Complex64::ZERO);
            for &([a, b, c, d], weight) in faces(x) {
                let (from, to) = match on_sites {
                    true => (a * size + (d + q * b) * block, b * size + (d + q * c) * block),
                    false => (a * size + b * block, c * size + d * block),
                };
                let weight = weight.to_c64();
                for at in (0..size).step_by(stride) {
                    let pairs = next[to + at..][..block].iter_mut().zip(&carried[from + at..]);
                    pairs.for_each(|(sum, entry)| *sum += weight * entry);
                }
            }
            std::mem::swap(&mut carried, &mut next);
        }
        if !on_sites {
            new.iter_mut().zip(&carried[first * size..]).for_each(|(sum, entry)| *sum += entry);
            continue;
        }
        for &([a, _, c, d], weight) in faces(width - 1).filter(|(states, _)| states[1] == first) {
            for index in (d * size / q + c..(d + 1) * size / q).step_by(q) {
                new[index] += weight.to_c64() * carried[a * size + index];
            }
        }
    }
    new
}
