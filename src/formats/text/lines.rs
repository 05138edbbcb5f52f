//! Reads a file's records a chunk at a time, and keeps those that hold a row.

use std::io::Read;
use std::path::Path;

use super::encoding::decode;
use super::kinds::{LineKind, classify};
use super::layout::{Layout, Verdict};
use super::records::{Extent, MAX_LINE_BYTES, first_line, first_record, too_long};
use crate::formats::chunk::{Chunk, Gap};
use crate::formats::error::FormatError;
use crate::formats::stream::{Bytes, Stream};

const READ_BYTES: usize = 1 << 16;
/// A chunk of long lines holds fewer rows, so that it stays near this.
const MAX_CHUNK_BYTES: usize = 8 << 20;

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
    /// The hollow lines since the last row.
    gap: Option<Gap>,
    pub rows: u64,
    pub doubts: Doubts,
}

/// Counts of lines that might have been meant otherwise than they were taken.
#[derive(Default)]
pub struct Doubts {
    pub hollow: u64,
    pub row_like_comments: u64,
    pub marked_rows: u64,
    pub headings: u64,
}

impl TextLines {
    pub fn new(input: Bytes, first_row_line: u64, layout: Option<Layout>) -> Self {
        let (carried, doubts) = Default::default();
        Self { input, ended: false, carried, next_number: 1, first_row_line, layout, gap: None, rows: 0, doubts }
    }

    /// The lines of a file, or of standard input for `None`, other than empty ones and comments.
    pub fn open(path: Option<&Path>) -> Result<Self, FormatError> {
        Ok(Self::new(decode(Stream::open(path)?), 1, None))
    }

    /// Fills `chunk` with at most `limit` rows; with none only at the end.
    pub fn read(&mut self, chunk: &mut Chunk, limit: usize) -> Result<(), FormatError> {
        let Chunk { text, lines, gaps, .. } = chunk;
        text.clear();
        lines.clear();
        gaps.clear();
        text.append(&mut self.carried);
        let mut at = 0;
        while lines.len() < limit && (lines.is_empty() || at < MAX_CHUNK_BYTES) {
            let rest = &text[at..];
            let extent =
                if self.layout.is_some() { first_record(rest, self.ended) } else { first_line(rest, self.ended) };
            let Some(Extent { length, with_end, lines: count }) = extent else {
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
            if self.next_number >= self.first_row_line && self.is_row(&rest[..length]) {
                gaps.extend(
                    self.gap.take().filter(|_| self.rows > 0).map(|gap| Gap { before_row: lines.len(), ..gap }),
                );
                lines.push((self.next_number, at..at + length));
                self.rows += 1;
            }
            self.next_number += count;
            at += with_end;
        }
        self.carried.extend_from_slice(&text[at..]);
        chunk.len = chunk.lines.len();
        Ok(())
    }

    /// Also keeps count of the doubts.
    #[inline]
    fn is_row(&mut self, record: &[u8]) -> bool {
        let Some(layout) = &self.layout else { return classify(record, true) == LineKind::Content };
        let verdict = layout.judge(record);
        match verdict {
            Verdict::Row | Verdict::Nothing => {}
            Verdict::MarkedRow => self.doubts.marked_rows += 1,
            Verdict::RowLikeComment => self.doubts.row_like_comments += 1,
            Verdict::Heading => self.doubts.headings += 1,
            Verdict::Hollow => {
                self.doubts.hollow += 1;
                self.gap.get_or_insert(Gap { first_line: self.next_number, lines: 0, before_row: 0 }).lines += 1;
            }
        }
        matches!(verdict, Verdict::Row | Verdict::MarkedRow)
    }

    /// Passes over at most `rows` rows and returns how many there were.
    pub fn skip(&mut self, rows: u64) -> Result<u64, FormatError> {
        let mut chunk = Chunk::default();
        let mut skipped = 0;
        loop {
            self.read(&mut chunk, (rows - skipped).min(4096) as usize)?;
            if chunk.len == 0 {
                self.doubts = Doubts::default();
                return Ok(skipped);
            }
            skipped += chunk.len as u64;
        }
    }
}
