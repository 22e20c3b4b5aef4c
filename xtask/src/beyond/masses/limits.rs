//! Masses in the scaling limit, through the cache.

use crate::cache::Cache;
use anyhow::{Context, Result};
use ising_scaling::{Estimate, MassAt, ScalingOptions, mass, measured_corrections};
use rayon::prelude::*;

/// A point, a particle and the decimal places wanted.
pub type Request = (MassAt, usize, u32);

/// `label` names their files in the cache.
pub fn limits(label: &str, requests: &[Request], cache: &Cache) -> Result<Vec<Estimate>> {
    let one = |(index, &(at, particle, digits)): (usize, &Request)| {
        let mut options = ScalingOptions::default();
        options.digits = Some(digits);
        let settings =
            format!("{:?}, {:?}", requests[index], measured_corrections(options.lattice)?);
        let compute = || mass(at, particle, &options, |_| ()).with_context(|| format!("at {at:?}"));
        cache.get(&format!("mass-{label}-{index}"), settings, compute)
    };
    requests.par_iter().enumerate().map(one).collect()
}
