//! The numbers of the search that were chosen and not derived.

/// The most decimal places of an edge.
pub const MAX_DIGITS: u32 = 20;
/// What a few seconds give.
pub const DEFAULT_DIGITS: u32 = 11;
/// A point that takes more steps than this lies on the cut.
pub const MAX_STEPS: usize = 6000;
/// The accuracy of the state that moves along a path. Each point grows from it.
pub const GUIDE_TOLERANCE: f64 = 1e-10;

// The walk takes fourth differences, so it needs many digits, but it stays where N is small.
pub const WALK_TOLERANCE: f64 = 1e-15;
pub const WALK_BOND_DIM: usize = 24;
// Guards against a path with no edge, and against one that starts on a cut.
pub const MAX_WAYPOINTS: usize = 200;
pub const MAX_FAILURES: usize = 12;
pub const MAX_FALSE_STARTS: usize = 4;
// Strides, as shares of the path. The edge may lie right behind the start.
pub const FIRST_STRIDE: f64 = 1.0 / 4096.0;
pub const LONGEST_STRIDE: f64 = 1.0 / 16.0;
// The share of the estimated distance that a stride covers, and that before there is an estimate.
pub const ADVANCE: f64 = 0.2;
pub const BLIND_ADVANCE: f64 = 0.1;
/// The walk ends when x₀ has twice in a row moved by less than this share of the stride.
pub const STILL: f64 = 0.15;
/// A difference of free energies counts once it is this many times their errors.
pub const SIGNIFICANT: f64 = 10.0;
// The walk may misplace the edge by these shares of the reach: past the end, and from the fit.
pub const END_SLACK: f64 = 0.3;
pub const WALK_SLACK: f64 = 0.5;

/// Angles of the rays from the path. Wide ones tell the close powers of the expansion apart.
pub const DEGREES: [f64; 4] = [25.0, 70.0, 110.0, 140.0];
/// The ratio of the radii of successive rings, which is near enough for a warm start.
pub const RING_RATIO: f64 = 0.62;
// Rings before the first fit, which needs 16 points, and in all.
pub const FIRST_RINGS: usize = 4;
pub const MAX_RINGS: usize = 16;
/// The largest N of the first pass, which shows what the next one needs.
pub const FIRST_PASS_BOND_DIM: usize = 32;
// The most passes and the largest N, with a request for digits and without.
pub const FULL_EFFORT: (usize, usize) = (5, 160);
pub const DEFAULT_EFFORT: (usize, usize) = (2, 48);
/// A truncation seeks a gap below the largest N, so from this share of it on, N limits a pass.
pub const CAPPED: f64 = 0.85;
// The error then falls as the first power of N, and never faster than the second.
pub const USUAL_GAIN: f64 = 8.0;
pub const STEEPEST_GAIN: f64 = 14.0;
/// Nor is that power more than this multiple of the one between the last two passes.
pub const GAIN_SCATTER: f64 = 1.3;
/// A pass aims this many times below the goal, so as not to fall short.
pub const OVERSHOOT: f64 = 2.0;
// The data need this share of the singular term, times (goal/reach) to this power: the fit keeps
// about four in five of their digits. Each further pass is at least so much tighter.
pub const DATA_SHARE: f64 = 0.003;
pub const DATA_POWER: f64 = 1.25;
pub const TIGHTENING: f64 = 1e-2;
// A pass or two rings must shrink the error so much, and a pass aims at four digits at most. The
// error of a fit scatters, so a near miss is worth another pass even after no gain.
pub const LEAST_GAIN: f64 = 0.5;
pub const MOST_GAIN: f64 = 1e4;
pub const NEAR_MISS: f64 = 10.0;
/// The fit's error is a 95% interval with long tails, and the search takes the best of several.
pub const SAFETY: f64 = 10.0;
// Shares of the reach: the error aimed at however few digits are asked, and one that no Yang-Lee
// edge leaves.
pub const COARSEST: f64 = 1e-5;
pub const MISFIT: f64 = 1e-3;

// Below these β/β_c the weights nearly cancel, and the direct search may fail, or must.
pub const HOT_SHARE: f64 = 0.06;
pub const LEAST_SHARE: f64 = 1e-5;
// Below these τ the edge is extrapolated, which works less well without scaling variables.
pub const NEAREST_TAU: f64 = 0.05;
pub const NEAREST_HONEYCOMB_TAU: f64 = 0.01;
// The ladders of that extrapolation start where a search is quick, and move by these ratios.
pub const TOP_TAU: f64 = 0.25;
pub const TAU_RATIO: f64 = 0.78;
pub const HOT_RATIO: f64 = 1.25;
// A rung's share of the tolerance. Without scaling variables far more terms amplify its error.
pub const SCALING_RUNG_SHARE: f64 = 0.05;
pub const PLAIN_RUNG_SHARE: f64 = 1e-4;
/// A rung finer than this, relatively, would take minutes.
pub const FINEST_RUNG: f64 = 1e-12;
