//! Proposes roots at any degree.

pub mod aberth;
