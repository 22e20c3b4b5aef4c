//! Why the table gives no value.

/// An argument that the table does not cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The argument is NaN or infinite, or the result is.
    #[error("the argument is not a finite number, or is so extreme that the result is not")]
    NotFinite,
    /// The function has two values here.
    #[error(
        "the point lies on the Yang-Lee cut (real z below Z₀ ≈ 2.429169, imaginary ξ past \
         ξ₀ ≈ 0.189351): choose a side (above or below for z, right or left for ξ)"
    )]
    OnCut,
    /// z is 0.
    #[error(
        "z = 0 is T = T_c, a branch point whose limits from above and below differ: use η, in \
         which this point is η = 0"
    )]
    BranchPoint,
    /// A point on a cut in η, where a cut lies on no axis.
    #[error("η lies on a Yang-Lee cut, at arg η = ±132°, to within rounding: turn it to one side")]
    OnCutOfEta,
    /// ξ is imaginary, below T_c.
    #[error(
        "ξ is imaginary, where below T_c the two ordered states tie: choose a side, right or left"
    )]
    OrderedStatesTie,
    /// z is past the sheet of high temperatures.
    #[error("arg z is out of range: z = (iξ)^(−8/15) covers |arg z| < 8π/15 ≈ 1.6755")]
    PastFirstSheet,
    /// η lies far out between the Langer cut and a Yang-Lee cut.
    #[error("the table does not cover |η| > 6.1 with |arg η| between 96° and 132°: use the solver")]
    FarShadow,
    /// m and h are both 0.
    #[error("m = h = 0 is the critical point, where the susceptibility diverges")]
    CriticalPoint,
}
