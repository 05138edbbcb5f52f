//! Runs the stages over a chunk of rows on one thread: load, reduce, kernel, recover, prove, store.
//!
//! The stages work on one block at a time, which stays in cache. Rows that the first sweep does not
//! prove are handed to [`ladder`] together, once per chunk.

mod alone;
pub mod audit;
#[cfg(test)]
mod bound_tests;
mod control;
mod cost;
pub mod follow;
#[cfg(test)]
mod interval_tests;
mod ladder;
mod offload;
mod parcel;
mod pass;
pub mod plan;
pub mod pool;
pub mod real;
mod receipt;
#[cfg(test)]
mod scale_tests;
mod seal;
pub mod solver;
pub mod stages;
pub mod stopwatch;
#[cfg(test)]
mod tests;
mod whole;
#[cfg(test)]
mod whole_tests;
pub mod worker;
