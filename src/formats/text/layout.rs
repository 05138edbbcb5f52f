//! Turns the lines of a table into rows.

use num_complex::Complex64;

use super::fields::{Separator, split};
use super::number::{self, Marks, parse_plain};
use crate::batch::rows::{Rows, ZERO};
use crate::formats::chunk::Chunk;
use crate::formats::columns::ColumnMap;

/// How to read each line of one file.
#[derive(Clone)]
pub struct Layout {
    pub separator: Separator,
    pub marks: Marks,
    pub map: ColumnMap,
    pub has_comments: bool,
}

impl Layout {
    pub fn decode<'a>(&self, chunk: &'a mut Chunk) -> Rows<'a> {
        let plain = self.marks.point && self.map.reads_all();
        let (mut values, mut fields) = ([ZERO; 12], Vec::new());
        chunk.decoded.clear();
        chunk.unreadable.clear();
        for (row, (_, place)) in chunk.lines.iter().enumerate() {
            let line = &chunk.text[place.clone()];
            let quick = plain && self.read_plain(line, &mut values).is_some();
            if !quick && let Err(cause) = self.read_any(line, &mut fields, &mut values) {
                chunk.unreadable.push((row, cause));
                values.fill(f64::NAN.into());
            }
            chunk.decoded.push(self.map.assemble(&values));
        }
        Rows::new(chunk.decoded.as_flattened(), 5, self.map.order)
    }

    /// Whether a comment's mark could instead begin a label, such as the colour `#ff0000`.
    pub fn could_be_labelled_row(&self, line: &[u8]) -> bool {
        !self.map.picked.contains(&0) && self.read_any(line, &mut Vec::new(), &mut [ZERO; 12]).is_ok()
    }

    /// The fast way through a line that holds nothing but plain real numbers.
    #[inline]
    fn read_plain(&self, mut line: &[u8], values: &mut [Complex64; 12]) -> Option<()> {
        for (column, value) in values[..self.map.width].iter_mut().enumerate() {
            if column > 0 {
                line = line.strip_prefix(&[self.separator.byte()])?;
            }
            while let [b' ', rest @ ..] = line {
                line = rest;
            }
            let (number, length) = parse_plain(line)?;
            (*value, line) = (number.into(), &line[length..]);
        }
        line.is_empty().then_some(())
    }

    fn read_any<'a>(
        &self,
        line: &'a [u8],
        fields: &mut Vec<&'a [u8]>,
        values: &mut [Complex64; 12],
    ) -> Result<(), String> {
        split(line, self.separator, fields);
        let ColumnMap { width, picked, paired, .. } = &self.map;
        // Trailing empty cells leave no trace, but between spaces a missing value would shift the rest.
        let reaches = self.separator != Separator::Spaces && picked.iter().all(|&column| column < fields.len());
        if fields.len() > *width || (fields.len() < *width && !reaches) {
            let (count, separator) = (fields.len(), self.separator.name());
            return Err(format!("expected {width} values separated by {separator}, but found {count}"));
        }
        for (value, &column) in values.iter_mut().zip(picked) {
            let problem = match self.marks.parse(fields[column]) {
                Ok(number) if *paired && number.im != 0.0 => "is complex, but twelve columns are re,im pairs",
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
