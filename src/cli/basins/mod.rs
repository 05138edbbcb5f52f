//! Pictures of basins of attraction, made in strips so that memory does not depend on their height.

mod command;
mod dynamics;
mod equation;
mod job;
mod orbit;
mod page;
mod palette;
mod picture;
mod shade;
mod tracer;
mod view;

pub use command::{Arguments, run};
