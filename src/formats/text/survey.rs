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
use crate::formats::series::series;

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
    let header: Vec<_> = table.names.iter().take(MAX_NAMES).map(|name| names::plain(name)).collect();
    table.ascent_above = names::ascent_above(&above, &header, selection.least_width());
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

    let marked = if options.no_comments {
        Marked::Row
    } else if rows.iter().any(|row| row.cells.first() == Some(&Cell::Word)) {
        Marked::RowIfLabelled
    } else {
        Marked::Comment
    };
    let separator = sample.separator;
    let row_bytes = rows.iter().map(|row| row.text.len() + 1).sum::<usize>();
    let repeats = top.iter().zip(&roles).filter(|(record, role)| **role != Role::Title || record.values() == 0);
    let headings = repeats.map(|(record, _)| record.text.to_vec()).collect();
    Ok(Survey {
        layout: Layout { separator, marks: decimal_marks(rows, &map, separator), map, marked, headings },
        first_line: top.last().map_or(1, |record| record.next_line),
        preamble: match top {
            [] => None,
            [record] => Some(format!("line {} was taken as a heading", record.line)),
            [first, .., last] => Some(format!("lines {} to {} were taken as headings", first.line, last.line)),
        },
        stated_rows: top
            .iter()
            .zip(&roles)
            .find_map(|(record, role)| if let Role::Count(count) = role { Some((record.line, *count)) } else { None }),
        bytes_per_row: (row_bytes / rows.len().max(1)).max(1) as u64,
    })
}

/// One full line is an empty table's header, but a second is a row that cannot be read.
fn check_empty_table(sample: &Sample, headers: &[&Record]) -> Result<(), FormatError> {
    if !sample.is_whole_file {
        return invalid(format!(
            "no row of numbers begins within the limit of {SAMPLE_RECORDS} lines or 2 MiB; is this the right file?"
        ));
    }
    match headers.get(1).copied().or(sample.records.first().filter(|_| headers.is_empty())) {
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
    let counts_rows = |from: u64| rows.iter().zip(from..).all(|(row, k)| row.whole_number(0) == Some(k));
    let has_count = counts_rows(0) || counts_rows(1);
    let (mut names, may_be_prose) = column_names(header, rows.first(), separator, width);
    let lacks_a_name = header.is_some() && names.len() + 1 == width;
    // Words are names after all if the user picks columns by them, or if only an index would make the table fit.
    let picks_by_name =
        options.selection.columns.iter().flatten().any(|item| names.iter().any(|name| name == item.trim()));
    let needs_index = lacks_a_name && has_count && [terms, 2 * terms].contains(&names.len()) && !has_link(&names);
    if may_be_prose && !picks_by_name && !needs_index {
        names.clear();
    } else if lacks_a_name {
        let plain = names.iter().take(MAX_NAMES).map(|name| names::plain(name));
        let series = series(&Vec::from_iter(plain.chain(["1".into()]))).filter(|_| options.selection.columns.is_none());
        let ends_blank =
            separator != Separator::Spaces && header.is_some_and(|it| it.text.ends_with(&[separator.byte()]));
        match series {
            // The powers stop short of the constant.
            Some(series) if series.powers.len() == width && (ends_blank || !has_count) => names.push("1".into()),
            // R and printed data frames give the index no name at all.
            _ if has_count => names.insert(0, String::new()),
            Some(_) => names.insert(0, "(no name)".into()),
            None => {}
        }
    }
    let is_quintic = [terms, 2 * terms].contains(&names.len());
    if separator != Separator::Spaces && header.is_some() && (options.selection.columns.is_some() || is_quintic) {
        // The last columns may be empty throughout.
        width = width.max(names.len());
    }
    let content = |column: usize| {
        let all = |test: &dyn Fn(&[u8]) -> bool| {
            rows.iter().all(|row| test(row.fields.get(column).copied().unwrap_or_default()))
        };
        let value = |field: &[u8]| Marks::ANY.parse(field).ok();
        let are_words = all(&|field| Cell::of(field) == Cell::Word) && rows.iter().all(|row| row.numbers() > 0);
        let is_complex = |row: &&Record| {
            row.cells.get(column) == Some(&Cell::Number) && value(row.fields[column]).is_some_and(|z| z.im != 0.0)
        };
        match rows.len() {
            2.. if all(&<[u8]>::is_empty) => Content::Empty,
            1.. if are_words && all(&|field| value(field).is_none()) => Content::Words,
            // Such as the i by which gnuplot marks a point in range.
            2.. if are_words => Content::Marks,
            count @ 2.. if column == 0 && (has_count && count > 2 || rows.iter().all(has_row_name)) => Content::Marks,
            2.. if all(&|field| value(field) == Some(1.0.into())) => Content::Ones,
            count if 2 * rows.iter().filter(is_complex).count() > count => Content::Complex,
            _ => Content::Other,
        }
    };
    Columns { width, names, contents: (0..width).map(content).collect(), ..Columns::default() }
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
    let starts = |test: fn(char) -> bool| words.first().is_some_and(|word| word.starts_with(test));
    starts(char::is_alphabetic)
        && (has_link(words) || starts(char::is_uppercase) && words.iter().filter(is_word).count() >= 3)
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
            let is_row =
                2 * fields.iter().filter(|field| Cell::of(field).is_value()).count() > width && !fields[0].is_empty();
            return (words(&fields), is_row || is_prose(&words(&fields)));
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
