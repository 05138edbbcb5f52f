//! A block's first attempt, and the sweeps of the proof.

pub mod first_pass;
pub mod sweeps;
