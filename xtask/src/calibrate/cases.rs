//! Seeded points whose answers are known, and the ways in which they are solved.

use crate::points::{Point, edge};
use ctm_core::workload::Margin;
use ctm_core::{BondDim, Boundary, Options, Solution, Solver, Weights};
use ising_scaling::{IsingModel, Lattice};
use oracle::{Shape, Trial};
use std::fmt;
use std::ops::Range;
use yanglee_dd::{Cdd, Complex64, Dd};

/// A reference has to be this many times more accurate than the bar that it judges.
const REFERENCE_GAIN: f64 = 1e-3;
/// These keep the rare hard model from taking most of the time. It is then left out.
const OTHER_MODELS: (usize, usize) = (24, 600);
/// This share of the Ising points is a best effort, with N up to a limit in this range.
const CAPPED: (f64, Range<usize>) = (0.25, 3..16);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    ZeroField,
    Field,
    NearEdge,
    ComplexBeta,
    RandomModel,
}

impl Family {
    pub const ALL: [Self; 5] =
        [Self::ZeroField, Self::Field, Self::NearEdge, Self::ComplexBeta, Self::RandomModel];
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ZeroField => "Ising, H = 0, to T_c from both sides",
            Self::Field => "Ising, in a field",
            Self::NearEdge => "Ising, near the edge",
            Self::ComplexBeta => "Ising, complex β",
            Self::RandomModel => "random models",
        })
    }
}

/// The right answer, with the errors of f and of the probabilities.
struct Truth {
    free_energy: (Cdd, f64),
    probabilities: Option<(Vec<Complex64>, f64)>,
}

/// The shares of their bars that the true errors take.
pub struct Outcome {
    pub seed: u64,
    pub family: Family,
    pub free_energy: f64,
    /// `None` if they are exact by symmetry, or the truth is too rough to tell.
    pub probabilities: Option<f64>,
    /// The margin of the largest part of the bar of f, unless that is rounding or imbalance.
    leading: Option<Margin>,
}

impl Outcome {
    /// The share of the bar in which this `margin` leads, if there is one.
    pub fn share_under(&self, margin: Margin) -> Option<f64> {
        match margin {
            Margin::Probabilities => self.probabilities,
            _ => (self.leading == Some(margin)).then_some(self.free_energy),
        }
    }

    pub fn is_covered(&self) -> bool {
        self.free_energy <= 1.0 && self.probabilities.is_none_or(|share| share <= 1.0)
    }
}

pub struct Case {
    seed: u64,
    family: Family,
    weights: Weights,
    options: Options,
    /// Weights nearby, from which a warm start comes.
    neighbour: Option<Weights>,
    exact: Option<Truth>,
}

impl Case {
    /// `None` if the draw is no model.
    pub fn new(seed: u64) -> Option<Self> {
        let mut random = fastrand::Rng::with_seed(!seed).fork();
        let family = Family::ALL[(seed % Family::ALL.len() as u64) as usize];
        let side = random.usize(..3);
        let lattice = Lattice::ALL[side];
        let mut between = |low: f64, high: f64| low * (high / low).powf(random.f64());
        let mut options = Options::default();
        options.observables = true;
        let (model, step) = match family {
            Family::ZeroField => {
                let tau = between(1e-4, 0.5) * if between(0.5, 2.0) < 1.0 { -1.0 } else { 1.0 };
                let (tau, nearest) = if tau.abs() < 2e-4 { (0.0, 0.0) } else { (tau, tau.abs()) };
                options.tolerance = between(1e-6, 1e-8 * (1.0 + nearest / 1e-3).powf(-4.5));
                (IsingModel::new(lattice, lattice.beta(tau.into()).into()), Complex64::ZERO)
            }
            Family::Field => {
                let point = Point::seeded(seed / 5 + (1 << 40));
                options.tolerance = between(1e-7, 1e-17);
                (point.model(), point.field * between(1e-4, 3e-2))
            }
            Family::NearEdge => {
                let (tau, distance) = (between(0.1, 0.4), between(0.01, 0.1));
                let edge = Complex64::new(0.0, edge(lattice, tau));
                let offset = edge * Complex64::from_polar(-distance, 1.2 * between(1.0, 7.0).ln());
                let mut model = IsingModel::new(lattice, lattice.beta(tau.into()).into());
                (model.field, options.tolerance) = ((edge + offset).into(), between(1e-9, 1e-15));
                (model, offset * between(1e-3, 0.5))
            }
            Family::ComplexBeta | Family::RandomModel => {
                let shape = [Shape::Square, Shape::Triangular, Shape::Honeycomb][side];
                let trial = match family {
                    Family::ComplexBeta => Trial::complex_beta(shape, seed),
                    _ => Trial::random_model(seed),
                };
                options.tolerance = between(1e-6, 1e-16);
                options.bond_dim = BondDim::Auto { max: OTHER_MODELS.0 };
                options.max_steps = OTHER_MODELS.1;
                let weights = trial.model.weights().ok()?;
                return Some(Self { seed, family, weights, options, neighbour: None, exact: None });
            }
        };
        let beta = model.real_beta()?;
        let is_free = model.field.re == 0.0.into() && beta <= lattice.critical_beta();
        let stable = Boundary::Spin(usize::from(model.field.re < 0.0.into()));
        options.boundary = if is_free { Boundary::Free } else { stable };
        let exact = (family == Family::ZeroField).then(|| {
            let m = lattice.spontaneous_magnetization(beta).to_f64();
            let probabilities = vec![(0.5 + 0.5 * m).into(), (0.5 - 0.5 * m).into()];
            let free_energy = (lattice.free_energy(beta).into(), 1e-28);
            Truth { free_energy, probabilities: Some((probabilities, 1e-15)) }
        });
        let mut moved = model;
        moved.field += Cdd::from(step);
        let is_warm = step != Complex64::ZERO && random.bool();
        let neighbour = is_warm.then(|| moved.weights().ok()).flatten();
        if random.f64() < CAPPED.0 {
            options.bond_dim = BondDim::UpTo(random.usize(CAPPED.1));
        }
        Some(Self { seed, family, weights: model.weights().ok()?, options, neighbour, exact })
    }

    /// `None` if the point is refused, or its truth is out of reach.
    pub fn solve(mut self) -> Option<Outcome> {
        let mut solver = Solver::new(self.options.clone());
        if let Some(neighbour) = &self.neighbour {
            solver.solve(neighbour).ok()?;
        }
        let found = solver.solve(&self.weights).ok()?;
        let truth = self.exact.take().or_else(|| self.finer(&solver, &found))?;
        let mut gap = found.free_energy - truth.free_energy.0;
        let period = Dd::PI / found.sublattices as f64;
        gap.im -= period * (gap.im / period).round();
        let probabilities = found.observables.as_ref().zip(truth.probabilities);
        let probabilities = probabilities.and_then(|(ours, (theirs, error))| {
            let pairs = ours.spin_probabilities.iter().zip(theirs);
            let miss = pairs.map(|(x, y)| (x - y).norm()).fold(0.0, f64::max);
            (miss > error).then(|| miss / (ours.probability_error + error))
        });
        Some(Outcome {
            seed: self.seed,
            family: self.family,
            free_energy: gap.norm() / (found.error + truth.free_energy.1),
            probabilities,
            leading: Margin::leading(&self.weights, &found),
        })
    }

    /// The state that the `solver` has `found`, at a larger N and iterated further.
    fn finer(&self, solver: &Solver, found: &Solution) -> Option<Truth> {
        let mut finer = solver.continuation();
        finer.options_mut().tolerance = (0.1 * REFERENCE_GAIN * found.error).max(1e-27);
        finer.options_mut().bond_dim = BondDim::UpTo(2 * found.convergence.bond_dim + 12);
        // With a correlator the probabilities are iterated in full, and checked at a second N.
        finer.options_mut().correlator = Some(0);
        let finer = finer.solve(&self.weights).ok()?;
        let probabilities =
            finer.observables.map(|it| (it.spin_probabilities, it.probability_error));
        let truth = Truth { free_energy: (finer.free_energy, finer.error), probabilities };
        (finer.error <= REFERENCE_GAIN * found.error).then_some(truth)
    }
}
