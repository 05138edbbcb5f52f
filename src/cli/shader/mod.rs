//! `icosolve shader`.

mod command;
mod translate;

pub use command::{Arguments, run};
