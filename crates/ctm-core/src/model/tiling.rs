//! Any model as square faces that repeat with a cell: the form of the general scheme.
//!
//! Two triangles make one square. On the honeycomb lattice the B spins are summed over, which
//! leaves a face among the A spins.

use super::cell::{Cell, DIRECTIONS};
use super::face_table::FaceTable;
use super::network::{Face, Link, Network, Shape};
use super::pattern::Seed;
use crate::Error;
use crate::tuning::{BALANCED, BALANCING_SWEEPS};
use yanglee_dd::{Cdd, Complex64, Dd};

/// Where the four states of a face sit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum States {
    /// On its corners, anticlockwise from (x, y).
    OnSites,
    /// On its sides: left, down, right, up.
    OnBonds,
}

#[derive(Clone, Debug)]
pub(crate) struct Tiling {
    pub cell: Cell,
    pub states: States,
    /// The number of values of a state.
    pub values: usize,
    /// By site, the faces that can occur: their states and weight.
    pub faces: Vec<Vec<([usize; 4], Cdd)>>,
    /// What the scaling of the weights took from ln κ per site of the cell.
    pub ln_scale: Dd,
}

/// The corners of a face, from its own site.
const CORNERS: [[i64; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];

impl Tiling {
    /// `tables` has one entry for each site, and `ln_scale` is per site.
    pub fn new(
        cell: Cell,
        states: States,
        tables: &[FaceTable<4>],
        ln_scale: Dd,
    ) -> Result<Self, Error> {
        let scales = tables.iter().fold(Dd::ZERO, |sum, table| sum + table.ln_scale());
        let mut tiling = Self {
            cell,
            states,
            values: tables[0].spins(),
            faces: tables.iter().map(|table| table.nonzero().collect()).collect(),
            ln_scale: ln_scale + scales / cell.sites() as f64,
        };
        tiling.prune();
        if tiling.faces.iter().any(Vec::is_empty) {
            let complaint = "the partition function is zero: the faces do not fit together";
            return Err(Error::InvalidWeights(complaint.into()));
        }
        for _ in 0..BALANCING_SWEEPS {
            if tiling.balance() < BALANCED {
                break;
            }
        }
        Ok(tiling)
    }

    /// The number of spins in the network for one site and direction.
    fn group_size(&self) -> usize {
        if self.states == States::OnSites { self.values } else { 1 }
    }

    /// The link along side k of the face at `site` of `cell`, anticlockwise from the bottom, as
    /// its two spins and its state; or with `reversed`, the same link the other way.
    fn side(
        &self,
        cell: Cell,
        site: usize,
        states: [usize; 4],
        k: usize,
        reversed: bool,
    ) -> [usize; 3] {
        let (mut from, mut to, direction) =
            (k, (k + 1) % 4, if reversed { (k + 2) % 4 } else { k });
        let on_bonds = self.states == States::OnBonds;
        let state = if on_bonds { states[to] } else { 0 };
        if reversed {
            std::mem::swap(&mut from, &mut to);
        }
        let spin = |corner: usize| {
            let group = 4 * cell.moved(site, CORNERS[corner]) + direction;
            group * self.group_size() + if on_bonds { 0 } else { states[corner] }
        };
        [spin(from), spin(to), state]
    }

    /// A number for each link of our own cell, below 4·sites·values².
    fn link_number(&self, site: usize, states: [usize; 4], k: usize, reversed: bool) -> usize {
        let [from, to, state] = self.side(self.cell, site, states, k, reversed);
        from * self.values + to % self.group_size() + state
    }

    /// Σ |weight| over the faces that have each link as a side.
    fn link_sums(&self) -> Vec<f64> {
        let mut sums = vec![0.0; 4 * self.cell.sites() * self.values.pow(2)];
        for (site, faces) in self.faces.iter().enumerate() {
            for &(states, weight) in faces {
                let size = weight.norm();
                (0..4).for_each(|k| sums[self.link_number(site, states, k, false)] += size);
            }
        }
        sums
    }

    /// Drops the faces that have a side to which no face fits.
    fn prune(&mut self) {
        loop {
            let (sums, mut faces) = (self.link_sums(), self.faces.clone());
            for (site, faces) in faces.iter_mut().enumerate() {
                faces.retain(|&(states, _)| {
                    (0..4).all(|k| sums[self.link_number(site, states, k, true)] > 0.0)
                });
            }
            if faces.iter().map(Vec::len).eq(self.faces.iter().map(Vec::len)) {
                return;
            }
            self.faces = faces;
        }
    }

    /// Moves factors across the links, toward equal weight on both sides. That changes no
    /// partition function, and lets the size of an entry say how much it matters. Returns the
    /// largest factor.
    fn balance(&mut self) -> f64 {
        let mut largest = 1.0;
        let (sums, mut faces) = (self.link_sums(), std::mem::take(&mut self.faces));
        // A face has four sides that move at once, so each takes a quarter of its step.
        let roots: Vec<f64> = sums.iter().map(|sum| sum.sqrt().sqrt().sqrt()).collect();
        for (site, faces) in faces.iter_mut().enumerate() {
            for (states, weight) in faces {
                let [here, across] = [false, true].map(|reversed| {
                    let root = |k| roots[self.link_number(site, *states, k, reversed)];
                    Dd::from(root(0)) * root(1) * root(2) * root(3)
                });
                *weight *= across / here;
                largest = (across / here).to_f64().max(largest);
            }
        }
        self.faces = faces;
        largest
    }

    /// The network for states that repeat with `cell`, which holds our own.
    pub fn network(&self, cell: Cell, spins_per_site: usize) -> Network {
        let faces = (0..cell.sites()).flat_map(|site| {
            self.faces[cell.site_in(site, self.cell)].iter().map(move |face| (site, face))
        });
        let sides = faces.clone().flat_map(|(site, &(states, _))| {
            (0..4).map(move |k| [false, true].map(|back| self.side(cell, site, states, k, back)))
        });
        let sides: std::collections::BTreeMap<_, _> = sides.map(|[on, back]| (on, back)).collect();
        let order: Vec<[usize; 3]> = sides.keys().copied().collect();
        let number = |side: [usize; 3]| order.partition_point(|&other| other < side);
        let links =
            sides.iter().map(|(&[from, to, _], &back)| Link { from, to, reverse: number(back) });
        let faces = faces.map(|(site, &(states, weight))| {
            let links = std::array::from_fn(|k| number(self.side(cell, site, states, k, false)));
            Face { links, states, weight }
        });
        let spins = 4 * cell.sites() * self.group_size();
        let ln_scale = self.ln_scale / spins_per_site as f64;
        Network::new(Shape::Cell(cell), spins, links.collect(), faces.collect(), ln_scale)
    }

    /// The states of the face at (x, y), if the sites hold `seed(x, y)`.
    pub fn states_at(&self, [x, y]: [i64; 2], seed: impl Fn(i64, i64) -> [usize; 2]) -> [usize; 4] {
        match self.states {
            States::OnSites => CORNERS.map(|[dx, dy]| seed(x + dx, y + dy)[0]),
            States::OnBonds => {
                let [right, up] =
                    [0, 1].map(|k| seed(x + DIRECTIONS[k][0], y + DIRECTIONS[k][1])[k]);
                [seed(x, y)[0], seed(x, y)[1], right, up]
            }
        }
    }

    pub fn weight(&self, [x, y]: [i64; 2], states: [usize; 4]) -> Complex64 {
        let faces = &self.faces[self.cell.index(x, y)];
        let found = faces.binary_search_by_key(&states, |face| face.0);
        found.map_or(Complex64::ZERO, |index| faces[index].1.to_c64())
    }

    /// The amplitude of each corner and each half-row for a boundary of `seed`, or a free one.
    pub fn boundary(&self, network: &Network, seed: Option<&Seed>) -> [Vec<Complex64>; 2] {
        let free = Complex64::from(f64::from(seed.is_none()));
        let [mut corners, mut rows] = [network.spins(), network.links.len()].map(|n| vec![free; n]);
        let Some(seed) = seed else { return [corners, rows] };
        for (face, _) in &network.classes {
            let site = network.site(network.links[face.links[0]].from);
            let at = network.shape.cell().position(site).map(|x| x as i64);
            let wanted = self.states_at(at, |x, y| seed.at(x, y));
            for (k, &link) in face.links.iter().enumerate() {
                let next = (k + 1) % 4;
                let start_fits = self.states == States::OnBonds || face.states[k] == wanted[k];
                if start_fits && face.states[next] == wanted[next] {
                    (corners[network.links[link].from], rows[link]) =
                        (Complex64::ONE, Complex64::ONE);
                }
            }
        }
        [corners, rows]
    }
}
