//! Random models of many kinds. Each depends on its index alone.

use crate::Trial;
use crate::model::{Log, Model, Shape, Table, configurations, position};
use ctm_core::{Cdd, Dd, Options};
use std::f64::consts::FRAC_PI_2;

/// The largest real part of a term: from above any transition to deep in the ordered phases.
const STRENGTH: [f64; 2] = [0.35, 4.0];
/// The largest imaginary part: from a nudge to a quarter turn.
const TWIST: [f64; 2] = [0.03, FRAC_PI_2];
/// The imaginary parts of complex β cover a whole period of Re f.
const BETA: [f64; 2] = [1.0, FRAC_PI_2];

impl Trial {
    /// A random model, to be solved at two random numbers of digits.
    pub fn random_model(index: u64) -> Self {
        let mut dice = Dice::new(index, 0);
        let digits = vec![dice.random.u32(2..=20), dice.random.u32(2..=20)];
        Self { model: dice.model(), digits, options: Options::default(), only_positive: true }
    }

    /// The Ising model at H = 0 and a random complex β.
    pub fn complex_beta(shape: Shape, index: u64) -> Self {
        let mut dice = Dice::new(index, 1 + shape as u64);
        let beta = Cdd::new(dice.real(BETA[0]), dice.real(BETA[1]));
        let (model, options) = (Model::ising(shape, &[beta]), Options::default());
        Self { model, digits: vec![4, 6, 14], options, only_positive: false }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Family {
    /// At H = 0, where it is solved.
    Ising,
    /// Polynomials in spins from 1 to −1, often with states that a symmetry makes equal.
    Magnet,
    Potts,
    /// Particles, some of which exclude each other. Value 0 is an empty site.
    Gas,
    /// Every entry drawn by itself.
    Generic,
}

#[derive(Clone, Copy, PartialEq)]
enum Signs {
    Positive,
    Complex,
    /// An imaginary field or a negative activity: Z is real, and has a cut.
    Alternating,
}

struct Dice {
    random: fastrand::Rng,
    strength: f64,
    twist: f64,
    spins: usize,
}

impl Dice {
    fn new(index: u64, set: u64) -> Self {
        // Forking scrambles the seed, so that neighbouring indices are unrelated.
        let random = fastrand::Rng::with_seed(set << 32 | index).fork();
        Self { random, strength: 0.0, twist: 0.0, spins: 2 }
    }

    fn model(&mut self) -> Model {
        use {Family::*, Shape::*, Signs::*};
        let shape = self.pick(&[(Square, 4), (Triangular, 3), (Honeycomb, 2), (Vertex, 1)]);
        let family = self.pick(&[(Ising, 1), (Magnet, 3), (Potts, 1), (Gas, 2), (Generic, 2)]);
        let signs = self.pick(&[(Positive, 5), (Complex, 4), (Alternating, 1)]);
        let symmetric = self.chance(0.6);
        let staggered = !symmetric && shape != Honeycomb && self.chance(0.3);
        let period = if staggered { self.pick(&[(2, 2), (3, 1)]) } else { 1 };
        self.spins = self.pick(&[(2, 5), (3, 3), (4, if shape == Vertex { 0 } else { 2 })]);
        self.strength = self.log_uniform(STRENGTH);
        self.twist = if signs == Complex { self.log_uniform(TWIST) } else { 0.0 };

        let count = |kinds: usize| if symmetric { kinds.min(1) } else { kinds };
        if family == Ising && shape != Vertex {
            let couplings = (0..count(shape.directions())).map(|_| self.number(1.0));
            return Model::ising(shape, &Vec::from_iter(couplings));
        }
        let has_faces = self.chance(0.5);
        let (sites, faces, corners) = match shape {
            Square => (period, usize::from(has_faces), 4),
            Triangular => (period, 2 * usize::from(has_faces), 3),
            Honeycomb => (2, 0, 0),
            Vertex => (0, period, 4),
        };
        let mut tables = |kinds, corners, draw: &dyn Fn(&mut Self) -> Table| -> Vec<Table> {
            let one = |_| match draw(self) {
                table if symmetric => self.symmetrised(&table, corners),
                table => table,
            };
            (0..count(kinds)).map(one).collect()
        };
        let sites = tables(sites, 1, &|dice| dice.site(family, signs));
        let bonds = tables(shape.directions(), 2, &|dice| dice.bond(family));
        let faces = tables(faces, corners, &|dice| match shape {
            Vertex => dice.tensor(),
            _ => dice.face(family, corners),
        });
        Model { shape, spins: self.spins, period, sites, bonds, faces, ising: None, symmetric }
    }

    fn site(&mut self, family: Family, signs: Signs) -> Table {
        let (mut field, crystal) = (self.sometimes(1.0), self.sometimes(2.0));
        if signs == Signs::Alternating {
            field = Cdd::I * self.real(0.5);
        }
        // The edges of the hard gases lie near z = −e⁻².
        let negative = Cdd::new(self.real(1.5) - 2.5, Dd::PI);
        self.table(1, |dice, s| match family {
            Family::Magnet => Some(field * dice.value(s[0]) + crystal * dice.value(s[0]).powi(2)),
            _ if s[0] == 0 => Some(if family == Family::Potts { field } else { Cdd::ZERO }),
            Family::Potts => Some(Cdd::ZERO),
            _ if signs == Signs::Alternating && s[0] == 1 => Some(negative),
            Family::Gas => Some(dice.number(1.0) + dice.real(3.0) + 1.0),
            _ => Some(dice.number(1.0)),
        })
    }

    fn bond(&mut self, family: Family) -> Table {
        let (coupling, quartic, soft) = (self.number(1.0), self.sometimes(1.0), self.chance(0.5));
        self.table(2, |dice, s| match family {
            Family::Magnet => Some(coupling * dice.product(s) + quartic * dice.product(s).powi(2)),
            Family::Potts => Some(coupling * if s[0] == s[1] { 2.0 } else { 0.0 }),
            Family::Gas if s.contains(&0) => Some(Cdd::ZERO),
            Family::Gas if s == [1, 1] || dice.chance(0.5) => None,
            Family::Gas => Some(if soft { dice.number(1.0) } else { Cdd::ZERO }),
            _ => dice.entry(s, 1.0),
        })
    }

    fn face(&mut self, family: Family, corners: usize) -> Table {
        let (all, diagonal) = (self.number(1.0), self.sometimes(1.0));
        self.table(corners, |dice, s| match (family, s) {
            (Family::Magnet, &[a, b, c, d]) => Some(
                all * dice.product(s) + diagonal * (dice.product(&[a, c]) + dice.product(&[b, d])),
            ),
            (Family::Magnet, _) => Some(all * dice.product(s)),
            (Family::Potts, _) => Some(all * f64::from(s.iter().all(|&spin| spin == s[0]))),
            (Family::Gas, _) if s.iter().filter(|&&spin| spin > 0).count() < 2 => Some(Cdd::ZERO),
            _ => dice.entry(s, 0.7),
        })
    }

    /// Half of the tensors conserve the parity of their states, as the eight-vertex model does.
    fn tensor(&mut self) -> Table {
        let even = self.chance(0.5);
        self.table(4, |dice, s| match even && s.iter().sum::<usize>() % 2 == 1 {
            true => None,
            false => dice.entry(s, 1.5),
        })
    }

    /// Sometimes an exclusion, but never of the state that is 0 everywhere.
    fn entry(&mut self, spins: &[usize], size: f64) -> Log {
        let excluded = spins.iter().any(|&spin| spin > 0) && self.chance(0.08);
        (!excluded).then(|| self.number(size))
    }

    fn table(&mut self, corners: usize, entry: impl Fn(&mut Self, &[usize]) -> Log) -> Table {
        configurations(self.spins, corners).map(|spins| entry(self, &spins)).collect()
    }

    /// Each entry replaced by that of its first image under rotations and reflections.
    fn symmetrised(&self, table: &Table, corners: usize) -> Table {
        let first_image = |mut spins: Vec<usize>| {
            let mut first = usize::MAX;
            for _ in 0..2 {
                spins.reverse();
                for _ in 0..corners {
                    spins.rotate_left(1);
                    first = first.min(position(self.spins, &spins));
                }
            }
            table[first]
        };
        configurations(self.spins, corners).map(first_image).collect()
    }

    fn value(&self, spin: usize) -> Dd {
        let last = self.spins as i64 - 1;
        Dd::ratio(last - 2 * spin as i64, last)
    }

    fn product(&self, spins: &[usize]) -> Dd {
        spins.iter().map(|&spin| self.value(spin)).product()
    }

    fn sometimes(&mut self, size: f64) -> Cdd {
        if self.chance(0.5) { self.number(size) } else { Cdd::ZERO }
    }

    fn number(&mut self, size: f64) -> Cdd {
        Cdd::new(self.real(size * self.strength), self.real(self.twist))
    }

    /// In whole thousandths, so that what is printed can be typed into a model file.
    fn real(&mut self, size: f64) -> Dd {
        Dd::ratio((1000.0 * size * (2.0 * self.random.f64() - 1.0)).round() as i64, 1000)
    }

    fn log_uniform(&mut self, [low, high]: [f64; 2]) -> f64 {
        low * (high / low).powf(self.random.f64())
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.random.f64() < probability
    }

    fn pick<T: Copy>(&mut self, odds: &[(T, usize)]) -> T {
        let tickets = odds.iter().flat_map(|&(choice, count)| vec![choice; count]);
        let tickets: Vec<T> = tickets.collect();
        tickets[self.random.u32(..tickets.len() as u32) as usize]
    }
}
