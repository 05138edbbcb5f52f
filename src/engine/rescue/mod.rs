//! The slower ways to a row's roots: in SIMD lanes, and then one row at a time.

pub mod fallback;
pub mod multiple;
mod scalar;
