//! Long numbers, exact or rounded, for what f64 cannot decide.

pub mod basis;
mod cluster;
pub mod count;
pub mod dyadic;
mod float;
pub mod isolate;
mod mersenne;
mod modular;
pub mod polynomial;
pub mod rank;
pub mod refine;
pub mod roots;
pub mod short;
#[cfg(test)]
pub mod sturm;
pub mod taylor;
pub mod wide;
