//! Values of Φ for a fit, from a store or from a table.

use crate::output::OUTPUT_NAMES;
use crate::sweep::Kind;
use crate::{Error, Results, store};
use ising_scaling::{Corrections, fit_at_tau};
use std::path::Path;
use yanglee_dd::Dd;
use ylcft_fit::{Fit, Options, Point};

/// The input of [`PhiData::fit`], and what a reader of the fit should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PhiData {
    /// The points.
    pub points: Vec<Point>,
    /// The temperature, if the points come from a sweep. Their errors are those of the lattice's
    /// Φ at this τ, without its distance from the limit τ → 0.
    pub tau: Option<Dd>,
    /// How many points of the sweep failed.
    pub failed: usize,
    /// How many have not been tried.
    pub missing: usize,
    corrections: Option<Corrections>,
}

impl PhiData {
    /// Reads a sweep's folder, one of its store files, or a table in any dialect.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if store::is_store(path) {
            return Results::read(path)?.phi_data();
        }
        let rows = yanglee_table::read_points(path)?.into_iter();
        let points = rows.map(|row| Point { z: row.z, phi: row.phi, error: row.error }).collect();
        // A sweep's own table has its lattice and corrections in the store beside it.
        let folder = path.ends_with(OUTPUT_NAMES[0]).then(|| path.with_file_name("."));
        Ok(match folder.and_then(|folder| Self::read(folder).ok()) {
            Some(sweep) => Self { points, ..sweep },
            None => Self::from(points),
        })
    }

    /// Fits Z₀ and the couplings. For the points of a sweep, the errors include the distance of its
    /// τ from the scaling limit.
    pub fn fit(&self, options: &Options, threads: usize) -> Result<Fit, ising_scaling::Error> {
        match self.tau.zip(self.corrections.as_ref()) {
            Some((tau, corrections)) => {
                fit_at_tau(&self.points, corrections, tau, options, threads)
            }
            None => ylcft_fit::fit(&self.points, options).map_err(ising_scaling::Error::EdgeFit),
        }
    }
}

impl From<Vec<Point>> for PhiData {
    /// Points that are taken to be in the scaling limit.
    fn from(points: Vec<Point>) -> Self {
        Self { points, tau: None, failed: 0, missing: 0, corrections: None }
    }
}

impl Results {
    /// The computed points of a sweep of Φ, ready to fit.
    pub fn phi_data(&self) -> Result<PhiData, Error> {
        let Kind::Phi(planned) = self.sweep().kind() else {
            let cause = "this sweep is of a model's parameters, and a fit needs a sweep of Φ(z)";
            return Err(Error::InvalidArgument(cause.into()));
        };
        let points = self.values().map(|(at, phi)| Point {
            z: at[0],
            phi: phi.value,
            error: Some(phi.error),
        });
        Ok(PhiData {
            points: points.collect(),
            tau: Some(planned.tau()),
            failed: self.failures().count(),
            missing: self.missing(),
            corrections: Some(planned.corrections.clone()),
        })
    }
}
