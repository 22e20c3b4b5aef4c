//! How far an iteration is from its fixed point.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    /// The squared change of A and of F in the last step, each entry weighted as it counts in κ.
    pub squares: [f64; 2],
    /// The correlation length in steps, 1/(1 − |λ₂/λ₁|), as far as it is known.
    pub length: f64,
    /// The distance to the fixed point per unit of residual, for the slowest mode seen.
    pub stiffness: f64,
}

impl Progress {
    pub fn new(length: f64) -> Self {
        Self { squares: [1.0; 2], length, stiffness: 1.0 }
    }

    pub fn residual(&self) -> f64 {
        (self.squares[0] + self.squares[1]).sqrt()
    }

    /// The time over which the slowest mode decays, in steps.
    pub fn slowest(&self) -> f64 {
        self.length.max(self.stiffness)
    }

    /// A bound on the distance to the fixed point, which local averages feel in first order.
    ///
    /// A mode of residual r that decays over t steps is r·t from its goal. The residual of F
    /// drives that of A over a correlation length.
    pub fn distance(&self) -> f64 {
        (self.slowest() + 2.0) * (self.squares[0].sqrt() + self.length * self.squares[1].sqrt())
    }

    /// A bound on the error in ln κ that is left to iterate away: such a mode costs r²·t.
    pub fn iteration_error(&self) -> f64 {
        (2.0 * self.slowest() + 40.0) * (self.squares[0] + self.length * self.squares[1])
    }
}
