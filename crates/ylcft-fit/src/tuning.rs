//! The numbers of the fit that were chosen and not derived. Orders count sixths of a power of v.

/// The highest power of v that a fit may have.
pub const MAX_ORDER: u32 = 20;
/// The orders that the data may choose from: at least v⁸, as in Eq. (93).
pub const ORDERS: std::ops::RangeInclusive<i32> = 48..=6 * MAX_ORDER as i32;
/// The least number of distinct points that a fit accepts.
pub const MIN_POINTS: usize = 16;
/// Double-double sums resolve this share of their largest term, and no less.
pub const ROUNDING: f64 = 1e-28;
// Guards against endless loops: Levenberg-Marquardt, the loops in and around it, and the range.
pub const MAX_ITERATIONS: usize = 30;
pub const MAX_ROUNDS: usize = 12;
pub const MAX_SCANS: usize = 3;
/// Another scan is not worth its time once fewer than one in this many points enter or leave.
pub const RANGE_SETTLED: usize = 50;
// A range too wide for the series shrinks by this factor, which divides v²⁰ by 26, for as long as
// the scatter falls to this share.
pub const NARROWING: f64 = 0.85;
pub const WORTH_NARROWING: f64 = 0.7;

/// Terms up to this power of v are large and well determined, so they have no prior.
pub const FREE_POWER: f64 = 2.0;
/// The prior's size is taken at this power, near the middle, where it is independent of q.
pub const PIVOT_POWER: f64 = 4.0;
// Its first guess, which tuning soon replaces: a share of the variation of the data, and ln q.
pub const FIRST_SIZE: f64 = 0.03;
pub const SCAN_LN_RATIO: f64 = -1.0;
pub const RESTART_LN_RATIO: f64 = -0.7;
// The least ln q. Under an assumed noise few terms show, and they may fall fast by chance.
pub const LOWEST_LN_RATIO: f64 = -12.0;
pub const LOWEST_ROUGH_LN_RATIO: f64 = -1.5;
/// The moves in ln A and ln q that tune the prior. Finer ones would not change an error bar.
pub const PRIOR_MOVES: [(f64, f64); 4] = [(0.7, 0.0), (-0.7, 0.0), (0.0, 0.15), (0.0, -0.15)];
/// The final fit allows terms this many times larger than the most probable size.
pub const PRIOR_SLACK: f64 = 3.0;
// Changes of −2 ln(probability) that count. The last makes an order e³ = 20 times less probable.
pub const WORTH_A_MOVE: f64 = 0.05;
pub const WORTH_A_ROUND: f64 = 1.0;
pub const WORTH_A_NEW_EDGE: f64 = 2.0;
pub const RULED_OUT: f64 = 6.0;

// Only the final fit pays for all the samples.
pub const SCAN_SAMPLES: usize = 60;
pub const SEARCH_SAMPLES: usize = 320;
// The order of the scan, and the share of the variation of the data that this order resolves.
pub const SCAN_ORDER: i32 = 36;
pub const SCAN_NOISE: f64 = 1e-3;
/// The deepest minimum of the scan may be false, so this many are followed for one stage.
pub const CANDIDATES: usize = 3;
/// The assumed noise falls by this factor at each stage, which keeps x₀ in its valley.
pub const COOLING: f64 = 100.0;
// A scatter of so many times the assumed noise is real, unless a further order shrinks it so much.
pub const SUSPECT_SCATTER: f64 = 1.5;
pub const REAL_SCATTER: f64 = 3.0;
pub const SHRINKING: f64 = 0.9;
/// x₀ may be false if its error is above this share of its distance to the nearest sample.
pub const LOOSE: f64 = 3e-4;
/// The search then restarts at these shifts, in units of that distance.
pub const RESTARTS: [f64; 7] = [-0.1, 0.1, -0.3, 0.3, -0.03, 0.03, -1.0];
/// Marquardt's factor, by which a failed move tightens the brake and a good one eases it.
pub const BRAKING: f64 = 3.0;
// The change of χ² that ends an iteration. A rough fit is only the start of the next.
pub const SETTLED: f64 = 0.003;
pub const ROUGHLY_SETTLED: f64 = 30.0 * SETTLED;
/// A fit is stuck if its linearisation promises a χ² lower by this much: five deviations.
pub const STUCK: f64 = 25.0;

// Error bars are linear, so they hold only below these shares of a₁,₀ and of the median |v|.
pub const MAX_AMPLITUDE_ERROR: f64 = 0.5;
pub const MAX_EDGE_ERROR: f64 = 0.005;
// Points within this angle form a ray. It takes this many runs of them to show a shared error.
pub const SECTOR: f64 = std::f64::consts::PI / 12.0;
pub const FEWEST_RUNS: usize = 6;
