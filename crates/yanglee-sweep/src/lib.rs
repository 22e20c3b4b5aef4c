//! Sweeps: many points of the scaling function Φ(z), or of a lattice model's free energy, computed
//! on all cores and saved as they finish.
//!
//! A [`Plan`] says what to compute. A [`Sweep`] is a plan that has been checked; it splits into
//! [`Stretch`]es, the tasks of threads, shards or other machines. Each point gives a [`Record`].
//! A [`Store`] keeps the records in a folder, so that a sweep can be killed and resumed.
//!
//! ```
//! use yanglee_sweep::{Plan, RunOptions, Sweep};
//!
//! let plan = Plan::from_ron(r#"(version: 1, tau: 0.3, digits: 8, z: [3, "2.8+0.2i", 2])"#)?;
//! let results = Sweep::new(plan)?.run(&RunOptions::default(), |_| ())?;
//! assert_eq!(results.values().count(), 2);
//! assert!(results.failures().all(|(_, reason)| reason.contains("cut")));
//! # Ok::<(), yanglee_sweep::Error>(())
//! ```

mod data;
mod derivatives;
mod error;
mod grid;
mod measure;
mod options;
mod output;
mod phi;
mod plan;
mod plan_file;
mod plot;
mod quantities;
mod record;
mod refinement;
mod request;
mod results;
mod runner;
mod settings;
mod shard;
mod store;
mod stretch;
mod sweep;
mod system;
mod tuning;
mod values;
mod version;

pub use data::PhiData;
pub use error::Error;
pub use ising_scaling::Lattice;
pub use options::{MAX_THREADS, RunOptions, parse_memory, thread_count};
pub use plan::{CorrectionSet, MAX_PLAN_BYTES, Plan, Rays, Vary};
pub use quantities::{Estimate, Quantities};
pub use record::{Record, Value};
pub use request::{MAX_ORDER, Request};
pub use results::Results;
pub use runner::Progress;
pub use shard::{MAX_SHARDS, Shard};
pub use store::Store;
pub use stretch::Stretch;
pub use sweep::Sweep;
pub use system::System;
pub use values::Values;
pub use version::{PLAN_VERSION, STORE_VERSION};
pub use yanglee_dd::{Cdd, Dd};
pub use yanglee_table::MAX_POINTS;
