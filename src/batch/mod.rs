//! What every other folder speaks of: rows, options, reports, errors and threads.

mod assignment;
pub mod block;
pub mod error;
pub mod follow;
pub mod interrupt;
pub mod options;
pub mod parallel;
pub mod report;
pub mod route;
pub mod rows;
