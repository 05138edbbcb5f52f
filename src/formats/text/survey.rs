//! Works out a text file's dialect from its start: separator, decimal mark, title, header and index.

use super::fields::{Separator, split};
use super::kinds::{LineKind, classify};
use super::layout::Layout;
use super::lines::{MAX_LINE_BYTES, first_line, too_long};
use super::number::{Marks, could_group_thousands, respell, shown};
use crate::formats::chunk::to_text;
use crate::formats::columns::ColumnMap;
use crate::formats::error::{FormatError, invalid};
use crate::formats::names::check_stray_names;
use crate::formats::selection::ReadOptions;

/// The first row must end within this many bytes, and within this many lines that are not comments.
pub const SURVEY_BYTES: usize = 2 * MAX_LINE_BYTES;
const SURVEY_LINES: usize = 1000;
/// What statistics programs write for a missing value.
const MISSING: [&str; 6] = ["na", "n/a", "null", "none", "?", "-"];

pub struct Survey {
    pub layout: Layout,
    /// The number of the line where the rows begin.
    pub first_line: u64,
    /// Tells the user which lines were not taken as rows.
    pub preamble: Option<String>,
    pub bytes_per_row: u64,
}

struct Line<'a> {
    number: u64,
    /// Where it starts in the file.
    offset: usize,
    text: &'a [u8],
    /// The comment just above, which is where numpy.savetxt puts a header.
    comment: Option<&'a [u8]>,
    fields: Vec<&'a [u8]>,
}

fn is_number(field: &[u8]) -> bool {
    Marks::ANY.parse(field).is_ok()
}

/// Whether a field is a value, even a damaged or missing one, and not a name.
fn is_value(field: &[u8]) -> bool {
    let text = respell(field);
    is_number(field)
        || matches!(text[..], [b'0'..=b'9' | b'#', ..] | [b'+' | b'-' | b'.' | b'(', b'0'..=b'9' | b'.' | b'-', ..])
        // How NumPy 2 prints a number inside a list.
        || field.starts_with(b"np.")
        || MISSING.iter().any(|word| field.eq_ignore_ascii_case(word.as_bytes()))
}

impl Line<'_> {
    fn count(&self, test: fn(&[u8]) -> bool) -> usize {
        self.fields.iter().filter(|field| test(field)).count()
    }

    /// Whether its fields are 0, 1, 2 and so on, as pandas names columns by default.
    fn counts_up_from(&self, first: usize) -> bool {
        self.fields.len() >= first + 5
            && self.fields[first..].iter().zip(0..).all(|(field, k): (_, u32)| *field == k.to_string().as_bytes())
    }

    /// Whether it must be taken as a row, good or bad, in a table of this width.
    fn is_row(&self, width: usize) -> bool {
        let (values, count) = (self.count(is_value), self.fields.len());
        let is_pandas_header = self.counts_up_from(1) && !is_value(self.fields[0]);
        // The constant term of a header such as x^5,…,x,1.
        let is_power_header = values == 1 && count >= 5 && (self.fields[0] == b"1" || self.fields[count - 1] == b"1");
        let starts_with_value = self.fields.first().is_some_and(|field| is_value(field));
        let mostly_values = 2 * values > count || (starts_with_value && 2 * values == count);
        // Names differ from each other; one word for every failed value does not.
        let repeats = count >= 5 && self.fields.iter().all(|field| *field == self.fields[0]);
        !is_pandas_header
            && !is_power_header
            && (mostly_values || repeats || (count == width && self.count(is_number) > 0))
    }
}

pub fn survey(start: &[u8], options: &ReadOptions) -> Result<Survey, FormatError> {
    let (mut lines, is_whole_file) = content_lines(start, !options.no_comments)?;
    let separator = choose_separator(&mut lines, options.selection.columns.is_some());
    let mut width = usual_width(&lines, options.selection.monic);

    let skipped_lines = match options.header {
        Some(false) => 0,
        _ => count_preamble(&lines, width, separator, options.header.is_some())?,
    };
    let (preamble, rows) = lines.split_at(skipped_lines);
    let header = preamble.iter().rev().find(|line| line.fields.len() + 1 >= width.max(5));
    if rows.is_empty() {
        if !is_whole_file {
            return invalid(format!(
                "no row of numbers begins within the limit of {SURVEY_LINES} lines or 2 MiB; is this the right file?"
            ));
        }
        // One full line is an empty table's header, but a second is a row that cannot be read.
        let second_full = preamble.iter().filter(|line| line.fields.len() >= 5).nth(1);
        if let Some(line) = second_full.or(preamble.first().filter(|_| header.is_none())) {
            return invalid(format!("it has no row of numbers; line {} is '{}'", line.number, shown(line.text)));
        }
        width = header.map_or(if options.selection.monic { 5 } else { 6 }, |line| line.fields.len());
    }

    let mut names = column_names(header, rows.first(), separator, width);
    let counts_rows =
        |from: usize| rows.iter().zip(from..).all(|(row, k)| row.fields.first() == Some(&k.to_string().as_bytes()));
    if names.len() + 1 == width && (counts_rows(0) || counts_rows(1)) {
        // R and printed data frames give the index no name at all.
        names.insert(0, String::new());
    }
    if separator != Separator::Spaces
        && header.is_some()
        && (options.selection.columns.is_some() || matches!(names.len(), 6 | 12))
    {
        // The last columns may be empty throughout.
        width = width.max(names.len());
    }
    let skipped = leading_non_coefficients(rows, &names, width);
    let map = ColumnMap::new(&options.selection, width, skipped, &names)?;
    let top = rows.first().map_or(0, |row| row.offset);
    check_stray_names(&options.selection, &to_text(&start[..top]), &names)?;
    let row_bytes: usize = rows.iter().map(|row| row.text.len() + 1).sum();
    Ok(Survey {
        layout: Layout {
            separator,
            marks: decimal_marks(rows, &map, separator),
            map,
            has_comments: !options.no_comments,
        },
        first_line: preamble.last().map_or(1, |line| line.number + 1),
        preamble: match preamble {
            [] => None,
            [line] => Some(format!("line {} was taken as a heading", line.number)),
            [first, .., last] => Some(format!("lines {} to {} were taken as headings", first.number, last.number)),
        },
        bytes_per_row: (row_bytes / rows.len().max(1)).max(1) as u64,
    })
}

/// The first lines that are neither empty nor comments, and whether they are all that there are.
fn content_lines(mut text: &[u8], has_comments: bool) -> Result<(Vec<Line<'_>>, bool), FormatError> {
    let (size, is_complete) = (text.len(), text.len() < SURVEY_BYTES);
    let (mut lines, mut comment, mut number) = (Vec::new(), None, 1);
    while lines.len() < SURVEY_LINES {
        let Some((length, with_end)) = first_line(text, is_complete) else {
            return if text.len() > MAX_LINE_BYTES { too_long(number) } else { Ok((lines, is_complete)) };
        };
        let line = &text[..length];
        if length > MAX_LINE_BYTES {
            return too_long(number);
        } else if lines.is_empty() && line.contains(&0) {
            return invalid(format!(
                "line {number} holds binary data; give a text table, or a .npy file from numpy.save"
            ));
        }
        match classify(line, has_comments) {
            LineKind::Content => lines.push(Line {
                number,
                offset: size - text.len(),
                text: line,
                comment: comment.take(),
                fields: Vec::new(),
            }),
            LineKind::Comment => comment = Some(line),
            LineKind::Blank | LineKind::Hollow => {}
        }
        (text, number) = (&text[with_end..], number + 1);
    }
    Ok((lines, false))
}

/// Splits the lines by the separator that yields the most rows of numbers, and returns it.
fn choose_separator(lines: &mut [Line], has_picked_columns: bool) -> Separator {
    let mut fields = Vec::new();
    let mut score = |separator: Separator| {
        let (mut rows, mut numbers, mut values, mut filled, mut gaps) = (0, 0, 0, 0, 0);
        let (mut widest, mut widest_without_gaps) = (0, 0);
        for line in lines.iter().take(20).chain(lines.iter().skip(20).step_by(20)) {
            split(line.text, separator, &mut fields);
            let found = fields.iter().filter(|field| is_number(field)).count();
            let empty = fields.iter().skip_while(|field| field.is_empty()).filter(|field| field.is_empty()).count();
            (rows, numbers, gaps) = (rows + usize::from(found >= 5), numbers + found, gaps + empty);
            values += fields.iter().filter(|field| is_value(field)).count();
            filled += fields.len().min(2);
            widest = widest.max(fields.len());
            widest_without_gaps = widest_without_gaps.max(if empty == 0 { fields.len() } else { 0 });
        }
        // Runs of tabs that only line up the columns are spaces. A line that fills every cell rules that out,
        // and picked columns must never be shifted on a guess.
        let is_alignment =
            separator == Separator::Tab && 6 * gaps > values && widest_without_gaps < widest && !has_picked_columns;
        // Spaces come last even if they find more numbers, since those are then parts of labels such as `run 5`.
        let is_delimited = rows > 0 && separator != Separator::Spaces;
        (rows, rows == 0 || !is_alignment, is_delimited, numbers, !is_alignment, filled)
    };
    let best =
        Separator::ALL.into_iter().rev().max_by_key(|&separator| score(separator)).expect("there are separators");
    lines.iter_mut().for_each(|line| split(line.text, best, &mut line.fields));
    best
}

/// The commonest number of fields in lines of numbers. In a tie, the one that makes a quintic.
fn usual_width(lines: &[Line], monic: bool) -> usize {
    let mut counts = std::collections::BTreeMap::new();
    // With no readable number at all, damaged ones still show the width, and each row then says what is wrong.
    let has_numbers = lines.iter().any(|line| line.count(is_number) > 0);
    for line in lines.iter().filter(|line| if has_numbers { line.count(is_number) > 0 } else { line.is_row(0) }) {
        *counts.entry(line.fields.len()).or_insert(0) += 1 + usize::from(line.is_row(0));
    }
    let fits = |width: usize| width == if monic { 5 } else { 6 };
    counts.into_iter().max_by_key(|&(width, count)| (count, fits(width), width)).map_or(0, |(width, _)| width)
}

/// How many of the lines are the title and header.
fn count_preamble(lines: &[Line], width: usize, separator: Separator, has_header: bool) -> Result<usize, FormatError> {
    let mut count = lines.iter().position(|line| line.is_row(width)).unwrap_or(lines.len());
    // A line such as a date is part of the title if a header follows it before any full row does.
    let is_full = |line: &Line| line.fields.len() >= width.max(5);
    let first_full = lines.iter().position(|line| is_full(line) && line.is_row(width));
    if let Some(header) =
        lines[..first_full.unwrap_or(0)].iter().rposition(|line| is_full(line) && line.count(is_value) == 0)
    {
        count = count.max(header + 1);
    }
    // Whatever follows a header is a row, good or bad. Between spaces, though, a title can look like a header.
    if separator != Separator::Spaces
        && width > 0
        && let Some(header) = lines[..count].iter().position(|line| is_full(line) && !line.is_row(width))
    {
        count = header + 1;
    }
    let has_names = lines[..count].last().is_some_and(|line| line.fields.len() + 1 >= width);
    match lines.get(count) {
        Some(line) if !has_names && (has_header || (line.counts_up_from(0) && line.fields.len() + 1 == width)) => {
            Ok(count + 1)
        }
        Some(line) if !has_names && line.counts_up_from(0) && lines.len() > count + 1 => invalid(format!(
            "line {}, '{}', could be a row or pandas' default column names; add --no-header or --header",
            line.number,
            shown(line.text)
        )),
        _ => Ok(count),
    }
}

fn column_names(header: Option<&Line>, first_row: Option<&Line>, separator: Separator, width: usize) -> Vec<String> {
    let mut fields = header.map(|line| line.fields.clone()).unwrap_or_default();
    if let (None, Some(comment)) = (header, first_row.and_then(|row| row.comment)) {
        let start = comment.iter().position(|byte| !b"#%!/ \t".contains(byte)).unwrap_or(comment.len());
        for separator in [separator, Separator::Comma, Separator::Spaces] {
            split(&comment[start..], separator, &mut fields);
            if fields.len() == width {
                break;
            }
            fields.clear();
        }
    }
    fields.iter().map(|field| to_text(field).trim().to_owned()).collect()
}

/// How many columns at the left are a margin of empty cells or a data frame's index.
fn leading_non_coefficients(rows: &[Line], names: &[String], width: usize) -> usize {
    let is_empty = |column: &usize| {
        rows.len() > 1 && rows.iter().all(|row| row.fields.get(*column).is_none_or(|field| field.is_empty()))
    };
    let margin = (0..width).take_while(is_empty).count();
    let has_index = names.get(margin).is_some_and(|name| name.is_empty() || name == "Unnamed: 0");
    margin + usize::from(has_index)
}

/// A mark is decimal if some number shows it to be, or by convention when no number shows the other to be.
fn decimal_marks(rows: &[Line], map: &ColumnMap, separator: Separator) -> Marks {
    let shows = |mark: u8| {
        let mut fields = rows.iter().flat_map(|row| map.picked.iter().filter_map(|&column| row.fields.get(column)));
        fields.any(|field| {
            field.contains(&mark)
                && field[0] != b'('
                && is_number(field)
                && !could_group_thousands(&respell(field), mark)
        })
    };
    let (point, comma) = (shows(b'.'), shows(b','));
    Marks { point: point || !comma, comma: comma || (!point && separator == Separator::Semicolon) }
}
