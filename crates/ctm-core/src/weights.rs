//! Boltzmann weights, checked and put in the form the algorithm uses.

use crate::Error;
use crate::face_table::FaceTable;
use crate::honeycomb::Honeycomb;
use crate::network::{Face, Link, Network, Shape};
use yanglee_dd::{Cdd, Complex64, Dd};

/// The most spin values accepted.
pub const MAX_SPINS: usize = 16;

/// The Boltzmann weights of a model with spin values `0..spins`.
#[derive(Clone, Debug)]
pub struct Weights {
    pub(crate) network: Network,
    /// What the scaling of the weights took from ln κ per spin.
    pub(crate) ln_scale: Dd,
    /// The partition function is real, so a κ that is not real marks a cut.
    pub(crate) real_partition_function: bool,
    /// One spin value of each set that a symmetry of the weights exchanges.
    pub(crate) distinct_spins: Vec<usize>,
    pub(crate) honeycomb: Option<Honeycomb>,
    /// The same model at half the cost, if flipping the spins is a symmetry.
    pub(crate) folded: Option<Box<Self>>,
}

impl Weights {
    /// The square lattice. `face` takes the four corner spins in cyclic order, and must be
    /// invariant under the rotations and reflections of the square.
    pub fn square(spins: usize, face: impl Fn([usize; 4]) -> Cdd) -> Result<Self, Error> {
        Ok(Self::from_faces(Shape::Square, &FaceTable::new("face", spins, face)?))
    }

    /// The triangular lattice. `face` is the weight of one triangle, up or down, and must be
    /// invariant under permutations of its spins. A site belongs to six triangles, a bond to two.
    pub fn triangular(spins: usize, face: impl Fn([usize; 3]) -> Cdd) -> Result<Self, Error> {
        Ok(Self::from_faces(Shape::Triangle, &FaceTable::new("face", spins, face)?))
    }

    /// The honeycomb lattice, from the whole weight of a site and of a (symmetric) bond.
    pub fn honeycomb(
        spins: usize,
        site: impl Fn(usize) -> Cdd,
        bond: impl Fn([usize; 2]) -> Cdd,
    ) -> Result<Self, Error> {
        let site = FaceTable::new("site", spins, |[spin]| site(spin))?;
        let bond = FaceTable::new("bond", spins, bond)?;
        let honeycomb = Honeycomb::new(&site, &bond);
        Ok(Self {
            network: honeycomb.network(),
            ln_scale: site.ln_scale() + bond.ln_scale() * 1.5,
            real_partition_function: [false, true]
                .into_iter()
                .any(|flip| site.is_self_conjugate(flip, 1) && bond.is_self_conjugate(flip, 1)),
            distinct_spins: distinct_spins(spins, |image| {
                site.is_invariant(image) && bond.is_invariant(image)
            }),
            honeycomb: Some(honeycomb),
            folded: None,
        })
    }

    fn from_faces<const K: usize>(shape: Shape, table: &FaceTable<K>) -> Self {
        let spins = table.spins();
        let mut allowed = vec![false; spins * spins];
        table.nonzero().for_each(|(corners, _)| allowed[corners[0] * spins + corners[1]] = true);
        let pairs: Vec<usize> = (0..allowed.len()).filter(|&pair| allowed[pair]).collect();
        let link = |from: usize, to: usize| pairs.partition_point(|&pair| pair < from * spins + to);
        let links = pairs.iter().map(|pair| (pair / spins, pair % spins));
        let links = links.map(|(from, to)| Link { from, to, reverse: link(to, from) }).collect();
        let faces = table.nonzero().map(|(corners, weight)| {
            let side = |k| if k < K { link(corners[k], corners[(k + 1) % K]) } else { 0 };
            Face { links: std::array::from_fn(side), weight }
        });
        let faces_per_site = f64::from(shape.corners()) / K as f64;
        let mut weights = Self {
            network: Network::new(shape, spins, links, faces.collect()),
            ln_scale: table.ln_scale() * faces_per_site,
            real_partition_function: [false, true]
                .into_iter()
                .any(|flip| table.is_self_conjugate(flip, shape.corners() as usize)),
            distinct_spins: distinct_spins(spins, |image| table.is_invariant(image)),
            honeycomb: None,
            folded: None,
        };
        if spins.is_multiple_of(2) && table.is_invariant(&|spin| spins - 1 - spin) {
            let network = weights.network.folded();
            weights.folded = Some(Box::new(Self { network, ..weights.clone() }));
        }
        weights
    }

    /// The number of spin values.
    pub fn spins(&self) -> usize {
        self.honeycomb.as_ref().map_or(self.network.spins(), Honeycomb::spins)
    }

    /// The amplitude of each corner and each edge for a boundary of `spin`, or a free one.
    pub(crate) fn boundary(&self, spin: Option<usize>) -> (Vec<Complex64>, Vec<Complex64>) {
        let amplitude = |value: usize| f64::from(spin.is_none_or(|spin| spin == value));
        if let Some(honeycomb) = &self.honeycomb {
            return (vec![Complex64::ONE], honeycomb.boundary(amplitude));
        }
        let corners = (0..self.spins()).map(|value| amplitude(value).into());
        let edges = self.network.links.iter().map(|link| amplitude(link.from) * amplitude(link.to));
        (corners.collect(), edges.map(Complex64::from).collect())
    }

    /// The part of a face's weight in which a site has the value `spin`.
    pub(crate) fn share(&self, face: &Face, spin: usize) -> Cdd {
        if let Some(honeycomb) = &self.honeycomb {
            return honeycomb.vertex(spin, face.links);
        }
        let cycle = &face.links[..self.network.shape.sides()];
        let count = cycle.iter().filter(|&&link| self.network.links[link].from == spin).count();
        face.weight * Dd::ratio(count as i64, cycle.len() as i64)
    }
}

/// The spin values that no swap or reflection which is a `symmetry` maps to a lower one.
fn distinct_spins(spins: usize, symmetry: impl Fn(&dyn Fn(usize) -> usize) -> bool) -> Vec<usize> {
    let equivalent = |a: usize, b: usize| {
        symmetry(&|spin| if spin == a || spin == b { a + b - spin } else { spin })
            || symmetry(&|spin| (a + b + spins - spin) % spins)
    };
    (0..spins).filter(|&a| !(0..a).any(|b| equivalent(a, b))).collect()
}
