//! Exact arithmetic on big integers, for what floating point cannot decide.

pub mod dyadic;
pub mod isolate;
pub mod polynomial;
pub mod sturm;
