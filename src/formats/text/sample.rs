//! The first records of a file, split by the separator that suits them best.

use super::cells::{Cell, whole_number};
use super::fields::{Separator, split};
use super::kinds::{LineKind, classify, has_glued_mark};
use super::records::{Extent, MAX_LINE_BYTES, first_record, too_long};
use crate::formats::error::{FormatError, invalid};
use crate::formats::selection::ReadOptions;

/// The first row must end within this many bytes, and within this many records that are not comments.
pub const SAMPLE_BYTES: usize = 2 * MAX_LINE_BYTES;
pub const SAMPLE_RECORDS: usize = 1000;

pub struct Record<'a> {
    /// The numbers of its first line and of the line after it.
    pub line: u64,
    pub next_line: u64,
    /// Where it starts in the file.
    pub offset: usize,
    pub text: &'a [u8],
    /// The comment just above, which is where numpy.savetxt puts a header.
    pub comment: Option<&'a [u8]>,
    pub fields: Vec<&'a [u8]>,
    pub cells: Vec<Cell>,
}

impl Record<'_> {
    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|&&cell| cell == Cell::Number).count()
    }

    pub fn values(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_value()).count()
    }

    pub fn whole_number(&self, column: usize) -> Option<u64> {
        whole_number(self.fields.get(column)?)
    }

    fn split(&mut self, separator: Separator) {
        split(self.text, separator, &mut self.fields);
        self.cells = self.fields.iter().map(|field| Cell::of(field)).collect();
    }
}

pub struct Sample<'a> {
    /// Those that are neither empty nor comments.
    pub records: Vec<Record<'a>>,
    pub is_whole_file: bool,
    pub separator: Separator,
}

impl<'a> Sample<'a> {
    pub fn new(start: &'a [u8], options: &ReadOptions) -> Result<Self, FormatError> {
        let sample = Self::of(start, options, |_| options.no_comments)?;
        if options.no_comments
            || sample.records.iter().any(|record| record.numbers() >= options.selection.least_width())
        {
            return Ok(sample);
        }
        // Every row's label may start with a comment mark.
        let is_labelled_row = |text: &[u8]| {
            let numbers =
                text.split(|byte| b",;\t| ".contains(byte)).skip(1).filter(|field| Cell::of(field) == Cell::Number);
            has_glued_mark(text) && numbers.count() > options.selection.least_width()
        };
        Self::of(start, options, is_labelled_row)
    }

    fn of(start: &'a [u8], options: &ReadOptions, is_no_comment: impl Fn(&[u8]) -> bool) -> Result<Self, FormatError> {
        let is_complete = start.len() < SAMPLE_BYTES;
        let mut records = Vec::new();
        let mut comment = None;
        let mut line = 1;
        let mut offset = 0;
        while records.len() < SAMPLE_RECORDS {
            let Some(Extent { length, with_end, lines }) = first_record(&start[offset..], is_complete) else {
                if start.len() - offset > MAX_LINE_BYTES {
                    return too_long(line);
                }
                break;
            };
            let text = &start[offset..][..length];
            if length > MAX_LINE_BYTES {
                return too_long(line);
            } else if records.is_empty() && text.contains(&0) {
                return invalid(format!(
                    "line {line} holds binary data; give a text table, or a .npy file from numpy.save"
                ));
            }
            let kind = classify(text, true);
            if kind == LineKind::Content || (kind == LineKind::Comment && is_no_comment(text)) {
                let (fields, cells) = Default::default();
                records.push(Record {
                    line,
                    next_line: line + lines,
                    offset,
                    text,
                    comment: comment.take(),
                    fields,
                    cells,
                });
            } else if kind == LineKind::Comment {
                comment = Some(text);
            }
            offset += with_end;
            line += lines;
        }
        let separator = choose_separator(&mut records, options);
        records.iter_mut().for_each(|record| record.split(separator));
        Ok(Self { is_whole_file: is_complete && offset == start.len(), records, separator })
    }
}

/// The separator that yields the most rows of numbers.
fn choose_separator(records: &mut [Record], options: &ReadOptions) -> Separator {
    let mut score = |separator: Separator| {
        let mut rows = 0;
        let mut numbers = 0;
        let mut values = 0;
        let mut filled = 0;
        let mut gaps = 0;
        let mut widest = 0;
        let mut widest_without_gaps = 0;
        for (_, record) in records.iter_mut().enumerate().filter(|(index, _)| *index < 20 || index % 20 == 0) {
            record.split(separator);
            let empty = record
                .cells
                .iter()
                .skip_while(|&&cell| cell == Cell::Empty)
                .filter(|&&cell| cell == Cell::Empty)
                .count();
            rows += usize::from(record.numbers() >= options.selection.least_width());
            numbers += record.numbers();
            values += record.values();
            gaps += empty;
            filled += record.fields.len().min(2);
            widest = widest.max(record.fields.len());
            widest_without_gaps = widest_without_gaps.max(if empty == 0 { record.fields.len() } else { 0 });
        }
        // Runs of tabs that only line up the columns are spaces. A line that fills every cell rules that out,
        // and picked columns must never be shifted on a guess.
        let is_alignment = separator == Separator::Tab
            && 6 * gaps > values
            && widest_without_gaps < widest
            && options.selection.columns.is_none();
        // Spaces come last even if they find more numbers, since those are then parts of labels such as `run 5`.
        let is_delimited = rows > 0 && separator != Separator::Spaces;
        (rows, rows == 0 || !is_alignment, is_delimited, numbers, !is_alignment, filled)
    };
    Separator::ALL.into_iter().rev().max_by_key(|&separator| score(separator)).expect("there are separators")
}
