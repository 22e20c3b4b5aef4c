//! The numbers that tune the derivatives and the correlator, with their reasons. Steps are in a parameter's natural
//! unit, and free energies in that of one correlation volume: see `derivatives`.

/// A correlation length beyond this, with no bound on its error, marks a critical point. The nodes
/// would take minutes to show that.
pub(crate) const CRITICAL_LENGTH: f64 = 300.0;

/// The tolerance of the solutions that find a unit. It is cheap, and resolves their curvature.
pub(crate) const PILOT_TOLERANCE: f64 = 1e-13;
/// Their first step, in units of the parameter's size over (1 + ℓ)². No field has a dimension much
/// above 2, so this stays clear of the nearest singularity.
pub(crate) const PILOT_STEP: f64 = 0.01;
/// A step that fails shrinks by this factor, and one that shows no curvature grows by it.
pub(crate) const PILOT_FACTOR: f64 = 16.0;
/// These tries span nine decades of the unit.
pub(crate) const PILOT_TRIES: usize = 8;

/// The nearest singularity lies about this far away: 0.15 at an edge, 0.7 at a critical point.
pub(crate) const USUAL_RADIUS: f64 = 0.3;
/// The step is chosen so that the terms of this order sink into the errors of f. A smaller step
/// needs fewer nodes, and a larger N for each.
pub(crate) const PLANNED_ORDER: f64 = 11.0;
/// However rough f is, the nodes have to stay inside that radius.
pub(crate) const WIDEST_STEP: f64 = 1.0 / 32.0;
/// The most nodes on each side. More would reach for the singularity, where each is dear.
pub(crate) const MOST_PAIRS: usize = 7;
/// How often the step is halved before f counts as singular. A fourth derivative has no digit left.
pub(crate) const HALVINGS: usize = 12;
/// Each node counts as wrong by this many times the misfit. For an analytic f once would do.
pub(crate) const MISFIT_MARGIN: f64 = 10.0;

/// A difference formula multiplies the error of f by up to about this.
pub(crate) const AMPLIFICATION: f64 = 10.0;
/// The fewest digits that are aimed at. They are cheap, and rougher nodes could hide a singularity.
pub(crate) const LOOSEST_GOAL: f64 = 1e-10;
/// Below this tolerance the rounding of the environment begins to stall the iteration.
pub(crate) const TIGHTEST_TOLERANCE: f64 = 1e-26;
/// Where the largest N limits the centre, the nodes may have this multiple of its error, and the
/// second multiple of that N. Some of them have longer correlations, or less symmetry.
pub(crate) const ERROR_ROOM: f64 = 3.0;
pub(crate) const NODE_ROOM: f64 = 1.25;
/// A node is given up after this multiple of the steps that the point took, and this many more.
/// Beyond the end of a metastable state it would go on for thousands.
pub(crate) const NODE_STEPS: (usize, usize) = (2, 200);
/// A refinement may have this multiple of the point's N, which is enough for twice its digits, and in
/// any case the second number, which is cheap.
pub(crate) const REFINED_BOND_DIM: (usize, usize) = (4, 48);
/// The time of a step grows as the cube of N times the number of spin values. Without a number of
/// digits that product stops here, at about a second for each node.
pub(crate) const BEST_EFFORT_STATES: usize = 288;
/// If the largest N leaves f a larger error than this, nodes would gain a first derivative little
/// over the environment of the centre.
pub(crate) const ROUGH_NODES: f64 = 1e-11;
/// The relative step in that environment. Its square, and rounding, are far below those errors.
pub(crate) const TANGENT_STEP: f64 = 1e-14;
/// The error of a distant correlator is the root of that of f, so it takes the square of the
/// tolerance. At this one the rounding of the environment limits it instead.
pub(crate) const CORRELATOR_TOLERANCE: f64 = 1e-25;
/// A derivative with a larger relative error than this may be infinite: a logarithm changes by
/// some percent in each octave of the step.
pub(crate) const LARGEST_ERROR: f64 = 0.01;
