//! Reads coefficients and writes tables, a chunk at a time.
//!
//! Reading is split in two: `Source::read` only moves bytes, on one thread at a time, and
//! `Decoder::decode` turns them into rows, on all threads at once. Writing is split the same way.

mod advice;
pub mod chunk;
pub mod columns;
pub mod destination;
pub mod error;
pub mod extension;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod names;
pub mod npy;
pub mod npy_header;
mod one_column;
mod reading;
mod roles;
pub mod selection;
mod series;
pub mod source;
mod stream;
pub mod table;
pub mod text;
