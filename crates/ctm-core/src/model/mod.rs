//! The weights of a model: as the caller gives them, and in the forms that the schemes use.

mod cell;
mod face_table;
mod ferromagnet;
mod honeycomb;
mod network;
mod pattern;
mod symmetric;
mod tiling;
mod weights;

pub use cell::Cell;
pub use face_table::MAX_SPINS;
pub(crate) use ferromagnet::FKG;
pub(crate) use network::{Face, Network, Shape};
pub use pattern::Pattern;
pub(crate) use pattern::Seed;
pub(crate) use tiling::{States, Tiling};
pub use weights::Weights;
