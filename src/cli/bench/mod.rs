//! `icosolve bench`: times every method on every device.

mod command;
mod measure;
mod plot;
mod table;

pub use command::{Arguments, run};
