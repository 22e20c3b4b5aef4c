//! The product of small matrices with AVX2 and FMA.
//!
//! A tile of the result, of up to 3 × 4 vectors, stays in registers. A complex column of the right
//! factor counts as two real ones, which are joined when the tile is stored.

#![allow(unsafe_code, reason = "the instructions are chosen at run time, and read by pointer")]

use super::Skip;
use super::scalar::Scalar;
use faer::{MatMut, MatRef};
use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::MaybeUninit;

/// Beyond this size the factors leave the cache, which faer's product allows for.
const LARGEST: usize = 256;
/// With AVX-512, faer's wider kernel wins from about this many multiplications.
const LARGEST_BESIDE_AVX512: usize = 40 * 40 * 40;
/// Up to this many columns, the left factor stays in the cache as it is.
const UNPACKED_DEPTH: usize = 32;
const LANES: usize = 4;
const TILE_VECTORS: usize = 3;
const TILE_COLUMNS: usize = 4;

/// A matrix of `f64`, with the distances in them from one row and from one column to the next.
#[derive(Clone, Copy)]
struct Strided {
    start: *const f64,
    row: isize,
    column: isize,
}

struct Job {
    out: Strided,
    left: Strided,
    right: Strided,
    /// The rows and the columns of the result, and the columns of the left factor.
    sizes: [usize; 3],
    factor: [f64; 2],
    first: bool,
    skip: Skip,
}

/// As `product::general`. False, with nothing done, if the matrices or the CPU do not suit.
#[inline(always)]
pub(super) fn try_product<T: Scalar>(
    out: MatMut<'_, T>,
    first: bool,
    factor: T,
    [left, right]: [MatRef<'_, T>; 2],
    skip: Skip,
) -> bool {
    let sizes @ [m, n, k] = [out.nrows(), out.ncols(), left.ncols()];
    assert!(left.nrows() == m && right.nrows() == k && right.ncols() == n);
    if m.max(n).max(k) > LARGEST
        || out.row_stride() != 1
        || !(is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
        || m * n * k > LARGEST_BESIDE_AVX512 && is_x86_feature_detected!("avx512f")
    {
        return false;
    }
    let parts = (size_of::<T>() / size_of::<f64>()) as isize;
    let strided = |start: *const T, row: isize, column: isize| Strided {
        start: start.cast(),
        row: parts.wrapping_mul(row),
        column: parts.wrapping_mul(column),
    };
    let [left, right] = [left, right].map(|x| strided(x.as_ptr(), x.row_stride(), x.col_stride()));
    let (out, factor) = (strided(out.as_ptr_mut(), 1, out.col_stride()), factor.to_complex());
    let job = Job { out, left, right, sizes, factor: [factor.re, factor.im], first, skip };
    // SAFETY: the CPU has the features. A `Scalar` is one or two `f64`, the three matrices have the
    // sizes of the job, and the result is borrowed exclusively.
    unsafe { if parts == 1 { run::<1>(&job) } else { run::<2>(&job) } };
    true
}

/// Each entry has `P` parts.
///
/// # Safety
///
/// The CPU has the features, and `job` describes valid matrices of at most `LARGEST` columns.
#[target_feature(enable = "avx2,fma")]
unsafe fn run<const P: usize>(job: &Job) {
    let (mut top, rows) = (0, job.sizes[0]);
    while top < rows {
        // Two tiles of two vectors keep the multipliers busier than one of three and one of one.
        let vectors = match (P * (rows - top)).div_ceil(LANES) {
            4 => 2,
            left => left.min(TILE_VECTORS),
        };
        // SAFETY: only the last of these vectors can reach past the last row.
        unsafe {
            match vectors {
                1 => strip::<P, 1>(job, top),
                2 => strip::<P, 2>(job, top),
                _ => strip::<P, 3>(job, top),
            }
        }
        top += vectors * LANES / P;
    }
}

/// The rows of the result that `V` vectors hold, from the row `top` on.
///
/// # Safety
///
/// As for [`run`]. The last vector holds at least one row.
#[target_feature(enable = "avx2,fma")]
unsafe fn strip<const P: usize, const V: usize>(job: &Job, top: usize) {
    let [rows, columns, depth] = job.sizes;
    let lanes = (P * (rows - top) - (V - 1) * LANES).min(LANES);
    let mask = first_lanes(lanes);
    let mut packed = [const { MaybeUninit::<[__m256d; V]>::uninit() }; LARGEST];
    let row = |i: usize| job.left.start.wrapping_offset(i.min(rows - 1) as isize * job.left.row);
    let is_contiguous = job.left.row == P as isize;
    let mut left = (row(top), job.left.column);
    if !is_contiguous || mask.is_some() || depth > UNPACKED_DEPTH && columns > TILE_COLUMNS {
        for v in 0..V {
            let starts: [_; LANES] = std::array::from_fn(|i| row(top + v * LANES / P + i));
            for (l, slot) in packed[..depth].iter_mut().enumerate() {
                let [a, b, c, d] = starts.map(|x| x.wrapping_offset(l as isize * job.left.column));
                // SAFETY: each pointer is to an entry of the left factor, and lanes past its last
                // row are masked.
                unsafe {
                    slot.as_mut_ptr().cast::<__m256d>().add(v).write(match mask {
                        Some(mask) if is_contiguous && v + 1 == V => _mm256_maskload_pd(a, mask),
                        _ if is_contiguous => _mm256_loadu_pd(a),
                        _ if P == 1 => _mm256_set_pd(*d, *c, *b, *a),
                        _ => _mm256_loadu2_m128d(b, a),
                    });
                }
            }
        }
        left = (packed.as_ptr().cast(), (V * LANES) as isize);
    }
    let from = if job.skip == Skip::LowerResult { top } else { 0 };
    for column in (from..columns).step_by(TILE_COLUMNS / P) {
        // SAFETY: `left` has `depth` columns of `V` whole vectors.
        unsafe {
            match P * (columns - column) {
                ..=2 => tile::<P, V, 2>(job, left, [top, column], lanes),
                _ => tile::<P, V, TILE_COLUMNS>(job, left, [top, column], lanes),
            }
        }
    }
}

/// The tile of `V` vectors and `W` real columns at this place in the result.
///
/// # Safety
///
/// As for [`strip`]. `left` is the start of the tile's rows and the distance between their
/// columns, and so many `lanes` of the last vector lie in the result.
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn tile<const P: usize, const V: usize, const W: usize>(
    job: &Job,
    (mut left, stride): (*const f64, isize),
    [top, column]: [usize; 2],
    lanes: usize,
) {
    let width = (W / P).min(job.sizes[1] - column);
    let depth =
        job.sizes[2].min(if job.skip == Skip::LowerRight { column + width } else { LARGEST });
    // Past the last column, that one is taken again and not stored.
    let right: [_; W] = std::array::from_fn(|w| {
        let column = (column + (w / P).min(width - 1)) as isize;
        job.right.start.wrapping_offset(column * job.right.column + (w % P) as isize)
    });
    let (mut sums, mut at) = ([[_mm256_setzero_pd(); V]; W], 0);
    for _ in 0..depth {
        // SAFETY: both are within the first `depth` columns or rows of their factor.
        let x: [_; V] = std::array::from_fn(|v| unsafe { _mm256_loadu_pd(left.add(v * LANES)) });
        for w in 0..W {
            unsafe { add_multiples(&mut sums[w], x, right[w].offset(at)) };
        }
        (left, at) = (left.wrapping_offset(stride), at.wrapping_add(job.right.row));
    }
    let (re, im) = (_mm256_set1_pd(job.factor[0]), _mm256_set1_pd(job.factor[1]));
    let mask = first_lanes(lanes);
    let swapped = |x| _mm256_permute_pd::<0b0101>(x);
    for j in 0..W / P {
        if j == width {
            break;
        }
        let offset = (column + j) as isize * job.out.column + (P * top) as isize;
        for (v, (&by_re, &by_im)) in sums[P * j].iter().zip(&sums[P * j + P - 1]).enumerate() {
            let value = if P == 1 {
                _mm256_mul_pd(re, by_re)
            } else {
                let sum = _mm256_addsub_pd(by_re, swapped(by_im));
                _mm256_fmaddsub_pd(re, sum, _mm256_mul_pd(im, swapped(sum)))
            };
            // SAFETY: the column exists, and lanes past the last row are masked.
            unsafe {
                let out = job.out.start.cast_mut().offset(offset).add(v * LANES);
                match mask.filter(|_| v + 1 == V) {
                    None if job.first => _mm256_storeu_pd(out, value),
                    None => _mm256_storeu_pd(out, _mm256_add_pd(_mm256_loadu_pd(out), value)),
                    Some(mask) if job.first => _mm256_maskstore_pd(out, mask, value),
                    Some(mask) => {
                        let sum = _mm256_add_pd(_mm256_maskload_pd(out, mask), value);
                        _mm256_maskstore_pd(out, mask, sum);
                    }
                }
            }
        }
    }
}

/// The mask of the first `count` lanes, unless those are all.
#[inline]
#[target_feature(enable = "avx2")]
fn first_lanes(count: usize) -> Option<__m256i> {
    let places = _mm256_set_epi64x(3, 2, 1, 0);
    (count < LANES).then(|| _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), places))
}

/// `sums` += `x` times the number at `factor`.
///
/// # Safety
///
/// The CPU has the features, and `factor` can be read.
#[inline]
#[target_feature(enable = "avx2,fma")]
unsafe fn add_multiples<const V: usize>(
    sums: &mut [__m256d; V],
    x: [__m256d; V],
    factor: *const f64,
) {
    // A whole tile takes every register. Left to itself, the compiler loads the next factor early
    // and keeps a sum in memory, which halves the speed.
    if let ([a, b, c], &[x, y, z]) = (&mut sums[..], &x[..]) {
        // SAFETY: it reads one number, and writes only the registers named.
        return unsafe {
            asm!(
                "vbroadcastsd {t}, qword ptr [{factor}]",
                "vfmadd231pd {a}, {x}, {t}",
                "vfmadd231pd {b}, {y}, {t}",
                "vfmadd231pd {c}, {z}, {t}",
                factor = in(reg) factor, t = out(ymm_reg) _,
                a = inout(ymm_reg) *a, b = inout(ymm_reg) *b, c = inout(ymm_reg) *c,
                x = in(ymm_reg) x, y = in(ymm_reg) y, z = in(ymm_reg) z,
                options(pure, readonly, nostack, preserves_flags),
            );
        };
    }
    let factor = _mm256_set1_pd(unsafe { *factor });
    for v in 0..V {
        sums[v] = _mm256_fmadd_pd(x[v], factor, sums[v]);
    }
}
