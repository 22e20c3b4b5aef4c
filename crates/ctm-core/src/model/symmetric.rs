//! Weights that are the same on every face, and under its rotations and reflections.

use super::face_table::FaceTable;
use super::folding::Folding;
use super::honeycomb::Honeycomb;
use super::network::{Face, Link, Network, Shape};
use std::sync::Arc;
use yanglee_dd::{Cdd, Complex64, Dd};

#[derive(Clone, Debug)]
pub(crate) struct Symmetric {
    pub network: Arc<Network>,
    /// The same model at a fraction of the cost, for a free boundary.
    pub folding: Option<Folding>,
    /// One spin value of each set that a symmetry of the weights exchanges.
    pub distinct_spins: Vec<usize>,
    /// The partition function is real.
    pub real: bool,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Faces,
    Vertices,
    Honeycomb(Honeycomb),
}

impl Symmetric {
    pub fn faces<const K: usize>(shape: Shape, table: &FaceTable<K>) -> Self {
        let spins = table.spins();
        let mut allowed = vec![false; spins * spins];
        table.nonzero().for_each(|(corners, _)| allowed[corners[0] * spins + corners[1]] = true);
        let pairs: Vec<usize> = (0..allowed.len()).filter(|&pair| allowed[pair]).collect();
        let link = |from: usize, to: usize| pairs.partition_point(|&pair| pair < from * spins + to);
        let links = pairs.iter().map(|pair| (pair / spins, pair % spins));
        let links = links.map(|(from, to)| Link { from, to, reverse: link(to, from) }).collect();
        let faces = table.nonzero().map(|(corners, weight)| {
            let side = |k| if k < K { link(corners[k], corners[(k + 1) % K]) } else { 0 };
            let states = std::array::from_fn(|k| corners[k % K]);
            Face { links: std::array::from_fn(side), states, weight }
        });
        let ln_scale = table.ln_scale() * (f64::from(shape.corners()) / K as f64);
        let mut network = Network::new(shape, spins, links, faces.collect(), ln_scale);
        network.is_conjugate =
            spins.is_multiple_of(2) && !network.is_real() && table.is_self_conjugate(true, 1);
        Self {
            folding: Folding::new(&network, |image| table.is_invariant(image)),
            network: network.into(),
            distinct_spins: distinct_spins(spins, |image| table.is_invariant(image)),
            real: FLIPS.iter().any(|&flip| table.is_self_conjugate(flip, shape.corners() as usize)),
            kind: Kind::Faces,
        }
    }

    pub fn vertices(table: &FaceTable<4>) -> Self {
        let links = (0..table.spins()).map(|reverse| Link { from: 0, to: 0, reverse }).collect();
        let faces = table.nonzero().map(|(states, weight)| Face { links: states, states, weight });
        Self {
            network: Network::new(Shape::Square, 1, links, faces.collect(), table.ln_scale())
                .into(),
            folding: None,
            distinct_spins: distinct_spins(table.spins(), |image| table.is_invariant(image)),
            real: FLIPS.iter().any(|&flip| table.is_self_conjugate(flip, 2)),
            kind: Kind::Vertices,
        }
    }

    pub fn honeycomb(site: &FaceTable<1>, bond: &FaceTable<2>) -> Self {
        let honeycomb = Honeycomb::new(site, bond);
        let conjugates = |&flip| site.is_self_conjugate(flip, 1) && bond.is_self_conjugate(flip, 1);
        Self {
            network: honeycomb.network().into(),
            folding: None,
            distinct_spins: distinct_spins(site.spins(), |image| {
                site.is_invariant(image) && bond.is_invariant(image)
            }),
            real: FLIPS.iter().any(conjugates),
            kind: Kind::Honeycomb(honeycomb),
        }
    }

    /// The amplitude of each corner and each half-row for a boundary of `spin`, or a free one.
    pub fn boundary(&self, network: &Network, spin: Option<usize>) -> [Vec<Complex64>; 2] {
        let amplitude = |value: usize| f64::from(spin.is_none_or(|spin| spin == value));
        let each = |count: usize| (0..count).map(|value| amplitude(value).into()).collect();
        match &self.kind {
            Kind::Honeycomb(honeycomb) => [vec![Complex64::ONE], honeycomb.boundary(amplitude)],
            Kind::Vertices => [vec![Complex64::ONE], each(network.links.len())],
            Kind::Faces => {
                let row = |link: &Link| (amplitude(link.from) * amplitude(link.to)).into();
                [each(network.spins()), network.links.iter().map(row).collect()]
            }
        }
    }

    /// The part of a face's weight in which a site, or a bond, has the value `spin`.
    pub fn share(&self, face: &Face, spin: usize) -> Cdd {
        if let Kind::Honeycomb(honeycomb) = &self.kind {
            return honeycomb.vertex(spin, face.links);
        }
        let states = &face.states[..self.network.shape.sides()];
        match states.iter().filter(|&&state| state == spin).count() {
            0 => Cdd::ZERO,
            count => face.weight * Dd::ratio(count as i64, states.len() as i64),
        }
    }
}

/// Conjugation may leave the spins as they are, or reverse them, as in an imaginary field.
pub(super) const FLIPS: [bool; 2] = [false, true];

/// The spin values that no swap or reflection which is a `symmetry` maps to a lower one.
fn distinct_spins(spins: usize, symmetry: impl Fn(&dyn Fn(usize) -> usize) -> bool) -> Vec<usize> {
    let equivalent = |a: usize, b: usize| {
        symmetry(&|spin| if spin == a || spin == b { a + b - spin } else { spin })
            || symmetry(&|spin| (a + b + spins - spin) % spins)
    };
    (0..spins).filter(|&a| !(0..a).any(|b| equivalent(a, b))).collect()
}
