//! The free energies: the same rings of z around the edge at each τ of a ladder.

use crate::cache::Cache;
use anyhow::{Context, Result};
use ising_scaling::{
    BondDim, Corrections, Isotherm, Lattice, Options, ScalingMap, Value, measured_corrections,
};
use rayon::prelude::*;
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{EdgeFit, Sample, fit_edge};

/// The paper's starting guess, on which the rings are centred.
const CENTRE: f64 = 2.4295;
/// Wide angles tell the close powers of the expansion apart.
pub const DEGREES: [f64; 5] = [40.0, 90.0, 125.0, 147.0, 163.0];
pub const RINGS: usize = 11;

/// The ladder of one lattice, and the effort on it.
#[derive(Clone, Copy, Debug)]
pub struct Ladder {
    pub lattice: Lattice,
    pub rungs: i32,
    /// The largest N at τ = 0.2.
    pub bond_dim: f64,
    /// The error wanted in Φ.
    pub tolerance: f64,
}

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
    Cdd::from_polar(radius(ring), Dd::PI * degrees / 180.0) + CENTRE
}

pub fn grid() -> Vec<Cdd> {
    DEGREES.iter().flat_map(|&degrees| (0..RINGS).map(move |ring| at(degrees, ring))).collect()
}

impl Ladder {
    fn tau(&self, rung: i32) -> Dd {
        Dd::ratio(3, 10) * Dd::ratio(17, 20).powi(rung)
    }

    /// N grows with the correlation length, so that each τ is about as precise as the others.
    fn max_bond_dim(&self, tau: Dd) -> usize {
        (self.bond_dim * (0.2 / tau.to_f64()).powf(0.55)).round() as usize
    }

    /// Φ along one ray, with no lattice corrections: they are applied later, so that the stored
    /// values outlive a change of them.
    fn ray(&self, tau: Dd, degrees: f64) -> Result<Vec<Option<Value>>> {
        let mut options = Options::with_tolerance(self.tolerance);
        options.bond_dim = BondDim::UpTo(self.max_bond_dim(tau));
        options.max_steps = 4000;
        let cold = Isotherm::new(&Corrections::none(self.lattice), tau, options)?;
        let walk = cold.walk_ray(CENTRE.into(), Dd::PI * degrees / 180.0, (0..RINGS).map(radius));
        Ok(walk.map(|(_, found)| found.ok()).collect())
    }

    /// One rung, with the measured corrections applied. `label` names its files in the cache.
    pub fn sheet(&self, rung: i32, label: &str, cache: &Cache) -> Result<Sheet> {
        let tau = self.tau(rung);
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
        (0..self.rungs)
            .into_par_iter()
            .map(|rung| self.sheet(rung, self.lattice.name(), cache))
            .collect()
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

    /// Φ on the [`grid`], to which the fit carries each point from its own nearby z.
    pub fn on_grid(&self) -> Vec<Option<Value>> {
        let carried = |(point, target): (&Option<(Cdd, Value)>, Cdd)| {
            let (z, mut found) = (*point)?;
            found.value += self.phi(target) - self.phi(z);
            Some(found)
        };
        self.points.iter().zip(grid()).map(carried).collect()
    }

    /// The share of N in the errors of the points; the rest is that of the iteration.
    pub fn bond_dim_share(&self) -> f64 {
        let shares = self.values().map(|found| found.truncation_error / found.error);
        shares.sum::<f64>() / self.values().count() as f64
    }
}
