//! Turns the lines of a table into rows.

use num_complex::Complex64;

use super::fields::{Separator, split};
use super::kinds::{LineKind, classify, has_glued_mark, has_open_quote};
use super::number::{self, Marks, parse_plain};
use crate::batch::rows::Rows;
use crate::formats::chunk::Chunk;
use crate::formats::columns::ColumnMap;

/// What a line is that starts with a comment mark.
#[derive(Clone, Copy, PartialEq)]
pub enum Marked {
    Comment,
    /// The first column holds labels, so the mark may begin one.
    RowIfLabelled,
    Row,
}

/// What a record below the headings is.
pub enum Verdict {
    Row,
    /// A row whose label starts with a comment mark.
    MarkedRow,
    /// A comment that would be a row if its mark began a label.
    RowLikeComment,
    Hollow,
    /// A heading again, as where two files were joined.
    Heading,
    Nothing,
}

/// How to read each line of one file.
#[derive(Clone)]
pub struct Layout {
    pub separator: Separator,
    pub marks: Marks,
    pub map: ColumnMap,
    pub marked: Marked,
    pub headings: Vec<Vec<u8>>,
}

impl Layout {
    #[inline]
    pub fn judge(&self, record: &[u8]) -> Verdict {
        match classify(record, self.marked != Marked::Row) {
            LineKind::Content if self.is_heading(record) && !self.could_be_row(record) => Verdict::Heading,
            LineKind::Content => Verdict::Row,
            LineKind::Hollow => Verdict::Hollow,
            LineKind::Tabs if self.separator == Separator::Tab => Verdict::Hollow,
            LineKind::Comment if self.could_be_labelled_row(record) => match self.marked {
                Marked::RowIfLabelled if has_glued_mark(record) => Verdict::MarkedRow,
                _ => Verdict::RowLikeComment,
            },
            LineKind::Blank | LineKind::Tabs | LineKind::Comment => Verdict::Nothing,
        }
    }

    #[inline]
    fn is_heading(&self, record: &[u8]) -> bool {
        let record = record.strip_prefix("\u{feff}".as_bytes()).unwrap_or(record);
        self.headings.iter().any(|heading| heading == record)
    }

    /// Whether a heading is numbers from end to end, as `0,1,2,3,4,5` is.
    fn could_be_row(&self, heading: &[u8]) -> bool {
        self.map.picked.contains(&0) && self.read_any(heading, &mut Vec::new(), &mut self.map.blank_values()).is_ok()
    }

    fn could_be_labelled_row(&self, line: &[u8]) -> bool {
        let mut values = self.map.blank_values();
        let is_read = !self.map.picked.contains(&0) && self.read_any(line, &mut Vec::new(), &mut values).is_ok();
        // The header `#id,0,1,2,3,4,5` is no row.
        is_read && !values[..self.map.picked.len()].iter().zip(0u8..).all(|(value, k)| *value == f64::from(k).into())
    }

    pub fn decode<'a>(&self, chunk: &'a mut Chunk) -> Rows<'a> {
        let plain = self.marks.point && self.map.reads_all();
        let mut values = self.map.blank_values();
        let mut fields = Vec::new();
        let has_numeric_heading = self.headings.iter().any(|heading| self.could_be_row(heading));
        chunk.decoded.clear();
        chunk.unreadable.clear();
        for (row, (_, place)) in chunk.lines.iter().enumerate() {
            let line = &chunk.text[place.clone()];
            let read = if has_numeric_heading && self.is_heading(line) {
                Err("it is the header again, or a row of the same numbers; delete it, or write 0.0 for 0".into())
            } else if plain && self.read_plain(line, &mut values).is_some() {
                Ok(())
            } else {
                self.read_any(line, &mut fields, &mut values)
            };
            if let Err(cause) = read {
                chunk.unreadable.push((row, cause));
                values.fill(f64::NAN.into());
            }
            self.map.assemble(&values, &mut chunk.decoded);
        }
        Rows::new(&chunk.decoded, self.map.degree, self.map.order)
    }

    /// The fast way through a line that holds nothing but plain real numbers.
    #[inline]
    fn read_plain(&self, mut line: &[u8], values: &mut [Complex64]) -> Option<()> {
        for (column, value) in values[..self.map.width].iter_mut().enumerate() {
            if column > 0 {
                line = line.strip_prefix(&[self.separator.byte()])?;
            }
            while let [b' ', rest @ ..] = line {
                line = rest;
            }
            let (number, length) = parse_plain(line)?;
            *value = number.into();
            line = &line[length..];
        }
        line.is_empty().then_some(())
    }

    fn read_any<'a>(&self, line: &'a [u8], fields: &mut Vec<&'a [u8]>, values: &mut [Complex64]) -> Result<(), String> {
        split(line, self.separator, fields);
        let ColumnMap { width, picked, paired, .. } = &self.map;
        // Trailing empty cells leave no trace, but between spaces a missing value would shift the rest.
        let reaches = self.separator != Separator::Spaces && picked.iter().all(|&column| column < fields.len());
        if fields.len() > *width || (fields.len() < *width && !reaches) {
            let count = fields.len();
            let separator = self.separator.name();
            let remark = if has_open_quote(line) { "; a quote is never closed" } else { "" };
            return Err(format!("expected {width} values separated by {separator}, but found {count}{remark}"));
        }
        for (value, &column) in values.iter_mut().zip(picked) {
            let problem = match self.marks.parse(fields[column]) {
                Ok(number) if *paired && number.im != 0.0 => "is complex, but the columns are re,im pairs",
                Ok(number) => {
                    *value = number;
                    continue;
                }
                Err(problem) => problem,
            };
            return Err(format!("column {}, '{}', {problem}", column + 1, number::shown(fields[column])));
        }
        Ok(())
    }
}
