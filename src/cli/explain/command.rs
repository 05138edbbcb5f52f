//! `icosolve explain`.

use num_complex::Complex64;
use serde_json::{Map, json};

use super::stages::{Explanation, Value, explain};
use crate::cli::console::{self, complex_text};
use crate::cli::failure::{Failure, Status};
use crate::expression::{parse, parse_row};

/// Show every stage from one quintic to its roots, by all three methods
#[derive(clap::Args)]
#[command(after_help = "Examples:
  icosolve explain 'x^5 - x - 1'
  icosolve explain 'x^5 + 2x^3 - 3x^2 + x + 1' --json")]
pub struct Arguments {
    /// A quintic, as for `solve --poly`
    #[arg(allow_hyphen_values = true)]
    polynomial: String,
    /// Accepted before the polynomial, since `solve` and `basins` need it there.
    #[arg(long = "poly", hide = true)]
    _poly: bool,
    /// Print JSON, with each complex number as [re, im]
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let explanation = explain(parse_row(&arguments.polynomial)?).map_err(|cause| cause.to_string())?;
    if parse(&arguments.polynomial)?.needs_rounding() {
        console::tell("the coefficients were rounded to f64; `icosolve solve --poly` takes them exactly");
    }
    console::print(if arguments.json { format!("{:#}\n", to_json(&explanation)) } else { to_text(&explanation) })?;
    Ok(Status::Complete)
}

fn to_json(explanation: &Explanation) -> serde_json::Value {
    let pair = |z: &Complex64| json!([z.re, z.im]);
    let mut object = json!({ "degenerate": explanation.degenerate.is_some(), "note": explanation.degenerate });
    for section in &explanation.sections {
        let entries = section.entries.iter().map(|entry| {
            let value = match &entry.value {
                Value::Text(text) => json!(text),
                Value::Number(z, _) => pair(z),
                Value::List(list, _) => list.iter().map(pair).collect(),
                Value::Roots(roots) => {
                    roots.iter().map(|(x, residual)| json!({ "x": pair(x), "residual": residual })).collect()
                }
            };
            (entry.key.to_owned(), value)
        });
        object[section.key] = entries.collect::<Map<_, _>>().into();
    }
    object
}

fn to_text(explanation: &Explanation) -> String {
    let number = |z: &Complex64, is_single: bool| complex_text(*z, if is_single { 7 } else { 13 });
    let mut paragraphs = Vec::from_iter(explanation.degenerate.as_ref().map(|note| note.replace(". ", ".\n") + "\n"));
    for section in &explanation.sections {
        let mut text = format!("{}\n", section.title);
        for entry in &section.entries {
            let lines = match &entry.value {
                Value::Text(text) => vec![format!(" {text}")],
                Value::Number(z, is_single) => vec![number(z, *is_single)],
                Value::List(list, is_single) => list.iter().map(|z| number(z, *is_single)).collect(),
                Value::Roots(roots) => {
                    roots.iter().map(|(x, residual)| format!("{:40} |p| = {residual:.1e}", number(x, false))).collect()
                }
            };
            for (index, line) in lines.iter().enumerate() {
                text += &format!("  {:20}{line}\n", if index == 0 { entry.label } else { "" });
            }
        }
        paragraphs.push(text);
    }
    paragraphs.join("\n")
}
