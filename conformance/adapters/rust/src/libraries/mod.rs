//! One module for each library.

pub mod crab;
pub mod fastanvil;
pub mod fastnbt;
pub mod hematite;
pub mod quartz;
pub mod valence;
