//! Keeps the points of a process within its memory.
//!
//! Before it allocates, a point leases its estimated peak from what the caps leave free. Memory
//! decides when a point runs, or that it cannot, but never changes a number.

mod caps;
mod estimate;
mod lease;
mod threads;

pub(crate) use estimate::{column, network, peak};
pub(crate) use lease::{Lease, with_lease};
pub use threads::affordable_threads;
pub(crate) use threads::{Team, on_threads};
