//! What kind of thing a field holds.

use super::kinds::starts_comment;
use super::number::{Marks, respell};

/// What statistics programs write for a missing value.
const MISSING: [&str; 7] = ["na", "n/a", "null", "none", "?", "-", "--"];

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    Empty,
    Number,
    /// A value that is missing or cannot be read.
    Damaged,
    /// A name or a label.
    Word,
}

impl Cell {
    pub fn of(field: &[u8]) -> Self {
        if field.is_empty() {
            return Self::Empty;
        } else if Marks::ANY.parse(field).is_ok() {
            // The imaginary unit alone is as likely to be a name.
            return if matches!(field, b"I" | b"i") { Self::Word } else { Self::Number };
        }

        let is_damaged = starts_like_a_number(field)
            || is_spreadsheet_error(field)
            // How NumPy 2 prints a number inside a list.
            || field.starts_with(b"np.")
            || MISSING.iter().any(|word| field.eq_ignore_ascii_case(word.as_bytes()));
        if is_damaged { Self::Damaged } else { Self::Word }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Damaged)
    }
}

/// A field of nothing but digits.
pub fn whole_number(field: &[u8]) -> Option<u64> {
    std::str::from_utf8(field).ok().filter(|_| field.iter().all(u8::is_ascii_digit))?.parse().ok()
}

fn starts_like_a_number(field: &[u8]) -> bool {
    matches!(respell(field)[..], [b'0'..=b'9', ..] | [b'+' | b'-' | b'.' | b'(', b'0'..=b'9' | b'.' | b'-', ..])
}

/// Such as `#N/A`, or the `###` of a column that is too narrow. The field must not be empty.
fn is_spreadsheet_error(field: &[u8]) -> bool {
    if field[0] != b'#' {
        return false;
    }
    let is_all_hashes = field.len() > 2 && field.iter().all(|&byte| byte == b'#');
    is_all_hashes || !starts_comment(field)
}
