//! The edge at extreme temperatures, by extrapolation from moderate ones.
//!
//! Next to T_c the correlation length is out of reach, and at very high T the weights nearly
//! cancel. But at both ends the edge is smooth in a suitable variable, with known powers.

use crate::Error;
use crate::Options;
use crate::ising::{Isotherm, Theta, invalid};
use crate::probe::{Chart, Tally};
use ising_scaling::{Corrections, Lattice, ScalingMap, measured_corrections};
use yanglee_dd::{Cdd, Dd};
use ylcft_fit::{Equation, least_squares};

/// β/β_c below which the temperature counts as very high.
pub(crate) const HOT_SHARE: f64 = 0.06;
const NODES: usize = 8;

/// A variable that is smooth toward one end of the range of temperatures.
enum Smooth {
    /// x₀ against β. It follows β tan²θ, which starts as the edge of the monomer-dimer model.
    Hot,
    /// x₀ against τ. H² enters m with τ^(11/4), and h with τ^(15/4).
    Critical,
    /// The scaling variable z against τ, on a lattice whose scaling variables are known.
    Scaling(Box<Corrections>),
}

/// The smooth variable and its error at one value of τ or β.
#[derive(Clone, Copy)]
struct Node {
    at: Dd,
    x: Dd,
    error: f64,
}

impl Smooth {
    fn powers(&self, lattice: Lattice) -> [f64; NODES] {
        match self {
            Self::Hot => [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0],
            Self::Critical => [0.0, 1.0, 2.0, 2.75, 3.0, 3.75, 4.0, 5.0],
            Self::Scaling(_) if lattice == Lattice::Square => {
                [0.0, 4.0, 6.0, 6.75, 8.0, 8.75, 10.0, 10.75]
            }
            Self::Scaling(_) => [0.0, 6.0, 8.0, 8.75, 10.0, 10.75, 12.0, 12.75],
        }
    }

    /// The n-th temperature, in order of cost.
    fn beta(&self, lattice: Lattice, n: i32) -> Dd {
        match self {
            Self::Hot => lattice.critical_beta() * HOT_SHARE * 1.25f64.powi(n),
            _ => lattice.beta((0.25 * 0.78f64.powi(n)).into()),
        }
    }

    fn argument(&self, chart: &Isotherm) -> Dd {
        if let Self::Hot = self { chart.beta } else { chart.lattice.tau(chart.beta) }
    }

    fn map(&self, chart: &Isotherm) -> Result<Option<ScalingMap>, Error> {
        let Self::Scaling(corrections) = self else { return Ok(None) };
        ScalingMap::new(corrections, self.argument(chart)).map(Some).map_err(|e| invalid(e.into()))
    }
}

/// The edge on `target` from that at moderate temperatures: as many as `tolerance` takes.
pub(crate) fn extrapolated(
    target: &Isotherm,
    tolerance: f64,
    options: &Options,
    tally: &mut Tally,
) -> Result<Theta, Error> {
    let lattice = target.lattice;
    let smooth = match measured_corrections(lattice) {
        _ if target.beta < lattice.critical_beta() * HOT_SHARE => Smooth::Hot,
        Ok(corrections) => Smooth::Scaling(Box::new(corrections)),
        Err(_) => Smooth::Critical,
    };
    // The relative error wanted in x₀ or z, and the share of it that survives the extrapolation.
    let goal = (tolerance / target.stretch(Dd::ONE)).min(1e-5);
    let share = if let Smooth::Scaling(_) = smooth { 0.05 } else { 1e-4 };
    let options = Options { digits: None, ..options.clone() };
    let (mut nodes, mut best) = (Vec::new(), Err(Error::NoEdge("too few temperatures".into())));
    for n in 0..NODES as i32 {
        let chart = Isotherm::new(lattice, smooth.beta(lattice, n));
        let tolerance = (share * goal).max(1e-12) * chart.stretch(Dd::ONE);
        match chart.search(tolerance, &options, tally) {
            Ok(found) => {
                let field = -chart.parameter(found.x.into());
                let x = smooth.map(&chart)?.map_or(found.x, |map| map.z(field).re);
                let error = found.error * (x / found.x).to_f64();
                nodes.push(Node { at: smooth.argument(&chart), x, error });
            }
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) => best = best.or(Err(error)),
        }
        if let Some(node) = extrapolate(&nodes, &smooth.powers(lattice), smooth.argument(target))? {
            best = Ok(node);
            if node.error < 0.7 * goal * node.x.to_f64() {
                break;
            }
        }
    }
    let Node { x, error, .. } = best?;
    let Some(map) = smooth.map(target)? else { return Ok(target.theta(x, error)) };
    let theta = -map.field_at_z(Cdd::from(x)).map_err(|e| invalid(e.into()))?.im;
    Ok(Theta { value: theta, error: 1.875 * error * (theta / x).to_f64() })
}

/// The value at `target` of the curve through the nodes, and the error that theirs give it.
fn through(nodes: &[Node], powers: &[f64], target: Dd) -> Result<(Dd, f64), Error> {
    let basis =
        |at: Dd| powers[..nodes.len()].iter().map(|&p| at.powf(p.into())).collect::<Vec<_>>();
    let equation =
        |node: &Node| Equation { basis: basis(node.at), value: node.x, sigma: node.error };
    let fit = least_squares(&nodes.iter().map(equation).collect::<Vec<_>>());
    let fit = fit.map_err(|error| Error::NoEdge(error.to_string()))?;
    let carried = |node: &Node| fit.covariance(&basis(target), &basis(node.at)).abs() / node.error;
    Ok((fit.predict(&basis(target)), nodes.iter().map(carried).sum()))
}

/// The extrapolation from the nearest nodes, as many as give the least error. That error is what
/// the last node changed, or a tenth of what the one before did. `None` for fewer than three nodes.
fn extrapolate(nodes: &[Node], powers: &[f64], target: Dd) -> Result<Option<Node>, Error> {
    let mut nodes = nodes.to_vec();
    nodes.sort_by(|a, b| a.at.to_f64().total_cmp(&b.at.to_f64()));
    let orders = (1..=nodes.len()).map(|count| through(&nodes[..count], powers, target));
    let orders = orders.collect::<Result<Vec<_>, _>>()?;
    let estimate = |three: &[(Dd, f64)]| {
        let change = |i: usize| (three[i + 1].0 - three[i].0).to_f64().abs();
        Node { at: target, x: three[2].0, error: three[2].1 + change(1).max(0.1 * change(0)) }
    };
    Ok(orders.windows(3).map(estimate).min_by(|a, b| a.error.total_cmp(&b.error)))
}
