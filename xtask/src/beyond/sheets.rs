//! Φ in front of the cut at a real τ, with the lattice's own edge there.

use super::ladder::{CENTRE, Ladder, around_centre};
use crate::cache::Cache;
use anyhow::{Context, Result};
use ising_scaling::{Corrections, Isotherm, ScalingMap, Value, measured_corrections};
use rayon::prelude::*;
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{EdgeFit, Sample, fit_edge};

/// Wide angles tell the close powers of the expansion apart.
pub const DEGREES: [f64; 5] = [40.0, 90.0, 125.0, 147.0, 163.0];
const RINGS: usize = 11;

/// Φ at one τ. A point that failed is `None`.
pub struct Sheet {
    pub map: ScalingMap,
    /// Ring by ring within ray by ray: z, which is near that of [`grid`], and Φ there.
    pub points: Vec<Option<(Cdd, Value)>>,
    /// The fit of G = Φ/z², with the powers that a lattice has.
    pub fit: EdgeFit,
}

fn radius(ring: usize) -> Dd {
    Dd::ratio(11, 20) * Dd::ratio(7, 10).powf((ring as f64).into())
}

fn at(degrees: f64, ring: usize) -> Cdd {
    around_centre(radius(ring), degrees)
}

fn grid() -> Vec<Cdd> {
    DEGREES.iter().flat_map(|&degrees| (0..RINGS).map(move |ring| at(degrees, ring))).collect()
}

impl Ladder {
    /// Φ along one ray, with no lattice corrections: they are applied later, so that the stored
    /// values outlive a change of them.
    fn ray(&self, tau: Dd, degrees: f64) -> Result<Vec<Option<Value>>> {
        let cold = Isotherm::new(&Corrections::none(self.lattice), tau, self.options(tau))?;
        let walk = cold.walk_ray(CENTRE.into(), Dd::PI * degrees / 180.0, (0..RINGS).map(radius));
        Ok(walk.map(|(_, found)| found.ok()).collect())
    }

    /// One rung, with the measured corrections applied.
    fn sheet(&self, rung: i32, cache: &Cache) -> Result<Sheet> {
        let (tau, label) = (self.tau(rung), self.lattice.name());
        let ray = |&degrees: &f64| {
            let ends = [0, RINGS - 1].map(|ring| at(degrees, ring));
            let effort = (self.max_bond_dim(tau), self.tolerance);
            let settings = format!("τ {tau}, {RINGS} z in {ends:?}, N and tolerance {effort:?}");
            cache.get(&format!("{label}-{rung}-{degrees}"), settings, || self.ray(tau, degrees))
        };
        let values = DEGREES.par_iter().map(ray).collect::<Result<Vec<_>>>()?.concat();
        let bare = ScalingMap::new(&Corrections::none(self.lattice), tau)?;
        let map = ScalingMap::new(&measured_corrections(self.lattice)?, tau)?;
        let corrected = |mut z: Cdd, mut found: Value| -> Result<(Cdd, Value)> {
            (z, found.value) = bare.convert(&map, z, found.value)?;
            Ok((z, found))
        };
        let point =
            |(z, found): (Cdd, Option<Value>)| found.map(|found| corrected(z, found)).transpose();
        let points: Vec<_> = grid().into_iter().zip(values).map(point).collect::<Result<_>>()?;
        let sample = |&(z, found): &(Cdd, Value)| Sample {
            x: z,
            y: found.value / (z * z),
            sigma: found.error / (z * z).norm(),
        };
        let fit = fit_edge(&points.iter().flatten().map(sample).collect::<Vec<_>>());
        let fit =
            fit.with_context(|| format!("on the {} lattice at τ = {tau:.4}", self.lattice.name()))?;
        Ok(Sheet { map, points, fit })
    }

    /// Every rung, from the largest τ down.
    pub fn sheets(&self, cache: &Cache) -> Result<Vec<Sheet>> {
        (0..self.rungs).into_par_iter().map(|rung| self.sheet(rung, cache)).collect()
    }
}

impl Sheet {
    pub fn tau(&self) -> Dd {
        self.map.tau()
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.points.iter().flatten().map(|(_, found)| found)
    }

    /// The fitted Φ.
    pub fn phi(&self, z: Cdd) -> Cdd {
        self.fit.value(z).unwrap_or(f64::NAN.into()) * z * z
    }

    /// The share of N in the errors of the points; the rest is that of the iteration.
    pub fn bond_dim_share(&self) -> f64 {
        let shares = self.values().map(|found| found.truncation_error / found.error);
        shares.sum::<f64>() / self.values().count() as f64
    }
}
