//! Tells a header that numbers the columns, such as `0,1,2,3,4,5`, from a row.

use super::appearance::Numbering;
use super::number::shown;
use super::sample::Record;
use crate::formats::columns::MAX_GUESSED_DEGREE;
use crate::formats::error::{FormatError, invalid};
use crate::formats::selection::ReadOptions;

const HEADER_OR_ROW: &str = "use\n  --header  if it is a header\n  --no-header  if it is a row";

/// Whether the first of these records, all of which look like rows, names the columns by numbers.
pub fn is_numbered_header(
    records: &[Record],
    width: usize,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<bool, FormatError> {
    let [first, rows @ ..] = records else { return Ok(false) };
    if options.header.is_some() {
        return Ok(true);
    }
    if rows.is_empty() {
        return Ok(false);
    }

    let selection = &options.selection;
    let has_enough_values = first.values() >= selection.least_width().min(width);
    let stands_out = first.is_evenly_spaced() && !rows.iter().all(Record::is_evenly_spaced);
    let Some(numbering) = first.numbering() else {
        if has_enough_values && stands_out {
            warnings.push(warning_about(first));
        }
        return Ok(false);
    };

    let highest_degree = selection.degree.unwrap_or(0).max(MAX_GUESSED_DEGREE);
    let widest_row = 2 * (highest_degree + 2);
    if selection.columns.is_none() && width > widest_row {
        // As a row it would leave the table to be refused for its width, and that is the cause to name.
        return Ok(true);
    }
    let lacks_name_of_index = first.fields.len() + 1 == width;
    if numbering.reaches_zero && lacks_name_of_index {
        return Ok(true);
    }
    if !has_enough_values {
        return Ok(false);
    }

    let is_spelled_apart = have_decimal_marks(rows, numbering);
    let is_only_positions = numbering.rises_from_zero && numbering.count == first.fields.len();
    if is_only_positions || (numbering.reaches_zero && is_spelled_apart) {
        return invalid(format!("{}; {HEADER_OR_ROW}", doubt_about(first)));
    }
    if numbering.reaches_zero || is_spelled_apart || stands_out {
        warnings.push(warning_about(first));
    }
    Ok(false)
}

/// Whether these rows write even whole numbers as `1.0`. A program that does so would not write `1` in the first.
fn have_decimal_marks(rows: &[Record], numbering: Numbering) -> bool {
    let fields = || rows.iter().flat_map(|row| row.fields.iter().skip(numbering.start).take(numbering.count));
    let all_have_marks = fields().all(|field| field.iter().any(|byte| b".,e".contains(byte)));
    all_have_marks && fields().any(|field| field.ends_with(b".0"))
}

fn doubt_about(first: &Record) -> String {
    format!("line {}, '{}', could be a row or a header that numbers the columns", first.line, shown(first.text))
}

fn warning_about(first: &Record) -> String {
    format!("{}; it is read as a row. To settle that, {HEADER_OR_ROW}", doubt_about(first))
}
