//! Proposes roots at any degree.

pub mod aberth;
mod closed_form;
pub mod route;
pub mod split;
pub mod starts;
