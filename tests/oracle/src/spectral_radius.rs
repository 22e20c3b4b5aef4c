//! The largest modulus of a matrix's eigenvalues, however many share it.
//!
//! Arnoldi's method projects the matrix, and Gelfand's formula ρ = lim ‖Hⁿ‖^(1/n) takes the radius
//! of the projection. It needs no single dominant eigenvalue, so ordered states and cuts are safe.

use ctm_core::Complex64;

type Vector = Vec<Complex64>;

/// Plain products before the first projection. A state that the start disfavours gains on the rest.
const BURN_IN: usize = 3;
/// The most vectors held at once.
const BASIS: usize = 12;
/// The most bases built. What has not converged by then shows in the error.
const RESTARTS: usize = 4;
const RESIDUAL: f64 = 1e-11;
/// n = 2⁵⁰ leaves the prefactor of ρⁿ below rounding.
const SQUARINGS: i32 = 50;

pub(crate) struct Radius {
    /// ln ρ
    pub log: f64,
    pub error: f64,
}

/// `apply` multiplies a vector of this `size` by the matrix, in place.
pub(crate) fn spectral_radius(size: usize, mut apply: impl FnMut(&mut Vector)) -> Radius {
    // The noise reaches every sector of momentum and of any other symmetry.
    let mut random = fastrand::Rng::with_seed(0);
    let mut start: Vector = (0..size).map(|_| Complex64::new(random.f64(), random.f64())).collect();
    for _ in 0..BURN_IN {
        apply(&mut start);
        normalise(&mut start);
    }
    let mut radius = Radius { log: 0.0, error: f64::INFINITY };
    for _ in 0..RESTARTS {
        let mut basis = vec![start];
        // By columns.
        let mut projection: Vec<Vector> = Vec::new();
        let mut dominant = Vector::new();
        for k in 0..BASIS {
            let mut next = basis[k].clone();
            apply(&mut next);
            let mut column = orthogonalise(&mut next, &basis);
            let remainder = normalise(&mut next);
            column.push(remainder.into());
            column.resize(BASIS + 1, Complex64::ZERO);
            projection.push(column);
            basis.push(next);

            let log;
            (log, dominant) = gelfand(projection.iter().map(|c| c[..=k].to_vec()).collect());
            let residual = remainder * dominant[k].norm() / log.exp();
            radius = Radius { log, error: residual.max((log - radius.log).abs()) };
            // With nothing left over the basis is invariant, and a further vector would be noise.
            if radius.error < RESIDUAL || remainder < 0.01 * RESIDUAL * log.exp() {
                return Radius { log, error: RESIDUAL };
            }
        }
        start = combine(&basis, &dominant);
    }
    radius
}

/// ln ρ of a small matrix, and the unit vector that its powers make of the first basis vector.
fn gelfand(mut columns: Vec<Vector>) -> (f64, Vector) {
    let mut log = 0.0;
    for k in 0..SQUARINGS {
        let norm = columns.iter().flatten().map(|x| x.norm_sqr()).sum::<f64>().sqrt();
        log += norm.ln() / 2f64.powi(k);
        columns.iter_mut().flatten().for_each(|x| *x /= norm);
        columns = columns.iter().map(|column| combine(&columns, column)).collect();
    }
    normalise(&mut columns[0]);
    (log, columns.swap_remove(0))
}

/// Removes the parts along `basis`, twice against rounding, and returns their sizes.
fn orthogonalise(vector: &mut Vector, basis: &[Vector]) -> Vector {
    let mut parts = vec![Complex64::ZERO; basis.len()];
    for _ in 0..2 {
        for (part, unit) in parts.iter_mut().zip(basis) {
            let overlap: Complex64 = unit.iter().zip(&*vector).map(|(u, v)| u.conj() * v).sum();
            vector.iter_mut().zip(unit).for_each(|(v, u)| *v -= overlap * u);
            *part += overlap;
        }
    }
    parts
}

fn combine(vectors: &[Vector], factors: &[Complex64]) -> Vector {
    let mut sum = vec![Complex64::ZERO; vectors[0].len()];
    for (vector, factor) in vectors.iter().zip(factors) {
        sum.iter_mut().zip(vector).for_each(|(sum, x)| *sum += factor * x);
    }
    sum
}

/// Returns the norm that the vector had.
fn normalise(vector: &mut Vector) -> f64 {
    let norm = vector.iter().map(|x| x.norm_sqr()).sum::<f64>().sqrt();
    let scale = norm.recip();
    vector.iter_mut().for_each(|x| *x *= scale);
    norm
}
