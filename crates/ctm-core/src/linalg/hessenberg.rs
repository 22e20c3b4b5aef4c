//! The eigenvalues of a Hessenberg matrix by the QR iteration, and the largest one by its powers.
//!
//! Arnoldi's matrices are small and come often, so this leaves out all that eigenvectors would need.

use super::dense::{product, scale, squared_norm};
use super::scalar::Scalar;
use crate::tuning::QL_SWEEPS;
use faer::{Mat, MatRef};
use num_complex::Complex64;

/// After so many sweeps for one eigenvalue, another shift breaks the cycle.
const CYCLE: usize = 10;

/// So many squarings part two moduli that differ by a millionth.
const SQUARINGS: usize = 24;
/// A power whose other eigenvalues are below this share leaves rounding after one more squaring.
const RANK_ONE: f64 = 1e-9;

/// The eigenvalue of largest modulus, at a fraction of the cost of all. `None` if there is a tie.
pub(super) fn largest_eigenvalue(matrix: MatRef<'_, Complex64>) -> Option<Complex64> {
    let trace = |x: &Mat<Complex64>| (0..x.nrows()).map(|j| x[(j, j)]).sum::<Complex64>();
    let mut power = matrix.to_owned();
    for _ in 0..SQUARINGS {
        let norm = Some(squared_norm(&power).sqrt()).filter(|norm| norm.is_normal())?;
        scale(&mut power, norm.recip().into());
        let before = trace(&power);
        power = product(power.as_ref(), power.as_ref());
        if (before * before / trace(&power) - 1.0).norm() < RANK_ONE {
            return Some(trace(&product(matrix, power.as_ref())) / trace(&power));
        }
    }
    None
}

/// `None` if the iteration does not end.
pub(super) fn eigenvalues(matrix: MatRef<'_, Complex64>) -> Option<Vec<Complex64>> {
    let (size, norm) = (matrix.nrows(), matrix.norm_max().max(f64::MIN_POSITIVE));
    let column = |j| matrix.col(j).iter().map(|x| x / norm).collect();
    let mut h: Vec<Vec<Complex64>> = (0..size).map(column).collect();
    let (mut end, mut tries, mut sweeps) = (size, 0, 0..QL_SWEEPS * (size + CYCLE));
    while end > 1 {
        let splits = |&i: &usize| h[i - 1][i].l1_norm() <= 0.25 * f64::EPSILON;
        let start = (1..end).rfind(splits).unwrap_or(0);
        if start + 1 == end {
            (end, tries) = (end - 1, 0);
            continue;
        }
        sweeps.next()?;
        tries += 1;
        let [a, b, c, d] = [(2, 2), (1, 2), (2, 1), (1, 1)].map(|(j, i)| h[end - j][end - i]);
        let half = 0.5 * (a - d);
        let root = (half * half + b * c).root_along(half);
        // Wilkinson's shift: the nearer eigenvalue of the last two rows.
        let shift = Some(d - b * c / (half + root)).filter(|x| x.is_finite() && tries % CYCLE != 0);
        sweep(&mut h[start..end], start, shift.unwrap_or(d + 0.75 * c.l1_norm()));
    }
    Some((0..size).map(|j| h[j][j] * norm).collect())
}

/// H − shift = QR becomes RQ + shift, for the `columns` of a block that starts at the row `top`.
fn sweep(columns: &mut [Vec<Complex64>], top: usize, shift: Complex64) {
    let mut rotations = Vec::with_capacity(columns.len());
    columns.iter_mut().enumerate().for_each(|(j, column)| column[top + j] -= shift);
    for j in 0..columns.len() - 1 {
        let (x, y) = (columns[j][top + j], columns[j][top + j + 1]);
        let length = (x.norm_sqr() + y.norm_sqr()).sqrt();
        let (cos, sin) = (x / length, y / length);
        for column in &mut columns[j..] {
            let (x, y) = (column[top + j], column[top + j + 1]);
            column[top + j] = cos.conj() * x + sin.conj() * y;
            column[top + j + 1] = cos * y - sin * x;
        }
        rotations.push((cos, sin));
    }
    for (j, (cos, sin)) in rotations.into_iter().enumerate() {
        let (left, right) = columns.split_at_mut(j + 1);
        for (x, y) in left[j][top..top + j + 2].iter_mut().zip(&mut right[0][top..]) {
            (*x, *y) = (cos * *x + sin * *y, cos.conj() * *y - sin.conj() * *x);
        }
    }
    columns.iter_mut().enumerate().for_each(|(j, column)| column[top + j] += shift);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_those_of_faer_also_for_a_cycle_which_stalls_the_usual_shift() {
        let mut random = fastrand::Rng::with_seed(6);
        for (size, noise) in (1..30).flat_map(|size| [(size, 0.0), (size, 1.0)]) {
            let matrix = Mat::from_fn(size, size, |i, j| {
                let drawn = Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
                noise * f64::from(i <= j + 1) * drawn + f64::from(i == (j + 1) % size)
            });
            let found = eigenvalues(matrix.as_ref()).unwrap();
            let largest = found.iter().max_by(|x, y| x.norm().total_cmp(&y.norm())).unwrap();
            match largest_eigenvalue(matrix.as_ref()) {
                Some(value) => assert!((value - largest).norm() < 1e-13, "{size}, {noise}"),
                None => assert!(noise == 0.0 && size > 1),
            }
            for value in matrix.eigenvalues().unwrap() {
                assert!(found.iter().any(|x| (x - value).norm() < 1e-10), "{size}, {noise}");
            }
        }
    }
}
