//! `icosolve explain`: one quintic through every stage.

mod command;
mod stages;

pub use command::{Arguments, run};
