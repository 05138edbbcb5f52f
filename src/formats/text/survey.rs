//! Works out how to read a text file from its start, in steps: split its records, find the headings, describe
//! the columns, and weigh the flags against what the file says.

use super::cells::Cell;
use super::column::{check_column, may_have_decimal_commas};
use super::fields::{Separator, split};
use super::foreign::{is_wrapped, refuse_expressions, refuse_json, refuse_mpsolve};
use super::headings::{Role, headings, usual_width};
use super::layout::{Layout, Marked};
use super::number::{Marks, could_group_thousands, respell, shown};
use super::sample::{Record, SAMPLE_RECORDS, Sample};
use crate::formats::advice::settle;
use crate::formats::chunk::to_text;
use crate::formats::columns::ColumnMap;
use crate::formats::error::{FormatError, invalid};
use crate::formats::names;
use crate::formats::one_column;
use crate::formats::roles::{Columns, Content, MAX_NAMES};
use crate::formats::selection::ReadOptions;
use crate::formats::series::{Series, series};

const WRAPPED: &str = "rows that are wrapped over several lines cannot be read, so put each on a line of its own";

pub struct Survey {
    pub layout: Layout,
    /// The number of the line where the rows begin.
    pub first_line: u64,
    /// Tells the user which lines were not taken as rows.
    pub preamble: Option<String>,
    /// A line that gives the number of rows, and that number.
    pub stated_rows: Option<(u64, u64)>,
    pub bytes_per_row: u64,
}

pub fn survey(start: &[u8], options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Survey, FormatError> {
    refuse_json(start)?;
    let sample = Sample::new(start, options)?;
    let selection = &options.selection;
    refuse_expressions(&sample)?;
    refuse_mpsolve(&sample)?;

    let width = usual_width(&sample.records, selection.terms());
    let roles = headings(&sample, width, options, warnings)?;
    let (top, rows) = sample.records.split_at(roles.len());
    let headers: Vec<_> =
        top.iter().zip(&roles).filter(|(_, role)| **role == Role::Header).map(|(record, _)| record).collect();
    if rows.is_empty() {
        check_empty_table(&sample, &headers)?;
    }

    let mut table = describe_columns(&sample, headers.last().copied(), rows, width, options);
    let above = to_text(&start[..rows.first().map_or(0, |row| row.offset)]);
    table.ascent_above = names::ascent_above(&above, &plain_names(&table.names), selection.least_width());

    let is_wrapped = selection.columns.is_none() && headers.is_empty() && is_wrapped(&sample, selection.terms());
    if is_wrapped && rows.iter().any(|row| row.fields.len() != width) {
        return invalid(format!("its lines hold {} numbers only when they are joined; {WRAPPED}", selection.terms()));
    }
    let map = if let Some(cells) = one_column::map_of_cells(selection, &table, warnings)? {
        check_column(top, rows, cells.picked[0], options, warnings)?;
        cells
    } else {
        settle(selection, &table, warnings).or_else(|error| {
            let mut message = error.to_string();
            if may_have_decimal_commas(rows, sample.separator, width) {
                message += "\nIf it is one column with decimal commas, replace them by points.";
            }
            if is_wrapped {
                message += &format!("\nHowever, {WRAPPED}");
            }
            invalid(message)
        })?
    };

    let separator = sample.separator;
    let layout = Layout {
        separator,
        marks: decimal_marks(rows, &map, separator),
        map,
        marked: meaning_of_marked_lines(rows, options),
        headings: headings_that_may_recur(top, &roles),
    };
    let row_bytes: usize = rows.iter().map(|row| row.text.len() + 1).sum();
    let bytes_per_row = row_bytes / rows.len().max(1);
    Ok(Survey {
        layout,
        first_line: top.last().map_or(1, |record| record.next_line),
        preamble: preamble(top),
        stated_rows: stated_rows(top, &roles),
        bytes_per_row: bytes_per_row.max(1) as u64,
    })
}

fn meaning_of_marked_lines(rows: &[Record], options: &ReadOptions) -> Marked {
    if options.no_comments {
        Marked::Row
    } else if rows.iter().any(|row| row.cells.first() == Some(&Cell::Word)) {
        Marked::RowIfLabelled
    } else {
        Marked::Comment
    }
}

/// The text of every heading but a title with values in it.
fn headings_that_may_recur(top: &[Record], roles: &[Role]) -> Vec<Vec<u8>> {
    let mut texts = Vec::new();
    for (record, &role) in top.iter().zip(roles) {
        if role != Role::Title || record.values() == 0 {
            texts.push(record.text.to_vec());
        }
    }
    texts
}

fn preamble(top: &[Record]) -> Option<String> {
    match top {
        [] => None,
        [record] => Some(format!("line {} was taken as a heading", record.line)),
        [first, .., last] => Some(format!("lines {} to {} were taken as headings", first.line, last.line)),
    }
}

fn stated_rows(top: &[Record], roles: &[Role]) -> Option<(u64, u64)> {
    for (record, &role) in top.iter().zip(roles) {
        if let Role::Count(count) = role {
            return Some((record.line, count));
        }
    }
    None
}

/// One full line is an empty table's header, but a second is a row that cannot be read.
fn check_empty_table(sample: &Sample, headers: &[&Record]) -> Result<(), FormatError> {
    if !sample.is_whole_file {
        return invalid(format!(
            "no row of numbers begins within the limit of {SAMPLE_RECORDS} lines or 2 MiB; is this the right file?"
        ));
    }

    let unreadable = if headers.is_empty() { sample.records.first() } else { headers.get(1).copied() };
    match unreadable {
        Some(record) => invalid(format!("it has no row of numbers; line {} is '{}'", record.line, shown(record.text))),
        None => Ok(()),
    }
}

fn describe_columns(
    sample: &Sample,
    header: Option<&Record>,
    rows: &[Record],
    mut width: usize,
    options: &ReadOptions,
) -> Columns {
    let separator = sample.separator;
    let terms = options.selection.terms();
    if rows.is_empty() {
        width = header.map_or(terms, |header| header.fields.len());
    }
    let has_count = counts_rows_from(0, rows) || counts_rows_from(1, rows);
    let fits_degree = |names: &[String]| [terms, 2 * terms].contains(&names.len());

    let (mut names, may_be_prose) = column_names(header, rows.first(), separator, width);
    let lacks_a_name = header.is_some() && names.len() + 1 == width;
    // Words are names after all if the user picks columns by them, or if only an index would make the table fit.
    let needs_index = lacks_a_name && has_count && fits_degree(&names) && !has_link(&names);
    if may_be_prose && !picks_by_name(options, &names) && !needs_index {
        names.clear();
    } else if lacks_a_name {
        let ends_blank =
            separator != Separator::Spaces && header.is_some_and(|header| header.text.ends_with(&[separator.byte()]));
        let series = if options.selection.columns.is_none() { series_with_constant(&names) } else { None };
        match series {
            // The powers stop short of the constant.
            Some(series) if series.powers.len() == width && (ends_blank || !has_count) => names.push("1".into()),
            // R and printed data frames give the index no name at all.
            _ if has_count => names.insert(0, String::new()),
            Some(_) => names.insert(0, "(no name)".into()),
            None => {}
        }
    }

    // The last columns may be empty throughout.
    let has_delimited_header = separator != Separator::Spaces && header.is_some();
    if has_delimited_header && (options.selection.columns.is_some() || fits_degree(&names)) {
        width = width.max(names.len());
    }

    let contents = (0..width).map(|column| content_of(column, rows, has_count)).collect();
    Columns { width, names, contents, ..Columns::default() }
}

/// Whether the first column numbers the rows, starting at `first`.
fn counts_rows_from(first: u64, rows: &[Record]) -> bool {
    rows.iter().zip(first..).all(|(row, number)| row.whole_number(0) == Some(number))
}

fn picks_by_name(options: &ReadOptions, names: &[String]) -> bool {
    let Some(list) = &options.selection.columns else { return false };
    list.iter().any(|item| names.iter().any(|name| name == item.trim()))
}

fn plain_names(names: &[String]) -> Vec<String> {
    names.iter().take(MAX_NAMES).map(|name| names::plain(name)).collect()
}

/// The series that these names would make with a constant term after them.
fn series_with_constant(names: &[String]) -> Option<Series> {
    let mut names = plain_names(names);
    names.push("1".into());
    series(&names)
}

/// What a column holds. `has_count` says that the first column numbers the rows.
fn content_of(column: usize, rows: &[Record], has_count: bool) -> Content {
    let fields = || rows.iter().map(|row| row.fields.get(column).copied().unwrap_or_default());
    let value = |field: &[u8]| Marks::ANY.parse(field).ok();
    // Most patterns mean nothing in a single row.
    let has_several_rows = rows.len() > 1;

    if has_several_rows && fields().all(<[u8]>::is_empty) {
        return Content::Empty;
    }

    let are_words = fields().all(|field| Cell::of(field) == Cell::Word) && rows.iter().all(|row| row.numbers() > 0);
    if are_words && !rows.is_empty() && fields().all(|field| value(field).is_none()) {
        return Content::Words;
    }
    if are_words && has_several_rows {
        // Such as the i by which gnuplot marks a point in range.
        return Content::Marks;
    }

    let is_index = column == 0 && ((has_count && rows.len() > 2) || rows.iter().all(has_row_name));
    if has_several_rows && is_index {
        return Content::Marks;
    }
    if has_several_rows && fields().all(|field| value(field) == Some(1.0.into())) {
        return Content::Ones;
    }

    let is_complex = |row: &&Record| {
        row.cells.get(column) == Some(&Cell::Number) && value(row.fields[column]).is_some_and(|z| z.im != 0.0)
    };
    let complex_rows = rows.iter().filter(is_complex).count();
    if 2 * complex_rows > rows.len() { Content::Complex } else { Content::Other }
}

/// R quotes the name of a row and none of its numbers.
fn has_row_name(row: &Record) -> bool {
    row.whole_number(0).is_some() && memchr::memrchr(b'"', row.text) == Some(row.fields[0].len() + 1)
}

fn has_link(words: &[String]) -> bool {
    const LINKS: [&str; 11] = ["of", "the", "for", "and", "in", "with", "to", "from", "on", "at", "by"];
    words.iter().any(|word| LINKS.contains(&&*word.to_lowercase()))
}

/// Whether these words may be a sentence, though there are as many as there are columns.
fn is_prose(words: &[String]) -> bool {
    let is_word = |word: &&String| {
        word.len() > 3 && word.chars().all(char::is_alphabetic) && !word.starts_with(char::is_uppercase)
    };
    let Some(first) = words.first() else { return false };
    if !first.starts_with(char::is_alphabetic) {
        return false;
    }

    let is_like_a_sentence = first.starts_with(char::is_uppercase) && words.iter().filter(is_word).count() >= 3;
    is_like_a_sentence || has_link(words)
}

/// The names in the header, or else in the comment above the first row, and whether they may be something else.
fn column_names(
    header: Option<&Record>,
    first_row: Option<&Record>,
    separator: Separator,
    width: usize,
) -> (Vec<String>, bool) {
    let words = |fields: &[&[u8]]| fields.iter().map(|field| to_text(field).trim().to_owned()).collect::<Vec<_>>();
    if let Some(names) = header.map(|header| words(&header.fields)) {
        let may_be_prose = separator == Separator::Spaces && is_prose(&names);
        return (names, may_be_prose);
    }

    let comment = first_row.and_then(|row| row.comment).unwrap_or_default();
    let mut fields = Vec::new();
    let start = comment.iter().position(|byte| !b"#%!/ \t".contains(byte)).unwrap_or(comment.len());
    for separator in [separator, Separator::Comma, Separator::Spaces] {
        split(&comment[start..], separator, &mut fields);
        if fields.len() == width {
            let values = fields.iter().filter(|field| Cell::of(field).is_value()).count();
            let is_row = 2 * values > width && !fields[0].is_empty();
            let names = words(&fields);
            let may_be_other = is_row || is_prose(&names);
            return (names, may_be_other);
        }
    }
    (Vec::new(), false)
}

/// A mark is decimal if some number shows it to be, or by convention when no number shows the other to be.
fn decimal_marks(rows: &[Record], map: &ColumnMap, separator: Separator) -> Marks {
    let shows = |mark: u8| {
        let mut fields = rows.iter().flat_map(|row| map.picked.iter().filter_map(|&column| row.fields.get(column)));
        fields.any(|field| {
            field.contains(&mark)
                && field[0] != b'('
                && Cell::of(field) == Cell::Number
                && !could_group_thousands(&respell(field), mark)
        })
    };
    let point = shows(b'.');
    let comma = shows(b',');
    Marks { point: point || !comma, comma: comma || (!point && separator == Separator::Semicolon) }
}
