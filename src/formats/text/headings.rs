//! Gives each record at the top of a table a role, and so finds where the rows begin.

use super::cells::Cell;
use super::fields::{Separator, split};
use super::kinds::{has_open_quote, is_ruler};
use super::number::shown;
use super::sample::{Record, Sample};
use crate::formats::chunk::to_text;
use crate::formats::columns::MAX_GUESSED_DEGREE;
use crate::formats::error::{FormatError, invalid};
use crate::formats::names;
use crate::formats::selection::ReadOptions;

/// Without their widths, as in `10N`, `float64` or `<dbl>`.
const TYPES: [&str; 12] = ["n", "s", "f", "i", "float", "double", "dbl", "real", "int", "numeric", "str", "chr"];
const HEADER_OR_ROW: &str = "use\n  --header  if it is a header\n  --no-header  if it is a row";

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Title,
    /// Also a line that gives each column's type.
    Ruler,
    /// The number of rows that follow.
    Count(u64),
    Header,
    Row,
}

/// Columns that are named by numbers, as data frames' often are.
#[derive(Clone, Copy)]
struct Numbering {
    /// How many fields stand before the numbers.
    start: usize,
    count: usize,
    rises_from_zero: bool,
    reaches_zero: bool,
}

impl Record<'_> {
    /// The column of its first value and all its values, if they are three or more whole numbers side by side.
    fn whole_numbers(&self) -> Option<(usize, Vec<u64>)> {
        let start = self.cells.iter().position(|cell| cell.is_value())?;
        let columns = start..start + self.values();
        let numbers: Vec<_> = columns.map(|column| self.whole_number(column)).collect::<Option<_>>()?;
        (numbers.len() >= 3).then_some((start, numbers))
    }

    /// How it would number the columns, if its values count up or down by one.
    fn numbering(&self) -> Option<Numbering> {
        let (start, numbers) = self.whole_numbers()?;
        let counts_up = numbers.is_sorted_by(|a, b| b.checked_sub(*a) == Some(1));
        let counts_down = numbers.is_sorted_by(|a, b| a.checked_sub(*b) == Some(1));
        (counts_up || counts_down).then(|| Numbering {
            start,
            count: numbers.len(),
            rises_from_zero: numbers[0] == 0,
            reaches_zero: numbers.contains(&0),
        })
    }

    /// Whether its values rise or fall in equal steps, as years do.
    fn is_evenly_spaced(&self) -> bool {
        let Some((_, numbers)) = self.whole_numbers() else { return false };
        let step = |pair: &[u64]| i128::from(pair[1]) - i128::from(pair[0]);
        let first_step = step(&numbers);
        first_step != 0 && numbers.windows(2).all(|pair| step(pair) == first_step)
    }

    /// Whether its values count up from zero or down to zero.
    fn counts_with_zero(&self) -> bool {
        self.numbering().is_some_and(|numbering| numbering.reaches_zero)
    }

    /// Whether it has a name twice in a row, as the upper level of a header has.
    fn repeats_a_name(&self) -> bool {
        (1..self.fields.len()).any(|k| self.cells[k] == Cell::Word && self.fields[k] == self.fields[k - 1])
    }

    /// Whether it is the line that pandas gives to the names of the index, below the last level of a header.
    fn names_an_index_of(&self, header: &Record) -> bool {
        self.cells.iter().all(|&cell| cell == Cell::Word) && 2 * self.fields.len() < header.fields.len()
    }

    fn gives_types(&self) -> bool {
        let is_type = |field: &&[u8]| {
            let word: Vec<_> = field.iter().copied().filter(|byte| !b"0123456789<>".contains(byte)).collect();
            TYPES.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
        };
        // Names such as f5,…,f0 differ from each other.
        self.numbers() == 0 && self.fields.windows(2).any(|pair| pair[0] == pair[1]) && self.fields.iter().all(is_type)
    }

    fn has_blank_corner(&self) -> bool {
        self.cells.first() == Some(&Cell::Empty)
    }

    /// Whether its one value is the constant term of a header such as `x^5,…,x,1`.
    fn is_header_of_powers(&self, width: usize) -> bool {
        if self.values() != 1 {
            return false;
        }
        let count = self.fields.len();
        let is_one = |field: &&[u8]| *field == b"1";
        let has_one_at_an_end = is_one(&self.fields[0]) || is_one(&self.fields[count - 1]);
        if has_one_at_an_end && count >= width.clamp(3, 5) {
            return true;
        }
        count == width && self.fields.iter().any(is_one) && names::plain(&to_text(self.text)).contains('^')
    }

    /// Whether it must be taken as a row, good or bad, in a table of this width.
    fn is_row(&self, width: usize) -> bool {
        let values = self.values();
        let count = self.fields.len();
        let starts_with_value = self.cells.first().is_some_and(|cell| cell.is_value());
        let is_mostly_values = 2 * values > count || 2 * values == count && starts_with_value;
        // Names differ from each other; one word for every failed value does not.
        let repeats_one_word = count >= 5 && self.fields.iter().all(|field| *field == self.fields[0]);
        let is_full_with_a_number = count == width && self.numbers() > 0;
        (is_mostly_values || repeats_one_word || is_full_with_a_number) && !self.is_header_of_powers(width)
    }
}

/// The commonest number of fields in records of numbers. In a tie, the one that is expected.
pub fn usual_width(records: &[Record], expected: usize) -> usize {
    let mut counts = std::collections::BTreeMap::new();
    // With no readable number at all, damaged ones still show the width, and each row then says what is wrong.
    let has_numbers = records.iter().any(|record| record.numbers() > 0);
    for record in records.iter().filter(|record| if has_numbers { record.numbers() > 0 } else { record.is_row(0) }) {
        let is_sure_row = record.is_row(0) && !record.counts_with_zero();
        *counts.entry(record.fields.len()).or_insert(0) += 1 + usize::from(is_sure_row);
    }
    counts.into_iter().max_by_key(|&(width, count)| (count, width == expected, width)).map_or(0, |(width, _)| width)
}

/// The role that a record has by itself and by the one that follows it.
fn own_role(record: &Record, next: Option<&Record>, width: usize) -> Role {
    let names_an_index = |names: Numbering| {
        let is_above_index = record.has_blank_corner() && next.is_some_and(|next| !next.has_blank_corner());
        let is_last = names.start + names.count == record.fields.len();
        names.start > 0
            && (names.rises_from_zero && is_last && names.count >= 5
                || is_above_index && (names.reaches_zero || names.count >= 6))
    };
    let is_upper_level = record.repeats_a_name()
        && record.values() == 0
        && next.is_some_and(|next| next.counts_with_zero() || !next.is_row(width));
    if is_ruler(record.text) {
        Role::Ruler
    } else if record.fields.len() < width && matches!(record.text.trim_ascii_end(), [.., b'*' | b':']) {
        // How MATLAB and Julia announce a matrix. A factor that all terms share changes no root.
        Role::Title
    } else if record.is_row(width) && !record.numbering().is_some_and(names_an_index) && !is_upper_level {
        Role::Row
    } else if record.fields.len() + 1 >= if width == 0 { 5 } else { width } {
        Role::Header
    } else {
        Role::Title
    }
}

/// The roles of the records before the first row.
pub fn headings(
    sample: &Sample,
    width: usize,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Role>, FormatError> {
    let records = &sample.records;
    if options.header == Some(false) {
        return Ok(Vec::new());
    }
    let mut roles: Vec<_> = (0..records.len()).map(|at| own_role(&records[at], records.get(at + 1), width)).collect();
    if let Some(at) = (1..roles.len()).find(|&at| roles[at - 1] == Role::Header && records[at].gives_types()) {
        roles[at] = Role::Ruler;
    }
    let is_full = |at: usize, role: Role| roles[at] == role && records[at].fields.len() >= width;
    let mut end = roles.iter().position(|&role| role == Role::Row).unwrap_or(roles.len());
    // A line such as a date is part of the title if a header follows it before any full row does.
    let first_full_row = (0..roles.len()).find(|&at| is_full(at, Role::Row)).unwrap_or(0);
    if let Some(header) = (0..first_full_row).rfind(|&at| is_full(at, Role::Header)) {
        end = end.max(header + 1);
    }
    // Whatever follows a header is a row, good or bad. Between spaces, though, a title can look like a header.
    if sample.separator != Separator::Spaces
        && width > 0
        && let Some(header) = (0..end).find(|&at| is_full(at, Role::Header))
    {
        end = header + 1;
        while end < roles.len() && (roles[end] == Role::Ruler || is_lower_level(&records[header..=end], roles[end])) {
            end += 1;
        }
    }
    let mut roles = settled(roles.drain(..end), &records[..end], width);
    records[..end].iter().try_for_each(|record| check_quotes(record, sample.separator, width))?;

    if let Some(count) = stated_count(sample, end, width).filter(|_| !roles.contains(&Role::Header)) {
        // It is the line that --header means, unless numbered columns follow.
        if options.header.is_some() && !records[end + 1].counts_with_zero() {
            return Ok([roles, vec![Role::Title]].concat());
        }
        roles.push(Role::Count(count));
    }
    let last_heading = roles.iter().rfind(|&&role| role != Role::Ruler);
    if last_heading != Some(&Role::Header) && is_numbered_header(&records[roles.len()..], width, options, warnings)? {
        let names_an_index = matches!(&records[roles.len()..], [header, next, ..] if next.names_an_index_of(header));
        roles.push(Role::Header);
        roles.extend((sample.separator == Separator::Spaces && names_an_index).then_some(Role::Title));
    }
    Ok(roles)
}

/// A stray quote makes one field of a row, which would then pass for a title.
fn check_quotes(record: &Record, separator: Separator, width: usize) -> Result<(), FormatError> {
    let unquoted: Vec<u8> = record.text.iter().copied().filter(|&byte| byte != b'"').collect();
    let mut fields = Vec::new();
    split(&unquoted, separator, &mut fields);
    let numbers = fields.iter().filter(|field| Cell::of(field) == Cell::Number).count();
    if has_open_quote(record.text) && fields.len() == width && 2 * numbers > width {
        return invalid(format!("line {} has a quote that is never closed; close or delete it", record.line));
    }
    Ok(())
}

/// What looked like a row above the header is a title if it is short, and otherwise a level of the header.
fn settled(roles: impl Iterator<Item = Role>, records: &[Record], width: usize) -> Vec<Role> {
    let settle = |(role, record): (Role, &Record)| match role {
        Role::Row if record.fields.len() < width => Role::Title,
        Role::Row => Role::Header,
        other => other,
    };
    roles.zip(records).map(settle).collect()
}

/// Whether the last of these records, which has this role by itself, continues the header that the others make.
fn is_lower_level(levels: &[Record], role: Role) -> bool {
    let [.., above, record] = levels else { return false };
    let is_names = role == Role::Header || record.counts_with_zero();
    // Below two levels, pandas gives the name of the index a line of its own.
    let names_the_index = levels.len() > 2 && record.names_an_index_of(above);
    names_the_index
        || is_names
            && (above.repeats_a_name()
                || (role == Role::Header && above.has_blank_corner() && record.has_blank_corner()))
}

/// The number of rows, if the record at `at` gives that, alone or with the width or the degree.
fn stated_count(sample: &Sample, at: usize, width: usize) -> Option<u64> {
    let record = sample.records.get(at).filter(|record| record.fields.len() < width)?;
    let following = (sample.records.len() - at - 1) as u64;
    let is_count =
        |count: &u64| following > 0 && if sample.is_whole_file { *count == following } else { *count >= following };
    let is_size = |size: u64| [width, width - 1, width / 2, width / 2 - 1].contains(&(size as usize));
    match (0..record.fields.len()).map(|column| record.whole_number(column)).collect::<Option<Vec<_>>>()?[..] {
        [count] => Some(count).filter(is_count),
        [first, second] => [(first, second), (second, first)]
            .into_iter()
            .find(|(count, size)| is_count(count) && is_size(*size))
            .map(|pair| pair.0),
        _ => None,
    }
}

/// Whether the first of these records, all of which look like rows, names the columns by numbers.
fn is_numbered_header(
    records: &[Record],
    width: usize,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<bool, FormatError> {
    let [first, rows @ ..] = records else { return Ok(false) };
    if options.header.is_some() || rows.is_empty() {
        return Ok(options.header.is_some());
    }
    let selection = &options.selection;
    let has_enough_values = first.values() >= selection.least_width().min(width);
    let stands_out = first.is_evenly_spaced() && !rows.iter().all(Record::is_evenly_spaced);
    let warning = || format!("{}; it is read as a row. To settle that, {HEADER_OR_ROW}", doubt_about(first));
    let Some(numbering) = first.numbering() else {
        warnings.extend((has_enough_values && stands_out).then(warning));
        return Ok(false);
    };
    let highest_degree = selection.degree.unwrap_or(0).max(MAX_GUESSED_DEGREE);
    if selection.columns.is_none() && width > 2 * (highest_degree + 2) {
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
    if is_only_positions || numbering.reaches_zero && is_spelled_apart {
        return invalid(format!("{}; {HEADER_OR_ROW}", doubt_about(first)));
    }
    if numbering.reaches_zero || is_spelled_apart || stands_out {
        warnings.push(warning());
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
