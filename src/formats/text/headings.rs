//! Gives each record at the top of a table a role, and so finds where the rows begin.

use std::collections::BTreeMap;

use super::cells::Cell;
use super::fields::{Separator, split};
use super::kinds::{has_open_quote, is_ruler};
use super::numbered_header::is_numbered_header;
use super::sample::{Record, Sample};
use crate::formats::error::{FormatError, invalid};
use crate::formats::selection::ReadOptions;

/// For a table whose width is not known.
const UNKNOWN_WIDTH: usize = 0;
/// The width that a header is measured against when no row shows one: a monic quintic's.
const FALLBACK_WIDTH: usize = 5;
/// How many numbers, rising from zero after the name of an index, make a header: a monic quintic's terms.
const MIN_POSITIONS: usize = 5;
/// How many numbers that do not reach zero make a header after a blank corner: a quintic's terms.
const MIN_NUMBERS_WITHOUT_ZERO: usize = 6;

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

/// The commonest number of fields in records of numbers. In a tie, the one that is expected.
pub fn usual_width(records: &[Record], expected: usize) -> usize {
    // With no readable number at all, damaged ones still show the width, and each row then says what is wrong.
    let has_numbers = records.iter().any(|record| record.numbers() > 0);
    let mut votes = BTreeMap::new();
    for record in records {
        let shows_width = if has_numbers { record.numbers() > 0 } else { record.is_row(UNKNOWN_WIDTH) };
        if shows_width {
            let is_sure_row = record.is_row(UNKNOWN_WIDTH) && !record.counts_with_zero();
            let weight: usize = if is_sure_row { 2 } else { 1 };
            *votes.entry(record.fields.len()).or_insert(0) += weight;
        }
    }

    let commonest = votes.into_iter().max_by_key(|&(width, count)| (count, width == expected, width));
    commonest.map_or(UNKNOWN_WIDTH, |(width, _)| width)
}

/// The roles of the records before the first row.
pub fn headings(
    sample: &Sample,
    width: usize,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Role>, FormatError> {
    if options.header == Some(false) {
        return Ok(Vec::new());
    }

    let records = &sample.records;
    let mut roles = own_roles(records, width);
    let end = end_of_headings(sample, &roles, width);
    roles.truncate(end);
    for (role, record) in roles.iter_mut().zip(records) {
        check_quotes(record, sample.separator, width)?;
        // What looked like a row above the header is a title if it is short, and otherwise a level of the header.
        if *role == Role::Row {
            *role = if record.fields.len() < width { Role::Title } else { Role::Header };
        }
    }

    if let Some(count) = stated_count(sample, end, width)
        && !roles.contains(&Role::Header)
    {
        // It is the line that --header means, unless numbered columns follow.
        if options.header.is_some() && !records[end + 1].counts_with_zero() {
            roles.push(Role::Title);
            return Ok(roles);
        }
        roles.push(Role::Count(count));
    }

    let rest = &records[roles.len()..];
    let last_heading = roles.iter().rfind(|&&role| role != Role::Ruler);
    if last_heading != Some(&Role::Header) && is_numbered_header(rest, width, options, warnings)? {
        roles.push(Role::Header);
        let names_an_index = matches!(rest, [header, next, ..] if next.names_an_index_of(header));
        if sample.separator == Separator::Spaces && names_an_index {
            roles.push(Role::Title);
        }
    }
    Ok(roles)
}

/// The role of each record, judged by itself and its neighbours alone.
fn own_roles(records: &[Record], width: usize) -> Vec<Role> {
    let mut roles = Vec::with_capacity(records.len());
    for (at, record) in records.iter().enumerate() {
        roles.push(own_role(record, records.get(at + 1), width));
    }

    let line_of_types = (1..roles.len()).find(|&at| roles[at - 1] == Role::Header && records[at].gives_types());
    if let Some(at) = line_of_types {
        roles[at] = Role::Ruler;
    }
    roles
}

/// The role that a record has by itself and by the one that follows it.
fn own_role(record: &Record, next: Option<&Record>, width: usize) -> Role {
    if is_ruler(record.text) {
        return Role::Ruler;
    }

    // How MATLAB and Julia announce a matrix. A factor that all terms share changes no root.
    let announces_a_matrix = matches!(record.text.trim_ascii_end(), [.., b'*' | b':']);
    if announces_a_matrix && record.fields.len() < width {
        return Role::Title;
    }

    if record.is_row(width) && !numbers_columns_after_an_index(record, next) && !is_upper_level(record, next, width) {
        return Role::Row;
    }

    // A header may lack one name, that of the index.
    let full_width = if width == UNKNOWN_WIDTH { FALLBACK_WIDTH } else { width };
    if record.fields.len() + 1 >= full_width { Role::Header } else { Role::Title }
}

/// Whether it is a header such as `id,0,1,2,3,4,5` or `,5,4,3,2,1,0`.
fn numbers_columns_after_an_index(record: &Record, next: Option<&Record>) -> bool {
    let Some(numbering) = record.numbering() else { return false };
    if numbering.start == 0 {
        return false;
    }

    let ends_the_record = numbering.start + numbering.count == record.fields.len();
    if numbering.rises_from_zero && ends_the_record && numbering.count >= MIN_POSITIONS {
        return true;
    }

    let is_above_index = record.has_blank_corner() && next.is_some_and(|next| !next.has_blank_corner());
    is_above_index && (numbering.reaches_zero || numbering.count >= MIN_NUMBERS_WITHOUT_ZERO)
}

/// Whether it is a level of a header that goes on in the next record.
fn is_upper_level(record: &Record, next: Option<&Record>, width: usize) -> bool {
    let Some(next) = next else { return false };
    let has_shared_names = record.repeats_a_name() && record.values() == 0;
    has_shared_names && (next.counts_with_zero() || !next.is_row(width))
}

/// How many records stand before the rows, given each record's own role.
fn end_of_headings(sample: &Sample, roles: &[Role], width: usize) -> usize {
    let records = &sample.records;
    let is_full = |at: usize, role: Role| roles[at] == role && records[at].fields.len() >= width;
    let mut end = roles.iter().position(|&role| role == Role::Row).unwrap_or(roles.len());

    // A line such as a date is part of the title if a header follows it before any full row does.
    let first_full_row = (0..roles.len()).find(|&at| is_full(at, Role::Row)).unwrap_or(0);
    if let Some(header) = (0..first_full_row).rfind(|&at| is_full(at, Role::Header)) {
        end = end.max(header + 1);
    }

    // Whatever follows a header is a row, good or bad. Between spaces, though, a title can look like a header.
    if sample.separator == Separator::Spaces || width == UNKNOWN_WIDTH {
        return end;
    }
    let Some(header) = (0..end).find(|&at| is_full(at, Role::Header)) else { return end };
    let continues_header = |at: usize| roles[at] == Role::Ruler || is_lower_level(&records[header..=at], roles[at]);
    (header + 1..roles.len()).find(|&at| !continues_header(at)).unwrap_or(roles.len())
}

/// A stray quote makes one field of a row, which would then pass for a title.
fn check_quotes(record: &Record, separator: Separator, width: usize) -> Result<(), FormatError> {
    let unquoted: Vec<u8> = record.text.iter().copied().filter(|&byte| byte != b'"').collect();
    let mut fields = Vec::new();
    split(&unquoted, separator, &mut fields);

    let numbers = fields.iter().filter(|field| Cell::of(field) == Cell::Number).count();
    let would_be_a_row = fields.len() == width && 2 * numbers > width;
    if has_open_quote(record.text) && would_be_a_row {
        return invalid(format!("line {} has a quote that is never closed; close or delete it", record.line));
    }
    Ok(())
}

/// Whether the last of these records, which has this role by itself, continues the header that the others make.
fn is_lower_level(levels: &[Record], role: Role) -> bool {
    let [.., above, record] = levels else { return false };

    // Below two levels, pandas gives the name of the index a line of its own.
    if levels.len() > 2 && record.names_an_index_of(above) {
        return true;
    }

    if role == Role::Header {
        let both_have_blank_corners = above.has_blank_corner() && record.has_blank_corner();
        above.repeats_a_name() || both_have_blank_corners
    } else {
        above.repeats_a_name() && record.counts_with_zero()
    }
}

/// The number of rows, if the record at `at` gives that, alone or with the width or the degree.
fn stated_count(sample: &Sample, at: usize, width: usize) -> Option<u64> {
    let record = sample.records.get(at)?;
    let following = (sample.records.len() - at - 1) as u64;
    if record.fields.len() >= width || following == 0 {
        return None;
    }

    let is_count = |number: u64| if sample.is_whole_file { number == following } else { number >= following };
    let is_size = |number: u64| {
        let pairs = width / 2;
        [width, width - 1, pairs, pairs - 1].contains(&(number as usize))
    };

    let columns = 0..record.fields.len();
    let numbers: Vec<_> = columns.map(|column| record.whole_number(column)).collect::<Option<_>>()?;
    match numbers[..] {
        [count] if is_count(count) => Some(count),
        [count, size] if is_count(count) && is_size(size) => Some(count),
        [size, count] if is_count(count) && is_size(size) => Some(count),
        _ => None,
    }
}
