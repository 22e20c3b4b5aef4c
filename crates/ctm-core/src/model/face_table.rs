//! A table of weights of K spins around a polygon: finite, and scaled to order one.

use crate::Error;
use yanglee_dd::{Cdd, Dd};

/// The most spin values accepted.
pub const MAX_SPINS: usize = 16;
/// Weights that agree to this relative accuracy count as equal.
const SAME: f64 = 1e-28;
/// The search for phases is exponential in the spin values, and giving up only skips a check.
const PHASE_TRIES: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct FaceTable<const K: usize> {
    spins: usize,
    values: Vec<Cdd>,
    /// The values were divided by this power of two.
    exponent: i32,
}

impl<const K: usize> FaceTable<K> {
    pub fn new(
        name: &str,
        spins: usize,
        weight: impl Fn([usize; K]) -> Cdd,
    ) -> Result<Self, Error> {
        let invalid = |message| Err(Error::InvalidWeights(message));
        if !(1..=MAX_SPINS).contains(&spins) {
            return invalid(format!("a model has 1 to {MAX_SPINS} spin values, not {spins}"));
        }
        let mut table = Self { spins, values: Vec::new(), exponent: 0 };
        table.values = table.configurations().map(weight).collect();
        if let Some(corners) = table.configurations().find(|&c| !table.get(c).is_finite()) {
            return invalid(format!("the {name} weight of spins {corners:?} is not finite"));
        }
        let largest = table.values.iter().map(|value| value.norm()).fold(0.0, f64::max);
        if largest == 0.0 {
            return invalid(format!("every {name} weight is zero"));
        }
        if !(1e-280..f64::INFINITY).contains(&largest) {
            return invalid(format!("the largest {name} weight, {largest:e}, is out of range"));
        }
        table.exponent = largest.log2().round() as i32;
        for value in &mut table.values {
            *value = Cdd::new(value.re.ldexp(-table.exponent), value.im.ldexp(-table.exponent));
        }
        Ok(table)
    }

    pub fn spins(&self) -> usize {
        self.spins
    }

    pub fn get(&self, corners: [usize; K]) -> Cdd {
        self.values[corners.iter().fold(0, |index, spin| index * self.spins + spin)]
    }

    pub fn ln_scale(&self) -> Dd {
        Dd::LN_2 * f64::from(self.exponent)
    }

    pub fn nonzero(&self) -> impl Iterator<Item = ([usize; K], Cdd)> {
        self.configurations().zip(self.values.iter().copied()).filter(|(_, w)| *w != Cdd::ZERO)
    }

    /// Whether conjugating the weights only reverses the spin values (if `flip`) and multiplies
    /// each corner by a root of unity of this `order`, which cancels around a site.
    pub fn is_self_conjugate(&self, flip: bool, order: usize) -> bool {
        let image =
            |corners: [usize; K]| corners.map(|a| if flip { self.spins - 1 - a } else { a });
        let mut phases = Vec::new();
        for corners in self.configurations() {
            let (conjugate, other) = (self.get(corners).conj(), self.get(image(corners)));
            if conjugate == other {
                phases.extend((other != Cdd::ZERO).then_some((corners, 0)));
                continue;
            }
            let ratio = conjugate / other;
            if !same(ratio.powi(order as i32), Cdd::ONE) {
                return false;
            }
            let turns = ratio.to_c64().arg() / std::f64::consts::TAU;
            phases
                .push((corners, (turns * order as f64).round().rem_euclid(order as f64) as usize));
        }
        assign_phases(&phases, order, self.spins, &mut Vec::new(), &mut { PHASE_TRIES })
    }

    pub fn equals(&self, other: &Self) -> bool {
        let unit = Dd::ONE.ldexp(other.exponent - self.exponent);
        self.values.iter().zip(&other.values).all(|(&x, &y)| same(x, y * unit))
    }

    /// Whether relabelling the spin values by `image` leaves the weights as they are.
    pub fn is_invariant(&self, image: &dyn Fn(usize) -> usize) -> bool {
        self.configurations().all(|corners| same(self.get(corners), self.get(corners.map(image))))
    }

    pub fn configurations(&self) -> impl Iterator<Item = [usize; K]> + use<K> {
        let spins = self.spins;
        (0..spins.pow(K as u32)).map(move |index| {
            std::array::from_fn(|k| index / spins.pow((K - 1 - k) as u32) % spins)
        })
    }

    /// Fails if two configurations related by a symmetry of the polygon have different weights.
    /// Eq. (62) is one of those symmetries.
    pub fn require_symmetry(&self, name: &str) -> Result<(), Error> {
        let pairs = self.configurations().flat_map(|corners| {
            let rotated = std::array::from_fn(|k| corners[(k + 1) % K]);
            let reflected = std::array::from_fn(|k| corners[K - 1 - k]);
            [(corners, rotated), (corners, reflected)]
        });
        match pairs.into_iter().find(|&(corners, image)| !same(self.get(corners), self.get(image)))
        {
            None => Ok(()),
            Some((corners, image)) => Err(Error::InvalidWeights(format!(
                "the {name} weights lack the rotation and reflection symmetry of the lattice: \
                 spins {corners:?} and {image:?} have different weights"
            ))),
        }
    }
}

fn same(x: Cdd, y: Cdd) -> bool {
    x == y || (x - y).norm() <= SAME * x.norm()
}

/// Searches for a phase per spin value such that the phases of each face's corners add up to the
/// face's, modulo `order`. It gives up after `budget` tries.
fn assign_phases<const K: usize>(
    faces: &[([usize; K], usize)],
    order: usize,
    spins: usize,
    phases: &mut Vec<usize>,
    budget: &mut usize,
) -> bool {
    let consistent = faces.iter().all(|(corners, phase)| {
        let sum: Option<usize> = corners.iter().map(|&spin| phases.get(spin)).sum();
        sum.is_none_or(|sum| sum % order == *phase)
    });
    if !consistent || phases.len() == spins || *budget == 0 {
        return consistent && phases.len() == spins;
    }
    *budget -= 1;
    (0..order).any(|phase| {
        phases.push(phase);
        let found = assign_phases(faces, order, spins, phases, budget);
        phases.pop();
        found
    })
}
