//! Every number that tunes the solver, with its reason. The margins of the errors are with their
//! formulas, in `measure::errors`.

/// A value for positive weights, and one for the rest.
pub(crate) struct BySign<T> {
    pub positive: T,
    pub complex: T,
}

impl<T> BySign<T> {
    pub fn of(self, positive: bool) -> T {
        if positive { self.positive } else { self.complex }
    }
}

/// How hard to look for the second eigenvalue of the channel.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub max_size: usize,
    /// The relative change in ln|λ₂/λ₁| from one check to the next that counts as none.
    pub accuracy: f64,
    /// Checks in a row that must show no change. A mode that the start barely holds comes in late,
    /// and until then the iteration rests on the next one.
    pub confirmations: usize,
}

/// The steps without progress after which an iteration has stalled: `least` + `factor`·t^`power`,
/// where the slowest mode decays over t steps.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    least: f64,
    factor: f64,
    power: f64,
    most: f64,
}

impl Patience {
    pub fn steps(self, slowest: f64) -> f64 {
        (self.least + self.factor * slowest.powf(self.power)).min(self.most)
    }
}

// Weights

/// Quantities that are computed from equal weights in `f64` agree to this.
pub(crate) const SAME_FORM: f64 = 1e-12;
/// Each sweep removes a quarter of the imbalance across a link, so these leave a hundredth.
pub(crate) const BALANCING_SWEEPS: usize = 16;
/// Balancing ends at factors this small, since errors need the sizes only roughly.
pub(crate) const BALANCED: f64 = 1.02;

/// Sums of faces whose weights agree to this, but for a factor, are one. It is the rounding of a
/// quotient in `f64`.
pub(crate) const SAME_SUM: f64 = 1e-15;

// One step

/// Below this N a block is too little work to hand to another thread.
pub(crate) const PARALLEL_FROM: usize = 40;
/// Eigenvalues below this fraction of the largest are mostly rounding error.
pub(crate) const SPECTRUM_NOISE: f64 = 1e-11;
/// The same for one corner of four, which may be far smaller than their mean.
pub(crate) const CORNER_NOISE: f64 = 1e-14;
/// Turns around a site, or products with its one corner, for each subspace. The fast step goes on from there, so few will do.
pub(crate) const SUBSPACE_TURNS: usize = 4;
/// Vectors beyond the N wanted, which show the gap after it.
pub(crate) const SPARE_VECTORS: usize = 3;
/// Random vectors that sample the discarded part of the corner, to a third of itself.
pub(crate) const PROBES: usize = 16;
/// The symmetric scheme finds its largest part with this many, and samples the rest with as many.
pub(crate) const SPLIT_PROBES: usize = 6;
/// An eigenvalue takes two or three sweeps of the QL or QR iteration, so more than these lead nowhere.
pub(crate) const QL_SWEEPS: usize = 10;
/// The symmetric eigensolver has to leave less than the spectrum's noise.
pub(crate) const SYMMETRIC_RESIDUAL: f64 = 0.1 * SPECTRUM_NOISE;
/// Of a corner that is `PARTIAL_FROM` times larger, only the states wanted are sought, and so many
/// more: a part of them, and a number. Their convergence needs that distance from the rest.
pub(crate) const SPARE_STATES: (usize, usize) = (4, 8);
pub(crate) const PARTIAL_FROM: usize = 3;
/// Above this size faer's eigensolver is the faster one for a real matrix.
pub(crate) const LARGEST_REAL_EIGEN: usize = 128;
/// κ is evaluated with the fewest slices that add less than this share to its error. Without
/// cancellation they add so many roundings of one product.
pub(crate) const ROUNDING_SHARE: f64 = 0.02;
pub(crate) const USUAL_ROUNDINGS: f64 = 16.0;
/// A converged eigensolver is accurate to far better than this, and one that gave up is not.
pub(crate) const EIGEN_RESIDUAL: f64 = 1e-9;

// The channel

/// A Krylov vector that shrinks by this in the orthogonalisation is rounding error.
pub(crate) const KRYLOV_EXHAUSTED: f64 = 1e-12;
/// Each is made orthogonal twice once the shrinking could have magnified rounding so much.
pub(crate) const KRYLOV_DRIFT: f64 = 1e3;
/// A nearly symmetric operator leaves nearly all overlap with this many of the last vectors.
pub(crate) const KRYLOV_RECENT: usize = 2;
/// The size of the basis at the first look at the eigenvalues; later ones come at ratios of 1.5.
pub(crate) const FIRST_CHECK: usize = 8;
/// An eigenvalue moves by this from rounding alone.
pub(crate) const EIGENVALUE_NOISE: f64 = 1e-13;
/// The slowest even mode changes each state in proportion to ln(size), so the start holds some.
pub(crate) const SIZE_BIAS: f64 = 0.3;
/// The iteration error needs the correlation length only to some tens of percent.
pub(crate) const ROUGH_LENGTH: Effort = Effort { max_size: 60, accuracy: 0.15, confirmations: 1 };
/// A channel whose |λ₂/λ₁| is this close to 1 holds a mixture of phases.
pub(crate) const DEGENERATE: f64 = 1e-4;
/// The length that such a channel is given.
pub(crate) const LONGEST: f64 = 1.0 / DEGENERATE;
/// A length that was not measured may grow by this factor, and this many steps, at a new N.
pub(crate) const LENGTH_GROWTH: (f64, f64) = (2.0, 20.0);

// Anderson mixing

/// Iterates that the mixing remembers. Twice as many save no steps.
pub(crate) const DEPTH: usize = 24;
/// Steps from one extrapolation to the next. The plain ones damp what is not linear.
pub(crate) const MIXING_PERIOD: BySign<usize> = BySign { positive: 2, complex: 4 };
/// Added to the unit diagonal of the Gram matrix, whose columns are nearly dependent.
pub(crate) const REGULARIZATION: f64 = 1e-12;
/// The length of a sketch. It is prime, so that the large entries of a matrix do not pile up.
pub(crate) const SKETCH: usize = 251;
/// The step is close to linear for relative changes up to this, so no extrapolation is longer.
pub(crate) const TRUST: f64 = 0.15;
/// A move whose cosine with the residual is below minus this heads for an unstable fixed point.
pub(crate) const AGAINST_THE_FLOW: f64 = 0.1;
/// A residual this far above the least one means that the iteration is running away.
pub(crate) const RUNAWAY: f64 = 30.0;
/// Plain steps count as progress if the residual has risen by less than this on the way.
pub(crate) const RISE_WHILE_WAITING: f64 = 10.0;
/// With complex weights, a kept state that trades places with a discarded one passes near vᵀv = 0.
/// It shows as growth of F by this factor long before it shows in the weighted residual.
/// With positive ones F only finds its gauge.
pub(crate) const SWELLING: BySign<f64> = BySign { positive: 4.0, complex: 1.5 };
/// A residual, and its change in one step, that rounding can explain.
pub(crate) const RESIDUAL_NOISE: f64 = 1e-13;
pub(crate) const CHANGE_NOISE: f64 = 1e-14;

// Momentum

/// From this correlation length on it is as quick as the mixing, and far more reliable.
pub(crate) const MOMENTUM_FROM: f64 = 30.0;
/// After k steps it keeps k/(k + this) of the last change: the least friction at which modes of
/// all speeds converge as 1/k².
pub(crate) const FRICTION: f64 = 3.0;

// Convergence at one N

/// New states take about this many steps to reach their size.
pub(crate) const LEAST_STEPS: usize = 4;
/// The iteration aims at this share of its goal. That moves a little with the defects, and each
/// look at those costs a step.
pub(crate) const AIM: f64 = 0.8;
/// Rounding keeps the residual from falling much below this.
pub(crate) const RESIDUAL_FLOOR: f64 = 1e-15;
/// The mixing needs √t steps where the plain iteration needs t.
pub(crate) const FAST_PATIENCE: Patience =
    Patience { least: 15.0, factor: 3.0, power: 0.5, most: 400.0 };
/// With momentum the residual swings, over several times as many.
pub(crate) const MOMENTUM_PATIENCE: Patience =
    Patience { least: 45.0, factor: 9.0, power: 0.5, most: 1200.0 };
pub(crate) const PLAIN_PATIENCE: Patience =
    Patience { least: 100.0, factor: 4.0, power: 1.0, most: 5000.0 };
/// The fall of the residual that counts as progress, where a larger N would help and where not.
pub(crate) const NEAR_PACE: f64 = 0.5;
pub(crate) const FAR_PACE: f64 = 0.9;
/// Where a larger N would not help, the patience is longer by this factor.
pub(crate) const FAR_PATIENCE: f64 = 2.0;
/// The spectrum shows about this share of the squared change in the paper's step.
pub(crate) const SPECTRUM_SHARE: f64 = 1.0 / 16.0;
/// It can pass through a turning point, so its square is taken to fall no faster than this.
pub(crate) const SPECTRUM_MEMORY: f64 = 0.5;
/// With a larger error than this, the error model no longer holds.
pub(crate) const LARGEST_SETTLED_ERROR: f64 = 0.1;
/// An imbalance this many times the other errors, and this much more, is due to sublattices.
pub(crate) const UNEXPLAINED_IMBALANCE: f64 = 1e3;
pub(crate) const LEAST_IMBALANCE: f64 = 1e-7;
/// At this tolerance a small N no longer has spurious fixed points that pass for converged, and
/// its edge singularity is close to the true one. A critical state has grown enough to show what it
/// is. So fewer digits never change the outcome.
pub(crate) const DECISIVE_TOLERANCE: f64 = 1e-10;

// Retries at one N

/// How often a stage may start again more cautiously, and how often it may be truncated anew.
/// A third try has not been seen to succeed where a larger N would not.
pub(crate) const RETRIES: i32 = 2;
/// Each setback shortens the extrapolations by this factor.
pub(crate) const SETBACK_FACTOR: f64 = 3.0;
/// Retries far from the fixed point go on while each lowers the residual by this factor.
pub(crate) const RETRY_PACE: f64 = 0.85;
/// The fewest plain steps before a retry mixes: enough for the fast modes to die.
pub(crate) const LEAST_WAIT: usize = 10;
/// A retry waits for one part in these of the slowest mode's time, after a spurious state and after a
/// stall, and this factor longer than the last one did.
pub(crate) const WAIT_SHARES: [usize; 2] = [2, 3];
pub(crate) const WAIT_GROWTH: f64 = 1.5;
/// Steps that choose the basis anew, where the fast step broke down at once.
pub(crate) const NEW_BASES: usize = 9;
/// A stage that discards more than this, with a residual above the second, is near no fixed point.
pub(crate) const CHAOS: (f64, f64) = (1e-2, 0.3);
/// A retry may lower N by one part in this many, to find a better gap.
pub(crate) const RETRUNCATION_RANGE: usize = 7;

// Warm starts

/// The most solutions that an extrapolation uses. Higher orders only amplify their errors.
pub(crate) const HISTORY: usize = 6;
/// Its terms are summed while each is below this fraction of the last.
pub(crate) const TERM_RATIO: f64 = 0.6;
/// Points lie on one line if the squared cosine between their displacements exceeds this.
pub(crate) const COLLINEAR: f64 = 0.999;
/// Weights whose logarithms differ by more than this are too far apart for a warm start.
pub(crate) const FARTHEST: f64 = 0.25;
/// A longer move, weighted as in κ, is dear without extrapolation. Near an edge this is a change
/// of the distance by about a quarter.
pub(crate) const LONG_MOVE: f64 = 0.02;
/// The most that the N of an answer may exceed that of the stage which the history follows.
pub(crate) const LARGEST_LAG: f64 = 1.5;

/// Memory. Sizes are in bytes.
pub(crate) mod memory {
    use std::time::Duration;

    /// Small allocations, and the gaps between large ones, add up to this factor.
    pub const HEADROOM: f64 = 1.1;
    /// faer pads each column to this.
    pub const CACHE_LINE: usize = 64;
    /// The matrices of its own size that faer needs to diagonalise one.
    pub const EIGEN_WORKSPACE: usize = 5;
    /// The vectors that a channel holds beside Arnoldi's basis.
    pub const CHANNEL_VECTORS: usize = 7;
    /// Most points need less than this, and so ask the system only once.
    pub const LEAST_LEASE: usize = 4 << 20;
    /// A point that starts again leases this multiple of its need, so that it seldom does.
    pub const RESTART_GROWTH: usize = 2;
    /// Memory is tight once the leases exceed one part in this many of what is free.
    pub const TIGHT: usize = 2;
    /// How often a point that waits reads the cancel flag.
    pub const CANCEL_CHECK: Duration = Duration::from_millis(100);
    /// The memory of a machine that does not tell it.
    pub const UNKNOWN_MACHINE: usize = (16u64 << 30) as usize;
    /// The addresses that Rust and glibc reserve for each thread.
    pub const STACK_AND_ARENA: usize = 66 << 20;
    /// Threads may reserve one part in this many of the free addresses. The rest is for matrices.
    pub const THREADS_SHARE: usize = 4;
    /// Where a machine tells of a smaller cache, faer assumes up to this.
    pub const LEAST_CACHE: usize = 8 << 20;
    /// faer uses its buffer for a product of this size.
    pub const BUFFERED_PRODUCT: usize = 64;
}

/// The growth of N.
pub(crate) mod growth {
    /// N of the first stage: enough for a correlation length, and nearly free.
    pub const FIRST_BOND_DIM: usize = 4;
    /// Steps that grow the bare boundary into the first stage.
    pub const OPENING_STEPS: usize = 6;

    /// Steps under a fading field, steps after those, and how many of all keep fewer states.
    #[derive(Clone, Copy, PartialEq)]
    pub struct Opening {
        pub soft: usize,
        pub sharp: usize,
        pub narrow: usize,
    }

    /// Enough for positive weights and for ferromagnets.
    pub const SHARP: Opening = Opening { soft: 0, sharp: OPENING_STEPS, narrow: 0 };
    /// Near a line of zeros the first steps are chaotic, and each of these solves points that the
    /// others miss. The first solves the most for its cost.
    pub const SOFT: Opening = Opening { soft: 16, sharp: 3, narrow: 0 };
    pub const NARROW: Opening = Opening { soft: 24, sharp: 3, narrow: 18 };
    pub const LONG: Opening = Opening { soft: 48, sharp: 12, narrow: 0 };

    /// From this N on, `DECISIVE_TOLERANCE` gives way to the caller's, as it grows dear.
    pub const DECISIVE_BOND_DIM: usize = 24;
    /// The most that N grows at once. After a longer leap the new states take many steps to settle.
    pub const MOST_GROWTH: f64 = 1.35;
    /// The same toward a fixed N, once new states change nothing.
    pub const SPARE_GROWTH: f64 = 1.7;
    /// Less growth than either of these would not pay for a stage.
    pub const LEAST_GROWTH: f64 = 1.12;
    pub const LEAST_NEW_STATES: usize = 2;
    /// The widest gap is sought up to one part in this many above the N wanted, and below the top.
    pub const GAP_RANGE: usize = 20;
    pub const GAP_RANGE_BELOW: usize = 8;
    /// States of less weight than this share of the tolerance are dropped at any N.
    pub const NEGLIGIBLE: f64 = 1e-7;
    /// The share of the tolerance that is aimed at. The rest is for rounding and imbalance.
    pub const ROOM: f64 = 0.9;
    /// The share of that which truncation may take on the last stage.
    pub const TRUNCATION_SHARE: f64 = 0.7;
    /// An iteration error of this share of the truncation error no longer matters.
    pub const ITERATION_SHARE: f64 = 0.1;
    /// A stage on the way stops when its worst error is this multiple of its discarded weight. The
    /// true one is then about the truncation error.
    pub const SLACK: f64 = 1500.0;
    /// For that, the discarded weight counts as no less than this share of the tolerance.
    pub const LEAST_DISCARDED: f64 = 0.01;
    /// A residual and a discarded weight that are only rounding.
    pub const EXACT: (f64, f64) = (5e-15, 1e-30);
    /// Sublattices that persist at this truncation error are no artefact of a small N.
    pub const CLEARLY_ORDERED: f64 = 1e-7;
    /// The least, the usual and the largest power of N with which the discarded weight falls.
    pub const SLOPES: [f64; 3] = [8.0, 12.0, 30.0];
    /// That power is measured between stages at least this factor apart.
    pub const SLOPE_BASE: f64 = 1.5;
    /// The N wanted is for an error this many times below the tolerance, so as not to fall short.
    pub const OVERSHOOT: f64 = 2.5;
    /// From this N on the fall so far tells what the largest N would give. It is taken from a stage
    /// that is this factor smaller.
    pub const RELIABLE_SLOPE: usize = 32;
    pub const FORECAST_BASE: f64 = 2.0;
    /// The digits still to be gained lie between these multiples of that forecast.
    pub const FORECAST_RANGE: [f64; 2] = [0.75, 1.3];
    /// Beyond this correlation length a point may be critical. The power is then as low as the Ising
    /// model's at T_c, and will not rise.
    pub const CRITICAL_LENGTH: f64 = 1e3;
    pub const CRITICAL_SLOPE: f64 = 4.0;
    /// A squared residual this many times what truncation explains is a failure of the stage.
    pub const UNEXPLAINED: f64 = 30.0;
    /// A small N has its own edge singularity, which the true one may lie beyond. So this many
    /// stages may fail before the point does.
    pub const FAILURES: usize = 3;
    /// Stages that find no new states before the growth gives up.
    pub const REPEATS: usize = 6;
    /// A warm start above this N is shrunk if it discards less than `OVERSIZED` of the tolerance.
    /// It then drops the states below `SHRUNK` of it.
    pub const WORTH_SHRINKING: usize = 8;
    pub const OVERSIZED: f64 = 1e-6;
    pub const SHRUNK: f64 = 1e-4;
}

/// The choice of the phase.
pub(crate) mod phase {
    use super::Effort;
    use super::growth::{LONG, NARROW, Opening, SOFT};

    /// The rank of the patterns that start in each round, and their opening. Rank 0 has the
    /// weights' own period, rank 1 the likely patterns, and rank 2 the less likely ones.
    pub const ROUNDS: [(usize, Opening); 6] =
        [(0, SOFT), (1, SOFT), (0, NARROW), (1, NARROW), (0, LONG), (2, SOFT)];
    /// Starts of each rank on cells of 1, 2, 3 and 4 times that of the weights.
    pub const STARTS_PER_SIZE: [usize; 4] = [2, 3, 3, 2];
    /// The most patterns that are ranked on one cell, at some microseconds each.
    pub const MOST_PATTERNS: usize = 4096;
    /// A pattern that suits the model settles in a fraction of these steps, and well below this N.
    pub const UNSETTLED_STEPS: usize = 300;
    pub const UNSETTLED_BOND_DIM: usize = 12;
    /// At this error, or this N, a candidate is more accurate than a cylinder.
    pub const MATURE_ERROR: f64 = 1e-6;
    pub const MATURE_BOND_DIM: usize = 16;
    /// Until then a stage may take one part in this many of the steps. A mixture of phases could
    /// take them all, and leave none for the pattern that it lacks.
    pub const IMMATURE_SHARE: usize = 10;
    /// Before both are finished, one candidate beats another only by this multiple of the errors.
    pub const UNFINISHED_MARGIN: f64 = 3.0;
    /// States whose probabilities differ by less than this are one phase.
    pub const SAME_PHASE: f64 = 0.02;
    /// Sites are alike if they differ by less than this. Order sets in too steeply to hide below.
    pub const SAME_SUBLATTICE: f64 = 1e-3;
    /// A degenerate eigenvalue stands apart, and is found soon.
    pub const MIXTURE_SEARCH: Effort = Effort { max_size: 30, accuracy: 0.1, confirmations: 1 };
    /// A phase of κ this small is rounding: so near an edge, no N would converge.
    pub const PHASE_NOISE: f64 = 1e-20;

    /// The widths of the cylinders are multiples of these. The first fits the periods 2 and 3;
    /// the last matters where that is too wide.
    pub const PERIODS: [usize; 4] = [6, 4, 5, 3];
    pub const WIDEST: usize = 12;
    /// The most multiplications for one row of a cylinder, which keeps it under a second.
    pub const CYLINDER_WORK: f64 = 1.2e7;
    /// Rows in one product: a multiple of the periods 2 and 3.
    pub const ROWS_AT_ONCE: usize = 6;
    /// The most products for one cylinder, and the accuracy of ln κ at which it stops sooner.
    pub const CYLINDER_BASIS: usize = 16;
    pub const CYLINDER_ACCURACY: f64 = 1e-10;
    /// A critical point is off by πc/6W² at width W. This allows for a central charge c of 2.
    pub const FINITE_SIZE: f64 = 1.0;
    /// Between ordered states that tie, the difference falls over up to this many lengths ℓ.
    pub const SLOWEST_DECAY: f64 = 3.0;
    /// From half the width, it falls to a quarter or less. To miss this factor is to stay.
    pub const FALLING: f64 = 0.4;
    /// If another state may be near, a larger difference than this calls for a wider cylinder.
    pub const RESOLUTION: f64 = 1e-3;
    /// No other state is near if the next eigenvalue lies lower by this in its logarithm, and the
    /// claim misses the largest by less than `WELL_INSIDE` of that.
    pub const CLEAR_GAP: f64 = 0.4;
    pub const WELL_INSIDE: f64 = 0.05;
}

/// The spin probabilities and the correlation length.
pub(crate) mod observables {
    use super::Effort;

    pub const LENGTH_SEARCH: Effort = Effort { max_size: 200, accuracy: 1e-3, confirmations: 2 };
    /// The law for the error of a slope holds up to this error. Beyond it N sets the length.
    pub const LARGEST_SLOPE_ERROR: f64 = 1e-4;
    /// Up to this length, a few steps at a second N show its trend. Beyond it that law is loose too.
    pub const LONGEST_FOR_SLOPES: f64 = 20.0;
    /// A slope gets this many times the steps that the mixing should need, √ℓ for each factor e.
    pub const SLOPE_PATIENCE: f64 = 1.5;
    /// At a critical point N limits an average to a digit or so. It gets this many times √ℓ steps.
    pub const CRITICAL_PATIENCE: f64 = 5.0;
    /// Beside slopes the length is not worth more digits than its extrapolation leaves.
    pub const PLAIN_LENGTH_SEARCH: Effort = Effort { accuracy: 1e-2, ..LENGTH_SEARCH };
    /// The second N, as shares of the first: far enough to show the trend, near enough to follow it.
    pub const COARSE_RANGE: [f64; 2] = [0.5, 2.0 / 3.0];
    /// It shows a trend only if it discards this many times more.
    pub const COARSER: f64 = 3.0;
    /// Truncation moves an average by up to this many discarded weights, so more steps gain nothing.
    pub const DISTANCE_PER_DISCARDED_WEIGHT: f64 = 1e3;
    /// Past a line of zeros the length grows with N, and is beyond this at any N that converges.
    pub const SUSPECT_LENGTH: f64 = 8.0;
    /// A ratio |λ₂/λ₁| this near 1 is no gap.
    pub const NO_GAP: f64 = 1e-9;
    /// Such a ratio shows sublattices if it exceeds 1 by less than the first, at a larger angle
    /// than the second.
    pub const PERIODIC: (f64, f64) = (1e-6, 0.1);
    /// The rounding error of the ratio, and the smallest one that stands clear of it.
    pub const RATIO_ROUNDING: f64 = 1e-15;
    pub const SMALLEST_RATIO: f64 = 1e-14;
    /// Keeps the logarithm of the discarded weight finite and negative.
    pub const DISCARDED_RANGE: (f64, f64) = (1e-300, 0.1);
}

/// The masses.
pub(crate) mod masses {
    /// A series takes about 5√ℓ of these steps, each of two products.
    pub const SERIES_STEPS: usize = 2000;
    /// The most vectors in the search for levels. It needs about 8√ℓ.
    pub const LEVEL_BASIS: usize = 200;
    /// Its eigenvalues are first looked at with this many, and then whenever it has grown by one
    /// part in the second number.
    pub const FIRST_LOOK: usize = 6;
    pub const CHECK_GROWTH: usize = 6;
    /// A series is summed to this share of the accuracy wanted. A rougher one shows in the levels.
    pub const SERIES_SHARE: f64 = 0.1;
    /// Rougher sums would blur the distances between levels.
    pub const ROUGHEST_SERIES: f64 = 1e-2;
    /// Rough products split a multiplet by less than this many times the residual aimed at.
    pub const MULTIPLET: f64 = 3.0;
    /// Levels that are closer than this many gaps may still be one multiplet.
    pub const SUSPECT_SPLIT: f64 = 0.02;
    /// A level that lies this many of its residuals past the threshold will not come back.
    pub const CLEARLY_PAST: f64 = 10.0;
    /// The search for a start for Newton's method sums its series to the gap, or at least to the
    /// first of these. It leaves a residual of the second, in units of the gap.
    pub const GLANCE_SERIES: f64 = 0.1;
    pub const GLANCE_RESIDUAL: f64 = 0.2;
    /// That search misses the next level, which lies at about this share of the distance it shows.
    pub const GLANCE_SPACING: f64 = 0.5;
    /// In units of the gap, the levels of a continuum are closer than this.
    pub const CROWDED: f64 = 0.3;
    /// The residual of a local operator without tails stands for about this many gaps of error.
    pub const LOCAL_START: f64 = 0.01;
    /// A start that turns by less than this was nine tenths one level.
    pub const LARGEST_TURN: f64 = 0.3;
    /// Each round of Newton's method doubles the digits, so three are usual.
    pub const NEWTON_ROUNDS: usize = 6;
    /// A round aims at this share of the error that its λ allows, since that λ is usually better
    /// than its bar. It leaves at most the second share of the residual.
    pub const NEWTON_GAIN: f64 = 0.1;
    pub const LEAST_PROGRESS: f64 = 0.3;
    /// Within this factor of the accuracy it goes all the way, since a new round starts slowly.
    pub const LAST_ROUND: f64 = 10.0;
    /// A round takes about 30√ℓ sweeps, and is given up after this many √ℓ.
    pub const NEWTON_SWEEPS: f64 = 150.0;
    /// If a weakly bound level keeps less than this share of its spacing, the smaller N lacked its
    /// neighbours. The level may then have stayed put by chance.
    pub const LEAST_SPACING_KEPT: f64 = 0.5;
    /// A level that moves by less than this share of a rough spacing is isolated beyond doubt.
    pub const STEADY: f64 = 1e-3;
    /// The least and the largest error of a level that its search aims at.
    pub const LEVEL_ACCURACY: [f64; 2] = [1e-14, 1e-8];
    /// No level is lighter than 1/ℓ, so one below this share of that is due to the truncation.
    pub const SPURIOUS_SHARE: f64 = 0.5;
    /// Where no smaller N will serve as the second, a larger one is sought at these multiples.
    pub const FINE_RANGE: [f64; 2] = [1.25, 1.5];
    /// The vectors that the search holds beside its basis and the strip.
    pub const LEVEL_VECTORS: usize = 24;
}
