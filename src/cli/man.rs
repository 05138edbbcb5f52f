//! `icosolve man`.

use std::io;

use clap_mangen::Man;

use super::console;
use super::failure::{Failure, Status};

/// Print the manual page, with every subcommand
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve man | man -l -
  icosolve man > ~/.local/share/man/man1/icosolve.1")]
pub struct Arguments {}

pub fn run(program: clap::Command) -> Result<Status, Failure> {
    console::print(page(program).map_err(Failure::writing(None))?)?;
    Ok(Status::Complete)
}

/// One page, where clap's own layout would point to a page per subcommand that nobody has installed.
fn page(program: clap::Command) -> io::Result<String> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    let man = Man::new(program.clone());
    let mut page = rendered(&man, &[Man::render_title, Man::render_name_section, Man::render_synopsis_section])?;
    for command in program.get_subcommands() {
        let man = Man::new(command.clone());
        let sections = [Man::render_description_section, Man::render_synopsis_section, Man::render_options_section];
        page += &format!(".SH \"ICOSOLVE {}\"\n", command.get_name().to_uppercase());
        page += &rendered(&man, &sections)?.replace(".SH DESCRIPTION\n", "").replace(".SH ", ".SS ");
        page += &notes(command);
    }
    Ok(page)
}

type Section = fn(&Man, &mut dyn io::Write) -> io::Result<()>;

fn rendered(man: &Man, sections: &[Section]) -> io::Result<String> {
    let mut text = Vec::new();
    sections.iter().try_for_each(|section| section(man, &mut text))?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

/// The text after a command's help, with its examples kept one to a line.
fn notes(command: &clap::Command) -> String {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let text = text.replace('-', "\\-").replace('\'', "\\(aq");
    let (remarks, examples) = text.split_once("Examples:\n").unwrap_or((&text, ""));
    format!(".PP\n{}\n.SS EXAMPLES\n.nf\n{examples}\n.fi\n", remarks.trim())
}
