//! Finds and proves the roots of one row at a time, of any degree, with its roots side by side in the lanes.
//!
//! Outside the unit circle the polynomial is evaluated in 1/x, and products are rescaled as they grow, so that nothing
//! leaves f64's range. Another basis than powers takes the same steps, through its own [`form::Form`].

pub mod corrections;
pub mod form;
mod iterate;
pub mod powers;
pub mod route;
pub mod row;
pub mod starts;
pub mod storage;
