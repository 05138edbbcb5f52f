//! The flags of `icosolve shader`.

use super::translate::{Language, translate};
use crate::cli::console;
use crate::cli::failure::{Failure, Status};
use crate::engine::module::shader;

/// Print a module that proves roots inside your own compute or fragment shader
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve shader --degree 5 > icosolve.wgsl
  icosolve shader --degree 3 --language glsl > icosolve.glsl")]
pub struct Arguments {
    /// The degree of the polynomials, from 1 to 20
    #[arg(long, default_value_t = 5)]
    degree: usize,
    /// The shading language
    #[arg(long, value_enum, default_value_t = Language::Wgsl, ignore_case = true)]
    language: Language,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let module = shader(arguments.degree)?;
    let translated = translate(&module, arguments.degree, arguments.language);
    console::print(translated.map_err(|cause| format!("naga failed ({cause}); please report this as a bug"))?)?;
    Ok(Status::Complete)
}
