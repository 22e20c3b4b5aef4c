//! The error model. Each error is an estimate, with a margin that is meant to cover the truth.
//!
//! The error of f is the sum of truncation, iteration, imbalance and rounding.

use super::margin::Margin;
use crate::tuning::{BySign, MOMENTUM_FROM};
use yanglee_dd::{Cdd, Complex64};

/// The truncation error in ln κ per discarded weight w is about 1 where the spectrum falls steeply, and
/// up to 5 where N limits the correlation length ℓ. Between these it follows the depth −ln(w ℓ³) to
/// which the spectrum is kept: as 1 + the first of these over the depth plus the second.
const SHALLOW_SPECTRUM: [f64; 2] = [25.0, 4.6];
/// That margin covers correlations that are this many times longer along one axis.
const HARMLESS_ANISOTROPY: f64 = 4.0;
/// A squared residual up to this multiple of the discarded weight is explained by the truncation:
/// the states next to the last one kept may never settle.
const RESIDUAL_PER_DISCARDED_WEIGHT: f64 = 30.0;
/// The squared residual that rounding explains.
const RESIDUAL_ROUNDING: f64 = 1e-28;
/// Most slow modes only carry a change outward. They nearly satisfy Baxter's equations, and cost this
/// per squared residual however slow they are.
const ERROR_PER_SQUARED_RESIDUAL: f64 = 2.0;
/// At a critical point the state is still growing, which satisfies them nearly as well, and costs 10
/// to 80. So the square of the correlation length is added, in this unit and up to this limit.
const GROWING_STATE: (BySign<f64>, f64) = (BySign { positive: 8.0, complex: 30.0 }, 120.0);
/// The other modes cost this per squared error in those equations, and per step of their decay.
const ERROR_PER_IMBALANCE: f64 = 10.0;
/// If that is not known, each mode is taken to be of the worst kind. This is the error in ln κ per
/// squared residual of those that decay at once.
const ERROR_PER_FAST_MODE: f64 = 40.0;
/// In a ferromagnet a mode that decays by x along one axis and by y along the other has x, y ≥ 0. It
/// costs (1 − x)(1 − y) and leaves the residual 1 − xy, so however slow it is, its error per squared
/// residual has a limit. At T_c, with t up to 10⁴, the largest seen is a third of this.
const ERROR_PER_MONOTONE_MODE: f64 = 250.0;
/// The relative accuracy of a few operations in double-double.
const DOUBLE_DOUBLE: f64 = 1e-30;
/// The accuracy to which `f64` gives a quantity that is not variational.
const AVERAGE_ROUNDING: f64 = 2e-15;
/// The error of a slope of f per discarded weight and squared length, and per distance.
const SLOPE_PER_DISCARDED_WEIGHT: f64 = 1e3;
const SLOPE_PER_DISTANCE: f64 = 4.0;
/// Probabilities follow the discarded weight w; √w, with this margin, is a safe stand-in.
const MARGIN_ON_ROOT: f64 = 3.0;
/// Two N can agree by chance. So the error is at least this per discarded weight and squared length.
const LEAST_AVERAGE_ERROR: f64 = 120.0;
/// Near a critical point they converge far more slowly: the error is this many of their changes.
const MARGIN_IF_CRITICAL: f64 = 40.0;
/// A finite N raises the gap 1/ℓ by about 45/ln²(w ℓ²) of itself in most models, and so without limit
/// where N sets ℓ. Two N can agree by chance, so the correction counts as no less than the first of
/// these. The second is added.
const USUAL_GAP_SHIFT: [f64; 2] = [40.0, 20.0];
/// That law means little for a handful of states: up to this N, the gap has this relative error.
const FEW_STATES: (usize, f64) = (4, 0.3);
/// The relative error of a gap that one N alone gives, and the most that is ever taken from it.
const LONE_GAP_ERROR: f64 = 0.5;
const LARGEST_GAP_SHIFT: f64 = 0.9;
/// Between two N a continuum's levels move by a third of their spacing, times the relative change
/// in ln²w. A level is isolated if it moves by less than this in place of the third.
const ISOLATED: f64 = 0.1;
/// The error of a particle that can turn into two falls as this power of w, at best.
const FASTEST_LEVEL: f64 = 2.0 / 3.0;
/// The corner spectrum falls in stairs, and the error of a level follows it within this factor.
const MARGIN_ON_LEVEL: f64 = 5.0;
/// The factor if the smaller N is at most this, so that one stair may be all that lies between.
const MARGIN_ON_ONE_STAIR: (usize, f64) = (2, 40.0);
/// The factor in a ferromagnet if it is at least this. The stairs are low then, and a level falls
/// steadily: the weakly bound third particle of E₈ follows the law to a fifth.
const MARGIN_ON_MANY_STAIRS: (usize, f64) = (32, 2.0);
/// Among a handful of states one stair is many decades, and a level may skip it. So no more than
/// this fall of the error is counted on.
const STEEPEST_FALL: f64 = 3e-3;
/// A level feels the distance to the fixed point about once. This leaves room.
const LEVEL_PER_DISTANCE: f64 = 3.0;

/// What an environment lacks even at the fixed point of its step, relative to the partition
/// function Σ λ^p, where p corners surround a site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Defects {
    /// Σ |λ|^p over the eigenvalues of the enlarged corners that the environment leaves out.
    pub discarded: f64,
    /// The share of the norm of one half-plane that is left out. It is the root of the discarded
    /// weight if opposite halves are alike, and may be far more if not.
    pub one_sided: f64,
    /// The squared error in Baxter's equations, such as Σ F A² Fᵀ ∝ A². A state whose sublattices
    /// do not fit the cell breaks them.
    pub imbalance: f64,
    /// The part of that which vanishes at the fixed point of a uniform state.
    pub gradient: f64,
    /// The error of f per discarded weight.
    pub margin: f64,
    /// Σ |λ|^p over the eigenvalues kept: 1 for positive weights.
    pub cancellation: f64,
}

impl Defects {
    pub const UNKNOWN: Self = Self {
        discarded: f64::INFINITY,
        one_sided: 1.0,
        imbalance: 0.0,
        gradient: f64::INFINITY,
        margin: 1.0,
        cancellation: 1.0,
    };

    /// With this `margin` of truncation, at this correlation `length`.
    ///
    /// A step adds one site along each axis. Where the correlations are `anisotropy` times longer
    /// along one, a new state needs that many steps to reach its weight, so one step shows less.
    pub fn judged(self, margin: f64, length: f64, anisotropy: f64) -> Self {
        let discarded = self.discarded * (anisotropy / HARMLESS_ANISOTROPY).max(1.0);
        let depth = (-(discarded * length.powi(3)).ln()).max(0.0);
        let margin = margin * (1.0 + SHALLOW_SPECTRUM[0] / (depth + SHALLOW_SPECTRUM[1]));
        Self { discarded, margin, ..self }
    }

    pub fn truncation_error(&self) -> f64 {
        self.margin * self.discarded
    }

    /// The squared residual that truncation and rounding explain.
    pub fn explained(&self) -> f64 {
        RESIDUAL_PER_DISCARDED_WEIGHT * self.discarded + RESIDUAL_ROUNDING
    }
}

/// How far an iteration is from its fixed point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    /// The squared change of A and of F in the last step, each entry weighted as it counts in κ.
    pub squares: [f64; 2],
    /// The correlation length in steps, 1/(1 − |λ₂/λ₁|), as far as it is known.
    pub length: f64,
    /// The distance to the fixed point per unit of residual, for the slowest mode seen.
    pub stiffness: f64,
    /// No weight is negative or complex.
    pub positive: bool,
    /// No mode oscillates.
    pub monotone: bool,
    /// The entries are weighted as they count in an average, and not in κ.
    pub of_averages: bool,
    /// [`Defects::gradient`] per squared residual, when both were last known.
    pub steepness: f64,
}

impl Progress {
    pub fn new(length: f64) -> Self {
        Self {
            squares: [1.0; 2],
            length,
            stiffness: 1.0,
            positive: false,
            monotone: false,
            of_averages: false,
            steepness: f64::INFINITY,
        }
    }

    pub fn residual(&self) -> f64 {
        (self.squares[0] + self.squares[1]).sqrt()
    }

    /// Momentum does better than the mixing.
    pub fn suits_momentum(&self) -> bool {
        self.monotone && self.length > MOMENTUM_FROM
    }

    /// The time over which the slowest mode decays, in steps.
    pub fn slowest(&self) -> f64 {
        self.length.max(self.stiffness)
    }

    /// The distance to the fixed point, which local averages feel in first order.
    ///
    /// A mode of residual r that decays over t steps is r·t from its goal. The residual of F
    /// drives that of A over a correlation length.
    pub fn distance(&self) -> f64 {
        (self.slowest() + 2.0) * (self.squares[0].sqrt() + self.length * self.squares[1].sqrt())
            + self.slowest() * AVERAGE_ROUNDING
    }

    /// The squared residual as it counts in κ, where that of F adds up along a correlation length.
    pub fn square(&self) -> f64 {
        self.squares[0] + self.length * self.squares[1]
    }

    /// The most error in ln κ that can be left to iterate away: such a mode costs up to r²·t.
    pub fn worst_error(&self) -> f64 {
        let limit = if self.monotone { ERROR_PER_MONOTONE_MODE } else { f64::INFINITY };
        (2.0 * self.slowest() + ERROR_PER_FAST_MODE).min(limit) * self.square()
    }

    /// The error that is left, as far as Baxter's equations tell the costly modes from the others.
    pub fn iteration_error(&self) -> f64 {
        let costly = ERROR_PER_IMBALANCE * self.slowest() * self.steepness;
        let growing =
            (self.length / GROWING_STATE.0.of(self.positive)).powi(2).min(GROWING_STATE.1);
        let law = (ERROR_PER_SQUARED_RESIDUAL + growing + costly) * self.square();
        Margin::Iteration.in_use().1 * self.worst_error().min(law)
    }

    /// The error of a slope of a stationary κ from truncation, and that from iteration. The error of
    /// f changes by its own size over a change of the weights that falls as a power of the length.
    pub fn slope_errors(&self, discarded: f64) -> [f64; 2] {
        let truncation = SLOPE_PER_DISCARDED_WEIGHT * (1.0 + self.length).powi(2) * discarded;
        [truncation, SLOPE_PER_DISTANCE * self.distance()]
    }
}

/// The rounding error of f, from that of one sliced `product` and the `cancellation` in its sums.
pub(crate) fn rounding(product: f64, cancellation: f64, free_energy: Cdd) -> f64 {
    // The environment is rounded to `f64`, which costs the square of that.
    let environment = (0.5 * f64::EPSILON * cancellation).powi(2);
    cancellation * (4.0 * product + DOUBLE_DOUBLE)
        + environment
        + DOUBLE_DOUBLE * free_energy.norm()
}

/// A level of the transfer matrix at one N.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    /// λ/λ₀.
    pub ratio: Complex64,
    /// Its relative error at this N, and its relative distance to the nearest other level.
    pub error: f64,
    pub spacing: f64,
}

/// What one N gives for the observables.
pub(crate) struct Reading {
    /// By sublattice, then by spin value.
    pub probabilities: Vec<Vec<Complex64>>,
    pub progress: Progress,
    /// 1/ℓ in steps of the channel, and its error at this N.
    pub gap: Option<(f64, f64)>,
    pub discarded: f64,
    /// As in [`Defects`]. Two spins that are far apart feel it in first order.
    pub one_sided: f64,
    pub bond_dim: usize,
    /// So many corners surround a site.
    pub corners: i32,
}

impl Reading {
    /// The error of each probability, judged by a `coarse` reading at a smaller N, or that of
    /// another average which differs by `change` between the two.
    pub fn average_error(&self, coarse: Option<&Self>, change: f64, length: f64) -> f64 {
        let truncation = coarse.map_or(self.discarded.sqrt() * length, |coarse| {
            let pairs =
                self.probabilities.iter().flatten().zip(coarse.probabilities.iter().flatten());
            let change = pairs.map(|(x, y)| (x - y).norm()).fold(change, f64::max);
            let root = MARGIN_ON_ROOT * (self.discarded / coarse.discarded).sqrt();
            change * if change > coarse.discarded.sqrt() { MARGIN_IF_CRITICAL } else { root }
        });
        let least =
            LEAST_AVERAGE_ERROR * self.discarded * self.correlation_length(coarse).0.powi(2);
        truncation.max(least) + 2.0 * self.size() * self.progress.distance()
    }

    /// The error of each probability where it is a slope of f, at this correlation `length` in steps.
    pub fn slope_error(&self, length: f64) -> f64 {
        let progress = Progress { length: length.max(self.progress.length), ..self.progress };
        self.size() * progress.slope_errors(self.discarded).iter().sum::<f64>()
    }

    /// Σ |p| at a site: 1 for positive weights.
    fn size(&self) -> f64 {
        let size = |site: &Vec<Complex64>| site.iter().map(|p| p.norm()).sum::<f64>();
        self.probabilities.iter().map(size).fold(0.0, f64::max)
    }

    /// The error of the logarithm of a `level` from truncation, and that from all else, judged by
    /// its `partner` in a `coarse` reading. `None` if it moves as if it were part of a continuum.
    ///
    /// The wave function of an isolated level falls exponentially toward the walls of the box
    /// L ∝ ln w. So its error falls as spacing × e^(−aL), and the shift from the smaller N shows a.
    pub fn level_error(&self, level: &Level, coarse: &Self, partner: &Level) -> Option<[f64; 2]> {
        let shift = (partner.ratio / level.ratio).ln().norm() + level.error + partner.error;
        let (share, growth) = (shift / level.spacing, self.discarded.ln() / coarse.discarded.ln());
        let fastest = (self.discarded / coarse.discarded).powf(FASTEST_LEVEL).max(STEEPEST_FALL);
        let fall = share.powf(growth - 1.0).max(fastest);
        let coarse_error = match coarse.bond_dim {
            // So few states may also be nearly right by chance.
            n if n <= MARGIN_ON_ONE_STAIR.0 => {
                let usual = MARGIN_ON_LEVEL * coarse.discarded.powf(FASTEST_LEVEL);
                usual.max(MARGIN_ON_ONE_STAIR.1 * shift)
            }
            n if n >= MARGIN_ON_MANY_STAIRS.0 && self.progress.monotone => {
                MARGIN_ON_MANY_STAIRS.1 * shift
            }
            _ => MARGIN_ON_LEVEL * shift,
        };
        let iteration =
            LEVEL_PER_DISTANCE * self.size() * self.progress.distance() / level.ratio.norm();
        (share < ISOLATED * (growth * growth - 1.0).min(1.0))
            .then(|| [coarse_error * fall / (1.0 - fall), level.error + iteration])
    }

    /// ℓ and its error, in steps of the channel.
    ///
    /// An environment that discards the weight w holds correlations over a length L ∝ ln w. Like a
    /// particle in a box of that length, its gap lies above the true one by a term in 1/L².
    pub fn correlation_length(&self, coarse: Option<&Self>) -> (f64, f64) {
        let Some((gap, error)) = self.gap else {
            // What was discarded limits how much one site knows of the next.
            return (0.0, -2.0 * f64::from(self.corners) / self.discarded.ln());
        };
        let box_term = |reading: &Self| reading.discarded.ln().powi(-2);
        let excess = coarse.and_then(|coarse| {
            let lever = box_term(self) / (box_term(coarse) - box_term(self));
            coarse.gap.map(|(wider, more)| ((wider - gap) * lever, (error + more) * lever))
        });
        let depth = -(self.discarded / gap.min(1.0).powi(2)).min(1.0).ln();
        let [least, added] = USUAL_GAP_SHIFT.map(|factor| factor / (depth * depth));
        let added = added.max(if self.bond_dim <= FEW_STATES.0 { FEW_STATES.1 } else { 0.0 });
        let lone = (gap, LONE_GAP_ERROR.max(least + added) * gap + error);
        let (best, error) = excess.map_or(lone, |(excess, more)| {
            let error = excess.abs().max(least * gap) + error + more + added * gap;
            (gap - excess.clamp(0.0, LARGEST_GAP_SHIFT * gap), error)
        });
        let longest = if error < best { 1.0 / (best - error) } else { f64::INFINITY };
        (1.0 / best, longest - 1.0 / best)
    }
}
