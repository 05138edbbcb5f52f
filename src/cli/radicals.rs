//! `icosolve radicals`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::console;
use super::failure::{Failure, Status};
use crate::batch::options::Options;
use crate::batch::parallel::{Delivery, schedule};
use crate::formats::chunk::Chunk;
use crate::formats::text::TextLines;
use crate::radicals::{Factor, Radicals, Root, Style, radicals_in_style};

/// Few enough that a handful of hard lines still spreads over the threads.
const LINES_PER_JOB: usize = 4;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// For reading
    Text,
    /// An align* environment, for amsmath
    Latex,
    /// A Python script that leaves the list `roots`
    Sympy,
    /// One object; with --file, one on each line
    Json,
}

/// Give the Galois group and exact radicals for a polynomial of degree up to seven
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve radicals 'x^5 - 5x + 12'
  icosolve radicals 'x^7 - 2/3' --format latex
  icosolve radicals --file polynomials.txt --format json")]
pub struct Arguments {
    /// Whole, fractional or decimal coefficients, read exactly
    #[arg(allow_hyphen_values = true, required_unless_present = "file", conflicts_with = "file")]
    polynomial: Option<String>,
    /// Accepted before the polynomial, since `solve` and `basins` need it there.
    #[arg(long = "poly", hide = true)]
    _poly: bool,
    /// One polynomial on each line, or - for standard input
    #[arg(long)]
    file: Option<PathBuf>,
    /// How to write the answer
    #[arg(long, default_value = "text")]
    format: Format,
    /// Threads for --file [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut options = Options::default();
    if let Some(threads) = arguments.threads {
        options = options.threads(threads);
    }
    options.validate()?;
    match &arguments.polynomial {
        Some(polynomial) => console::print(answer(polynomial, arguments.format)?).map(|()| Status::Complete),
        None => run_file(console::named_file(arguments.file.as_deref()), arguments.format, options.thread_count()),
    }
}

fn run_file(path: Option<&Path>, format: Format, threads: usize) -> Result<Status, Failure> {
    super::flags::check_distinct(Some(path), &[None])?;
    let name = path.map_or("standard input".into(), console::name_of);
    let mut lines = TextLines::open(path).map_err(Failure::reading(&name))?;
    let mut status = Status::Complete;
    let gap = if format == Format::Json { "" } else { "\n" };
    schedule(
        threads,
        Delivery::InOrder,
        Chunk::default,
        |chunk| {
            lines.read(chunk, LINES_PER_JOB).map(|()| (chunk.len > 0).then_some(())).map_err(Failure::reading(&name))
        },
        |chunk, ()| (0..chunk.len).map(|row| answer(without_comment(&chunk.line(row)), format)).collect::<Vec<_>>(),
        |chunk, answers| {
            for (row, answer) in answers.into_iter().enumerate() {
                let text = answer.unwrap_or_else(|cause| {
                    console::tell(format_args!("{name}: {}: {cause}", chunk.place(row)));
                    status = Status::Incomplete;
                    match format {
                        Format::Json => {
                            format!("{}\n", json!({ "input": chunk.line(row).trim(), "error": cause.to_string() }))
                        }
                        _ => format!("{}{}: {cause}\n", format.comment(), chunk.place(row)),
                    }
                });
                console::print(text + gap)?;
            }
            Ok(())
        },
    )?;
    Ok(status)
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(polynomial, _)| polynomial).trim()
}

impl Format {
    fn comment(self) -> &'static str {
        match self {
            Self::Latex => "% ",
            Self::Sympy => "# ",
            Self::Text | Self::Json => "",
        }
    }
}

fn answer(input: &str, format: Format) -> Result<String, crate::batch::error::Error> {
    let solve = |style| radicals_in_style(input, style);
    let (found, body): (_, fn(&Radicals) -> Vec<String>) = match format {
        Format::Json => return Ok(format!("{}\n", to_json(input, &solve(Style::Sympy)?))),
        Format::Text => (solve(Style::Text)?, text),
        Format::Latex => (solve(Style::Latex)?, latex),
        Format::Sympy => (solve(Style::Python)?, script),
    };
    let heading = summary(input, &found).into_iter().map(|line| format.comment().to_owned() + &line);
    Ok(heading.chain(body(&found)).map(|line| line + "\n").collect())
}

/// The only factor, if the polynomial is irreducible.
fn irreducible(found: &Radicals) -> Option<&Factor> {
    if let [factor @ Factor { multiplicity: 1, .. }] = &found.factors[..] { Some(factor) } else { None }
}

fn verdict(found: &Radicals) -> &'static str {
    if found.solvable == Some(true) { "solvable" } else { "not solvable" }
}

/// Each root as often as its multiplicity.
fn all_roots(found: &Radicals) -> impl Iterator<Item = &Root> {
    found
        .factors
        .iter()
        .flat_map(|factor| factor.roots.iter().flat_map(|root| std::iter::repeat_n(root, factor.multiplicity)))
}

fn summary(input: &str, found: &Radicals) -> Vec<String> {
    let group = |factor: &Factor| {
        let names = factor.group_name.zip(factor.transitive.as_ref());
        names
            .map(|(name, label)| {
                format!(
                    ", Galois group {name}{}",
                    if factor.group.is_some() { String::new() } else { format!(" ({label})") }
                )
            })
            .unwrap_or_default()
    };
    let mut lines = vec![input.split_whitespace().collect::<Vec<_>>().join(" ")];
    match irreducible(found) {
        Some(factor) => lines.push(format!("Irreducible{}.", group(factor))),
        None => {
            lines.push("Reducible, with the factors".into());
            let describe = |factor: &Factor| {
                format!("  {}  (multiplicity {}{})", factor.polynomial, factor.multiplicity, group(factor))
            };
            lines.extend(found.factors.iter().map(describe));
        }
    }
    lines.push(if found.solvable == Some(true) { "Solvable by radicals." } else { "Not solvable by radicals." }.into());
    lines
}

fn text(found: &Radicals) -> Vec<String> {
    let mut lines: Vec<_> = found.definitions.iter().map(|(name, value)| format!("  {name} = {value}")).collect();
    lines.splice(0..0, (!lines.is_empty()).then(String::new));
    lines.push(String::new());
    let exact = |root: &Root| root.expression.as_ref().map(|expression| format!("= {expression} ")).unwrap_or_default();
    let width = all_roots(found).map(|root| exact(root).len()).filter(|&length| length < 72).max().unwrap_or(0);
    for (root, index) in all_roots(found).zip(1..) {
        let decimal = if root.expression.as_ref() == Some(&root.decimal) {
            String::new()
        } else {
            format!("≈ {}", root.decimal)
        };
        lines.push(format!("  x{index} {:width$}{decimal}", exact(root)).trim_end().into());
    }
    lines
}

fn latex(found: &Radicals) -> Vec<String> {
    let definitions = found.definitions.iter().map(|(name, value)| format!("  {name} &= {value}"));
    let roots = all_roots(found).zip(1..).map(|(root, index)| {
        let with_power = |word: &str| match word.trim_end_matches('i').split_once('e') {
            Some((digits, power)) => {
                format!("{digits} \\cdot 10^{{{power}}}{}", if word.ends_with('i') { "i" } else { "" })
            }
            None => word.to_owned(),
        };
        let exact = root.expression.as_ref().map(|expression| format!("= {expression} ")).unwrap_or_default();
        format!(
            "  x_{index} &{exact}\\approx {}",
            root.decimal.split(' ').map(with_power).collect::<Vec<_>>().join(" ")
        )
    });
    vec!["\\begin{align*}".into(), definitions.chain(roots).collect::<Vec<_>>().join(" \\\\\n"), "\\end{align*}".into()]
}

fn script(found: &Radicals) -> Vec<String> {
    let mut lines = vec!["from sympy import I, Rational, sqrt".into(), String::new()];
    lines.extend(found.definitions.iter().map(|(name, value)| format!("{name} = {value}")));
    lines.push("roots = [".into());
    lines.extend(all_roots(found).map(|root| match &root.expression {
        Some(expression) => format!("    {expression},  # {}", root.decimal),
        None => format!("    # {}, with no formula", root.decimal),
    }));
    lines.push("]".into());
    lines
}

fn to_json(input: &str, found: &Radicals) -> Value {
    let name = |factor: &Factor| factor.group.map(|group| group.to_string());
    let describe = |factor: &Factor| {
        let roots: Value =
            factor.roots.iter().map(|root| json!({ "expression": root.expression, "decimal": root.decimal })).collect();
        json!({
            "polynomial": factor.polynomial,
            "multiplicity": factor.multiplicity,
            "group": name(factor),
            "transitive": factor.transitive,
            "roots": roots,
        })
    };
    json!({
        "input": input,
        "group": irreducible(found).map_or(Some("reducible".into()), name),
        "transitive": irreducible(found).and_then(|factor| factor.transitive.as_ref()),
        "solvable": found.solvable,
        "verdict": verdict(found),
        "definitions": found.definitions,
        "roots": all_roots(found).map(|root| root.expression.as_ref()).collect::<Option<Vec<_>>>().unwrap_or_default(),
        "values": all_roots(found).map(|root| [root.value.re, root.value.im]).collect::<Vec<_>>(),
        "factors": found.factors.iter().map(describe).collect::<Value>(),
    })
}
