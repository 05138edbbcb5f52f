//! Discs that hold the roots of every polynomial near a row, from the row's own proved roots.
//!
//! `docs/proof.md` has the arguments.

pub mod clusters;
pub mod errors;
pub mod simple;
