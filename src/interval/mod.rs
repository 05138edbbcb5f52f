//! Finds and proves the real roots of real rows between two ends, with no complex root computed.
//!
//! [`isolate`] halves the interval until each piece provably holds no root or one, and [`locate`] encloses
//! that one. Pieces of many rows share the lanes. A row that stays in doubt, as one with a multiple
//! root does, is handed back. `docs/proof/interval.md` has the argument.

pub mod bernstein;
pub mod ends;
pub mod evaluate;
pub mod isolate;
mod locate;
pub mod one_row;
pub mod polynomial;
mod queue;
pub mod search;
