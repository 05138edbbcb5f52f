//! The buffer that readers fill and decoders read.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::WINDOWS_1252;
use num_complex::Complex64;

/// A run of rows, first as bytes and then as numbers. Its buffers are reused.
#[derive(Default)]
pub struct Chunk {
    pub len: usize,
    /// The index of the first row in the whole file.
    pub(super) first_row: u64,
    /// The bytes of `.npy` rows, aligned so that doubles can be used where they lie.
    pub(super) words: Vec<u64>,
    pub(super) text: Vec<u8>,
    /// Each text row's line number and place in `text`.
    pub(super) lines: Vec<(u64, Range<usize>)>,
    pub(super) decoded: Vec<Complex64>,
    /// The rows that could not be decoded, in order, with the cause.
    pub unreadable: Vec<(usize, String)>,
    pub gaps: Vec<Gap>,
}

/// Lines of nothing but separators between two rows. If they were meant as rows, every later row is shifted.
#[derive(Clone, Copy)]
pub struct Gap {
    pub first_line: u64,
    pub lines: u64,
    /// The row of the chunk that follows them.
    pub before_row: usize,
}

impl Chunk {
    /// A row of a text file, as text.
    pub fn line(&self, row: usize) -> Cow<'_, str> {
        to_text(&self.text[self.lines[row].1.clone()])
    }

    /// Where a row of this chunk stands in the file, for messages.
    pub fn place(&self, row: usize) -> String {
        let index = self.first_row + row as u64;
        match self.lines.get(row) {
            Some((line, _)) => format!("line {line}"),
            None => format!("row {} (index {index})", index + 1),
        }
    }
}

/// Text that is not UTF-8 is taken as Windows-1252, whose dash and hard space most code pages share.
pub fn to_text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::from)
}
