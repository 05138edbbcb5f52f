//! Takes a request to its answer.
//!
//! [`solver`] checks a [`request`], chooses its [`plan`] and shares its chunks among threads. In each, a [`worker`]
//! sends the rows down through the stages: propose, prove, [`rescue`] and [`select`].

mod all_roots;
pub mod count;
mod cpu;
mod declined;
mod device;
mod discs;
mod high_degree;
mod host;
mod low_degree;
pub mod module;
pub mod offload;
pub mod one_row;
pub mod plan;
mod real_roots;
pub mod request;
mod rescue;
mod select;
mod series;
pub mod setup;
pub mod short_path;
pub mod solver;
pub mod stopwatch;
mod task;
#[cfg(test)]
mod tests;
mod worker;
mod wrappers;
