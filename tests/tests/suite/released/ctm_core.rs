use ctm_core::{
    BondDim, Boundary, Cdd, Complex64, Convergence, Dd, Error, MAX_BOND_DIM, MAX_SPINS,
    MIN_TOLERANCE, Method, Observables, Options, Solution, Solver, Weights,
};
use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

variants! { BondDim { Auto { max: usize }, UpTo { 0: usize }, Fixed { 0: usize } } _ }
variants! { Boundary { Best, Free, Spin { 0: usize } } _ }
reads! { Convergence { bond_dim: usize, steps: usize, residual: f64, truncation_error: f64,
iteration_error: f64 } }
variants! { Error { InvalidWeights { 0: String }, InvalidOptions { 0: String },
NotConverged { steps: usize, bond_dim: usize, residual: f64 },
ToleranceNotReached { tolerance: f64, error: f64, bond_dim: usize }, OnCut { phase: f64 },
BrokenTranslation, WrongBranch { ratio: f64 }, Cancelled } _ }
variants! { Method { Fast, Plain } _ }
reads! { Observables { spin_probabilities: Vec<Complex64>, probability_error: f64,
correlation_length: f64, correlation_length_error: f64 } }
reads! { Options { tolerance: f64, bond_dim: BondDim, method: Method, boundary: Boundary,
max_steps: usize, observables: bool, threads: usize, cancel: Option<Arc<AtomicBool>> } }
reads! { Solution { free_energy: Cdd, error: f64, observables: Option<Observables>,
convergence: Convergence } }

constants! {
    MAX_BOND_DIM: usize;
    MAX_SPINS: usize;
    MIN_TOLERANCE: f64;
}

functions! {
    Error::is_bad_input(it: &Error) -> bool;
    Observables::mean(it: &Observables, values: &[f64]) -> (Complex64, f64);
    Options::with_tolerance(tolerance: f64) -> Options;
    Solver::new(options: Options) -> Solver;
    Solver::options_mut(it: &mut Solver) -> &mut Options;
    Solver::solve(it: &mut Solver, weights: &Weights) -> Result<Solution, Error>;
    Solver::solve_at(it: &mut Solver, coordinate: f64, weights: &Weights)
        -> Result<Solution, Error>;
    Weights::square(spins: usize, face: impl Fn([usize; 4]) -> Cdd) -> Result<Weights, Error>;
    Weights::triangular(spins: usize, face: impl Fn([usize; 3]) -> Cdd) -> Result<Weights, Error>;
    Weights::honeycomb(spins: usize, site: impl Fn(usize) -> Cdd, bond: impl Fn([usize; 2]) -> Cdd)
        -> Result<Weights, Error>;
    Weights::spins(it: &Weights) -> usize;
}

traits! {
    BondDim: Copy, Debug, Eq, Send, Sync;
    Boundary: Copy, Debug, Eq, Send, Sync;
    Convergence: Clone, Debug, Send, Sync;
    Error: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error;
    Method: Copy, Debug, Eq, Send, Sync;
    Observables: Clone, Debug, Send, Sync;
    Options: Clone, Debug, Default, Send, Sync;
    Solution: Clone, Debug, Send, Sync;
    Solver: Clone, Debug, Send, Sync;
    Weights: Clone, Debug, Send, Sync;
}
