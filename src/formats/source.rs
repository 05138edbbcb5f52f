//! An open input of either format.

use std::path::Path;

use num_complex::Complex64;

use super::chunk::Chunk;
use super::columns::ColumnMap;
use super::error::{FormatError, invalid};
use super::selection::ReadOptions;
use super::stream::Stream;
use super::{npy, npy_header, one_column, text};
use crate::batch::options::Order;
use crate::batch::rows::{MAX_DEGREE, Rows};

enum Reader {
    Npy(npy::Reader),
    Text(text::Reader),
    /// The only row until it is read, and what was passed over to find it.
    One {
        row: Option<Vec<Complex64>>,
        remarks: Vec<String>,
    },
}

/// Turns a chunk's bytes into rows.
#[derive(Clone)]
pub enum Decoder {
    Npy(npy::Layout),
    Text(text::Layout),
    One {
        degree: usize,
    },
    /// One polynomial that ran down a column.
    Column(ColumnMap),
}

/// An open input.
pub struct Source {
    reader: Reader,
    pub decoder: Decoder,
    /// How many rows will be read, if that is known.
    pub rows: Option<u64>,
    /// About how many rows the whole file has; the same for every shard.
    pub estimated_rows: Option<u64>,
    /// Other readings that the file gives cause to suspect.
    pub warnings: Vec<String>,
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
        Self::from_stream(Stream::new(Box::new(std::io::Cursor::new(bytes.to_vec())), None)?, None, options)
    }

    fn from_stream(stream: Stream, path: Option<&Path>, options: &ReadOptions) -> Result<Self, FormatError> {
        let table = Self::by_rows(stream, path, options)?;
        match table.decoder.map().filter(|map| map.runs_down).cloned() {
            Some(cells) => table.join_cells(&cells, options),
            None => Ok(table),
        }
    }

    /// Reads a whole column, and makes one row of it.
    fn join_cells(mut self, cells: &ColumnMap, options: &ReadOptions) -> Result<Self, FormatError> {
        let mut values = Vec::new();
        let mut chunk = Chunk::default();
        while values.len() <= MAX_DEGREE + 1 && self.read(&mut chunk, MAX_DEGREE + 2)? {
            let rows = self.decoder.decode(&mut chunk);
            // Each cell is the constant term of its row.
            values.extend((0..rows.len()).filter_map(|row| rows.row(row).last()));
            if let Some((row, cause)) = chunk.unreadable.first() {
                let place = chunk.place(*row);
                return invalid(format!(
                    "{place}: {cause}; the column is read as one polynomial, so correct that line"
                ));
            }
        }
        let map = one_column::map_of_polynomial(cells, values.len(), &options.selection, &mut self.warnings)?;
        let mut row = Vec::new();
        map.assemble(&values, &mut row);
        let is_in_shard = !options.shard_of(1).is_empty();
        Ok(Self {
            reader: Reader::One { row: is_in_shard.then_some(row), remarks: self.remarks() },
            decoder: Decoder::Column(map),
            rows: Some(is_in_shard.into()),
            estimated_rows: Some(1),
            warnings: self.warnings,
        })
    }

    fn by_rows(stream: Stream, path: Option<&Path>, options: &ReadOptions) -> Result<Self, FormatError> {
        let mut warnings = Vec::new();
        if stream.starts_with(npy_header::MAGIC) {
            let (reader, layout, total_rows) = npy::open(stream, options, &mut warnings)?;
            let rows = Some(reader.rows_left());
            let estimated_rows = Some(total_rows);
            Ok(Self { reader: Reader::Npy(reader), decoder: Decoder::Npy(layout), rows, estimated_rows, warnings })
        } else {
            let text::Table { reader, layout, rows, estimated_rows } =
                text::open(stream, path, options, &mut warnings)?;
            Ok(Self { reader: Reader::Text(reader), decoder: Decoder::Text(layout), rows, estimated_rows, warnings })
        }
    }

    /// A source of the one given row, highest power first.
    pub fn one(row: Vec<Complex64>) -> Self {
        Self {
            decoder: Decoder::One { degree: row.len() - 1 },
            reader: Reader::One { row: Some(row), remarks: Vec::new() },
            rows: Some(1),
            estimated_rows: Some(1),
            warnings: Vec::new(),
        }
    }

    /// Fills `chunk` with the next rows, at most `limit`. Returns false at the end.
    pub fn read(&mut self, chunk: &mut Chunk, limit: usize) -> Result<bool, FormatError> {
        match &mut self.reader {
            Reader::Npy(reader) => reader.read(chunk, limit)?,
            Reader::Text(reader) => reader.read(chunk, limit)?,
            Reader::One { row, .. } => {
                chunk.len = usize::from(row.is_some());
                chunk.decoded = row.take().unwrap_or_default();
            }
        }
        Ok(chunk.len > 0)
    }

    /// What was passed over that the user might have meant as rows.
    pub fn remarks(&self) -> Vec<String> {
        match &self.reader {
            Reader::Npy(_) => Vec::new(),
            Reader::Text(reader) => reader.remarks(),
            Reader::One { remarks, .. } => remarks.clone(),
        }
    }
}

impl Decoder {
    pub fn degree(&self) -> usize {
        match self {
            Self::Npy(layout) => layout.map.degree,
            Self::Text(layout) => layout.map.degree,
            Self::One { degree } => *degree,
            Self::Column(map) => map.degree,
        }
    }

    /// How the columns are read, if the rows come from a file.
    pub fn map(&self) -> Option<&ColumnMap> {
        match self {
            Self::Npy(npy::Layout { map, .. }) | Self::Text(text::Layout { map, .. }) => Some(map),
            Self::Column(map) => Some(map),
            Self::One { .. } => None,
        }
    }

    /// The chunk's rows. An unreadable one is NaN, and is listed in the chunk.
    pub fn decode<'a>(&self, chunk: &'a mut Chunk) -> Rows<'a> {
        match self {
            Self::Npy(layout) => layout.decode(chunk),
            Self::Text(layout) => layout.decode(chunk),
            Self::One { degree } => Rows::new(&chunk.decoded, *degree, Order::Descending),
            Self::Column(map) => Rows::new(&chunk.decoded, map.degree, map.order),
        }
    }
}
