//! Z₀ and the couplings from Φ at one τ, with errors that reach to the limit τ → 0.

use crate::limit::extrapolate::drift;
use crate::limit::parallel::map_parallel;
use crate::tuning::{DRIFT_DEGREES, DRIFT_RADII, DRIFT_TAUS, DRIFT_TOLERANCE, ROUGH_Z0};
use crate::{Ansatz, Error, Isotherm, Sample, single_tau_corrections};
use ising_series::{Corrections, ScalingMap};
use yanglee_dd::Dd;
use ylcft_fit::{Estimate, Fit, Options, Point, fit};

/// [`ylcft_fit::fit`] of values of Φ that an [`Isotherm`] gave at `tau` with `corrections`.
///
/// The values are the lattice's at that τ. Their errors include the distance to τ = 0, which is
/// measured afresh by fits at four quick temperatures.
pub fn fit_at_tau(
    points: &[Point],
    corrections: &Corrections,
    tau: Dd,
    options: &Options,
    threads: usize,
) -> Result<Fit, Error> {
    let best = single_tau_corrections(corrections.lattice)?;
    let (given, map) = (ScalingMap::new(corrections, tau)?, ScalingMap::new(&best, tau)?);
    let mut found = fit(points, options).map_err(Error::EdgeFit)?;
    if *corrections != best {
        // The drift is that of the best corrections, so the way to them counts too.
        let convert = |&point: &Point| {
            given.convert(&map, point.z, point.phi).map(|(z, phi)| Point { z, phi, ..point })
        };
        let converted = points.iter().map(convert).collect::<Result<Vec<_>, _>>()?;
        let other = fit(&converted, options).map_err(Error::EdgeFit)?.expansion;
        let gap =
            |a: &Estimate, b: Vec<Estimate>| (a.value - b[0].value).abs().to_f64() + b[0].error;
        found.widen(&found.expansion.zip([&other], gap));
    }
    let fits = map_parallel(&DRIFT_TAUS, threads, |&tau| quick_fit(&best, tau.into(), options))?;
    let ansatz = Ansatz::corrected(best.lattice);
    found.widen(&found.expansion.zip(fits.iter().map(|fit| &fit.expansion), |own, at_each| {
        let sample = |(tau, at): (f64, Estimate)| Sample::new(tau.into(), at.value, at.error);
        let samples: Vec<Sample> = DRIFT_TAUS.into_iter().zip(at_each).map(sample).collect();
        let found = drift(&ansatz, &samples, tau).map(|it| it.value.norm() + it.error);
        // λ̂₀ = 0 is exact.
        if own.error == 0.0 { 0.0 } else { found.unwrap_or(f64::INFINITY) }
    }));
    Ok(found)
}

fn quick_fit(corrections: &Corrections, tau: Dd, caller: &Options) -> Result<Fit, Error> {
    let (mut solver, mut options) =
        (ctm_core::Options::with_tolerance(DRIFT_TOLERANCE), Options::default());
    (solver.cancel, options.cancel) = (caller.cancel.clone(), caller.cancel.clone());
    let (cold, mut points) = (Isotherm::new(corrections, tau, solver)?, Vec::new());
    for degrees in DRIFT_DEGREES {
        let angle = degrees.to_radians().into();
        for (z, found) in cold.clone().walk_ray(ROUGH_Z0.into(), angle, DRIFT_RADII.map(Dd::from)) {
            points.push(found?.to_point(z));
        }
    }
    fit(&points, &options).map_err(Error::EdgeFit)
}
