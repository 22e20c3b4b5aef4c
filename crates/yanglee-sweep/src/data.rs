//! Values of Φ for a fit, from a store or from a table.

use crate::output::OUTPUT_NAMES;
use crate::sweep::Kind;
use crate::{Error, Results, store};
use ising_scaling::{Corrections, fit_at_tau};
use std::path::Path;
use yanglee_dd::Dd;
use yanglee_table::DataPoint;
use ylcft_fit::{Fit, Options, Point, fit_sheets};

/// The input of [`PhiData::fit`], and what a reader of the fit should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PhiData {
    /// The points on the first sheet.
    pub points: Vec<Point>,
    /// Those behind the cut, as [`ylcft_fit::fit_sheets`] takes them. With any of these, all points
    /// are taken to be in the scaling limit.
    pub behind_cut: Vec<Point>,
    /// The temperature, if the points come from a sweep at one. Their errors are those of the
    /// lattice's Φ at this τ, without its distance from the limit τ → 0.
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
        let point =
            |row: DataPoint| (Point { z: row.z, phi: row.phi, error: row.error }, row.behind_cut);
        let rows = yanglee_table::read_points(path)?;
        // A sweep's own table has its lattice and corrections in the store beside it.
        let folder = path.ends_with(OUTPUT_NAMES[0]).then(|| path.with_file_name("."));
        let sweep = folder.and_then(|folder| Self::read(folder).ok());
        Ok(sweep.unwrap_or(Vec::new().into()).with_points(rows.into_iter().map(point)))
    }

    /// With these points in place of its own. Beside each stands whether it lies behind the cut.
    pub fn with_points(mut self, points: impl IntoIterator<Item = (Point, bool)>) -> Self {
        (self.points, self.behind_cut) = (Vec::new(), Vec::new());
        for (point, is_behind) in points {
            if is_behind { &mut self.behind_cut } else { &mut self.points }.push(point);
        }
        self.tau = self.tau.filter(|_| self.behind_cut.is_empty());
        self
    }

    /// Fits Z₀ and the couplings. For the points of a sweep at one τ, the errors include its
    /// distance from the scaling limit.
    pub fn fit(&self, options: &Options, threads: usize) -> Result<Fit, ising_scaling::Error> {
        match self.tau.zip(self.corrections.as_ref()) {
            Some((tau, corrections)) if self.behind_cut.is_empty() => {
                fit_at_tau(&self.points, corrections, tau, options, threads)
            }
            _ => fit_sheets(&self.points, &self.behind_cut, options)
                .map_err(ising_scaling::Error::EdgeFit),
        }
    }
}

impl From<Vec<Point>> for PhiData {
    /// Points that are taken to be in the scaling limit.
    fn from(points: Vec<Point>) -> Self {
        Self { points, behind_cut: Vec::new(), tau: None, failed: 0, missing: 0, corrections: None }
    }
}

impl Results {
    /// The computed points of a sweep of Φ, ready to fit.
    pub fn phi_data(&self) -> Result<PhiData, Error> {
        let Kind::Phi(planned) = self.sweep().kind() else {
            let cause = "this sweep is of a model's parameters, and a fit needs a sweep of Φ(z)";
            return Err(Error::InvalidArgument(cause.into()));
        };
        let points = self.records().filter_map(|record| {
            let phi = record.outcome.as_ref().ok()?;
            let point = Point { z: record.at[0], phi: phi.value, error: Some(phi.error) };
            Some((point, planned.is_behind_cut(record.index)))
        });
        let (tau, corrections) = planned.at_tau().unzip();
        let (failed, missing, corrections) =
            (self.failures().count(), self.missing(), corrections.cloned());
        Ok(PhiData { tau, failed, missing, corrections, ..Vec::new().into() }.with_points(points))
    }
}
