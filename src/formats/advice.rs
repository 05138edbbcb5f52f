//! Lists the ways in which a table could be read, each with the flags that choose it.

use super::roles::{Columns, Content, Roles};
use super::selection::Selection;
use crate::batch::rows::MAX_DEGREE;

/// `2-7` or `1,7,2,8`.
fn spelled(columns: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    columns.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

/// The flags, other than `--columns`, that read `count` columns, each with what it takes them for.
fn readings(count: usize, paired: Option<bool>, degree: Option<usize>, may_be_monic: bool) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for (parts, kind) in [(2, "re,im pairs"), (1, "coefficients")] {
        let terms = count / parts;
        let is_usual = parts == 1 || matches!(terms, 5 | 6) || count > MAX_DEGREE + 1 || degree.is_some();
        if !count.is_multiple_of(parts) || paired.map_or(!is_usual, |paired| paired != (parts == 2)) {
            continue;
        }
        if (2..=MAX_DEGREE + 1).contains(&terms) && degree.is_none_or(|degree| degree + 1 == terms) {
            let flags = if terms == 6 && degree.is_none() { String::new() } else { format!("--degree {}", terms - 1) };
            found.push((flags, format!("the {terms} {kind} of degree {}", terms - 1)));
        }
        if may_be_monic && terms == degree.unwrap_or(5) {
            let flags = degree.map_or("--monic".into(), |degree| format!("--monic --degree {degree}"));
            found.push((flags, format!("{kind} of degree {terms} with the leading 1 left out")));
        }
    }
    found
}

/// The end of a message about a table whose columns `taken` cannot be read as they stand.
pub fn advise(table: &Columns, selection: &Selection, taken: &[usize], roles: &Roles) -> String {
    let (by_default, found) = (table.by_default(), &roles.coefficients[..]);
    let mut choices = vec![(found, if table.is_complex { Some(false) } else { roles.paired })];
    if selection.columns.is_none() {
        let terms = selection.degree.unwrap_or(5) + 1;
        let size = if found.len() > 2 * terms && roles.paired != Some(false) { 2 * terms } else { terms };
        if found.len() > size && !roles.names_powers && roles.paired != Some(true) {
            choices.splice(0..0, [(&found[found.len() - size..], None), (&found[..size], None)]);
        }
        let has_words = taken.iter().any(|&column| table.content(column) == Content::Words);
        if [terms, 2 * terms].contains(&taken.len()) && !has_words && roles.paired != Some(true) && found != taken {
            choices.push((taken, None));
        }
    }

    let mut lines = Vec::new();
    for (columns, paired) in choices {
        let is_named = selection.columns.is_some() || columns != by_default || found != taken;
        let picking = if is_named { format!("--columns {}", spelled(columns)) } else { String::new() };
        let may_be_monic = columns.first().is_some_and(|&column| table.content(column) != Content::Ones);
        let mut options = readings(columns.len(), paired, selection.degree, may_be_monic);
        if options.is_empty() {
            options = readings(columns.len(), paired, None, may_be_monic);
        }
        for (flags, meaning) in options {
            let flags = [&picking[..], &flags].join(" ").trim().to_owned();
            let flags = if flags.is_empty() { "--degree 5".into() } else { flags };
            lines.push(format!("\n  {flags}  if columns {} are {meaning}", spelled(columns)));
        }
    }
    if selection.monic && selection.degree.is_none() && (1..=MAX_DEGREE).contains(&taken.len()) && taken.len() != 5 {
        let picking = selection.columns.as_ref().map_or(String::new(), |_| format!("--columns {} ", spelled(taken)));
        lines.push(format!(
            "\n  {picking}--monic --degree {}  if the leading 1 is left out of that degree",
            taken.len()
        ));
    }
    let has_flags = selection.columns.is_some() || selection.monic || selection.degree.is_some();
    match (lines.is_empty(), has_flags) {
        (true, _) => format!(
            "each row must hold all the coefficients of one polynomial, of degree 1 to the limit of {MAX_DEGREE}; pick them with --columns"
        ),
        (_, true) => format!("in place of the flags that you gave for the columns, use{}", lines.concat()),
        _ => format!("use{}", lines.concat()),
    }
}
