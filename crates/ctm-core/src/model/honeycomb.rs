//! The honeycomb lattice as a model on the triangles of its dual.
//!
//! With bond = S Sᵀ, a site becomes the vertex T(i,j,k) = Σ site(s) S(s,i) S(s,j) S(s,k).

use super::face_table::FaceTable;
use super::network::{Face, Link, Network, Shape};
use yanglee_dd::{Cdd, Complex64, Dd};

#[derive(Clone, Debug)]
pub(crate) struct Honeycomb {
    site: Vec<Cdd>,
    /// The columns of S.
    half_bond: Vec<Vec<Cdd>>,
    ln_scale: Dd,
}

impl Honeycomb {
    pub fn new(site: &FaceTable<1>, bond: &FaceTable<2>) -> Self {
        let ln_scale = site.ln_scale() + bond.ln_scale() * 1.5;
        let site: Vec<Cdd> = (0..site.spins()).map(|spin| site.get([spin])).collect();
        Self { site, half_bond: symmetric_factor(bond), ln_scale }
    }

    pub fn spins(&self) -> usize {
        self.site.len()
    }

    pub fn network(&self) -> Network {
        let states = self.half_bond.len();
        let links = (0..states).map(|state| Link { from: 0, to: 0, reverse: state }).collect();
        let faces = (0..states.pow(3)).map(|index| {
            let links = [index / states / states, index / states % states, index % states, 0];
            Face {
                links,
                states: links,
                weight: (0..self.spins()).map(|spin| self.vertex(spin, links)).sum(),
            }
        });
        Network::new(Shape::Triangle, 1, links, faces.collect(), self.ln_scale)
    }

    /// The term of T in which the site has the value `spin`.
    pub fn vertex(&self, spin: usize, states: [usize; 4]) -> Cdd {
        states[..3]
            .iter()
            .fold(self.site[spin], |weight, &state| weight * self.half_bond[state][spin])
    }

    /// The amplitude of each bond state next to boundary spins with the given amplitudes.
    pub fn boundary(&self, amplitude: impl Fn(usize) -> f64) -> Vec<Complex64> {
        let overlap = |column: &Vec<Cdd>| {
            column.iter().enumerate().map(|(spin, s)| s.to_c64() * amplitude(spin)).sum()
        };
        self.half_bond.iter().map(overlap).collect()
    }
}

/// The columns s with B = Σ s sᵀ, each s = Bu/√(uᵀBu) for the pivot u = eᵢ or eᵢ + eⱼ.
fn symmetric_factor(bond: &FaceTable<2>) -> Vec<Vec<Cdd>> {
    let size = bond.spins();
    let mut rest: Vec<Vec<Cdd>> =
        (0..size).map(|i| (0..size).map(|j| bond.get([i, j])).collect()).collect();
    let mut columns = Vec::new();
    while columns.len() < size {
        // A diagonal pivot keeps real positive matrices real, so it is preferred.
        let merit = |&(i, j): &(usize, usize)| rest[i][j].norm() * if i == j { 4.0 } else { 1.0 };
        let pairs = (0..size).flat_map(|i| (i..size).map(move |j| (i, j)));
        let (i, j) = pairs.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or_default();
        if rest[i][j].norm() <= 8.0 * Dd::EPSILON * bond.get([i, j]).norm() {
            break;
        }
        let pivot = |x: &[Cdd]| if i == j { x[i] } else { x[i] + x[j] };
        let image: Vec<Cdd> = rest.iter().map(|row| pivot(row)).collect();
        let norm = pivot(&image).sqrt();
        let column: Vec<Cdd> = image.iter().map(|&x| x / norm).collect();
        for (row, &left) in rest.iter_mut().zip(&column) {
            row.iter_mut().zip(&column).for_each(|(entry, &right)| *entry -= left * right);
        }
        columns.push(column);
    }
    columns
}
