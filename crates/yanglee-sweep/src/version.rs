//! The versions of the files.

/// The newest format version of a plan.
pub const PLAN_VERSION: u32 = 1;
/// The newest format version of a store. Version 2 adds the [`Quantities`](crate::Quantities), and
/// a store without them is written as version 1.
pub const STORE_VERSION: u64 = 2;
