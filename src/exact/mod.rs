//! Exact arithmetic on big integers, for what floating point cannot decide.

pub mod dyadic;
mod float;
pub mod isolate;
pub mod polynomial;
pub mod refine;
pub mod sturm;
