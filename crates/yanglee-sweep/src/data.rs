//! Values of Φ for a fit, from a store or from a table.

use crate::sweep::Kind;
use crate::{Error, Results, store};
use std::path::Path;
use yanglee_dd::Dd;
use ylcft_fit::Point;

/// The input of [`ylcft_fit::fit`], and what a reader of the fit should know about it.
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
}

impl PhiData {
    /// Reads a sweep's folder, one of its store files, or a table in any dialect.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        if store::is_store(path.as_ref()) {
            return Results::read(path)?.phi_data();
        }
        let rows = yanglee_table::read_points(path)?.into_iter();
        let points = rows.map(|row| Point { z: row.z, phi: row.phi, error: row.error }).collect();
        Ok(Self { points, tau: None, failed: 0, missing: 0 })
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
        })
    }
}
