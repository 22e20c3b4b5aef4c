//! The driver's loop: candidates grow N side by side until one is left, and is accurate.

use super::candidate::{Candidate, Exit};
use super::referee::{Referee, Room, Ruling};
use super::starts;
use crate::drive::growth::Growth;
use crate::iterate::Retry;
use crate::linalg::Scalar;
use crate::model::Theorem;
use crate::state::Context;
use crate::tuning::growth::SOFT;
use crate::tuning::phase::{
    IMMATURE_SHARE, MATURE_BOND_DIM, MATURE_ERROR, RESOLUTION, ROUNDS, UNSETTLED_BOND_DIM,
    UNSETTLED_STEPS,
};
use crate::{Boundary, Error, PhaseCheck, trace};

pub(in crate::drive) struct Race<'a, T> {
    pub candidates: Vec<Candidate<'a, T>>,
    pub check: PhaseCheck,
    context: Context<'a>,
    referee: Option<Referee<'a>>,
    /// The rounds of starts that have entered.
    rounds: usize,
}

impl<'a, T: Scalar> Race<'a, T> {
    pub fn new(context: Context<'a>, warm: Option<Candidate<'a, T>>) -> Result<Self, Error> {
        let theorem = context.weights.theorem.as_ref().map(Theorem::name);
        let (check, referee) = match (context.options.boundary, theorem) {
            (Boundary::Best, Some(theorem)) => (PhaseCheck::Theorem(theorem), None),
            (Boundary::Best, None) => (PhaseCheck::Unchecked, Some(Referee::new(context.weights)?)),
            _ => (PhaseCheck::Boundary, None),
        };
        Ok(Self { candidates: warm.into_iter().collect(), check, context, referee, rounds: 0 })
    }

    /// The index of the winner.
    pub fn run(&mut self) -> Result<usize, Error> {
        // A warm start keeps its phase, so it has to compete too.
        while self.rounds < self.least_rounds() {
            self.enter_round()?;
        }
        loop {
            self.dismiss_redundant()?;
            let contenders = self.contenders();
            let immature = self.among(&contenders, |candidate| !candidate.is_mature());
            let unfinished = self.among(&contenders, |candidate| !candidate.growth.done);
            if immature.is_empty() && !self.review(&contenders)? {
                continue;
            }
            if unfinished.is_empty() {
                return self.conclude(&contenders);
            }
            for index in if immature.is_empty() { unfinished } else { immature } {
                self.advance(index)?;
            }
        }
    }

    /// The running candidate of least free energy, and of those that tie the preferred one.
    pub fn leader(&self) -> Option<usize> {
        self.among(&self.contenders(), |candidate| candidate.estimate.is_some()).first().copied()
    }

    fn least_rounds(&self) -> usize {
        match self.context.options.boundary {
            Boundary::Best => 1,
            Boundary::Cell(_) => ROUNDS.len(),
            _ => usize::from(self.candidates.is_empty() && self.rounds == 0),
        }
    }

    fn enter_round(&mut self) -> Result<(), Error> {
        let (weights, boundary) = (self.context.weights, self.context.options.boundary);
        let (rank, opening) = ROUNDS[self.rounds];
        self.context.lease.keep(self.candidates.iter().map(|it| it.growth.bytes()).sum());
        // The openings differ only for weights that are not positive.
        let repeated = opening != SOFT && weights.is_positive();
        for (network, seed) in if repeated {
            vec![]
        } else {
            starts::of_rank(weights, boundary, rank, self.context.lease)?
        } {
            let name =
                seed.as_ref().map_or("the free start".into(), |seed| format!("the start {seed}"));
            let context = self.context.on(network);
            match Growth::cold(&context, seed.as_ref(), opening) {
                Ok(growth) => {
                    let origin = Some(starts::boundary(&context.network, seed.as_ref()));
                    let candidate = Candidate::new(context, growth, name, Some(self.rounds));
                    self.candidates.push(Candidate { origin, ..candidate });
                }
                Err(Error::InvalidWeights(reason)) => trace::phase(name, reason),
                Err(error) => return Err(error),
            }
        }
        self.rounds += 1;
        Ok(())
    }

    /// The running candidates that none of them beats, the preferred one first.
    fn contenders(&self) -> Vec<usize> {
        let all: Vec<usize> = (0..self.candidates.len()).collect();
        let running = self.among(&all, |candidate| candidate.exit.is_none());
        let unbeaten =
            |candidate: &_| !running.iter().any(|&other| self.candidates[other].beats(candidate));
        let mut contenders = self.among(&running, |candidate| unbeaten(candidate));
        contenders.sort_by_key(|&index| self.candidates[index].preference());
        contenders
    }

    fn among(&self, indices: &[usize], test: impl Fn(&Candidate<'a, T>) -> bool) -> Vec<usize> {
        indices.iter().copied().filter(|&index| test(&self.candidates[index])).collect()
    }

    /// Takes one candidate one stage further.
    fn advance(&mut self, index: usize) -> Result<(), Error> {
        let others = self.candidates.iter().enumerate().filter(|(other, _)| *other != index);
        self.context.lease.keep(others.map(|(_, other)| other.growth.bytes()).sum());
        let (leader, alone) = (self.leader(), self.candidates.len() == 1 && self.referee.is_none());
        let pace = leader.map(|leader| self.candidates[leader].bond_dim().max(MATURE_BOND_DIM));
        let candidate = &mut self.candidates[index];
        // A pattern that does not suit the model may wander for ever.
        let on_trial = candidate.round > Some(0) && leader != Some(index);
        let mut context = candidate.context.clone();
        if on_trial && candidate.estimate.is_none() {
            context.last_step = context.last_step.min(context.steps() + UNSETTLED_STEPS);
        }
        if self.referee.is_some() && !candidate.is_mature() {
            let share = context.options.max_steps / IMMATURE_SHARE;
            context.last_step = context.last_step.min(context.steps() + share.max(UNSETTLED_STEPS));
        }
        let limit = pace.or(on_trial.then_some(UNSETTLED_BOND_DIM));
        let chaotic = on_trial && candidate.growth.stage.is_chaotic();
        let outcome = match candidate.estimate {
            None if chaotic || limit.is_some_and(|limit| candidate.bond_dim() > limit) => {
                Err(candidate.growth.not_converged(&context))
            }
            _ => candidate.growth.advance(&context),
        };
        if !alone || candidate.growth.done || outcome.is_err() {
            candidate.assess();
        }
        let outcome = outcome.and_then(|()| match &candidate.estimate {
            None if candidate.growth.done => Err(candidate.growth.not_converged(&context)),
            _ => Ok(()),
        });
        match (&outcome, &candidate.estimate) {
            (Err(error), _) => trace::phase(&candidate.name, error.reason()),
            (_, Some(found)) => {
                trace::phase(&candidate.name, format_args!("f = {:.12}", found.value.free_energy))
            }
            _ if !alone => trace::phase(&candidate.name, "has not settled yet"),
            _ => {}
        }
        let Err(error) = outcome else { return Ok(()) };
        let out_of_reach =
            matches!(error, Error::ToleranceNotReached { .. } | Error::Critical { .. })
                && (alone || leader == Some(index));
        if matches!(error, Error::Cancelled | Error::OutOfMemory { .. }) || out_of_reach {
            return Err(error);
        }
        candidate.exit = Some(Exit::Failed(error));
        if candidate.round.is_none() && !self.context.out_of_steps() {
            trace::retry(candidate.bond_dim(), Retry::WarmStartFailed.reason());
            self.candidates[index].exit = Some(Exit::Redundant);
            self.candidates[index + 1..].iter_mut().for_each(|cold| {
                cold.exit.take_if(|exit| *exit == Exit::Redundant);
            });
            if self.rounds == 0 {
                self.enter_round()?;
            }
        }
        Ok(())
    }

    /// Of two contenders that tie, drops the less preferred if it is a mixture or the same state.
    fn dismiss_redundant(&mut self) -> Result<(), Error> {
        let contenders = self.contenders();
        for &index in &contenders {
            if contenders.iter().any(|&other| {
                other != index && self.candidates[other].ties(&self.candidates[index])
            }) {
                self.candidates[index].examine()?;
            }
        }
        let contenders = self.contenders();
        for (place, &index) in contenders.iter().enumerate() {
            let this = &self.candidates[index];
            let covers = |other: &Candidate<T>| {
                other.ties(this)
                    && (other.resembles(this) || this.is_mixture() && !other.is_mixture())
            };
            if !self.among(&contenders[..place], covers).is_empty() {
                trace::phase(&this.name, "adds nothing to another start");
                self.candidates[index].exit = Some(Exit::Redundant);
            }
        }
        Ok(())
    }

    /// Holds the leader against the referee. False if that has changed the field.
    fn review(&mut self, contenders: &[usize]) -> Result<bool, Error> {
        let leader = self.leader();
        if self.theorem_lacks_a_start() {
            (self.check, self.referee) =
                (PhaseCheck::Unchecked, Some(Referee::new(self.context.weights)?));
        }
        let Some(referee) = &mut self.referee else { return Ok(true) };
        let ruling = leader
            .and_then(|leader| self.candidates[leader].claim())
            .map(|claim| referee.judge(claim, self.context.lease))
            .transpose()?;
        let spins = self.context.weights.spins_per_site() as f64;
        let wanted_rounds = match (leader, ruling) {
            (Some(leader), Some(Ruling::Rejected { width, excess })) if excess < 0.0 => {
                // A spurious fixed point may give way to a true one at a larger N.
                let candidate = &mut self.candidates[leader];
                trace::phase(&candidate.name, "is spurious: the cylinder has a smaller |κ|");
                let refuted = Error::Refuted { width, excess: -excess / spins };
                (candidate.estimate, self.check) = (None, PhaseCheck::Unchecked);
                candidate.exit = candidate.growth.done.then_some(Exit::Failed(refuted));
                return Ok(false);
            }
            (_, Some(Ruling::Rejected { width, excess })) if self.rounds == ROUNDS.len() => {
                return Err(self
                    .stronger_failure(contenders)
                    .unwrap_or(Error::Outranked { width, excess: excess / spins }));
            }
            (Some(leader), Some(Ruling::Upheld { width, room })) => {
                self.check = PhaseCheck::Cylinder { width };
                self.candidates[leader].examine()?;
                match room {
                    _ if self.candidates[leader].is_mixture() => ROUNDS.len(),
                    Room::None => 1,
                    // A start that failed may have been bound for a better state.
                    Room::ForBetter if !self.context.weights.is_positive() => ROUNDS.len() - 1,
                    _ => 2,
                }
            }
            (Some(_), None | Some(Ruling::Abstained)) => 2,
            // With complex weights, what no likely pattern solves lies on a line of zeros.
            (None, _) if !self.context.weights.is_positive() => ROUNDS.len() - 1,
            _ => ROUNDS.len(),
        };
        if self.rounds >= wanted_rounds {
            return Ok(true);
        }
        trace::retry(
            leader.map_or(0, |leader| self.candidates[leader].bond_dim()),
            Retry::PhaseInDoubt.reason(),
        );
        self.enter_round().map(|()| false)
    }

    /// A theorem vouches only for the best of its fixed starts, and with complex weights the one
    /// that has failed may be that.
    fn theorem_lacks_a_start(&self) -> bool {
        let lost = |candidate: &Candidate<T>| {
            matches!(candidate.exit, Some(Exit::Failed(_)))
                && candidate.origin != Some(Boundary::Free)
        };
        matches!(self.check, PhaseCheck::Theorem(_))
            && self.candidates.iter().any(lost)
            && !self.context.weights.is_positive()
    }

    /// The winner among finished `contenders`, unless a rival puts it in doubt.
    fn conclude(&mut self, contenders: &[usize]) -> Result<usize, Error> {
        if let Some(error) = self.stronger_failure(contenders) {
            return Err(error);
        }
        let winner = &self.candidates[contenders[0]];
        let zeros = |&other: &usize| zeros(winner, &self.candidates[other]);
        contenders[1..].iter().find_map(zeros).map_or(Ok(contenders[0]), Err)
    }

    /// The error of a candidate that failed and that nothing has ruled out.
    fn stronger_failure(&mut self, contenders: &[usize]) -> Option<Error> {
        let failures = self.candidates.iter().filter_map(|candidate| match &candidate.exit {
            Some(Exit::Failed(error)) => Some((candidate, error)),
            _ => None,
        });
        let Some(winner) = contenders.first().map(|&index| &self.candidates[index]) else {
            let informative = |(candidate, error): &(&Candidate<T>, &Error)| {
                (candidate.estimate.is_none(), !matches!(error, Error::NotConverged { .. }))
            };
            let zero = || {
                Error::InvalidWeights("the partition function is zero with this boundary".into())
            };
            return Some(
                failures.min_by_key(informative).map_or_else(zero, |(_, error)| error.clone()),
            );
        };
        let positive = self.context.weights.is_positive();
        failures.into_iter().find_map(|(rival, error)| {
            let (claim, (gap, uncertainty)) = (rival.claim()?, winner.gap_to(rival)?);
            let possible = !winner.beats(rival) && !winner.resembles(rival) && !rival.is_mixture();
            let referee = self.referee.as_mut().filter(|_| possible);
            let ruling = match referee.map(|it| it.judge(claim, self.context.lease)).transpose() {
                Ok(ruling) => ruling,
                Err(error) => return Some(error),
            };
            match () {
                () if !possible || matches!(ruling, Some(Ruling::Rejected { .. })) => None,
                () if rival.beats(winner) => Some(error.clone()),
                // With positive weights a pure state converges, so this one was none.
                () if positive || *error == Error::BrokenTranslation => None,
                // So rough an estimate says less than the cylinders do.
                () if gap.re > uncertainty.min(RESOLUTION) => None,
                () => zeros(winner, rival)
                    .filter(|_| uncertainty < MATURE_ERROR)
                    .or(Some(Error::Undecided { gap: gap.re, error: uncertainty })),
            }
        })
    }
}

/// Two states that tie in |κ| coexist if arg κ agrees too. Otherwise they mark a line of zeros.
fn zeros<T: Scalar>(one: &Candidate<T>, other: &Candidate<T>) -> Option<Error> {
    let (gap, _) = one.gap_to(other).filter(|(gap, error)| gap.im.abs() > 2.0 * error)?;
    Some(match one.context.weights.real_partition_function {
        true => Error::OnCut { phase: gap.im / 2.0 },
        false => Error::OnLineOfZeros { phase: gap.im },
    })
}
