//! The last solutions of a solver, and the start they give for the next point.

use crate::Boundary;
use crate::iterate::Stage;
use crate::linalg::Scalar;
use crate::model::Network;
use crate::state::{Context, Coordinates, Environment};
use crate::tuning::{COLLINEAR, FARTHEST, HISTORY, LARGEST_LAG, LONG_MOVE, TERM_RATIO, TRUST};
use num_complex::Complex64;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Waypoint {
    pub network: Arc<Network>,
    pub coordinate: Option<f64>,
    pub environment: Environment<Complex64>,
    pub length: f64,
    pub discarded: f64,
}

impl Waypoint {
    pub fn new<T: Scalar>(context: &Context, coordinate: Option<f64>, stage: &Stage<T>) -> Self {
        // The next point starts on the network of its boundary, which only a free one folds.
        let (context, now) = match context.options.boundary {
            Boundary::Free => (context.clone(), Cow::Borrowed(&stage.environment)),
            _ => context.unfolded(&stage.environment),
        };
        Self {
            network: context.network,
            coordinate,
            environment: now.convert(),
            length: stage.progress.length,
            discarded: stage.defects.discarded,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Solutions in one basis, the newest first.
    points: Vec<Arc<Waypoint>>,
    /// The last answer, if it grew out of that basis.
    outgrown: Option<Arc<Waypoint>>,
}

impl History {
    /// Adds a solution. One that has changed basis starts the path anew.
    pub fn push(&mut self, waypoint: Waypoint, same_basis: bool) {
        self.points.truncate(if same_basis { HISTORY - 1 } else { 0 });
        self.points.insert(0, Arc::new(waypoint));
        self.outgrown = None;
    }

    /// Adds the `answer` that grew from a `lower` stage in the basis of the path.
    pub fn push_outgrown(&mut self, lower: Waypoint, answer: Waypoint) {
        self.push(lower, true);
        self.outgrown = Some(Arc::new(answer));
    }

    /// The path to go on with. A new basis has no history to extrapolate, so before a long move
    /// it is cheaper to follow the lower stage and to grow again.
    pub fn toward(&self, network: &Network, coordinate: Option<f64>) -> Self {
        let lags = |answer: &Waypoint| {
            let [lower, upper] = [&self.points[0], answer].map(|x| x.environment.bond_dim() as f64);
            upper > LARGEST_LAG * lower
        };
        let points = match &self.outgrown {
            Some(answer) if lags(answer) || !self.is_long_move(network, coordinate) => {
                vec![answer.clone()]
            }
            _ => self.points.clone(),
        };
        Self { points, outgrown: None }
    }

    /// The last answer.
    pub fn last(&self) -> Option<&Waypoint> {
        self.outgrown.as_deref().or(self.points.first().map(Arc::as_ref))
    }

    /// The last solution, if it is near enough to start from.
    pub fn neighbour(&self, network: &Network) -> Option<&Waypoint> {
        let last = self.points.first().filter(|last| last.network.has_layout_of(network))?;
        let near = |x: &Complex64| x.norm() <= FARTHEST;
        displacement(&last.network, network)?.iter().all(near).then_some(last)
    }

    /// Whether the tangent of the path is known, and leads far on the way to the new point.
    fn is_long_move(&self, network: &Network, coordinate: Option<f64>) -> bool {
        let Some(last) = self.neighbour(network) else { return false };
        let [near, far, ..] = self.nodes(network, coordinate)[..] else { return false };
        let coordinates = Coordinates::new(network, &last.environment, 1.0);
        let [mut change, earlier] = [0, 1].map(|k| coordinates.packed(&self.points[k].environment));
        change.iter_mut().zip(earlier).for_each(|(x, y)| *x -= y);
        (near / (far - near)).norm() * coordinates.norm(&change) > LONG_MOVE
    }

    /// Newton's interpolating polynomial at the new point, summed while its terms shrink.
    pub fn extrapolate<T: Scalar>(
        &self,
        network: &Network,
        coordinate: Option<f64>,
    ) -> Environment<T> {
        let mut start = self.points[0].environment.clone();
        start.mirrored &= network.is_conjugate;
        let nodes = self.nodes(network, coordinate);
        let coordinates = Coordinates::new(network, &start, self.points[0].length);
        let pack = |waypoint: &Waypoint| coordinates.packed(&waypoint.environment);
        let mut sum = pack(&self.points[0]);
        // After round k, entry j is the divided difference over the nodes j to k.
        let mut differences = vec![sum.clone()];
        let (mut factor, mut last_size) = (Complex64::ONE, f64::INFINITY);
        for k in 1..nodes.len() {
            differences.push(pack(&self.points[k]));
            for j in (0..k).rev() {
                let (lower, upper) = differences.split_at_mut(j + 1);
                let inverse = (nodes[k] - nodes[j]).inv();
                lower[j].iter_mut().zip(&upper[0]).for_each(|(x, y)| *x = (y - *x) * inverse);
            }
            factor *= -nodes[k - 1];
            let size = factor.norm() * coordinates.norm(&differences[0]);
            let relative = factor.norm() * coordinates.relative_size(&differences[0]);
            if !(size < TERM_RATIO * last_size && relative < TRUST) {
                break;
            }
            sum.iter_mut().zip(&differences[0]).for_each(|(x, y)| *x += factor * y);
            last_size = size;
        }
        coordinates.unpack(&sum, &mut start);
        start.convert()
    }

    /// Where the solutions lie, measured from the new point: in the caller's coordinate, or else
    /// along the line in the logarithms of the weights that joins the last one to it.
    fn nodes(&self, network: &Network, coordinate: Option<f64>) -> Vec<Complex64> {
        if let Some(here) = coordinate {
            return self
                .points
                .iter()
                .map_while(|point| Some((point.coordinate? - here).into()))
                .collect();
        }
        let direction = displacement(network, &self.points[0].network).unwrap_or_default();
        let dot = |x: &[Complex64], y: &[Complex64]| -> Complex64 {
            x.iter().zip(y).map(|(x, y)| x.conj() * y).sum()
        };
        let is_mirrored = network.is_conjugate && self.points[0].environment.mirrored;
        let node = |point: &Arc<Waypoint>| {
            let offset = displacement(network, &point.network)?;
            let (along, unit) = (dot(&direction, &offset), dot(&direction, &direction).re);
            // Only real combinations keep a state mirrored.
            let along = if is_mirrored { along.re.into() } else { along };
            (along.norm_sqr() > COLLINEAR * unit * dot(&offset, &offset).re).then(|| along / unit)
        };
        self.points.iter().map_while(node).collect()
    }
}

/// The change in the logarithm of each weight, less the common factor that changes nothing.
pub(super) fn displacement(from: &Network, to: &Network) -> Option<Vec<Complex64>> {
    let pairs = || from.classes.iter().zip(&to.classes).map(|(x, y)| (&x.0, &y.0));
    if from.classes.len() != to.classes.len() || pairs().any(|(x, y)| x.links != y.links) {
        return None;
    }
    let ratios: Vec<_> = pairs().map(|(x, y)| (y.weight / x.weight).to_c64()).collect();
    Some(ratios.iter().map(|ratio| (ratio / ratios[0]).ln()).collect())
}
