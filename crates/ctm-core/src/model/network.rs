//! The weights in the form the algorithm uses: spins, directed links between them, and faces.
//!
//! A corner matrix belongs to each spin and a half-row matrix to each link. Excluded pairs of
//! spins have no link. Where the states sit on the bonds there is one spin, and several links from
//! it to itself. In a cell the spins are numbered by site, then direction, then value.

use super::cell::Cell;
use super::sums::Sums;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;
use yanglee_dd::{Cdd, Dd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Square,
    Triangle,
    /// Squares of no symmetry, for the general scheme.
    Cell(Cell),
}

impl Shape {
    pub fn cell(self) -> Cell {
        if let Self::Cell(cell) = self { cell } else { Cell::UNIFORM }
    }

    pub fn sides(self) -> usize {
        match self {
            Self::Square | Self::Cell(_) => 4,
            Self::Triangle => 3,
        }
    }

    /// How many corners surround a site: the weight of a corner eigenvalue is this power of it.
    pub fn corners(self) -> i32 {
        match self {
            Self::Square | Self::Cell(_) => 4,
            Self::Triangle => 6,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    pub reverse: usize,
}

/// A cycle of links with its weight. A triangle leaves the last link unused.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    pub links: [usize; 4],
    /// The spin values at its corners, or the states of its legs.
    pub states: [usize; 4],
    pub weight: Cdd,
}

#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub shape: Shape,
    pub links: Vec<Link>,
    /// The links that leave each spin value.
    pub outgoing: Vec<Vec<usize>>,
    /// The faces whose cycle starts with each link, sorted by the later links from the last on.
    pub faces: Vec<Vec<Face>>,
    /// One face of each class under rotation and reflection, with the size of the class.
    /// In a cell: each face once, site by site.
    pub classes: Vec<(Face, usize)>,
    /// What the scaling of the weights took from ln κ per spin.
    pub ln_scale: Dd,
    /// The weights are complex, and reversing the order of the spin values conjugates them, as in an
    /// imaginary field. It reverses the order of the links too, and leaves no spin value in place.
    pub is_conjugate: bool,
    sums: OnceLock<Sums>,
}

impl Network {
    pub fn new(
        shape: Shape,
        spins: usize,
        links: Vec<Link>,
        all_faces: Vec<Face>,
        ln_scale: Dd,
    ) -> Self {
        let outgoing = (0..spins)
            .map(|spin| (0..links.len()).filter(|&link| links[link].from == spin).collect())
            .collect();
        let mut faces = vec![Vec::new(); links.len()];
        let mut classes = BTreeMap::new();
        for face in all_faces {
            faces[face.links[0]].push(face);
            let mut first = face.links;
            if let Shape::Cell(_) = shape {
                for turn in 1..4 {
                    let links = std::array::from_fn(|k| face.links[(k + turn) % 4]);
                    faces[links[0]].push(Face { links, ..face });
                }
            } else {
                first = images(shape, &links, face.links).fold(first, Ord::min);
            }
            classes.entry(first).or_insert((Face { links: first, ..face }, 0)).1 += 1;
        }
        for list in &mut faces {
            list.shrink_to_fit();
            list.sort_by_key(|face: &Face| [face.links[3], face.links[2], face.links[1]]);
        }
        let (classes, sums) = (classes.into_values().collect(), OnceLock::new());
        Self { shape, links, outgoing, faces, classes, ln_scale, is_conjugate: false, sums }
    }

    /// On squares: the sums that a step makes.
    pub fn sums(&self) -> &Sums {
        self.sums.get_or_init(|| {
            let term = |face: &Face| (face.weight.to_c64(), [face.links[1], face.links[2]]);
            let by_side = |faces: &Vec<Face>| {
                let sides = faces.chunk_by(|x, y| x.links[3] == y.links[3]);
                let sum = |faces: &[Face]| {
                    (self.reverse(faces[0].links[3]), faces.iter().map(term).collect())
                };
                sides.map(sum).collect()
            };
            let pairs = self.links.iter().map(|link| self.outgoing[link.to].len()).sum();
            Sums::new(&Vec::from_iter(self.faces.iter().map(by_side)), pairs, self.is_conjugate)
        })
    }

    pub fn spins(&self) -> usize {
        self.outgoing.len()
    }

    /// The spins that share one normalisation: all, or in a cell those of one site and direction.
    pub fn group_size(&self) -> usize {
        if let Shape::Cell(cell) = self.shape {
            self.spins() / (4 * cell.sites())
        } else {
            self.spins()
        }
    }

    /// The spins of each group, and the links that leave them.
    pub fn groups(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let (size, first_link) =
            (self.group_size(), |spin| self.links.partition_point(|link| link.from < spin));
        (0..self.spins())
            .step_by(size)
            .map(move |at| (at..at + size, first_link(at)..first_link(at + size)))
    }

    /// In a cell: the spins of this site and direction.
    pub fn group(&self, site: usize, direction: usize) -> Range<usize> {
        let first = (4 * site + direction % 4) * self.group_size();
        first..first + self.group_size()
    }

    /// In a cell: the same site and value as `spin`, with the direction turned anticlockwise.
    pub fn turned(&self, spin: usize, quarters: usize) -> usize {
        let (size, site) = (self.group_size(), self.site(spin));
        self.group(site, spin / size + quarters).start + spin % size
    }

    pub fn site(&self, spin: usize) -> usize {
        spin / (4 * self.group_size())
    }

    /// The first row of each link's block in the enlarged corner of its first spin, and each size.
    pub fn offsets(&self, dims: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let mut sizes = vec![0; self.spins()];
        let offsets = self.links.iter().map(|link| {
            sizes[link.from] += dims[link.to];
            sizes[link.from] - dims[link.to]
        });
        (offsets.collect(), sizes)
    }

    pub fn reverse(&self, link: usize) -> usize {
        self.links[link].reverse
    }

    /// An environment of one network can start the other.
    pub fn has_layout_of(&self, other: &Self) -> bool {
        self.shape == other.shape && self.spins() == other.spins() && self.links == other.links
    }

    pub fn is_positive(&self) -> bool {
        self.is_real() && self.classes.iter().all(|(face, _)| face.weight.re.to_f64() >= 0.0)
    }

    pub fn is_real(&self) -> bool {
        self.classes.iter().all(|(face, _)| face.weight.im.to_f64() == 0.0)
    }
}

/// The rotations and reflections of a cycle of links.
fn images(shape: Shape, links: &[Link], cycle: [usize; 4]) -> impl Iterator<Item = [usize; 4]> {
    let sides = shape.sides();
    (0..2 * sides).map(move |image| {
        std::array::from_fn(|k| match (k < sides, image < sides) {
            (false, _) => 0,
            (true, true) => cycle[(image + k) % sides],
            (true, false) => links[cycle[(image - k) % sides]].reverse,
        })
    })
}
