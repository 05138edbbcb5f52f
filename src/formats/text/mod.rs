//! Reads tables of coefficients as people save them.
//!
//! The start of the file settles its dialect once ([`survey`]); every line is then read by that dialect,
//! so a row's value never depends on the chunk that it falls in.

mod appearance;
mod cells;
mod column;
mod encoding;
mod fields;
mod foreign;
mod headings;
mod kinds;
mod layout;
mod lines;
mod number;
mod numbered_header;
mod records;
mod sample;
mod survey;

use std::io::{Cursor, Read};
use std::path::Path;

use super::chunk::Chunk;
use super::error::{FormatError, invalid};
use super::selection::ReadOptions;
use super::stream::{Bytes, Stream};
use encoding::decode;
pub use layout::Layout;
pub use lines::TextLines;
use sample::SAMPLE_BYTES;
use survey::survey;

pub struct Table {
    pub reader: Reader,
    pub layout: Layout,
    pub rows: Option<u64>,
    pub estimated_rows: Option<u64>,
}

pub struct Reader {
    lines: TextLines,
    /// How many more rows belong to the shard.
    remaining: u64,
    preamble: Option<String>,
    /// A line that gives the number of rows, and that number.
    stated_rows: Option<(u64, u64)>,
}

pub fn open(
    stream: Stream,
    path: Option<&Path>,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Table, FormatError> {
    let file_bytes = stream.plain_file.as_ref().map(|file| file.metadata()).transpose()?.map(|about| about.len());
    let mut text = decode(stream);
    let mut start = Vec::new();
    text.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut start)?;
    let mut found = survey(&start, options, warnings)?;
    let lines_of = |input: Bytes| TextLines::new(input, found.first_line, Some(found.layout.clone()));
    let mut lines = lines_of(Box::new(Cursor::new(start).chain(text)));

    let mut rows = None;
    if options.shard.is_some() && !found.layout.map.runs_down {
        let Some(path) = path.filter(|path| path.is_file()) else {
            return invalid("--shard has to count a text file's rows first, so it needs a file and not a pipe");
        };
        let total = lines_of(decode(Stream::open(Some(path))?)).skip(u64::MAX)?;
        check_count(found.stated_rows.take(), total)?;
        let shard = options.shard_of(total);
        lines.skip(shard.start)?;
        rows = Some(shard.end - shard.start);
    }
    Ok(Table {
        reader: Reader {
            lines,
            remaining: rows.unwrap_or(u64::MAX),
            preamble: found.preamble,
            stated_rows: found.stated_rows,
        },
        layout: found.layout,
        rows,
        estimated_rows: file_bytes.map(|bytes| bytes / found.bytes_per_row),
    })
}

fn check_count(stated_rows: Option<(u64, u64)>, rows: u64) -> Result<(), FormatError> {
    match stated_rows {
        Some((line, count)) if count != rows => invalid(format!(
            "line {line} seems to count {count} rows, but {rows} follow it; correct or delete that line"
        )),
        _ => Ok(()),
    }
}

impl Reader {
    pub fn read(&mut self, chunk: &mut Chunk, limit: usize) -> Result<(), FormatError> {
        self.lines.read(chunk, self.remaining.min(limit as u64) as usize)?;
        self.remaining -= chunk.len as u64;
        check_count(self.stated_rows.filter(|_| chunk.len == 0), self.lines.rows)
    }

    pub fn remarks(&self) -> Vec<String> {
        let doubts = &self.lines.doubts;
        let remarks = [
            ("skipped", doubts.hollow, "with nothing but separators"),
            ("skipped", doubts.row_like_comments, "that could be a comment or a row; see --no-comments"),
            ("skipped", doubts.headings, "with the headings again"),
            (
                "read",
                doubts.marked_rows,
                "whose label starts with a comment mark; a space after the mark makes a comment",
            ),
        ];
        let remarks = remarks.into_iter().filter(|(_, count, _)| *count > 0);
        let spell = |(verb, count, kind)| format!("{verb} {count} line{} {kind}", if count == 1 { "" } else { "s" });
        self.preamble.iter().cloned().chain(remarks.map(spell)).collect()
    }
}
