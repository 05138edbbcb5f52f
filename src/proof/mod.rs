//! Polishing and proving roots. `docs/proof/roots.md` derives every constant used here.

pub mod arrange;
pub mod bounds;
pub mod budget;
pub mod enclose;
pub mod evaluate;
pub mod rows;
pub mod sweep;
