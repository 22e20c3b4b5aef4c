use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use yanglee_sweep::{
    Cdd, CorrectionSet, Dd, Error, Lattice, MAX_PLAN_BYTES, MAX_POINTS, MAX_SHARDS, MAX_THREADS,
    PLAN_VERSION, PhiData, Plan, Progress, Rays, Record, Results, RunOptions, STORE_VERSION, Shard,
    Store, Stretch, Sweep, Value, Values, Vary,
};

variants! { CorrectionSet { Measured, Paper } _ }
variants! { Error { Unreadable { 0: yanglee_table::Error }, Mistake { path: Option<PathBuf>,
mistake: Box<yanglee_ron::Mistake> }, InvalidPlan { field: &'static str, problem: String,
fix: String }, Model { 0: lattice_model::Error }, InvalidArgument { 0: String },
NotAStore { path: PathBuf, reason: String }, PlanChanged { path: PathBuf, change: String },
Locked { path: PathBuf }, Damaged { path: PathBuf, line: usize, cause: String,
fix: &'static str }, NewerStore { path: PathBuf, version: u64 }, Io { action: &'static str,
path: PathBuf, cause: std::io::Error }, Cancelled } _ }
reads! { PhiData { points: Vec<ylcft_fit::Point>, tau: Option<Dd>, failed: usize, missing: usize } }
reads! { Plan { version: u32, lattice: Option<Lattice>, digits: Option<u32>,
bond_dim: Option<usize>, tau: Option<Dd>, delta_beta: Option<Dd>,
corrections: Option<CorrectionSet>, max_bond_dim: Option<usize>, rays: Vec<Rays>, z: Vec<Cdd>,
model: Option<PathBuf>, set: BTreeMap<String, Cdd>, vary: Vec<Vary>, boundary: Option<Dd> } }
reads! { Progress { total: usize, finished: usize, failed: usize } }
reads! { Rays { centre: Cdd, degrees: Vec<Dd>, radii: Values } }
reads! { Record { index: usize, at: Vec<Cdd>, outcome: Result<Value, String> } }
reads! { RunOptions { threads: usize, retry_failed: bool, cancel: Option<Arc<AtomicBool>> } }
reads! { Value { value: Cdd, error: f64, bond_dim: usize, iterations: usize,
magnetization: Option<(Cdd, f64)>, correlation_length: Option<(f64, f64)> } }
variants! { Values { List { 0: Vec<Cdd> }, Linear { from: Cdd, to: Cdd, points: usize },
Geometric { from: Cdd, to: Cdd, points: usize }, Plane { from: Cdd, to: Cdd, points: (usize,
usize) } } _ }
reads! { Vary { parameter: String, values: Values } }

constants! {
    MAX_PLAN_BYTES: u64;
    MAX_SHARDS: usize;
    MAX_THREADS: usize;
    PLAN_VERSION: u32;
    STORE_VERSION: u64;
    Shard::WHOLE: Shard;
}

functions! {
    Error::is_bad_input(it: &Error) -> bool;
    PhiData::read(path: impl AsRef<Path>) -> Result<PhiData, Error>;
    Plan::from_ron(text: &str) -> Result<Plan, Error>;
    Rays::new(centre: Cdd, degrees: Vec<Dd>, radii: Values) -> Rays;
    Results::phi_data(it: &Results) -> Result<PhiData, Error>;
    Results::to_svg(it: &Results) -> Option<String>;
    Results::new(sweep: &Sweep) -> Results;
    Results::sweep(it: &Results) -> &Sweep;
    Results::programs(it: &Results) -> impl Iterator<Item = &str>;
    Results::records(it: &Results) -> impl ExactSizeIterator<Item = &Record>;
    Results::values(it: &Results) -> impl Iterator<Item = (&[Cdd], &Value)>;
    Results::failures(it: &Results) -> impl Iterator<Item = (&[Cdd], &str)>;
    Results::missing(it: &Results) -> usize;
    Results::record(it: &mut Results, record: Record) -> Result<(), Error>;
    Results::read(path: impl AsRef<Path>) -> Result<Results, Error>;
    Results::from_reader(input: impl BufRead, name: impl AsRef<Path>) -> Result<Results, Error>;
    RunOptions::with_threads(threads: usize) -> RunOptions;
    Shard::new(number: usize, count: usize) -> Result<Shard, Error>;
    Store::open(folder: impl AsRef<Path>, sweep: &Sweep, shard: Shard) -> Result<Store, Error>;
    Store::merge(sources: &[impl AsRef<Path>], folder: impl AsRef<Path>) -> Result<Store, Error>;
    Store::results(it: &Store) -> &Results;
    Store::into_results(it: Store) -> Results;
    Store::pending(it: &Store, options: &RunOptions) -> Vec<Stretch>;
    Store::own_records(it: &Store) -> Vec<&Record>;
    Store::record(it: &mut Store, record: Record) -> Result<(), Error>;
    Store::run(it: &mut Store, options: &RunOptions, progress: impl FnMut(Progress))
        -> Result<Progress, Error>;
    Store::write_outputs(it: &mut Store) -> Result<(), Error>;
    Store::outputs(it: &Store) -> Vec<PathBuf>;
    Stretch::indices(it: &Stretch) -> &[usize];
    Sweep::from_ron(text: &str) -> Result<Sweep, Error>;
    Sweep::read(path: impl AsRef<Path>) -> Result<Sweep, Error>;
    Sweep::read_with(path: impl AsRef<Path>, edit: impl FnOnce(&mut Plan)) -> Result<Sweep, Error>;
    Sweep::run(it: &Sweep, options: &RunOptions, progress: impl FnMut(Progress))
        -> Result<Results, Error>;
    Sweep::compute(it: &Sweep, stretch: &Stretch, options: &RunOptions,
        progress: impl FnMut(Progress)) -> Result<Vec<Record>, Error>;
    Sweep::new(plan: Plan) -> Result<Sweep, Error>;
    Sweep::plan(it: &Sweep) -> &Plan;
    Sweep::is_phi(it: &Sweep) -> bool;
    Sweep::coordinates(it: &Sweep) -> Vec<&str>;
    Sweep::points(it: &Sweep) -> usize;
    Sweep::point(it: &Sweep, index: usize) -> Option<Vec<Cdd>>;
    Sweep::stretches(it: &Sweep) -> Vec<Stretch>;
    Vary::new(parameter: impl Into<String>, values: Values) -> Vary;
}

traits! {
    CorrectionSet: Copy, Debug, Default, DeserializeOwned, Eq, Send, Serialize, Sync;
    Error: Debug, Display, From<lattice_model::Error>, From<yanglee_table::Error>, Send, Sync,
        std::error::Error;
    PhiData: Clone, Debug, Send, Sync;
    Plan: Clone, Debug, Default, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Progress: Copy, Debug, Default, Eq, Send, Sync;
    Rays: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Record: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Results: Clone, Debug, Send, Sync;
    RunOptions: Clone, Debug, Default, Send, Sync;
    Shard: Copy, Debug, Display, Eq, FromStr, Send, Sync;
    Store: Debug, Send, Sync;
    Stretch: Clone, Debug, DeserializeOwned, Eq, Send, Serialize, Sync;
    Sweep: Clone, Debug, DeserializeOwned, Send, Serialize, Sync;
    Value: Clone, Debug, Default, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Values: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
    Vary: Clone, Debug, DeserializeOwned, PartialEq, Send, Serialize, Sync;
}
