//! Φ on rings that wind round the edge and through the cut, at each τ of a ladder.

use super::ladder::{Ladder, around_centre};
use crate::cache::Cache;
use anyhow::Result;
use ising_scaling::{Isotherm, Rung, Value, measured_corrections};
use rayon::prelude::*;
use yanglee_dd::{Cdd, Dd};

/// So wide a sector tells the close powers of the expansion apart. Past 180° τ is complex.
const DEGREES: [f64; 10] = [10.0, 80.0, 115.0, 145.0, 182.0, 215.0, 250.0, 280.0, 305.0, 330.0];
const RINGS: i32 = 10;

fn radius(ring: i32) -> Dd {
    Dd::ratio(1, 2) * Dd::ratio(3, 4).powi(ring)
}

/// One z, with its rungs from the largest τ down. One that failed is `None`.
#[derive(Clone)]
pub struct Descent {
    pub z: Cdd,
    pub is_behind_cut: bool,
    rungs: Vec<Option<Rung>>,
}

impl Descent {
    /// So many rungs, unless one of them failed.
    pub fn first(&self, rungs: usize) -> Option<Vec<Rung>> {
        self.rungs[..rungs].iter().copied().collect()
    }
}

fn ray(ladder: &Ladder, tau: Dd, degrees: f64) -> Result<Vec<Option<Value>>> {
    let corrections = measured_corrections(ladder.lattice)?;
    let mut isotherm = Isotherm::new(&corrections, tau, ladder.options(tau))?;
    let solve = |radius: Dd| {
        let (coordinate, z) = (radius.to_f64().ln(), around_centre(radius, degrees));
        match degrees > 180.0 {
            true => isotherm.phi_behind_cut(Some(coordinate), z).ok(),
            false => isotherm.phi_at(coordinate, z).ok(),
        }
    };
    Ok((0..RINGS).map(radius).map(solve).collect())
}

/// Every point, those in front of the cut first. `label` names their files in the cache.
pub fn descents(ladder: &Ladder, label: &str, cache: &Cache) -> Result<Vec<Descent>> {
    let along = |&degrees: &f64| {
        let ends = [0, RINGS - 1].map(|ring| around_centre(radius(ring), degrees));
        let at_rung = |rung: i32| {
            let tau = ladder.tau(rung);
            let effort = (ladder.max_bond_dim(tau), ladder.tolerance);
            let settings = format!("τ {tau}, {RINGS} z in {ends:?}, N and tolerance {effort:?}");
            let name = format!("rings-{label}-{}-{degrees}", rung - ladder.above);
            Ok((tau, cache.get(&name, settings, || ray(ladder, tau, degrees))?))
        };
        let rays = (0..ladder.rungs).into_par_iter().map(at_rung).collect::<Result<Vec<_>>>()?;
        let descent = |ring: i32| {
            let rung = |(tau, ray): &(Dd, Vec<Option<Value>>)| {
                Some(Rung { tau: *tau, found: ray[ring as usize]? })
            };
            let z = around_centre(radius(ring), degrees);
            Descent { z, is_behind_cut: degrees > 180.0, rungs: rays.iter().map(rung).collect() }
        };
        Ok(Vec::from_iter((0..RINGS).map(descent)))
    };
    Ok(DEGREES.par_iter().map(along).collect::<Result<Vec<_>>>()?.concat())
}
