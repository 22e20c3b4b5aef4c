//! The transfer matrix of a cylinder that closes along (L, −L).
//!
//! A ring is a zigzag of 2L spins, and each face replaces one of them. Every L fits the Néel state
//! and the three sublattices of the triangular lattice. Stripes and columns need an even L, and fit
//! no helix.

use crate::model::{Model, Shape, configurations, exp};
use crate::spectral_radius::{Radius, spectral_radius};
use ctm_core::{Cdd, Complex64};

/// Layers of faces in one step: a multiple of every period of the weights.
const LAYERS: usize = 6;
/// Entries of the state that are worked on together, so that they stay in the cache.
const CHUNK: usize = 64;

/// One weight of a face, as a map of the first two spins of the ring, given the third.
struct Move {
    from: usize,
    to: usize,
    third: usize,
    weight: Complex64,
}

pub(crate) struct Cylinder {
    spins: usize,
    sites_per_face: f64,
    /// By x + y.
    layers: Vec<Vec<Move>>,
    /// ln |κ| per face at the last width. Dividing by it keeps the state in range.
    log_kappa: f64,
}

impl Cylinder {
    pub fn new(model: &Model) -> Self {
        let layers: Vec<_> = (0..model.period).map(|t| moves(model, t)).collect();
        let largest = layers.iter().flatten().map(|step| step.weight.norm()).fold(0.0, f64::max);
        let sites_per_face = if model.shape == Shape::Honeycomb { 2.0 } else { 1.0 };
        // κ lies roughly between the weight of the state that is 0 everywhere and the largest.
        let log_kappa = (layers[0][0].weight.norm() * largest).ln() / 2.0;
        Self { spins: model.spins, sites_per_face, layers, log_kappa }
    }

    /// Re f per site at this L, from the eigenvalue of largest modulus, and its error.
    pub fn free_energy(&mut self, width: usize) -> (f64, f64) {
        let size = self.spins.pow(2 * width as u32);
        let mut spare = vec![Complex64::ZERO; size];
        let Radius { log, error } = spectral_radius(size, |state| {
            for layer in self.layers.iter().cycle().take(LAYERS) {
                for _ in 0..width {
                    self.add_face(layer, state, &mut spare);
                    std::mem::swap(state, &mut spare);
                }
                self.turn(state, &mut spare);
                std::mem::swap(state, &mut spare);
            }
        });
        let faces = (LAYERS * width) as f64;
        self.log_kappa += log / faces;
        (-self.log_kappa / self.sites_per_face, error / faces)
    }

    /// Applies a face to the first spins of the ring, then moves two of them to its end.
    fn add_face(&self, moves: &[Move], state: &[Complex64], next: &mut [Complex64]) {
        let (pairs, scale) = (self.spins.pow(2), (-self.log_kappa).exp());
        let rest = state.len() / pairs / self.spins;
        for (third, block) in next.chunks_mut(rest * pairs).enumerate() {
            for (index, chunk) in block.chunks_mut(CHUNK * pairs).enumerate() {
                chunk.fill(Complex64::ZERO);
                for step in moves.iter().filter(|step| step.third == third) {
                    let source = &state[(step.from * self.spins + third) * rest + index * CHUNK..];
                    let weight = step.weight * scale;
                    for (target, amplitude) in chunk.chunks_exact_mut(pairs).zip(source) {
                        target[step.to] += weight * amplitude;
                    }
                }
            }
        }
    }

    /// Moves the first spin to the end of the ring, since the next layer lies between the last.
    fn turn(&self, state: &[Complex64], next: &mut [Complex64]) {
        for (first, block) in state.chunks(state.len() / self.spins).enumerate() {
            next.chunks_exact_mut(self.spins).zip(block).for_each(|(to, &from)| to[first] = from);
        }
    }
}

/// The faces whose first corner has x + y = `t`.
fn moves(model: &Model, t: usize) -> Vec<Move> {
    let q = model.spins;
    let mut moves = Vec::new();
    for corners in configurations(q, 4) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|k| corners[k]);
        let weight = match model.shape {
            Shape::Square => exp(model.square(t, [a, b, c, d])),
            Shape::Triangular => exp(model.up(t, [a, b, c])) * exp(model.down(t, [a, c, d])),
            Shape::Honeycomb => star(model, [a, b, c]),
            Shape::Vertex => exp(model.face(t, &corners)),
        };
        let weight = weight.to_c64();
        match model.shape {
            _ if weight == Complex64::ZERO => {}
            // The legs left and down become up and right.
            Shape::Vertex => moves.extend((0..q).map(|third| Move {
                from: a * q + b,
                to: d * q + c,
                third,
                weight,
            })),
            _ => moves.push(Move { from: d * q + a, to: d * q + c, third: b, weight }),
        }
    }
    moves
}

/// The sum over a spin B of the honeycomb lattice, with a third of each of its neighbours.
fn star(model: &Model, neighbours: [usize; 3]) -> Cdd {
    let term = |centre| {
        let arm = |k: usize| {
            Some(model.bond(k, [neighbours[k], centre])? + model.site(0, neighbours[k])? / 3.0)
        };
        Some(model.site(1, centre)? + arm(0)? + arm(1)? + arm(2)?)
    };
    (0..model.spins).map(|centre| exp(term(centre))).sum()
}
