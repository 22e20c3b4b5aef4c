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
         may lie on a line of partition function zeros, such as the Yang-Lee cut, or in a phase \
         that breaks translation symmetry"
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
        "the free energy has an error of {error:.1e} at N = {bond_dim}, and {tolerance:.1e} is out \
         of reach: ask for fewer digits or allow a larger N"
    )]
    ToleranceNotReached {
        /// The error asked for.
        tolerance: f64,
        /// The error reached.
        error: f64,
        /// The last N tried.
        bond_dim: usize,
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
    /// The state has sublattices, for which Baxter's formula for κ does not hold.
    #[error(
        "the state breaks translation symmetry: it orders on sublattices, as an antiferromagnet \
         or a dense lattice gas does, and the solver handles uniform states only"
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
    /// [`Options::cancel`](crate::Options::cancel) was set.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// The input is at fault, as opposed to a computation that failed.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::InvalidWeights(_) | Self::InvalidOptions(_))
    }
}
