//! The numbers of this crate that were chosen and not derived.

/// Z₀, roughly. It serves to refuse points and to space warm starts, and enters no result.
pub const ROUGH_Z0: f64 = 2.429_169_2;
/// The smallest |z − Z₀| accepted.
pub const MIN_EDGE_DISTANCE: f64 = 5e-7;

/// Nearer to the edge than this a point takes ten seconds or more, so the table serves if it can.
pub const STORED_DISTANCE: f64 = 1e-3;
/// As large as |z| may be.
pub const MAX_ETA: f64 = 1e4;

/// ξ₀ = Z₀^(−15/8), Eq. (77), as roughly.
pub fn rough_xi0() -> f64 {
    ROUGH_Z0.powf(-15.0 / 8.0)
}

/// A looser tolerance of f would save little, and leave a poor start for the next point.
pub const LOOSEST_TOLERANCE: f64 = 1e-8;
// Each waypoint of a walk shrinks the way that is left by this factor, down to 2e-7 of it.
pub const WALK_RATIO: f64 = 0.6;
pub const MAX_WAYPOINTS: i32 = 30;
/// A waypoint is only a start, so double precision serves.
pub const WAYPOINT_TOLERANCE: f64 = 1e-13;
/// Near an edge ⟨σ⟩ ∝ distance^(−1/6), so after this relative change it is ten times the way left.
pub const STRAIGHT: f64 = 0.01;
/// Away from the edges the mass goes as (η + this)^(1/6), which matches its slope at η = 0.
pub const MASS_SCALE: f64 = 2.6;
/// The turn keeps this far, 20°, from a tie of two branches, or else midway between two ties.
pub const TURN_MARGIN: f64 = 0.35;
/// The share of that margin by which a caller may shift the turn.
pub const TURN_PLAY: f64 = 0.4;
/// A turn by less than this, 40°, saves too little to give up the corrections of a real τ.
pub const WORTH_TURNING: f64 = 0.7;
// A walk to a turned point starts 12° farther from the cut, and ends about half a degree from it.
pub const FIRST_DETOUR: f64 = 0.2;
pub const TURN_WAYPOINTS: i32 = 7;
/// A relative step off a cut: far above the rounding of double-double, and far below any error.
pub const NUDGE: f64 = 1e-26;
/// One state starts another if they lie within this angle, 45°, as seen from the edge.
pub const NEAR_ANGLE: f64 = 0.8;
// These points on a circle of ξ keep aliasing near 10⁻²⁶. G_high converges for |ξ| < 0.189. G_low
// is asymptotic, with G̃ₙ₊₁/G̃ₙ ≈ −0.87 n, and its decay rate e^(−1.15/|ξ|) is far below rounding.
pub const CIRCLE_POINTS: usize = 16;
pub const HIGH_RADIUS: f64 = 0.037;
pub const LOW_RADIUS: f64 = 0.0065;

// The highest powers of τ in an ansatz and in a correction, past double-double in a survey.
pub const MAX_POWER: f64 = 32.0;
pub const CORRECTION_ORDER: usize = 34;
/// Above this |τ| the powers of τ that the fit of the corrections omits would show.
pub const LARGEST_SURVEY_TAU: f64 = 0.18;
/// The shape of the irrelevant term is matched near this τ, that of a typical sweep.
pub const SHAPE_TAU: f64 = 0.05;
/// The relative noise assumed in each Gauss-Newton iteration, to cover its linearisation.
pub const ASSUMED_NOISE: [f64; 7] = [1e-6, 1e-9, 1e-12, 1e-15, 1e-18, 0.0, 0.0];
/// The expected size of the first irrelevant term, relative to the coefficient that it corrects.
pub const IRRELEVANT_SIZE: f64 = 0.3;
/// Below T_c the corrections follow the large G̃₁, so no coefficient counts as smaller than this.
pub const LEAST_COEFFICIENT: f64 = 8.0;
/// A term below this share of every error only costs time.
pub const NEGLIGIBLE: f64 = 0.01;
/// An error that comes from a prior is this many standard deviations.
pub const SIGMAS: f64 = 3.0;
/// Data that vary by more than 1/this of their errors would exhaust double-double.
pub const RESOLUTION: f64 = 1e-22;
/// A guard against an endless search for the size of a prior.
pub const MAX_RESCALINGS: usize = 12;

/// The most decimal places of Φ or G.
pub const MAX_SCALING_DIGITS: u32 = 18;
/// The paper's.
pub const DEFAULT_DIGITS: u32 = 10;
// The ladder starts where points are cheap and the series in τ converges fast, and ends where N
// runs out. Closer rungs would amplify their errors, and wider ones reach the bottom too soon.
pub const TOP_TAU: (i64, i64) = (1, 5);
pub const BOTTOM_TAU: f64 = 0.008;
pub const RUNG_RATIO: (i64, i64) = (4, 5);
/// The fewest rungs that show the error of an extrapolation.
pub const FIRST_RUNGS: usize = 4;
/// The other rungs can do without this many at which the solver missed the state.
pub const MAX_MISSES: usize = 2;
/// The share of the tolerance that each rung gets, since the extrapolation amplifies errors.
pub const RUNG_SHARE: f64 = 0.02;
/// The share that each point of a circle of ξ gets, since their mean is better than each.
pub const CIRCLE_SHARE: f64 = 2.0;
/// The lattice's edge is about 0.1 τ⁶ from ξ₀, relatively. Nearer than this the ladder must sink.
pub const NEAR_EDGE: f64 = 1e-4;
/// The multiples of a single τ that may show its distance from the limit, the cheapest first.
pub const NEIGHBOURS: [f64; 6] = [1.5, 2.0, 0.75, 0.5, 0.375, 0.25];
// Where fits show how Z₀ and the couplings drift with τ. Each takes under a second, and gives Z₀
// to 3e-10.
pub const DRIFT_TAUS: [f64; 4] = [0.3, 0.24, 0.19, 0.15];
pub const DRIFT_DEGREES: [f64; 4] = [40.0, 90.0, 125.0, 147.0];
pub const DRIFT_RADII: [f64; 8] = [0.5, 0.33, 0.22, 0.15, 0.1, 0.067, 0.045, 0.03];
pub const DRIFT_TOLERANCE: f64 = 5e-13;

/// The most decimal places of a mass. It is not variational, so `f64` limits it.
pub const MAX_MASS_DIGITS: u32 = 11;
/// These take seconds, down to a few hundredths from the edge.
pub const DEFAULT_MASS_DIGITS: u32 = 8;
/// The lightest mass has the error δ where f has about this many δ^(3/2).
pub const FREE_ENERGY_SHARE: f64 = 0.1;
/// With a looser tolerance of f, N is too small to tell particles from a continuum.
pub const LOOSEST_FOR_MASS: f64 = 1e-12;
// Where that tolerance falls short, N grows by this factor, for a few times and up to a limit at
// which one mass takes about a minute.
pub const MASS_GROWTH: f64 = 1.4;
pub const MASS_ATTEMPTS: usize = 8;
pub const MASS_BOND_DIM: usize = 128;
/// A rung has so small a share of the tolerance that it may miss it by this, and spare a larger N.
pub const MASS_SLACK: f64 = 4.0;
/// By this truncation error even the third particle of E₈, bound by 0.5% of its mass, has shown.
pub const ALL_PARTICLES_SEEN: f64 = 1e-32;

/// The last τ of the ladder for Taylor coefficients. Each digit takes about one more rung.
pub fn lowest_taylor_tau(digits: u32) -> f64 {
    (0.03 * 1.2f64.powi(18 - digits as i32)).min(0.08)
}

/// The roundings that an exponent goes through on its way to a weight.
pub const ROUNDINGS: f64 = 8.0;
/// Terms that compete may cost a face this exponent at most, or the weights that matter underflow.
pub const MAX_FRUSTRATION: f64 = 50.0;

/// The density of zeros.
pub mod zeros {
    /// The most decimal places of a density. It is not variational, so `f64` limits it.
    pub const MAX_DENSITY_DIGITS: u32 = 12;
    pub const DEFAULT_DIGITS: u32 = 10;
    /// As large as |H| may be.
    pub const MAX_THETA: f64 = 1e4;
    /// With a larger error than this, 3% of the mean density, not even the gap can be told.
    pub const USELESS_ERROR: f64 = 0.01;
    /// Below this share of ξ₀ lies the gap: corrections move the edge by under 4% at any |τ| ≤ 0.6.
    pub const DEEP_GAP: f64 = 0.9;
    // The limits of N for a best effort, which takes seconds, and for digits, which may take minutes.
    pub const MODERATE_BOND_DIM: usize = 48;
    pub const LARGEST_BOND_DIM: usize = 128;
    /// The error of M is at least some hundred times that of f.
    pub const FIRST_SHARE: f64 = 0.01;
    /// With a looser tolerance of f, a small N could stay in the gap well past the edge.
    pub const LOOSEST_AIM: f64 = 1e-12;
    /// The Re H of a walk to the axis: each is near enough to the last for a warm start.
    pub const APPROACH: [f64; 5] = [0.03, 0.01, 3e-3, 1e-3, 2e-4];
    // A continuation to the axis starts from the first of these Re H that the solver reaches, and
    // takes nodes out to a multiple of it. More nodes would be drowned by their errors.
    pub const NEAREST_NODES: [f64; 6] = [0.025, 0.04, 0.06, 0.09, 0.13, 0.2];
    pub const STRETCH: f64 = 4.0;
    pub const NODES: usize = 20;
    pub const NODE_TOLERANCE: f64 = 1e-20;
    // Its error is a multiple of the largest of its last terms, since one may be small by chance.
    // Where they fall most slowly, the rest of the series is eight times that.
    pub const LAST_TERMS: usize = 3;
    pub const TAIL_MARGIN: f64 = 30.0;
    /// At an edge the terms fall only as k^(−5/6), by up to 3.7 over the second half of the series,
    /// and bound nothing. So they must fall by more.
    pub const LEAST_FALL: f64 = 4.0;
}
