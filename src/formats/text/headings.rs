//! Gives each record at the top of a table a role, and so finds where the rows begin.

use super::appearance::Numbering;
use super::cells::Cell;
use super::fields::{Separator, split};
use super::kinds::{has_open_quote, is_ruler};
use super::numbered_header::is_numbered_header;
use super::sample::{Record, Sample};
use crate::formats::error::{FormatError, invalid};
use crate::formats::selection::ReadOptions;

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
