//! `icosolve shader`.

use super::console;
use super::failure::{Failure, Status};
use crate::engine::module::shader;

/// Print a WGSL module that proves roots inside your own compute or fragment shader
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve shader --degree 5 > icosolve.wgsl")]
pub struct Arguments {
    /// The degree of the polynomials, from 1 to 20
    #[arg(long, default_value_t = 5)]
    degree: usize,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    console::print(shader(arguments.degree)?)?;
    Ok(Status::Complete)
}
