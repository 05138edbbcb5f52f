//! The command line, with a file per subcommand. This is not part of the library's API.

mod basins;
mod bench;
mod completions;
mod console;
mod devices;
mod discs;
mod explain;
mod failure;
mod families;
mod flags;
mod generate;
mod man;
mod mistakes;
mod radicals;
mod shader;
mod solve;
mod solve_job;
mod summary;
mod typed;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::engine::solver::check_processor;
use crate::system::environment::quieten_drivers;
use crate::system::float_mode::with_default_mode;
use failure::{Failure, Status};

/// Solves large batches of quintics through the icosahedron, and of any degree up to 1,000, and proves every root
#[derive(Parser)]
#[command(version, max_term_width = 110, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  icosolve solve --poly 'x^5 - x - 1'
  icosolve solve quintics.npy -o roots.npy
  icosolve help solve";

#[derive(Subcommand)]
enum Command {
    Solve(Box<solve::Arguments>),
    Generate(generate::Arguments),
    Devices(devices::Arguments),
    Bench(bench::Arguments),
    Basins(Box<basins::Arguments>),
    Explain(explain::Arguments),
    Radicals(radicals::Arguments),
    Shader(shader::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

/// Runs the command named by the process's arguments. The process must have no other thread yet.
pub fn run() -> ExitCode {
    ExitCode::from(run_with(&Vec::from_iter(std::env::args_os())))
}

/// The same with these arguments, of which the first is the program's name. Gives the exit code.
pub fn run_with(arguments: &[OsString]) -> u8 {
    quieten_drivers();
    match with_default_mode(|| dispatch(parse(arguments)?)) {
        Ok(Status::Complete) | Err(Failure::ClosedPipe) => 0,
        Ok(Status::Incomplete) => 1,
        Err(Failure::Message(message)) => {
            console::tell(format_args!("error: {message}"));
            2
        }
    }
}

fn parse(arguments: &[OsString]) -> Result<Command, Failure> {
    let error = match Cli::try_parse_from(arguments) {
        Ok(cli) => return Ok(cli.command),
        Err(error) if !error.to_string().starts_with("error: ") => error.exit(),
        Err(error) => error.to_string(),
    };
    let typed: Vec<_> = arguments.iter().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let parses = |words: &Vec<String>| Cli::try_parse_from([String::new()].iter().chain(words)).is_ok();
    let problem = error.trim_start_matches("error: ").trim_end();
    Err(match mistakes::candidates(&typed, Command::has_subcommand).into_iter().find(parses) {
        Some(words) => {
            let words: Vec<_> = words.iter().map(|word| mistakes::quoted(word)).collect();
            format!("{}; did you mean\n  icosolve {}", problem.lines().next().unwrap_or_default(), words.join(" "))
        }
        None => problem.to_owned(),
    }
    .into())
}

fn dispatch(command: Command) -> Result<Status, Failure> {
    check_processor()?;
    match command {
        Command::Solve(arguments) => solve::run(*arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Devices(_) => devices::run(),
        Command::Radicals(arguments) => radicals::run(&arguments),
        Command::Basins(arguments) => basins::run(&arguments),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Shader(arguments) => shader::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments, Cli::command()),
        Command::Man(_) => man::run(Cli::command()),
    }
}
