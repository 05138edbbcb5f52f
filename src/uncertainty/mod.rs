//! Discs that hold the roots of every polynomial near a row, from the row's own proved roots.
//!
//! `docs/proof/discs.md` has the arguments.

mod circle;
pub mod clusters;
mod ellipse;
pub mod errors;
mod escape;
mod isolated;
pub mod lead;
pub mod perturbation;
pub mod row;
pub mod simple;
pub mod sizes;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_bases;
