//! The versions of the files.

/// The newest format version of a plan.
pub const PLAN_VERSION: u32 = 1;
/// The format version of the stores that this release writes, and the newest that it reads.
pub const STORE_VERSION: u64 = 1;
