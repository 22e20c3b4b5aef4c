//! One start on its way to a state, and how two of them compare.

use super::referee::Claim;
use crate::drive::growth::Growth;
use crate::linalg::Scalar;
use crate::measure::Evaluation;
use crate::model::{Cell, Shape};
use crate::state::Context;
use crate::tuning::growth::EXACT;
use crate::tuning::phase::{
    MATURE_BOND_DIM, MATURE_ERROR, MIXTURE_SEARCH, RESOLUTION, SAME_PHASE, UNFINISHED_MARGIN,
};
use crate::tuning::{DEGENERATE, LONGEST};
use crate::{Boundary, Error, scheme};
use yanglee_dd::{Complex64, Dd};

pub(in crate::drive) struct Candidate<'a, T> {
    pub context: Context<'a>,
    pub growth: Growth<T>,
    /// From the last stage that settled.
    pub estimate: Option<Estimate>,
    /// The boundary that starts it and no other; none if it started warm.
    pub origin: Option<Boundary>,
    pub(super) name: String,
    /// The round in which it started; none if it started warm.
    pub(super) round: Option<usize>,
    /// Why it has left the race.
    pub(super) exit: Option<Exit>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Exit {
    Failed(Error),
    /// Another candidate holds the same state, or a pure one of which this is a mixture.
    Redundant,
}

#[derive(Clone, Debug)]
pub(in crate::drive) struct Estimate {
    pub value: Evaluation,
    /// Of the free energy, rounding included.
    pub error: f64,
    length: f64,
    /// Its transfer matrix is degenerate: it holds several phases at once. Found on demand.
    mixture: Option<bool>,
}

impl<'a, T: Scalar> Candidate<'a, T> {
    pub(in crate::drive) fn new(
        context: Context<'a>,
        growth: Growth<T>,
        name: String,
        round: Option<usize>,
    ) -> Self {
        Self { context, growth, estimate: None, origin: None, name, round, exit: None }
    }

    /// Takes the estimate from the present stage, if that can be trusted.
    pub(super) fn assess(&mut self) {
        let stage = &self.growth.stage;
        if self.growth.done || stage.is_settled() {
            let value = scheme::evaluate(&self.context, &stage.environment, stage.error());
            let (error, length) = (stage.error() + value.rounding, stage.progress.length);
            let is_known = stage.measured && self.context.folding().is_none();
            let mixture = is_known.then_some(length >= LONGEST);
            self.estimate = (error.is_finite() && value.free_energy.is_finite())
                .then_some(Estimate { value, error, length, mixture });
        }
    }

    /// Finds out whether the state is a mixture.
    pub(super) fn examine(&mut self) -> Result<(), Error> {
        if let Some(estimate) = self.estimate.as_mut().filter(|estimate| estimate.mixture.is_none())
        {
            let (whole, now) = self.context.unfolded(&self.growth.stage.environment);
            let found = scheme::second_eigenvalue(&whole, &now, MIXTURE_SEARCH)?;
            estimate.mixture =
                Some(found.is_some_and(|found| (found.value.norm() - 1.0).abs() < DEGENERATE));
        }
        Ok(())
    }

    pub(super) fn is_mixture(&self) -> bool {
        self.estimate.as_ref().is_some_and(|estimate| estimate.mixture == Some(true))
    }

    pub(super) fn bond_dim(&self) -> usize {
        self.growth.stage.environment.bond_dim()
    }

    /// It has come far enough to be judged.
    pub(super) fn is_mature(&self) -> bool {
        let accurate = self.estimate.as_ref().is_some_and(|estimate| estimate.error < MATURE_ERROR);
        self.growth.done || accurate || self.bond_dim() >= MATURE_BOND_DIM
    }

    pub fn cell(&self) -> Cell {
        self.context.network.shape.cell()
    }

    /// Among states that tie, the least of these is reported.
    pub(super) fn preference(&self) -> (bool, usize, bool) {
        (
            self.is_mixture(),
            self.cell().sites(),
            matches!(self.context.network.shape, Shape::Cell(_)),
        )
    }

    pub(super) fn claim(&self) -> Option<Claim> {
        let (estimate, weights) = (self.estimate.as_ref()?, self.context.weights);
        let spins = weights.spins_per_site() as f64;
        let ln_kappa = -spins * (estimate.value.free_energy.re + weights.ln_factor.0).to_f64();
        Some(Claim {
            ln_kappa,
            error: spins * estimate.error,
            length: estimate.length,
            cell: self.cell(),
        })
    }

    /// The free energy of `other` less ours, and its error. Im f has a meaning only for a whole
    /// cell, modulo 2π.
    pub(super) fn gap_to(&self, other: &Self) -> Option<(Complex64, f64)> {
        let (ours, theirs) = (self.estimate.as_ref()?, other.estimate.as_ref()?);
        let (a, b) = (self.cell().sites(), other.cell().sites());
        let sites = (1..b).map(|k| k * a).find(|n| n.is_multiple_of(b)).unwrap_or(a * b);
        let turn = Dd::PI * 2.0 / (sites * self.context.weights.spins_per_site()) as f64;
        let mut gap = theirs.value.free_energy - ours.value.free_energy;
        gap.im = gap.im - turn * (gap.im / turn).round();
        Some((gap.to_c64(), ours.error + theirs.error))
    }

    pub(super) fn beats(&self, other: &Self) -> bool {
        let margin = if self.growth.done && other.growth.done { 1.0 } else { UNFINISHED_MARGIN };
        let Some((gap, error)) = self.gap_to(other) else { return false };
        // With sparse weights a fixed boundary can miss rare fluctuations that a free one finds.
        // Unless the weights are positive, those may raise f.
        let rare = !self.context.weights.is_positive() && gap.norm() < RESOLUTION;
        if rare && self.is_frozen() != other.is_frozen() && self.resembles(other) {
            return other.is_frozen() && gap.norm() > margin * error;
        }
        gap.re > margin * error
    }

    /// It has one state, and sees no other.
    fn is_frozen(&self) -> bool {
        self.bond_dim() == 1 && self.growth.stage.defects.discarded < EXACT.1
    }

    /// Their free energies agree, phase and all.
    pub(super) fn ties(&self, other: &Self) -> bool {
        self.gap_to(other).is_some_and(|(gap, error)| gap.norm() <= error)
    }

    /// `other` holds our state, perhaps moved.
    pub(super) fn resembles(&self, other: &Self) -> bool {
        let (Some(ours), Some(theirs)) = (&self.estimate, &other.estimate) else { return false };
        let (cell, spins) = (self.cell(), self.context.weights.spins_per_site());
        let matches = |shift: usize| {
            let offset = cell.position(shift).map(|x| x as i64);
            theirs.value.probabilities.chunks(spins).enumerate().all(|(site, theirs)| {
                let site = cell.moved(other.cell().site_in(site, cell), offset);
                distance(&ours.value.probabilities[spins * site..][..spins], theirs) < SAME_PHASE
            })
        };
        cell.holds(other.period(SAME_PHASE)) && (0..cell.sites()).any(matches)
    }

    /// The smallest cell with which the probabilities of the faces repeat, to this `accuracy`.
    pub fn period(&self, accuracy: f64) -> Cell {
        let (cell, own) = (self.cell(), self.context.weights.cell);
        let Some(faces) = self.estimate.as_ref().map(|estimate| &estimate.value.faces) else {
            return cell;
        };
        cell.reduced(|a, b| {
            cell.site_in(a, own) == cell.site_in(b, own)
                && distance(&faces[a..=a], &faces[b..=b]) < accuracy
        })
    }
}

/// The largest difference between two tables of probabilities.
pub(in crate::drive) fn distance(ours: &[Vec<Complex64>], theirs: &[Vec<Complex64>]) -> f64 {
    let pairs = ours.iter().flatten().zip(theirs.iter().flatten());
    pairs.map(|(x, y)| (x - y).norm()).fold(0.0, f64::max)
}
