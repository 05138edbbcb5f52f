//! Splits a line into fields.
//!
//! A CSV library cannot do this: Fortran's `(1.0,2.0)` hides a comma in parentheses, and runs of spaces
//! separate fields except around the sign of `1 + 2i`.

use super::kinds::starts_comment;
use super::number::Marks;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Comma,
    Semicolon,
    Tab,
    Bar,
    Spaces,
}

impl Separator {
    /// In order of preference.
    pub const ALL: [Self; 5] = [Self::Comma, Self::Semicolon, Self::Tab, Self::Bar, Self::Spaces];

    pub fn byte(self) -> u8 {
        b",;\t| "[self as usize]
    }

    pub fn name(self) -> &'static str {
        ["commas", "semicolons", "tabs", "bars", "spaces"][self as usize]
    }
}

/// Replaces `fields` by those of `line`, without brackets, padding, quotes, a trailing comment or trailing empty ones.
pub fn split<'a>(line: &'a [u8], separator: Separator, fields: &mut Vec<&'a [u8]>) {
    fields.clear();
    let line = unbracketed(matrix_row(line));
    let spaces = separator == Separator::Spaces;
    let mut start = 0;
    let mut end = line.len();
    let mut group_end = 0;
    let mut quoted = false;
    // The field's first byte. Inside a label such as `5" disc`, a quote or parenthesis means nothing.
    let mut opener = b' ';
    for (at, &byte) in line.iter().enumerate() {
        // Digits, signs and letters inside a field change nothing.
        if matches!(byte, b'-'..=b':' | b'A'..=b'z') && at != start && !opener.is_ascii_whitespace() {
            continue;
        }
        if at == start || opener.is_ascii_whitespace() {
            opener = byte;
            if byte == b'(' {
                group_end = at + group_length(&line[at..]);
            }
        }
        match byte {
            b'"' if opener == b'"' => quoted = !quoted,
            _ if quoted || at < group_end => {}
            b'#' if at > 0 && is_trailing_comment(fields, &line[start.min(at)..at], &line[at - 1..]) => {
                end = at;
                break;
            }
            b' ' | b'\t' if spaces => {
                if line[start..at].trim_ascii().is_empty() {
                    start = at + 1;
                } else if !is_inside_complex(line, start, at) {
                    fields.push(unquoted(&line[start..at]));
                    start = at + 1;
                }
            }
            _ if byte == separator.byte() => {
                fields.push(unquoted(&line[start..at]));
                start = at + 1;
            }
            _ => {}
        }
    }
    fields.push(unquoted(&line[start..end]));
    while fields.last().is_some_and(|field| field.is_empty()) {
        fields.pop();
    }
}

/// A line of a MATLAB matrix without the `A = [` before it, or the `;` or `];` after it.
fn matrix_row(line: &[u8]) -> &[u8] {
    let name = line.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_ ".contains(byte)).count();
    let opened = line[name..].strip_prefix(b"=").and_then(|rest| rest.trim_ascii_start().strip_prefix(b"["));
    let row = opened.filter(|row| !row.is_empty()).unwrap_or(line);
    match row {
        [rest @ .., b']', b';'] | [rest @ .., b']' | b';']
            if rest.last().is_some_and(u8::is_ascii_digit) && !rest.iter().any(|byte| b"[(;".contains(byte)) =>
        {
            rest
        }
        _ => row,
    }
}

/// The inside of a line that is one list or tuple, such as `[1, 2, 3],` or the first or last of a nested list.
fn unbracketed(line: &[u8]) -> &[u8] {
    let text = line.trim_ascii_start();
    if !matches!(text, [b'[' | b'{' | b'(', ..]) {
        return line;
    }
    let text = memchr::memmem::find(text, b" #").map_or(text, |comment| &text[..comment]);
    let start = text.iter().position(|byte| !b"[{ ".contains(byte)).unwrap_or(text.len());
    let end = text.iter().rposition(|byte| !b"]},; \t".contains(byte)).map_or(0, |last| last + 1).max(start);
    let inner = &text[start..end];
    if inner.iter().any(|byte| b"[]{}".contains(byte)) {
        return line;
    }
    match inner {
        // With a single comma it is a complex number.
        [b'(', items @ .., b')'] if is_balanced(items) && items.iter().filter(|&&byte| byte == b',').count() > 1 => {
            items
        }
        _ if start > 0 && text[end..].iter().any(|byte| b"]}".contains(byte)) => inner,
        _ => line,
    }
}

fn is_balanced(text: &[u8]) -> bool {
    let step =
        |depth: usize, byte: &u8| depth.checked_add_signed(isize::from(*byte == b'(') - isize::from(*byte == b')'));
    text.iter().try_fold(0, step) == Some(0)
}

/// The length of the `(1.0, 2.0)` that `text` starts with. An interval such as `(0, 1]` has none.
fn group_length(text: &[u8]) -> usize {
    let close = text.iter().skip(1).position(|byte| b"()[]".contains(byte)).map_or(0, |at| at + 1);
    if text[close] == b')' { close } else { 0 }
}

/// Whether a `#` after these fields begins a comment, and is not part of a label such as `curve #1`.
/// `rest` starts at the byte before it.
fn is_trailing_comment(fields: &[&[u8]], field: &[u8], rest: &[u8]) -> bool {
    let ends_in_numbers = || {
        let mut last_two =
            std::iter::once(field.trim_ascii()).filter(|field| !field.is_empty()).chain(fields.iter().rev().copied());
        let mut is_number = || last_two.next().is_some_and(|field| Marks::ANY.parse(field).is_ok());
        is_number() && is_number()
    };
    rest[0].is_ascii_whitespace()
        && starts_comment(&rest[1..])
        && (fields.len() >= 4 || rest.get(2) == Some(&b' ') && ends_in_numbers())
}

/// Whether the space at `at` is next to the lone sign of a number such as `1 + 2i`.
fn is_inside_complex(line: &[u8], start: usize, at: usize) -> bool {
    matches!(line[at..], [_, b'+' | b'-', b' ', ..]) || matches!(line[start..at], [.., b' ', b'+' | b'-'])
}

fn unquoted(field: &[u8]) -> &[u8] {
    match field.trim_ascii() {
        [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => inner.trim_ascii(),
        bare => bare,
    }
}
