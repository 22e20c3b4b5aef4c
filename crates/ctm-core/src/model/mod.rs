//! The weights of a model: as the caller gives them, and in the forms that the schemes use.

mod cell;
mod face_table;
mod ferromagnet;
mod folding;
mod honeycomb;
mod network;
mod pattern;
mod sums;
mod symmetric;
mod tiling;
mod weights;

pub use cell::Cell;
pub use face_table::MAX_SPINS;
pub(crate) use folding::Folding;
pub(crate) use network::{Face, Network, Shape};
pub use pattern::Pattern;
pub(crate) use pattern::Seed;
pub(crate) use sums::Term;
pub(crate) use tiling::{States, Tiling};
pub(crate) use weights::Theorem;
pub use weights::Weights;
