//! Reads tables of coefficients as people save them.
//!
//! The start of the file settles its dialect once ([`survey`]); every line is then read by that dialect,
//! so a row's value never depends on the chunk that it falls in.

mod encoding;
mod fields;
mod kinds;
mod layout;
mod lines;
mod number;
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
use survey::{SURVEY_BYTES, survey};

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
}

pub fn open(stream: Stream, path: Option<&Path>, options: &ReadOptions) -> Result<Table, FormatError> {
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
    Ok(Table {
        reader: Reader { lines, remaining: rows.unwrap_or(u64::MAX), preamble: found.preamble },
        layout: found.layout,
        rows,
        estimated_rows: file_bytes.map(|bytes| bytes / found.bytes_per_row),
    })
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
