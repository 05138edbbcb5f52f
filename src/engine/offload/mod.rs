//! The two ways to use a GPU, [`kernel`] and [`full`], with their buffers and the checks on what comes back.

pub mod assemble;
pub mod buffers;
pub mod checksum;
pub mod cost;
pub mod full;
pub mod kernel;
pub mod kernel_io;
pub mod spot_check;
mod status;
