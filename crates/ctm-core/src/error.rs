//! Why a point could not be solved.

/// An error of the solver. Each variant carries the values at fault.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The weights are not finite, all vanish, or lack a symmetry that the method needs.
    #[error("{0}")]
    InvalidWeights(String),
    /// An option is out of its range.
    #[error("{0}")]
    InvalidOptions(String),
    /// The iteration found no fixed point.
    #[error(
        "not converged after {steps} steps at N = {bond_dim} (residual {residual:.1e}): the point \
         may lie on or near a line of partition function zeros, such as the Yang-Lee cut, or in a \
         phase that is critical or has a long period"
    )]
    NotConverged {
        /// Steps taken in all.
        steps: usize,
        /// N when the iteration gave up.
        bond_dim: usize,
        /// The smallest residual reached at that N.
        residual: f64,
    },
    /// The largest N allowed does not give the accuracy asked for.
    #[error(
        "the free energy has an error of about {error:.1e} at N = {bond_dim}, and {tolerance:.1e} is \
         out of reach: allow a larger N, or {}",
        fewer_digits(*.error)
    )]
    ToleranceNotReached {
        /// The error asked for.
        tolerance: f64,
        /// The error at that N: reached, or forecast from the smaller ones.
        error: f64,
        /// The largest N that is allowed, or of any use.
        bond_dim: usize,
    },
    /// The correlations are so long that the error falls too slowly with N.
    #[error(
        "the point is critical or nearly so: the error of the free energy falls slowly with N, to \
         about {error:.1e}, and {tolerance:.1e} is out of reach: {}",
        fewer_digits(*.error)
    )]
    Critical {
        /// The error asked for.
        tolerance: f64,
        /// The error forecast for the largest N.
        error: f64,
    },
    /// The rounding of the weights or of κ exceeds the accuracy asked for, at any N.
    #[error(
        "rounding leaves an error of {error:.1e} in the free energy, so {tolerance:.1e} is out of \
         reach: {}",
        fewer_digits(*.error)
    )]
    BelowRounding {
        /// The error asked for.
        tolerance: f64,
        /// The error reached.
        error: f64,
    },
    /// The partition function is real but κ is not: two conjugate branches tie.
    #[error(
        "the point lies on the cut, past the edge singularity: the partition function is real but \
         κ has the phase {phase:.1e}"
    )]
    OnCut {
        /// arg κ of the branch found.
        phase: f64,
    },
    /// Two states have the same |κ| and different phases.
    #[error(
        "the point lies on a line of partition function zeros: two states tie in |κ|, and their \
         phases differ by {phase:.1e}"
    )]
    OnLineOfZeros {
        /// The difference in arg κ.
        phase: f64,
    },
    /// The correlation length oscillates and grows without limit with N.
    #[error(
        "the point lies on or just past a line of partition function zeros: the correlations \
         oscillate, and at N = {bond_dim} their length is still growing"
    )]
    Gapless {
        /// The N of the state.
        bond_dim: usize,
    },
    /// A state exists that is better than any that was found.
    #[error(
        "the dominant state is out of reach: a cylinder of width {width} has a free energy lower by \
         {excess:.1e} than any state found. It may have a period of more than four sites, be \
         incommensurate, or lie on a line of partition function zeros"
    )]
    Outranked {
        /// The width of the cylinder.
        width: usize,
        /// By how much its Re f is lower.
        excess: f64,
    },
    /// The only fixed point found is of no state of the model.
    #[error(
        "the fixed point found is spurious: its free energy is lower by {excess:.1e} than that of a \
         cylinder of width {width}"
    )]
    Refuted {
        /// The width of the cylinder.
        width: usize,
        /// By how much its Re f is higher.
        excess: f64,
    },
    /// A rival state could be neither solved nor ruled out.
    #[error(
        "the phase is undecided: another state did not converge, and its free energy is higher by \
         only {gap:.1e} ± {error:.1e}"
    )]
    Undecided {
        /// Its Re f, less that of the best state that converged.
        gap: f64,
        /// The error of that difference.
        error: f64,
    },
    /// The state has sublattices that the cell does not, so Baxter's formula for κ does not hold.
    #[error(
        "the state breaks translation symmetry: it orders on sublattices that do not fit the \
         boundary. The default boundary finds periods of up to four sites; name a cell or a pattern \
         for longer ones"
    )]
    BrokenTranslation,
    /// The fixed point is not a single dominant state.
    #[error(
        "the solution is on the wrong branch (transfer matrix ratio {ratio:.4}): the point lies \
         past a singularity, or the boundary mixes several ordered phases"
    )]
    WrongBranch {
        /// λ₂/λ₁ of the row transfer matrix, in modulus.
        ratio: f64,
    },
    /// The state was found, but not its masses.
    #[error("the masses are out of reach: {cause}")]
    MassesOutOfReach {
        /// Why.
        cause: &'static str,
    },
    /// The next work would not fit, even with no other point running.
    #[error(
        "not enough memory: the point needs {} MiB, and {cap} leaves {} MiB. Allow more, or ask \
         for a smaller N or fewer digits",
        .needed.div_ceil(1 << 20),
        .free >> 20
    )]
    OutOfMemory {
        /// The bytes for a fixed N. If N grows, those for its next value.
        needed: usize,
        /// The bytes that were free.
        free: usize,
        /// The name of the limit.
        cap: &'static str,
    },
    /// [`Options::cancel`](crate::Options::cancel) was set.
    #[error("cancelled")]
    Cancelled,
}

/// The advice for a request of which only this `error` can be had.
fn fewer_digits(error: f64) -> String {
    format!("ask for fewer digits ({} can be had)", (0.5 / error).log10() as u32)
}

impl Error {
    /// The cause in a few words, for tables.
    pub fn reason(&self) -> &'static str {
        match self {
            Self::InvalidWeights(_) => "invalid weights",
            Self::InvalidOptions(_) => "invalid options",
            Self::NotConverged { .. } => "not converged",
            Self::ToleranceNotReached { .. }
            | Self::Critical { .. }
            | Self::BelowRounding { .. } => "digits out of reach",
            Self::OnCut { .. } => "on the cut",
            Self::OnLineOfZeros { .. } | Self::Gapless { .. } => "on a line of zeros",
            Self::Outranked { .. } => "dominant state out of reach",
            Self::Refuted { .. } => "spurious fixed point",
            Self::Undecided { .. } => "phase undecided",
            Self::BrokenTranslation => "period out of reach",
            Self::WrongBranch { .. } => "wrong branch",
            Self::MassesOutOfReach { .. } => "masses out of reach",
            Self::OutOfMemory { .. } => "not enough memory",
            Self::Cancelled => "cancelled",
        }
    }

    /// The input is at fault, as opposed to a computation that failed.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::InvalidWeights(_) | Self::InvalidOptions(_))
    }
}
