//! Finds signs that a column of text is something other than the coefficients of one polynomial.

use super::fields::Separator;
use super::number::shown;
use super::sample::Record;
use crate::formats::error::{FormatError, invalid};
use crate::formats::selection::ReadOptions;

const SEVERAL: &str = "if there are several polynomials, put each on a line of its own";

/// A line too many or too few shifts every power above it, so none is passed over in silence.
pub fn check_column(
    headings: &[Record],
    rows: &[Record],
    column: usize,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<(), FormatError> {
    let is_heading = |row: &&Record| row.values() == 0 && headings.iter().any(|heading| heading.text == row.text);
    if let Some(row) = rows.iter().find(is_heading) {
        return invalid(format!("line {} repeats a heading within the column; delete it, or {SEVERAL}", row.line));
    }
    if let Some(heading) = doubtful_heading(headings).filter(|_| options.header.is_none()) {
        warnings.push(format!(
            "line {}, '{}', is taken as a heading; correct it if it is a coefficient, and otherwise start it with #",
            heading.line,
            shown(heading.text)
        ));
    }
    if let Some(line) = first_empty_line(headings, rows) {
        warnings.push(format!("line {line} is empty and is passed over; write 0 if it is a coefficient, or {SEVERAL}"));
    }
    if options.header.is_none() && starts_with_count_or_name(headings, rows, column) {
        warnings.push(format!(
            "line {}, '{}', could name the column or give its length or degree; it is read as a coefficient. To \
             settle that, use\n  --header  if it is no coefficient\n  --no-header  if it is one",
            rows[0].line,
            shown(rows[0].text)
        ));
    }
    Ok(())
}

/// The last heading, if it may be a damaged first cell: it holds a number, or the column has a name above it.
fn doubtful_heading<'a>(headings: &'a [Record<'a>]) -> Option<&'a Record<'a>> {
    let (last, above) = headings.split_last()?;
    let is_below_name = above.last().is_some_and(|name| name.fields.len() == 1);
    (is_below_name || last.values() > 0).then_some(last)
}

/// The first below the column's name or between two rows, unless the whole file is double-spaced.
fn first_empty_line(headings: &[Record], rows: &[Record]) -> Option<u64> {
    let name = headings.last().filter(|heading| heading.fields.len() == 1);
    let records: Vec<_> = name.into_iter().chain(rows).collect();
    let has_gap = |pair: &&[&Record]| pair[0].next_line != pair[1].line && pair[1].comment.is_none();
    let first_gap = records.windows(2).find(has_gap)?;
    let is_double_spaced = records.windows(2).all(|pair| has_gap(&pair));
    (!is_double_spaced).then_some(first_gap[0].next_line)
}

fn starts_with_count_or_name(headings: &[Record], rows: &[Record], column: usize) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let Some(number) = first.whole_number(column) else { return false };
    let following = rest.len() as u64;
    let is_length_or_degree = following >= 3 && (following - 1..=following).contains(&number);
    // pandas names a column 0, and writes the coefficient zero as 0.0.
    let has_point = |row: &Record| row.fields.get(column).is_some_and(|field| field.contains(&b'.'));
    let is_name = number == 0 && (first.fields[0].is_empty() || rest.iter().all(has_point));
    headings.is_empty() && (is_length_or_degree || is_name)
}

/// Whether two columns may be the whole and the fractional parts of one.
pub fn may_have_decimal_commas(rows: &[Record], separator: Separator, width: usize) -> bool {
    let may_be_one_number =
        |row: &Record| !row.text.contains(&b'.') && (row.fields.len() == 1 || row.whole_number(1).is_some());
    separator == Separator::Comma && width == 2 && rows.iter().all(may_be_one_number)
}
