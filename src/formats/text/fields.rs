//! Splits a line into fields.
//!
//! A CSV library cannot do this: Fortran's `(1.0,2.0)` hides a comma in parentheses, and runs of spaces
//! separate fields except around the sign of `1 + 2i`.

use super::kinds::starts_comment;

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

/// Replaces `fields` by those of `line`, without padding, quotes, a trailing comment or trailing empty ones.
pub fn split<'a>(line: &'a [u8], separator: Separator, fields: &mut Vec<&'a [u8]>) {
    fields.clear();
    let spaces = separator == Separator::Spaces;
    let (mut start, mut end, mut depth, mut quoted) = (0, line.len(), 0usize, false);
    // The field's first byte. Inside a label such as `5" disc`, a quote or parenthesis means nothing.
    let mut opener = b' ';
    for (at, &byte) in line.iter().enumerate() {
        if at == start || opener.is_ascii_whitespace() {
            opener = byte;
        }
        match byte {
            b'"' if opener == b'"' => quoted = !quoted,
            _ if quoted => {}
            b'(' if opener == b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            // Before a row can be complete, the mark belongs to a label such as `curve #1`.
            b'#' if fields.len() >= 4 && starts_comment(&line[at..]) && line[at - 1].is_ascii_whitespace() => {
                end = at;
                break;
            }
            _ if depth > 0 => {}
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
