//! What every part of one solution shares: the weights, the options and the count of steps.

use crate::network::Network;
use crate::scalar::Scalar;
use crate::{BondDim, Error, Options, Weights};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Below this N a block is too little work to hand to another thread.
const PARALLEL_FROM: usize = 40;

pub(crate) struct Context<'a> {
    pub weights: &'a Weights,
    pub network: &'a Network,
    pub options: &'a Options,
    steps: AtomicUsize,
}

impl<'a> Context<'a> {
    pub fn new(weights: &'a Weights, options: &'a Options) -> Self {
        Self { weights, network: &weights.network, options, steps: AtomicUsize::new(0) }
    }

    pub fn steps(&self) -> usize {
        self.steps.load(Ordering::Relaxed)
    }

    pub fn out_of_steps(&self) -> bool {
        self.steps() >= self.options.max_steps
    }

    /// Counts a step, and stops if the user has asked for that.
    pub fn count_step(&self) -> Result<(), Error> {
        self.steps.fetch_add(1, Ordering::Relaxed);
        self.check_cancel()
    }

    pub fn check_cancel(&self) -> Result<(), Error> {
        match &self.options.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// Only the answer needs its correlation length: positive weights have no spurious states to
    /// look for, and no lower rung will be reported.
    pub fn needs_last_rung_only(&self) -> bool {
        self.network.is_positive() && !matches!(self.options.bond_dim, BondDim::UpTo(_))
    }

    pub fn is_parallel(&self, bond_dim: usize) -> bool {
        self.options.threads > 1 && bond_dim >= PARALLEL_FROM
    }

    /// Runs `work` on each item with its index, on several threads if N makes that worthwhile.
    pub fn for_each<B: Send>(
        &self,
        bond_dim: usize,
        items: &mut [B],
        work: impl Fn(usize, &mut B) + Sync,
    ) {
        let work: &(dyn Fn(usize, &mut B) + Sync) = &work;
        if self.is_parallel(bond_dim) {
            items.par_iter_mut().enumerate().for_each(|(index, item)| work(index, item));
        } else {
            items.iter_mut().enumerate().for_each(|(index, item)| work(index, item));
        }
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
