//! The bases of Bernstein, Chebyshev and Legendre, as forms for [the route across a row's roots](crate::high_degree).
//!
//! `docs/proof/series.md` has the argument.

pub mod bernstein;
mod factors;
pub mod recurrence;
