//! Independent truth: the transfer matrix of a lattice wound on a cylinder, one site at a time.
//!
//! Site n neighbours n − 1 and n − L, and on the triangular lattice n − L − 1 too. The honeycomb
//! lattice keeps the bond to n − L for even n only. With L = 7 or 13, states of two or three
//! sublattices fit. The error falls as exp(−L/ξ).

use ctm_core::{Cdd, Complex64};
use ising_series::Lattice;

/// The free energy is measured over this many sites, so its phase is known modulo 2π/6.
pub const PERIOD: u32 = 6;
const TURNS: usize = 60;
/// Of a squared weight, relative to the largest.
const NEGLIGIBLE: f64 = 1e-8;

/// The whole Boltzmann factors of a model with spin values `0..spins`.
pub struct Helix<'a> {
    pub lattice: Lattice,
    pub spins: usize,
    pub site: &'a dyn Fn(usize) -> Complex64,
    pub bond: &'a dyn Fn(usize, usize) -> Complex64,
    pub face: &'a dyn Fn(&[usize]) -> Complex64,
}

pub fn no_face(_: &[usize]) -> Complex64 {
    Complex64::ONE
}

impl Helix<'_> {
    /// The factor that the new spin `a` brings, from its neighbours at n − 1, n − L and n − L − 1.
    fn factor(&self, even: bool, [a, left, below, diagonal]: [usize; 4]) -> Complex64 {
        let Self { site, bond, face, .. } = self;
        let rest = match self.lattice {
            Lattice::Square => bond(a, below) * face(&[a, left, diagonal, below]),
            Lattice::Triangular => {
                let faces = face(&[a, left, diagonal]) * face(&[a, below, diagonal]);
                bond(a, below) * bond(a, diagonal) * faces
            }
            Lattice::Honeycomb if even => bond(a, below),
            Lattice::Honeycomb => Complex64::ONE,
        };
        site(a) * bond(a, left) * rest
    }

    /// The free energy per site at an odd circumference.
    pub fn free_energy(&self, circumference: usize) -> Cdd {
        let q = self.spins;
        let table = |even| -> Vec<_> {
            let spins = |n: usize| [n % q, n / q % q, n / (q * q) % q, n / (q * q * q)];
            (0..q.pow(4)).map(|n| self.factor(even, spins(n))).collect()
        };
        let tables = [table(true), table(false)];
        // The last L + 1 spins are the digits of the index, the newest lowest.
        let inner = q.pow(circumference as u32 - 2);
        let mut state = vec![Complex64::ONE; inner * q.pow(3)];
        let mut next = state.clone();
        let mut growth = Complex64::ONE;
        for _ in 0..TURNS * circumference / PERIOD as usize {
            let before = state.clone();
            for table in tables.iter().cycle().take(PERIOD as usize) {
                next.fill(Complex64::ZERO);
                for (oldest, block) in state.chunks(inner * q).enumerate() {
                    let factors = table[oldest * q * q..][..q * q].chunks(q).cycle();
                    let targets = next[oldest % q * inner * q * q..].chunks_mut(q);
                    for ((weight, factors), targets) in block.iter().zip(factors).zip(targets) {
                        targets.iter_mut().zip(factors).for_each(|(sum, w)| *sum += w * weight);
                    }
                }
                std::mem::swap(&mut state, &mut next);
            }
            let size = |n: &usize| state[*n].norm_sqr();
            let largest = (0..state.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap();
            // If one ordered state feeds another that ties with it, only the first grows purely.
            let large = (0..state.len()).filter(|n| size(n) > NEGLIGIBLE * size(&largest));
            let ratios = large.map(|n| state[n] / before[n]);
            growth = ratios.min_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr())).unwrap();
            let scale = state[largest].inv();
            state.iter_mut().for_each(|weight| *weight *= scale);
        }
        (-growth.ln() / f64::from(PERIOD)).into()
    }
}
