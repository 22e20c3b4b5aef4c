//! Boltzmann weights, checked and put in the forms that the schemes use.

use super::cell::Cell;
use super::face_table::FaceTable;
use super::ferromagnet;
use super::network::{Network, Shape};
use super::pattern::Seed;
use super::symmetric::{FLIPS, Symmetric};
use super::tiling::{States, Tiling};
use crate::Error;
use std::sync::{Arc, OnceLock};
use yanglee_dd::{Cdd, Complex64, Dd};

/// The Boltzmann weights of a model with spin values `0..spins`.
///
/// Sites have whole coordinates (x, y). The constructors that take a [`Cell`] accept weights of
/// any symmetry, and call their functions with the position `[x, y]` in that cell.
#[derive(Clone, Debug)]
pub struct Weights {
    /// Present if the faster, symmetric scheme applies.
    pub(crate) symmetric: Option<Symmetric>,
    /// The partition function is real, so a κ that is not real marks a cut.
    pub(crate) real_partition_function: bool,
    /// What shows which starts reach the dominant state.
    pub(crate) theorem: Option<Theorem>,
    /// The logarithm of a factor per spin that the tables leave out, and its rounding error.
    pub(crate) ln_factor: (Dd, f64),
    pub(crate) cell: Cell,
    pub(crate) states: States,
    /// By site of the cell, with what their scaling took from ln κ per site.
    squares: (Vec<FaceTable<4>>, Dd),
    /// On the honeycomb lattice: each square's weight by its B spin, which takes the last place.
    centres: Vec<FaceTable<4>>,
    /// Of several roots of κ per cell, κ per spin is the nearest to this.
    rough_kappa: Complex64,
    /// Made on demand, since a ferromagnet never needs it.
    tiling: OnceLock<Result<Arc<Tiling>, Error>>,
}

/// A theorem that names the dominant state.
#[derive(Clone, Debug)]
pub(crate) enum Theorem {
    /// By the theorem of this name it is uniform.
    Uniform(&'static str),
    /// For an antiferromagnet with positive weights and no frustration: the pattern from which, by
    /// the FKG inequality, it grows.
    Ordered(Seed),
}

impl Theorem {
    pub fn name(&self) -> &'static str {
        if let Self::Uniform(name) = self { name } else { ferromagnet::FKG }
    }
}

impl Weights {
    /// The square lattice, Eq. (59). `face` takes the four corner spins in cyclic order, and must
    /// be invariant under the rotations and reflections of the square.
    pub fn square(spins: usize, face: impl Fn([usize; 4]) -> Cdd) -> Result<Self, Error> {
        let table = FaceTable::new("face", spins, face)?;
        table.require_symmetry("face")?;
        Ok(Self::from_squares(Cell::UNIFORM, States::OnSites, vec![table]))
    }

    /// The triangular lattice. `face` is the weight of one triangle, up or down, and must be
    /// invariant under permutations of its spins. A site belongs to six triangles, a bond to two.
    pub fn triangular(spins: usize, face: impl Fn([usize; 3]) -> Cdd) -> Result<Self, Error> {
        let table = FaceTable::new("face", spins, face)?;
        table.require_symmetry("face")?;
        Self::from_triangles(Cell::UNIFORM, &[[table.clone(), table]])
    }

    /// The honeycomb lattice, from the whole weight of a site and of a (symmetric) bond.
    pub fn honeycomb(
        spins: usize,
        site: impl Fn(usize) -> Cdd,
        bond: impl Fn([usize; 2]) -> Cdd,
    ) -> Result<Self, Error> {
        FaceTable::new("bond", spins, &bond)?.require_symmetry("bond")?;
        Self::honeycomb_cell(spins, Cell::UNIFORM, |_, _, spin| site(spin), |_, _, ab| bond(ab))
    }

    /// The square lattice. `face` takes the spins at (x, y), (x+1, y), (x+1, y+1) and (x, y+1).
    pub fn square_cell(
        spins: usize,
        cell: Cell,
        face: impl Fn([usize; 2], [usize; 4]) -> Cdd,
    ) -> Result<Self, Error> {
        Ok(Self::from_squares(cell, States::OnSites, tables("face", spins, cell, face)?))
    }

    /// A vertex model on the square lattice: any tensor, with the legs left, down, right and up.
    /// Up is +y. A vertex counts as one spin, and the spin probabilities are those of the states
    /// on its legs.
    pub fn vertex(
        states: usize,
        cell: Cell,
        tensor: impl Fn([usize; 2], [usize; 4]) -> Cdd,
    ) -> Result<Self, Error> {
        Ok(Self::from_squares(cell, States::OnBonds, tables("vertex", states, cell, tensor)?))
    }

    /// The triangular lattice, with bonds along (1, 0), (0, 1) and (1, 1). `up` takes the spins at
    /// (x, y), (x+1, y) and (x+1, y+1), and `down` those at (x, y), (x+1, y+1) and (x, y+1).
    pub fn triangular_cell(
        spins: usize,
        cell: Cell,
        up: impl Fn([usize; 2], [usize; 3]) -> Cdd,
        down: impl Fn([usize; 2], [usize; 3]) -> Cdd,
    ) -> Result<Self, Error> {
        let (up, down) = (tables("face", spins, cell, up)?, tables("face", spins, cell, down)?);
        Self::from_triangles(cell, &up.into_iter().zip(down).map(Into::into).collect::<Vec<_>>())
    }

    /// The honeycomb lattice, with two spins A and B at each (x, y). `site` takes 0 for A or 1 for
    /// B, and the spin. Bonds 0, 1 and 2 join B to the A at (x, y), (x+1, y) and (x+1, y+1);
    /// `bond` takes that number, and the spins of A and B.
    pub fn honeycomb_cell(
        spins: usize,
        cell: Cell,
        site: impl Fn([usize; 2], usize, usize) -> Cdd,
        bond: impl Fn([usize; 2], usize, [usize; 2]) -> Cdd,
    ) -> Result<Self, Error> {
        let sites = |k| tables("site", spins, cell, |at, [spin]| site(at, k, spin));
        let bonds = |k| tables("bond", spins, cell, |at, pair| bond(at, k, pair));
        let (sites, bonds) = ([sites(0)?, sites(1)?], [bonds(0)?, bonds(1)?, bonds(2)?]);
        let centres = tables("site", spins, cell, |[x, y], [a, b, c, centre]| {
            let at = x + cell.width() * y;
            let star = bonds.iter().zip([a, b, c]).map(|(bond, a)| bond[at].get([a, centre]));
            star.fold(sites[0][at].get([a]) * sites[1][at].get([centre]), |product, x| product * x)
        })?;
        let squares = tables("site", spins, cell, |[x, y], [a, b, c, _]| {
            (0..spins).map(|centre| centres[x + cell.width() * y].get([a, b, c, centre])).sum()
        })?;
        let (sites, bonds) = (sites.concat(), bonds.concat());
        let ln_scale =
            (ln_scale(&sites) + ln_scale(&bonds) + ln_scale(&centres)) / cell.sites() as f64;
        let (site, bond) = (&sites[0], &bonds[0]);
        let uniform = |spin| site.get([spin]).to_c64() * bond.get([spin; 2]).to_c64().powf(1.5);
        let mut weights = Self {
            centres,
            rough_kappa: (0..spins).map(uniform).sum(),
            ..Self::new(cell, States::OnSites, squares, ln_scale)
        };
        if is_symmetric(&sites) && is_symmetric(&bonds) {
            let positive = site.nonzero().all(|(_, weight)| weight.to_c64().arg() == 0.0);
            weights.adopt(Symmetric::honeycomb(site, bond), ferromagnet::theorem(bond, positive));
        }
        Ok(weights)
    }

    /// States that the partition function is real, where the weights do not show it: they may hold
    /// the roots of a negative activity. A point on a cut is then refused.
    pub fn known_real(self) -> Self {
        Self { real_partition_function: true, ..self }
    }

    /// The weights with a factor exp(`ln_per_spin`) for each spin, which may lie far outside the
    /// range of `f64`. `rounding` is what the caller's arithmetic adds to the error of ln κ.
    pub fn times_exp(self, ln_per_spin: Dd, rounding: f64) -> Self {
        Self { ln_factor: (self.ln_factor.0 + ln_per_spin, self.ln_factor.1 + rounding), ..self }
    }

    /// The number of spin values.
    pub fn spins(&self) -> usize {
        self.squares.0[0].spins()
    }

    fn new(cell: Cell, states: States, squares: Vec<FaceTable<4>>, ln_scale: Dd) -> Self {
        let conjugates = |&flip| squares.iter().all(|table| table.is_self_conjugate(flip, 1));
        Self {
            symmetric: None,
            real_partition_function: FLIPS.iter().any(conjugates),
            theorem: None,
            ln_factor: (Dd::ZERO, 0.0),
            cell,
            states,
            squares: (squares, ln_scale),
            centres: Vec::new(),
            rough_kappa: Complex64::ONE,
            tiling: OnceLock::new(),
        }
    }

    fn from_squares(cell: Cell, states: States, squares: Vec<FaceTable<4>>) -> Self {
        let symmetric = is_symmetric(&squares).then(|| match states {
            States::OnBonds => (Symmetric::vertices(&squares[0]), None),
            States::OnSites => (
                Symmetric::faces(Shape::Square, &squares[0]),
                ferromagnet::theorem(&squares[0], true),
            ),
        });
        let mut weights = Self::new(cell, states, squares, Dd::ZERO);
        if let Some((symmetric, theorem)) = symmetric {
            weights.adopt(symmetric, theorem);
        }
        weights.with_order()
    }

    fn from_triangles(cell: Cell, pairs: &[[FaceTable<3>; 2]]) -> Result<Self, Error> {
        let triangles = pairs.as_flattened();
        let squares = tables("face", triangles[0].spins(), cell, |[x, y], [a, b, c, d]| {
            let [up, down] = &pairs[x + cell.width() * y];
            up.get([a, b, c]) * down.get([a, c, d])
        })?;
        let ln_scale = ln_scale(triangles) / cell.sites() as f64;
        let mut weights = Self::new(cell, States::OnSites, squares, ln_scale);
        if is_symmetric(triangles) {
            let table = &triangles[0];
            weights
                .adopt(Symmetric::faces(Shape::Triangle, table), ferromagnet::theorem(table, true));
        }
        Ok(weights.with_order())
    }

    /// Finds the theorem for an Ising model whose couplings are unequal, or of either sign.
    fn with_order(mut self) -> Self {
        let uniform =
            self.cell == Cell::UNIFORM && self.states == States::OnSites && self.theorem.is_none();
        match uniform.then(|| ferromagnet::unfrustrated_pattern(&self.squares.0[0])).flatten() {
            Some(seed) if seed.cell != Cell::UNIFORM => {
                self.theorem = self.is_positive().then_some(Theorem::Ordered(seed));
            }
            Some(_) if self.symmetric.is_none() => {
                self.theorem = Some(Theorem::Uniform(ferromagnet::LEE_YANG));
            }
            _ => {}
        }
        self
    }

    fn adopt(&mut self, symmetric: Symmetric, theorem: Option<&'static str>) {
        self.real_partition_function |= symmetric.real;
        (self.symmetric, self.theorem, self.cell) =
            (Some(symmetric), theorem.map(Theorem::Uniform), Cell::UNIFORM);
        self.centres.truncate(1);
        self.squares.0.truncate(1);
    }

    pub(crate) fn tiling(&self) -> Result<&Tiling, Error> {
        let (squares, ln_scale) = &self.squares;
        let new = || Tiling::new(self.cell, self.states, squares, *ln_scale).map(Arc::new);
        self.tiling.get_or_init(new).as_deref().map_err(Error::clone)
    }

    /// The network of the general scheme, for states that repeat with `cell`.
    pub(crate) fn network(&self, cell: Cell) -> Result<Arc<Network>, Error> {
        Ok(self.tiling()?.network(cell.common(self.cell)?, self.spins_per_site()).into())
    }

    pub(crate) fn is_ferromagnet(&self) -> bool {
        matches!(self.theorem, Some(Theorem::Uniform(_)))
    }

    pub(crate) fn is_symmetric_ferromagnet(&self) -> bool {
        self.symmetric.is_some() && self.is_ferromagnet()
    }

    /// No weight is negative or complex.
    pub(crate) fn is_positive(&self) -> bool {
        self.squares.0.iter().flat_map(FaceTable::nonzero).all(|(_, w)| w.to_c64().arg() == 0.0)
    }

    pub(crate) fn is_real(&self) -> bool {
        let real = |(_, weight): (_, Cdd)| weight.im.to_f64() == 0.0;
        self.squares.0.iter().flat_map(FaceTable::nonzero).all(real)
            && self.symmetric.as_ref().is_none_or(|symmetric| symmetric.network.is_real())
    }

    pub(crate) fn spins_per_site(&self) -> usize {
        if self.centres.is_empty() { 1 } else { 2 }
    }

    /// −ln κ per spin, Eq. (74), from ln κ of a whole cell of `network`.
    pub(crate) fn free_energy(&self, network: &Network, mut ln_kappa: Cdd) -> Cdd {
        let spins = (network.shape.cell().sites() * self.spins_per_site()) as f64;
        if spins > 1.0 {
            let turns =
                (spins * self.rough_kappa.arg() - ln_kappa.im.to_f64()) / std::f64::consts::TAU;
            let phase = (ln_kappa.im + Dd::PI * (2.0 * turns.round())) / spins;
            let whole_turns = (phase.to_f64() / std::f64::consts::TAU).round();
            ln_kappa = Cdd::new(ln_kappa.re / spins, phase - Dd::PI * (2.0 * whole_turns));
        }
        -(ln_kappa + (network.ln_scale + self.ln_factor.0))
    }

    /// Given the `states` of the face at `site` of our cell, the probability of the value `spin`
    /// on the sublattice that is the `k`-th of that site.
    pub(crate) fn share(
        &self,
        site: usize,
        states: [usize; 4],
        k: usize,
        spin: usize,
    ) -> Complex64 {
        let [a, b, c, _] = states;
        let with_centre = |centre| self.centres[site].get([a, b, c, centre]);
        match self.states {
            States::OnBonds => (states.iter().filter(|&&s| s == spin).count() as f64 / 4.0).into(),
            States::OnSites if k == 0 => f64::from(a == spin).into(),
            States::OnSites => {
                (with_centre(spin) / (0..self.spins()).map(with_centre).sum::<Cdd>()).to_c64()
            }
        }
    }
}

/// One table for each site of the cell.
fn tables<const K: usize>(
    name: &str,
    spins: usize,
    cell: Cell,
    weight: impl Fn([usize; 2], [usize; K]) -> Cdd,
) -> Result<Vec<FaceTable<K>>, Error> {
    let table = |site| FaceTable::new(name, spins, |states| weight(cell.position(site), states));
    (0..cell.sites()).map(table).collect()
}

fn is_symmetric<const K: usize>(tables: &[FaceTable<K>]) -> bool {
    tables[0].require_symmetry("").is_ok() && tables.iter().all(|table| table.equals(&tables[0]))
}

fn ln_scale<const K: usize>(tables: &[FaceTable<K>]) -> Dd {
    tables.iter().fold(Dd::ZERO, |sum, table| sum + table.ln_scale())
}
