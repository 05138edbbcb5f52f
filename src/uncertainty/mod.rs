//! Discs that hold the roots of every polynomial near a row, from the row's own proved roots.
//!
//! `docs/proof/discs.md` has the arguments.

mod circle;
pub mod clusters;
pub mod errors;
mod isolated;
pub mod perturbation;
pub mod row;
pub mod simple;
#[cfg(test)]
mod tests;
