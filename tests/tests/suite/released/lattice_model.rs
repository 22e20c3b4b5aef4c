use lattice_model::{
    Error, FORMAT_VERSION, Lattice, MAX_EXPRESSION_LENGTH, MAX_EXPRESSION_NESTING, MAX_FILE_BYTES,
    MAX_PARAMETERS, Mistake, Model, Point,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use yanglee_dd::{Cdd, Dd};

variants! { Error { Unreadable { 0: String }, Mistake { path: Option<PathBuf>,
mistake: Box<Mistake> }, UnknownParameter { name: String, fix: String },
UnknownSpin { value: String, spins: String }, InvalidWeights { 0: String },
Solver { 0: ctm_core::Error } } _ }
variants! { Lattice { Square, Triangular, Honeycomb } _ }
reads! { Point { free_energy: Cdd, error: f64, magnetization: Option<Cdd>,
magnetization_error: Option<f64>, spin_probabilities: Option<Vec<Cdd>>,
probability_error: Option<f64>, correlation_length: Option<f64>,
correlation_length_error: Option<f64>, bond_dim: usize, iterations: usize } }

constants! {
    FORMAT_VERSION: u32;
    MAX_EXPRESSION_LENGTH: usize;
    MAX_EXPRESSION_NESTING: usize;
    MAX_FILE_BYTES: usize;
    MAX_PARAMETERS: usize;
}

functions! {
    Error::is_bad_input(it: &Error) -> bool;
    Model::from_ron(text: &str) -> Result<Model, Error>;
    Model::read(path: impl AsRef<Path>) -> Result<Model, Error>;
    Model::source(it: &Model) -> &str;
    Model::name(it: &Model) -> Option<&str>;
    Model::lattice(it: &Model) -> Lattice;
    Model::spins(it: &Model) -> &[Dd];
    Model::parameters(it: &Model) -> impl Iterator<Item = (&str, Cdd)>;
    Model::set(it: &mut Model, name: &str, value: Cdd) -> Result<(), Error>;
    Model::with(it: &Model, name: &str, value: Cdd) -> Result<Model, Error>;
    Model::boundary(it: &Model, value: Dd) -> Result<ctm_core::Boundary, Error>;
    Model::point(it: &Model, options: ctm_core::Options) -> Result<Point, Error>;
    Model::solve(it: &Model, solver: &mut ctm_core::Solver) -> Result<Point, Error>;
    Model::weights(it: &Model) -> Result<ctm_core::Weights, Error>;
}

traits! {
    Error: Debug, Display, From<Mistake>, From<ctm_core::Error>, Send, Sync, std::error::Error;
    Lattice: Copy, Debug, DeserializeOwned, Display, Eq, Send, Serialize, Sync;
    Model: Clone, Debug, Send, Sync;
    Point: Clone, Debug, Send, Serialize, Sync;
}
