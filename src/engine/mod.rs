//! Runs the stages over a chunk of rows on one thread: load, reduce, kernel, recover, prove, store.
//!
//! The stages work on one block at a time, which stays in cache. Rows that the first sweep does not
//! prove are handed to [`rescue`] together, once per chunk.

mod cpu;
mod discs;
mod high_degree;
pub mod module;
pub mod offload;
pub mod one_row;
pub mod plan;
mod real;
mod rescue;
pub mod solver;
pub mod stopwatch;
#[cfg(test)]
mod tests;
pub mod worker;
