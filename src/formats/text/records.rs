//! Cuts text into records: lines, whatever ends them, but for a line break inside quotes, as RFC 4180 has it.

use super::kinds::starts_comment;
use crate::formats::error::{FormatError, invalid};

pub const MAX_LINE_BYTES: usize = 1 << 20;
const SEPARATORS: &[u8] = b",;\t| ";

#[derive(Clone, Copy)]
pub struct Extent {
    pub length: usize,
    pub with_end: usize,
    pub lines: u64,
}

/// The first record of `text`, or `None` if more text is needed.
#[inline]
pub fn first_record(text: &[u8], is_complete: bool) -> Option<Extent> {
    let stop = memchr::memchr3(b'\n', b'\r', b'"', text);
    if stop.is_some_and(|at| text[at] == b'"') {
        with_quotes(text, is_complete)
    } else {
        ending_at(text, stop, is_complete)
    }
}

/// The same where quotes mean nothing.
pub fn first_line(text: &[u8], is_complete: bool) -> Option<Extent> {
    ending_at(text, memchr::memchr2(b'\n', b'\r', text), is_complete)
}

#[inline]
fn ending_at(text: &[u8], end: Option<usize>, is_complete: bool) -> Option<Extent> {
    let length = end.unwrap_or(text.len());
    let end = match text[length..] {
        [b'\r', b'\n', ..] => 2,
        // Python's csv module writes this on Windows when a file is opened the default way.
        [b'\r', b'\r', b'\n', ..] => 3,
        [] | [b'\r'] | [b'\r', b'\r'] if !is_complete || text.is_empty() => return None,
        [] => 0,
        _ => 1,
    };
    Some(Extent { length, with_end: length + end, lines: 1 })
}

/// A quote that is not closed as the RFC demands is a stray one, and joins no lines.
fn with_quotes(text: &[u8], is_complete: bool) -> Option<Extent> {
    let line = first_line(text, is_complete)?;
    let quotes = text[..line.length].iter().filter(|&&byte| byte == b'"').count();
    let ends_a_field = |last: usize| last > 0 && text[last - 1] != b'"' && !SEPARATORS.contains(&text[last - 1]);
    if quotes % 2 == 0 && memchr::memrchr(b'"', &text[..line.length]).is_some_and(ends_a_field) {
        return Some(line);
    }
    let mut record = line;
    let mut at = 0;
    while let Some(open) = memchr::memchr(b'"', &text[at..record.length]).map(|offset| at + offset) {
        at = open + 1;
        if open > 0 && !SEPARATORS.contains(&text[open - 1]) {
            continue;
        }
        let reach = &text[..text.len().min(MAX_LINE_BYTES)];
        let close = loop {
            match reach.get(at..).and_then(|rest| memchr::memchr(b'"', rest)).map(|offset| at + offset) {
                Some(quote) if text.get(quote + 1) == Some(&b'"') => at = quote + 2,
                Some(quote) if quote + 1 < text.len() || is_complete => break quote,
                _ if is_complete || text.len() > MAX_LINE_BYTES => return Some(line),
                _ => return None,
            }
        };
        at = close + 1;
        if close > record.length {
            let is_closed = text.get(at).is_none_or(|next| SEPARATORS.contains(next) || b"\r\n".contains(next));
            if !is_closed || is_remark(&text[..open]) {
                return Some(line);
            }
            while record.length < close {
                let next = first_line(&text[record.with_end..], is_complete)?;
                let start = record.with_end;
                record =
                    Extent { length: start + next.length, with_end: start + next.with_end, lines: record.lines + 1 };
            }
        }
    }
    Some(record)
}

/// Whether what follows this start of a line is part of a comment.
fn is_remark(start: &[u8]) -> bool {
    starts_comment(start.trim_ascii_start()) || start.windows(3).any(|bytes| bytes == b" # ")
}

pub fn too_long<T>(line: u64) -> Result<T, FormatError> {
    invalid(format!(
        "line {line} is longer than the limit of 1 MiB; \
         put each polynomial on a line of its own, or transpose the table"
    ))
}
