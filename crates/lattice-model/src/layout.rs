//! Where the spins of a model sit, and how its sites and bonds are shared among the tiles.
//!
//! A tile is the piece whose weight the solver takes: a face, a honeycomb bond or a vertex. Sites
//! and directions are numbered as in [`ctm_core::Weights`].

use crate::Lattice;

/// Spins on the sites of a lattice, or on the bonds of the square lattice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Square,
    Triangular,
    Honeycomb,
    Vertex,
}

/// What a term of the model belongs to. In a vertex model the vertex stands in for the face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Site,
    Bond,
    Face,
}

impl Piece {
    pub const ALL: [Self; 3] = [Self::Site, Self::Bond, Self::Face];
}

/// A piece that gives a share of its factor to a tile.
pub(crate) struct Part {
    pub piece: Piece,
    pub kind: usize,
    /// Its place, from the tile's.
    pub offset: [i64; 2],
    /// Which of the tile's spins are its own.
    pub spins: Vec<usize>,
}

/// The bonds of the square and triangular lattices.
const DIRECTIONS: [[i64; 2]; 3] = [[1, 0], [0, 1], [1, 1]];
/// From a B site of the honeycomb lattice to its three A neighbours.
const A_NEIGHBOURS: [[i64; 2]; 3] = [[0, 0], [1, 0], [1, 1]];

impl Layout {
    pub fn of(lattice: Lattice) -> Self {
        match lattice {
            Lattice::Square => Self::Square,
            Lattice::Triangular => Self::Triangular,
            Lattice::Honeycomb => Self::Honeycomb,
        }
    }

    pub fn lattice(self) -> Lattice {
        match self {
            Self::Square | Self::Vertex => Lattice::Square,
            Self::Triangular => Lattice::Triangular,
            Self::Honeycomb => Lattice::Honeycomb,
        }
    }

    /// The piece's name in the fields of a file.
    pub fn name(self, piece: Piece) -> &'static str {
        match piece {
            Piece::Site => "site",
            Piece::Bond => "bond",
            Piece::Face if self == Self::Vertex => "vertex",
            Piece::Face => "face",
        }
    }

    /// The names of the piece's spins. There are none if it takes no terms.
    pub fn spins(self, piece: Piece) -> &'static [&'static str] {
        match (self, piece) {
            (Self::Vertex, Piece::Site) | (Self::Honeycomb, Piece::Face) => &[],
            (Self::Vertex, Piece::Face) => &["left", "down", "right", "up"],
            (Self::Vertex, Piece::Bond) | (_, Piece::Site) => &["s"],
            (_, Piece::Bond) => &["s1", "s2"],
            (Self::Triangular, Piece::Face) => &["s1", "s2", "s3"],
            (Self::Square, Piece::Face) => &["s1", "s2", "s3", "s4"],
        }
    }

    /// The kinds of a piece, each of which may have a formula of its own.
    pub fn kinds(self, piece: Piece) -> &'static [&'static str] {
        match (self, piece) {
            (Self::Honeycomb, Piece::Site) => &["A", "B"],
            (Self::Square | Self::Vertex, Piece::Bond) => &["along x", "along y"],
            (Self::Triangular, Piece::Bond) => &["along x", "along y", "diagonal"],
            (Self::Honeycomb, Piece::Bond) => &["first direction", "second", "third"],
            (Self::Triangular, Piece::Face) => &["up", "down"],
            _ => &["all"],
        }
    }

    /// The number of tiles that share a piece.
    pub fn sharers(self, piece: Piece) -> usize {
        match (self, piece) {
            (_, Piece::Face) | (Self::Honeycomb, Piece::Bond) => 1,
            (_, Piece::Bond) => 2,
            (Self::Honeycomb, Piece::Site) => 3,
            (Self::Triangular, Piece::Site) => 6,
            (Self::Square | Self::Vertex, Piece::Site) => 4,
        }
    }

    /// The number of spins of a tile.
    pub fn corners(self) -> usize {
        self.spins(if self == Self::Honeycomb { Piece::Bond } else { Piece::Face }).len()
    }

    /// The number of tiles for each site of the lattice.
    pub fn tiles_per_site(self) -> f64 {
        match self {
            Self::Square | Self::Vertex => 1.0,
            Self::Triangular => 2.0,
            Self::Honeycomb => 1.5,
        }
    }

    /// The parts of each kind of tile.
    pub fn tiles(self) -> Vec<Vec<Part>> {
        match self {
            Self::Square => vec![face(0, &[[0, 0], [1, 0], [1, 1], [0, 1]])],
            Self::Triangular => {
                vec![face(0, &[[0, 0], [1, 0], [1, 1]]), face(1, &[[0, 0], [1, 1], [0, 1]])]
            }
            Self::Honeycomb => Vec::from_iter((0..3).map(|direction| {
                vec![
                    part(Piece::Site, 0, A_NEIGHBOURS[direction], [0]),
                    part(Piece::Site, 1, [0, 0], [1]),
                    part(Piece::Bond, direction, [0, 0], [0, 1]),
                ]
            })),
            // A site owns its left and down bonds.
            Self::Vertex => vec![vec![
                part(Piece::Face, 0, [0, 0], 0..4),
                part(Piece::Bond, 0, [0, 0], [0]),
                part(Piece::Bond, 1, [0, 0], [1]),
                part(Piece::Bond, 0, [1, 0], [2]),
                part(Piece::Bond, 1, [0, 1], [3]),
            ]],
        }
    }
}

fn part(
    piece: Piece,
    kind: usize,
    offset: [i64; 2],
    spins: impl IntoIterator<Item = usize>,
) -> Part {
    Part { piece, kind, offset, spins: spins.into_iter().collect() }
}

/// The parts of the face with these corners. A bond belongs to the site that it starts from.
fn face(kind: usize, corners: &[[i64; 2]]) -> Vec<Part> {
    let all = || 0..corners.len();
    let sides = all().map(|a| (a, (a + 1) % corners.len())).flat_map(|(a, b)| [(a, b), (b, a)]);
    let bonds = sides.filter_map(|(from, to)| {
        let step = [0, 1].map(|axis| corners[to][axis] - corners[from][axis]);
        let direction = DIRECTIONS.iter().position(|&direction| direction == step)?;
        Some(part(Piece::Bond, direction, corners[from], [from, to]))
    });
    let sites = all().map(|corner| part(Piece::Site, 0, corners[corner], [corner]));
    sites.chain([part(Piece::Face, kind, [0, 0], all())]).chain(bonds).collect()
}
