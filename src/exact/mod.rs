//! Exact arithmetic on big integers, for what floating point cannot decide.

pub mod dyadic;
pub mod expression;
mod float;
pub mod isolate;
mod modular;
pub mod polynomial;
pub mod refine;
pub mod roots;
pub mod short;
pub mod sturm;
pub mod wide;
