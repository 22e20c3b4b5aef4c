//! The limits of this crate, and the sizes that give full precision within them.

/// The largest |τ| of a [`ScalingMap`](crate::ScalingMap).
pub const MAX_TAU: f64 = 0.6;
/// The largest |H| that a [`ScalingMap`](crate::ScalingMap) returns.
pub const MAX_FIELD: f64 = 1.0;
/// The highest order of a [`Summary`](crate::Summary).
pub const MAX_ORDER: usize = 60;
/// The series converge for |τ| < 1, so this order gives full precision at [`MAX_TAU`].
pub const MAP_ORDER: usize = 130;
/// The inverse of the map is a contraction. If this does not settle it, H is out of range.
pub const MAX_ITERATIONS: usize = 500;
/// Where a sum hands over to its Euler-Maclaurin tail, whose first omitted term is below 10⁻³².
pub const TAIL_START: i64 = 32;
/// The nodes of the tanh-sinh rule per unit, which give 29 digits even at T_c.
pub const NODES_PER_UNIT: i64 = 80;
