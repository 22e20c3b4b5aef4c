//! What every part of one iteration shares: the weights, the options and the count of steps.

use super::environment::Environment;
use crate::linalg::Scalar;
use crate::memory::{self, Lease, Team};
use crate::model::{Folding, Network, Shape};
use crate::tuning::{DECISIVE_TOLERANCE, PARALLEL_FROM};
use crate::{BondDim, Error, Method, Options, Weights};
use faer::Mat;
use rayon::ThreadPool;
use rayon::prelude::*;
use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

#[derive(Clone)]
pub(crate) struct Context<'a> {
    pub weights: &'a Weights,
    /// The form of the weights that is iterated.
    pub network: Arc<Network>,
    pub options: &'a Options,
    /// The tolerance to iterate to while N is small. It may be stricter than the caller's, since
    /// the phase, the side of an edge and the errors could depend on it.
    pub tolerance: f64,
    /// The count of steps at which to stop.
    pub last_step: usize,
    /// No weight of the network is negative or complex.
    pub positive: bool,
    pub lease: &'a Lease,
    team: &'a Team,
    steps: &'a AtomicUsize,
}

impl<'a> Context<'a> {
    /// All contexts of one point share the count of `steps`, the `lease` and the `team`.
    pub fn new(
        weights: &'a Weights,
        network: Arc<Network>,
        options: &'a Options,
        steps: &'a AtomicUsize,
        lease: &'a Lease,
        team: &'a Team,
    ) -> Self {
        let tolerance = options.tolerance.min(DECISIVE_TOLERANCE);
        let positive = network.is_positive();
        let last_step = options.max_steps;
        Self { weights, network, options, tolerance, last_step, positive, lease, team, steps }
    }

    /// The same point on another network.
    pub fn on(&self, network: Arc<Network>) -> Self {
        Self::new(self.weights, network, self.options, self.steps, self.lease, self.team)
    }

    /// The weights are not positive, nor those of a symmetric ferromagnet.
    pub fn is_delicate(&self) -> bool {
        !self.positive && !self.weights.is_symmetric_ferromagnet()
    }

    /// The fast symmetric step on a ferromagnet, whose transfer matrices have no negative eigenvalue.
    pub fn is_monotone(&self) -> bool {
        let symmetric = !matches!(self.network.shape, Shape::Cell(_));
        symmetric && self.is_fast() && self.weights.is_ferromagnet() && self.weights.is_positive()
    }

    /// The general scheme has no plain method.
    pub fn is_fast(&self) -> bool {
        self.options.method == Method::Fast || matches!(self.network.shape, Shape::Cell(_))
    }

    pub fn steps(&self) -> usize {
        self.steps.load(Ordering::Relaxed)
    }

    pub fn out_of_steps(&self) -> bool {
        self.steps() >= self.last_step
    }

    pub fn max_bond_dim(&self) -> usize {
        self.options.bond_dim.limit()
    }

    /// How the network is folded, if it is.
    pub fn folding(&self) -> Option<&'a Folding> {
        let folding = self.weights.symmetric.as_ref()?.folding.as_ref()?;
        Arc::ptr_eq(&folding.network, &self.network).then_some(folding)
    }

    /// The same point and state on the whole network. The slowest correlations are not symmetric, so
    /// a folded one lacks them.
    pub fn unfolded<'b, T: Scalar>(
        &self,
        now: &'b Environment<T>,
    ) -> (Self, Cow<'b, Environment<T>>) {
        (
            self.whole(),
            self.folding().map_or(Cow::Borrowed(now), |how| Cow::Owned(now.unfolded(how))),
        )
    }

    /// The same point on the whole network.
    pub fn whole(&self) -> Self {
        Self { network: self.whole_network().clone(), ..self.clone() }
    }

    fn whole_network(&self) -> &Arc<Network> {
        self.folding()
            .and(self.weights.symmetric.as_ref())
            .map_or(&self.network, |form| &form.network)
    }

    /// Leases the memory for all work at this N, the observables included.
    pub fn reserve<T>(&self, bond_dim: usize) -> Result<(), Error> {
        let network = if self.options.observables { self.whole_network() } else { &self.network };
        self.lease.cover(memory::peak::<T>(network, self.options, bond_dim))
    }

    /// Counts a step, and stops if the user has asked for that.
    pub fn count_step(&self) -> Result<(), Error> {
        self.steps.fetch_add(1, Ordering::Relaxed);
        self.check_cancel()
    }

    pub fn check_cancel(&self) -> Result<(), Error> {
        self.options.check_cancel()
    }

    /// Only the answer needs its correlation length: positive weights have no spurious states to
    /// look for, and no smaller N will be reported.
    pub fn needs_last_length_only(&self) -> bool {
        self.positive && !matches!(self.options.bond_dim, BondDim::UpTo(_))
    }

    fn pool(&self, bond_dim: usize) -> Option<&'a ThreadPool> {
        let is_worthwhile = self.options.threads > 1 && bond_dim >= PARALLEL_FROM;
        is_worthwhile.then(|| self.team.pool(self.options.threads)).flatten()
    }

    /// Runs `work` on one of the threads that this N uses, from where it is quicker to share.
    pub fn among_threads<R: Send>(&self, bond_dim: usize, work: impl FnOnce() -> R + Send) -> R {
        match self.pool(bond_dim) {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Runs `work` on each item with its index, on several threads if N makes that worthwhile.
    pub fn for_each<B: Send>(
        &self,
        bond_dim: usize,
        items: &mut [B],
        work: impl Fn(usize, &mut B) + Sync,
    ) {
        let work: &(dyn Fn(usize, &mut B) + Sync) = &work;
        if let Some(pool) = self.pool(bond_dim) {
            pool.install(|| items.par_iter_mut().enumerate().for_each(|(at, item)| work(at, item)));
        } else {
            items.iter_mut().enumerate().for_each(|(index, item)| work(index, item));
        }
    }

    /// Has `work` write the `blocks` of a step from `now`, but for those that are mirror images.
    pub fn write<T: Scalar>(
        &self,
        now: &Environment<T>,
        blocks: &mut [Mat<T>],
        work: impl Fn(usize, &mut Mat<T>) + Sync,
    ) {
        let own = now.own(blocks.len());
        self.for_each(now.bond_dim(), &mut blocks[..own], work);
        now.reflect(blocks);
    }

    /// `work(0)`, …, `work(count − 1)`, as [`Context::for_each`] would run them.
    pub fn map<B: Send>(
        &self,
        bond_dim: usize,
        count: usize,
        work: impl Fn(usize) -> B + Sync,
    ) -> Vec<B> {
        let mut slots: Vec<Option<B>> = (0..count).map(|_| None).collect();
        self.for_each(bond_dim, &mut slots, |index, slot| *slot = Some(work(index)));
        slots.into_iter().flatten().collect()
    }

    /// The faces that start with `link`: the weight, and the links of the cycle.
    pub fn faces<T: Scalar>(&self, link: usize) -> impl Iterator<Item = (T, [usize; 4])> {
        self.network.faces[link].iter().map(|f| (T::from_complex(f.weight.to_c64()), f.links))
    }
}
