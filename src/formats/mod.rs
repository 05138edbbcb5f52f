//! Reads coefficients and writes tables, a chunk at a time.
//!
//! Reading is split in two: [`Source::read`] only moves bytes, on one thread at a time, and
//! [`Decoder::decode`] turns them into rows, on all threads at once. Writing is split the same way.

pub mod columns;
pub mod destination;
mod names;
pub mod npy;
pub mod npy_header;
mod stream;
pub mod table;
mod text;

use std::io;
use std::ops::Range;
use std::path::Path;

use num_complex::Complex64;

use crate::batch::options::Order;
use crate::batch::rows::Rows;
use columns::Selection;
use stream::Stream;
pub use text::TextLines;

/// Why a file cannot be used at all.
#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    #[error("{0}")]
    Invalid(String),
    #[error("{}", describe_io(.0))]
    Io(#[from] io::Error),
}

fn describe_io(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "the file is truncated; copy or save it again".into(),
        io::ErrorKind::NotFound => "there is no such file; check the path".into(),
        _ => format!("cannot read it: {error}"),
    }
}

fn invalid<T>(message: impl Into<String>) -> Result<T, FormatError> {
    Err(FormatError::Invalid(message.into()))
}

/// What the user has said about the input.
#[derive(Clone, Default)]
pub struct ReadOptions {
    pub selection: Selection,
    /// Whether the first row of a text file names the columns, if the user has said.
    pub header: Option<bool>,
    /// Whether a line that starts with a comment mark is a row all the same.
    pub no_comments: bool,
    /// Which part to read, counted from zero, and of how many.
    pub shard: Option<(u64, u64)>,
}

impl ReadOptions {
    fn shard_of(&self, rows: u64) -> Range<u64> {
        let (part, parts) = self.shard.unwrap_or((0, 1));
        let boundary = |part: u64| (u128::from(rows) * u128::from(part) / u128::from(parts)) as u64;
        boundary(part)..boundary(part + 1)
    }
}

/// A run of rows, first as bytes and then as numbers. Its buffers are reused.
#[derive(Default)]
pub struct Chunk {
    pub len: usize,
    /// The index of the first row in the whole file.
    first_row: u64,
    /// The bytes of `.npy` rows, aligned so that doubles can be used where they lie.
    words: Vec<u64>,
    text: Vec<u8>,
    /// Each text row's line number and place in `text`.
    lines: Vec<(u64, Range<usize>)>,
    decoded: Vec<[Complex64; 6]>,
    /// The rows that could not be decoded, in order, with the cause.
    pub unreadable: Vec<(usize, String)>,
}

impl Chunk {
    /// A row of a text file, as text.
    pub fn line(&self, row: usize) -> std::borrow::Cow<'_, str> {
        text::to_text(&self.text[self.lines[row].1.clone()])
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

enum Reader {
    Npy(npy::Reader),
    Text(text::Reader),
    One(Option<[Complex64; 6]>),
}

/// Turns a chunk's bytes into rows.
#[derive(Clone)]
pub enum Decoder {
    Npy(npy::Layout),
    Text(text::Layout),
    One,
}

/// An open input.
pub struct Source {
    reader: Reader,
    pub decoder: Decoder,
    /// How many rows will be read, if that is known.
    pub rows: Option<u64>,
    /// About how many rows the whole file has; the same for every shard.
    pub estimated_rows: Option<u64>,
}

impl Source {
    /// Opens a file, or standard input for `None`.
    pub fn open(path: Option<&Path>, options: &ReadOptions) -> Result<Self, FormatError> {
        let stream = Stream::open(path)?;
        let named_npy = path.and_then(Path::extension).is_some_and(|extension| extension.eq_ignore_ascii_case("npy"));
        if named_npy && !stream.starts_with(npy_header::MAGIC) {
            return invalid("it does not start as a .npy file does; if it is text, give it the extension .csv");
        }
        Self::from_stream(stream, path, options)
    }

    /// Reads a file that is already in memory.
    #[cfg(any(test, fuzzing))]
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Self, FormatError> {
        Self::from_stream(Stream::new(Box::new(io::Cursor::new(bytes.to_vec())), None)?, None, options)
    }

    fn from_stream(stream: Stream, path: Option<&Path>, options: &ReadOptions) -> Result<Self, FormatError> {
        if stream.starts_with(npy_header::MAGIC) {
            npy::open(stream, options)
        } else {
            text::open(stream, path, options)
        }
    }

    /// A source of the one given row, highest power first.
    pub fn one(row: [Complex64; 6]) -> Self {
        Self { reader: Reader::One(Some(row)), decoder: Decoder::One, rows: Some(1), estimated_rows: Some(1) }
    }

    /// Fills `chunk` with the next rows, at most `limit`. Returns false at the end.
    pub fn read(&mut self, chunk: &mut Chunk, limit: usize) -> Result<bool, FormatError> {
        match &mut self.reader {
            Reader::Npy(reader) => reader.read(chunk, limit)?,
            Reader::Text(reader) => reader.read(chunk, limit)?,
            Reader::One(row) => {
                chunk.decoded = row.take().into_iter().collect();
                chunk.len = chunk.decoded.len();
            }
        }
        Ok(chunk.len > 0)
    }

    /// What was passed over that the user might have meant as rows.
    pub fn remarks(&self) -> Vec<String> {
        if let Reader::Text(reader) = &self.reader { reader.remarks() } else { Vec::new() }
    }
}

impl Decoder {
    /// The chunk's rows. An unreadable one is NaN, and is listed in the chunk.
    pub fn decode<'a>(&self, chunk: &'a mut Chunk) -> Rows<'a> {
        match self {
            Self::Npy(layout) => layout.decode(chunk),
            Self::Text(layout) => layout.decode(chunk),
            Self::One => Rows::new(&chunk.decoded, Order::Descending),
        }
    }
}
