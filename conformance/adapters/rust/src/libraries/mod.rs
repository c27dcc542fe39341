//! One module for each library.

pub mod fastnbt;
pub mod hematite;
pub mod valence;
