//! `icosolve completions`.

use clap_complete::Shell;

use super::console;
use super::failure::{Failure, Status};

/// Print a script that completes subcommands and flags in your shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(icosolve completions bash)
  icosolve completions fish > ~/.config/fish/completions/icosolve.fish")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut program: clap::Command) -> Result<Status, Failure> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "icosolve", &mut script);
    console::print(String::from_utf8_lossy(&script))?;
    Ok(Status::Complete)
}
