//! The edge at extreme temperatures, by extrapolation from moderate ones.
//!
//! Next to T_c the correlation length is out of reach, and at very high T the weights nearly
//! cancel. But at both ends the edge is smooth in a suitable variable, with known powers.

use crate::field_chart::{FieldChart, PATH, invalid};
use crate::probe::{Chart, Tally};
use crate::rings::{Found, search};
use crate::tuning::*;
use crate::{Error, Options};
use ising_scaling::{
    Corrections, Lattice, Sample, ScalingMap, extrapolate_to, measured_corrections,
};
use yanglee_dd::{Cdd, Dd};

/// A variable that is smooth toward one end of the range of temperatures.
enum Smooth {
    /// x₀ against β. It follows β tan²θ, which starts as the edge of the monomer-dimer model.
    Hot,
    /// x₀ against τ. H² enters m with τ^(11/4), and h with τ^(15/4).
    Critical,
    /// The scaling variable z against τ, on a lattice whose scaling variables are known.
    Scaling(Box<Corrections>),
}

impl Smooth {
    fn powers(&self, lattice: Lattice) -> [f64; 7] {
        match self {
            Self::Hot => [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0],
            Self::Critical => [1.0, 2.0, 2.75, 3.0, 3.75, 4.0, 5.0],
            Self::Scaling(_) if lattice == Lattice::Square => {
                [4.0, 6.0, 6.75, 8.0, 8.75, 10.0, 10.75]
            }
            Self::Scaling(_) => [6.0, 8.0, 8.75, 10.0, 10.75, 12.0, 12.75],
        }
    }

    /// The n-th temperature, in order of cost.
    fn beta(&self, lattice: Lattice, n: i32) -> Dd {
        match self {
            Self::Hot => lattice.critical_beta() * HOT_SHARE * HOT_RATIO.powi(n),
            _ => lattice.beta((TOP_TAU * TAU_RATIO.powi(n)).into()),
        }
    }

    fn argument(&self, chart: &FieldChart) -> Dd {
        if let Self::Hot = self { chart.beta } else { chart.lattice.tau(chart.beta) }
    }

    fn map(&self, chart: &FieldChart) -> Result<Option<ScalingMap>, Error> {
        let Self::Scaling(corrections) = self else { return Ok(None) };
        ScalingMap::new(corrections, self.argument(chart)).map(Some).map_err(|e| invalid(e.into()))
    }
}

/// The edge on `target` from that at moderate temperatures: as many as `tolerance` takes.
pub(crate) fn extrapolated(
    target: &FieldChart,
    tolerance: f64,
    options: &Options,
    tally: &mut Tally,
) -> Result<Found, Error> {
    let lattice = target.lattice;
    let smooth = match measured_corrections(lattice) {
        _ if target.beta < lattice.critical_beta() * HOT_SHARE => Smooth::Hot,
        Ok(corrections) => Smooth::Scaling(Box::new(corrections)),
        Err(_) => Smooth::Critical,
    };
    // The relative error wanted in x₀ or z, and the share of it that survives the extrapolation.
    let goal = (tolerance / target.stretch(Dd::ONE)).min(COARSEST);
    let share = if let Smooth::Scaling(_) = smooth { SCALING_RUNG_SHARE } else { PLAIN_RUNG_SHARE };
    let options = Options { digits: None, ..options.clone() };
    let (mut rungs, mut best) = (Vec::new(), Err(Error::NoEdge("too few temperatures".into())));
    for n in 0..=smooth.powers(lattice).len() as i32 {
        let chart = FieldChart::new(lattice, smooth.beta(lattice, n));
        let tolerance = (share * goal).max(FINEST_RUNG) * chart.stretch(Dd::ONE);
        match search(&chart, PATH, tolerance, &options, tally) {
            Ok(found) => {
                let field = -chart.parameter(found.value.into());
                let x = smooth.map(&chart)?.map_or(found.value, |map| map.z(field).re);
                let error = found.error * (x / found.value).to_f64();
                rungs.push(Sample::new(smooth.argument(&chart), x, error));
            }
            Err(error) if error.ends_search() => return Err(error),
            Err(error) => best = best.or(Err(error)),
        }
        if let Some(found) = best_order(&rungs, &smooth.powers(lattice), smooth.argument(target))? {
            best = Ok(found);
            if found.error < 0.7 * goal * found.value.to_f64() {
                break;
            }
        }
    }
    let found @ Found { value: x, error } = best?;
    let Some(map) = smooth.map(target)? else { return Ok(target.theta(found)) };
    let theta = -map.field_at_z(Cdd::from(x)).map_err(|e| invalid(e.into()))?.im;
    Ok(Found { value: theta, error: 1.875 * error * (theta / x).to_f64() })
}

/// The extrapolation from the nearest rungs, as many as give the least error. That error is what
/// the last rung changed, or a tenth of what the one before did. `None` for fewer than three.
fn best_order(rungs: &[Sample], powers: &[f64], target: Dd) -> Result<Option<Found>, Error> {
    let mut rungs = rungs.to_vec();
    rungs.sort_by(|a, b| a.tau.to_f64().total_cmp(&b.tau.to_f64()));
    let higher = (2..=rungs.len()).map(|count| extrapolate_to(target, powers, &rungs[..count]));
    let orders: Result<Vec<_>, _> =
        rungs.first().copied().map(Ok).into_iter().chain(higher).collect();
    let estimate = |three: &[Sample]| {
        let change = |i: usize| (three[i + 1].value - three[i].value).norm();
        Found { value: three[2].value.re, error: three[2].error + change(1).max(0.1 * change(0)) }
    };
    let orders = orders.map_err(|error| Error::NoEdge(error.to_string()))?;
    Ok(orders.windows(3).map(estimate).min_by(|a, b| a.error.total_cmp(&b.error)))
}
