//! Pictures of basins of attraction, made in strips so that memory does not depend on their height.

pub mod dynamics;
pub mod job;
pub mod palette;
pub mod shade;
pub mod tracer;
pub mod view;
