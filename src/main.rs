//! The `icosolve` command.

fn main() -> std::process::ExitCode {
    icosolve::cli::run()
}
