//! Finds the dominant state.
//!
//! A metastable state is as good a fixed point as the stable one, so only a comparison of free
//! energies tells them apart. Candidates from many starts race, and a cylinder judges the winner.

mod candidate;
mod cylinder;
mod race;
mod referee;
mod starts;

pub(super) use candidate::{Candidate, distance};
pub(super) use race::Race;
pub(crate) use starts::own_network;
