//! Cuts text into lines, whatever ends them, and keeps those that hold a row.

use std::io::Read;
use std::path::Path;

use super::encoding::decode;
use super::kinds::{LineKind, classify};
use super::layout::Layout;
use crate::formats::chunk::Chunk;
use crate::formats::error::{FormatError, invalid};
use crate::formats::stream::{Bytes, Stream};

pub const MAX_LINE_BYTES: usize = 1 << 20;
const READ_BYTES: usize = 1 << 16;
/// A chunk of long lines holds fewer rows, so that it stays near this.
const MAX_CHUNK_BYTES: usize = 8 << 20;

/// The length of the first line of `text` without and with its end. `None` if more text is needed.
#[inline]
pub fn first_line(text: &[u8], is_complete: bool) -> Option<(usize, usize)> {
    let Some(end) = memchr::memchr2(b'\n', b'\r', text) else {
        return (is_complete && !text.is_empty()).then_some((text.len(), text.len()));
    };
    match text[end..] {
        [b'\r', b'\n', ..] => Some((end, end + 2)),
        // Python's csv module writes this on Windows when a file is opened the default way.
        [b'\r', b'\r', b'\n', ..] => Some((end, end + 3)),
        [b'\r'] | [b'\r', b'\r'] if !is_complete => None,
        _ => Some((end, end + 1)),
    }
}

pub fn too_long<T>(line: u64) -> Result<T, FormatError> {
    invalid(format!("line {line} is longer than the limit of 1 MiB; put each polynomial on a line of its own"))
}

pub struct TextLines {
    input: Bytes,
    ended: bool,
    /// Text that was read past the end of the last chunk.
    carried: Vec<u8>,
    next_number: u64,
    /// Lines before this one are the title and header.
    first_row_line: u64,
    /// The table's dialect, if the lines are a table.
    layout: Option<Layout>,
    pub skipped: Skipped,
}

/// Counts of lines that were passed over but might have been meant as rows.
#[derive(Default)]
pub struct Skipped {
    pub hollow: u64,
    pub row_like_comments: u64,
}

impl TextLines {
    pub fn new(input: Bytes, first_row_line: u64, layout: Option<Layout>) -> Self {
        let (carried, skipped) = Default::default();
        Self { input, ended: false, carried, next_number: 1, first_row_line, layout, skipped }
    }

    /// The lines of a file, or of standard input for `None`, other than empty ones and comments.
    pub fn open(path: Option<&Path>) -> Result<Self, FormatError> {
        Ok(Self::new(decode(Stream::open(path)?), 1, None))
    }

    /// Fills `chunk` with at most `limit` rows; with none only at the end.
    pub fn read(&mut self, chunk: &mut Chunk, limit: usize) -> Result<(), FormatError> {
        let Chunk { text, lines, .. } = chunk;
        text.clear();
        lines.clear();
        text.append(&mut self.carried);
        let mut at = 0;
        while lines.len() < limit && (lines.is_empty() || at < MAX_CHUNK_BYTES) {
            let Some((length, with_end)) = first_line(&text[at..], self.ended) else {
                if self.ended {
                    break;
                } else if text.len() - at > MAX_LINE_BYTES + 2 {
                    return too_long(self.next_number);
                } else if lines.is_empty() {
                    text.drain(..std::mem::take(&mut at));
                }
                self.ended = self.input.by_ref().take(READ_BYTES as u64).read_to_end(text)? < READ_BYTES;
                continue;
            };
            if length > MAX_LINE_BYTES {
                return too_long(self.next_number);
            }
            if self.next_number >= self.first_row_line {
                let (line, layout) = (&text[at..at + length], self.layout.as_ref());
                match classify(line, layout.is_none_or(|layout| layout.has_comments)) {
                    LineKind::Content => lines.push((self.next_number, at..at + length)),
                    LineKind::Hollow => self.skipped.hollow += 1,
                    LineKind::Comment if layout.is_some_and(|layout| layout.could_be_labelled_row(line)) => {
                        self.skipped.row_like_comments += 1
                    }
                    LineKind::Blank | LineKind::Comment => {}
                }
            }
            self.next_number += 1;
            at += with_end;
        }
        self.carried.extend_from_slice(&text[at..]);
        chunk.len = chunk.lines.len();
        Ok(())
    }

    /// Passes over at most `rows` rows and returns how many there were.
    pub fn skip(&mut self, rows: u64) -> Result<u64, FormatError> {
        let (mut chunk, mut skipped) = (Chunk::default(), 0);
        loop {
            self.read(&mut chunk, (rows - skipped).min(4096) as usize)?;
            if chunk.len == 0 {
                self.skipped = Skipped::default();
                return Ok(skipped);
            }
            skipped += chunk.len as u64;
        }
    }
}
