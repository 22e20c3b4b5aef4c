use edge_search::{
    Cdd, Dd, Edge, Error, IsingEdge, Lattice, MAX_DIGITS, Options, Progress, Temperature, Work,
    find_edge, ising_edge,
};
use serde::Serialize;
use std::fmt::{Debug, Display};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

reads! { Edge { location: Cdd, error: f64, work: Work } }
variants! { Error { InvalidInput { 0: String }, Weights { at: yanglee_dd::Complex64,
reason: String }, NoEdge { 0: String }, DigitsNotReached { tolerance: f64, error: f64 },
Solver { at: yanglee_dd::Complex64, cause: ctm_core::Error }, Cancelled } _ }
reads! { IsingEdge { theta: Dd, error: f64, beta: Dd, work: Work } }
reads! { Options { digits: Option<u32>, boundary: ctm_core::Boundary, threads: usize,
cancel: Option<Arc<AtomicBool>> } }
reads! { Progress { work: Work, error: f64 } }
reads! { Work { points: usize, bond_dim: usize, iterations: usize } }

constants! {
    MAX_DIGITS: u32;
}

functions! {
    Error::is_bad_input(it: &Error) -> bool;
    [E: Display] find_edge(family: impl Fn(Cdd) -> Result<ctm_core::Weights, E> + Sync, from: Cdd,
        toward: Cdd, options: &Options, progress: impl FnMut(Progress)) -> Result<Edge, Error>;
    ising_edge(lattice: Lattice, temperature: Temperature, options: &Options,
        progress: impl FnMut(Progress)) -> Result<IsingEdge, Error>;
}

traits! {
    Edge: Clone, Debug, Send, Serialize, Sync;
    Error: Clone, Debug, Display, PartialEq, Send, Sync, std::error::Error;
    IsingEdge: Clone, Debug, Send, Serialize, Sync;
    Options: Clone, Debug, Default, Send, Sync;
    Progress: Copy, Debug, Send, Sync;
    Work: Copy, Debug, Default, Eq, Send, Serialize, Sync;
}
