//! Reads tables of coefficients as people save them.
//!
//! The start of the file settles its dialect once ([`survey`]); every line is then read by that dialect,
//! so a row's value never depends on the chunk that it falls in.

mod fields;
mod lines;
mod number;
mod survey;

use std::io::{Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use num_complex::Complex64;

use super::columns::ColumnMap;
use super::stream::{Bytes, Stream};
use super::{Chunk, Decoder, FormatError, ReadOptions, Source, invalid};
use crate::batch::rows::{Rows, ZERO};
use fields::{Separator, split};
pub use lines::TextLines;
pub use number::to_text;
use number::{Marks, parse_plain};
use survey::{SURVEY_BYTES, survey};

/// How to read each line of one file.
#[derive(Clone)]
pub struct Layout {
    separator: Separator,
    marks: Marks,
    map: ColumnMap,
    has_comments: bool,
}

pub struct Reader {
    lines: TextLines,
    /// How many more rows belong to the shard.
    remaining: u64,
    preamble: Option<String>,
}

pub fn open(stream: Stream, path: Option<&Path>, options: &ReadOptions) -> Result<Source, FormatError> {
    let file_bytes = stream.plain_file.as_ref().map(|file| file.metadata()).transpose()?.map(|about| about.len());
    let mut text = decode(stream);
    let mut start = Vec::new();
    text.by_ref().take(SURVEY_BYTES as u64).read_to_end(&mut start)?;
    let found = survey(&start, options)?;
    let lines_of = |input: Bytes| TextLines::new(input, found.first_line, Some(found.layout.clone()));
    let mut lines = lines_of(Box::new(Cursor::new(start).chain(text)));

    let mut rows = None;
    if options.shard.is_some() {
        let Some(path) = path.filter(|path| path.is_file()) else {
            return invalid("--shard has to count a text file's rows first, so it needs a file and not a pipe");
        };
        let shard = options.shard_of(lines_of(decode(Stream::open(Some(path))?)).skip(u64::MAX)?);
        lines.skip(shard.start)?;
        rows = Some(shard.end - shard.start);
    }
    Ok(Source {
        reader: super::Reader::Text(Reader { lines, remaining: rows.unwrap_or(u64::MAX), preamble: found.preamble }),
        decoder: Decoder::Text(found.layout),
        rows,
        estimated_rows: file_bytes.map(|bytes| bytes / found.bytes_per_row),
    })
}

/// The text without a byte-order mark, and with UTF-16 turned into UTF-8. Other encodings pass through,
/// since they agree on everything that a number is made of.
fn decode(stream: Stream) -> Bytes {
    let pairs = || stream.start().chunks_exact(2);
    let mostly_zero =
        |side: usize| 2 * pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs().count();
    let unmarked = [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly_zero(side));
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(unmarked.map(|(_, encoding)| encoding)).bom_override(true).utf8_passthru(true).strip_bom(true);
    Box::new(builder.build(stream.into_bytes()))
}

impl Reader {
    pub fn read(&mut self, chunk: &mut Chunk, limit: usize) -> Result<(), FormatError> {
        self.lines.read(chunk, self.remaining.min(limit as u64) as usize)?;
        self.remaining -= chunk.len as u64;
        Ok(())
    }

    pub fn remarks(&self) -> Vec<String> {
        let remark = |count: u64, kind: &str| {
            (count > 0).then(|| format!("skipped {count} line{} {kind}", if count == 1 { "" } else { "s" }))
        };
        let hollow = remark(self.lines.skipped.hollow, "with nothing but separators");
        let comments =
            remark(self.lines.skipped.row_like_comments, "that could be a comment or a row; see --no-comments");
        self.preamble.iter().cloned().chain(hollow).chain(comments).collect()
    }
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
        Rows::new(&chunk.decoded, self.map.order)
    }

    /// Whether a comment's mark could instead begin a label, such as the colour `#ff0000`.
    fn could_be_labelled_row(&self, line: &[u8]) -> bool {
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
