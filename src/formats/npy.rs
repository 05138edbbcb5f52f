//! Reads the rows of a `.npy` file of any numeric type, in either memory order.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use num_complex::Complex64;

use super::advice::settle;
use super::chunk::Chunk;
use super::columns::ColumnMap;
use super::error::{FormatError, invalid};
use super::npy_header::{Element, Header, Kind};
use super::one_column;
use super::roles::{Columns, Content};
use super::selection::{ReadOptions, Selection};
use super::stream::{Bytes, Stream};
use crate::batch::rows::{MAX_DEGREE, Rows};

const MAX_COLUMNS: u64 = 4096;
/// A chunk of a very wide table holds fewer rows, so that it stays below this.
const MAX_CHUNK_BYTES: usize = 8 << 20;
const EXTRA_DATA: &str = "more data follows the array that its header describes; save one array per file";

#[derive(Clone)]
pub struct Layout {
    element: Element,
    /// Whether a chunk holds its columns one after another.
    by_column: bool,
    pub map: ColumnMap,
}

enum Data {
    /// A file, and where its array begins.
    Seekable(File, u64),
    /// A stream of whole rows, and the index of the next.
    Sequential(Bytes, u64),
}

pub struct Reader {
    data: Data,
    layout: Layout,
    /// The lengths of the axes that count rows, other than those of 1.
    axes: Vec<u64>,
    total_rows: u64,
    unread: Range<u64>,
}

/// Also gives the number of rows in the whole file.
pub fn open(
    mut stream: Stream,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<(Reader, Layout, u64), FormatError> {
    let plain_file = stream.plain_file.take();
    let mut bytes = stream.into_bytes();
    let Header { element, fortran_order, mut shape, offset } = Header::read(&mut bytes)?;
    let selection = &options.selection;
    let width_is_meant = shape.len() == 2;
    // A vector that is no row of the expected degree is read as a column.
    if shape.len() == 1 && shape[0] != selection.terms() as u64 && selection.columns.is_none() {
        shape.push(1);
    }
    let (total_rows, width) = table_size(&shape, selection)?;
    let contents = vec![if element.kind == Kind::Complex { Content::Complex } else { Content::Other }; width];
    let table = Columns { width, contents, width_is_meant, ..Columns::default() };
    let cells = if shape.len() == 2 { one_column::map_of_cells(selection, &table, warnings)? } else { None };
    let map = match cells {
        Some(cells) => cells,
        None => settle(selection, &table, warnings)?,
    };
    let row_bytes = (width * element.bytes) as u64;
    let Some(size) = total_rows.checked_mul(row_bytes) else {
        return invalid(format!("its header claims {total_rows} rows, more than a file can hold; save it again"));
    };

    let by_column = fortran_order && total_rows > 1;
    let data = match plain_file {
        Some(file) => Data::Seekable(file, offset),
        None if by_column => {
            // A row's coefficients lie far apart, so the stream has to become a file first.
            let mut spool = tempfile::tempfile()?;
            io::copy(&mut bytes.take(size.saturating_add(1)), &mut spool)?;
            Data::Seekable(spool, 0)
        }
        None => Data::Sequential(bytes, 0),
    };
    if let Data::Seekable(file, offset) = &data {
        let found = file.metadata()?.len().saturating_sub(*offset);
        if found < size {
            let rows = found / row_bytes;
            return invalid(format!(
                "the file is truncated: it has data for {rows} of {total_rows} rows; copy or save it again"
            ));
        } else if found > size {
            return invalid(EXTRA_DATA);
        }
    }
    let unread = if map.runs_down { 0..total_rows } else { options.shard_of(total_rows) };
    let layout = Layout { element, by_column, map };
    let axes = shape[..shape.len() - 1].iter().copied().filter(|&size| size != 1).collect();
    Ok((Reader { data, layout: layout.clone(), axes, total_rows, unread }, layout, total_rows))
}

/// The rows and the columns. Every axis but the last counts rows.
fn table_size(shape: &[u64], selection: &Selection) -> Result<(u64, usize), FormatError> {
    let sizes = shape.iter().take(8).map(u64::to_string).collect::<Vec<_>>().join(", ");
    let is_told = selection.columns.is_some() || selection.degree.is_some();
    let terms = selection.terms() as u64;
    let advice = match *shape {
        [5 | 6, width] if width > MAX_DEGREE as u64 + u64::from(!selection.monic) && !is_told => format!(
            "has a polynomial in each column, or rows above the limit of {MAX_DEGREE} on the degree; save its transpose"
        ),
        [5 | 6, width] if width > 12 && !is_told => {
            let degree = width - u64::from(!selection.monic);
            format!(
                "seems to have a polynomial in each column; \
                 save its transpose, or use\n  --degree {degree}  if each row is one"
            )
        }
        [_, .., size, 2] if size == terms || !is_told && (3..=MAX_DEGREE as u64 + 1).contains(&size) => {
            let degree = size - u64::from(!selection.monic);
            format!("seems to hold re,im pairs; save it after .reshape(-1, {}) and give --degree {degree}", 2 * size)
        }
        [ref axes @ .., width @ ..=MAX_COLUMNS] => {
            return Ok((axes.iter().fold(1, |rows: u64, &size| rows.saturating_mul(size)), width as usize));
        }
        [] => "is that of a single number; save an array with a polynomial in each row".into(),
        _ => format!(
            "has more columns than the limit of {MAX_COLUMNS}; save it with a polynomial of degree up to {MAX_DEGREE} \
             in each row, as its transpose may have"
        ),
    };
    invalid(format!("its shape, ({sizes}), {advice}"))
}

/// Where the row with this index lies within a column of an array in Fortran order, whose first axis runs fastest.
fn fortran_place(axes: &[u64], mut index: u64) -> u64 {
    axes.iter().rev().fold(0, |place, &size| {
        let along = index % size;
        index /= size;
        place * size + along
    })
}

impl Reader {
    pub fn rows_left(&self) -> u64 {
        self.unread.end - self.unread.start
    }

    pub fn read(&mut self, chunk: &mut Chunk, limit: usize) -> Result<(), FormatError> {
        let element_bytes = self.layout.element.bytes;
        let row_bytes = self.layout.map.width * element_bytes;
        let first = self.unread.start;
        let count = (self.unread.end - first).min(limit.min(MAX_CHUNK_BYTES / row_bytes) as u64) as usize;
        self.unread.start += count as u64;
        chunk.first_row = first;
        chunk.len = count;
        chunk.words.resize((count * row_bytes).div_ceil(8), 0);
        let target = &mut bytemuck::cast_slice_mut(&mut chunk.words)[..count * row_bytes];

        match &mut self.data {
            Data::Seekable(..) if count == 0 => {}
            Data::Seekable(file, offset) if self.layout.by_column => {
                for (column, target) in (0..).zip(target.chunks_exact_mut(count * element_bytes)) {
                    // With several axes, rows that follow each other do not lie side by side.
                    let run = if self.axes.len() > 1 { element_bytes } else { target.len() };
                    for (index, target) in (first..).zip(target.chunks_exact_mut(run)) {
                        let place = column * self.total_rows + fortran_place(&self.axes, index);
                        file.seek(SeekFrom::Start(*offset + place * element_bytes as u64))?;
                        file.read_exact(target)?;
                    }
                }
            }
            Data::Seekable(file, offset) => {
                file.seek(SeekFrom::Start(*offset + first * row_bytes as u64))?;
                file.read_exact(target)?;
            }
            Data::Sequential(bytes, next) => {
                io::copy(&mut bytes.take((first - *next) * row_bytes as u64), &mut io::sink())?;
                bytes.read_exact(target)?;
                *next = self.unread.start;
                // Reading on to the end also makes gzip verify its checksum.
                if count == 0 && io::copy(bytes, &mut io::sink())? > (self.total_rows - first) * row_bytes as u64 {
                    return invalid(EXTRA_DATA);
                }
            }
        }
        Ok(())
    }
}

impl Layout {
    pub fn decode<'a>(&self, chunk: &'a mut Chunk) -> Rows<'a> {
        let Self { element, by_column, map } = self;
        let native = element.big_endian == cfg!(target_endian = "big");
        if native && !by_column && map.reads_all() && !map.monic {
            match (element.kind, element.bytes, map.paired) {
                (Kind::Float, 8, false) => {
                    return Rows::new::<f64>(bytemuck::cast_slice(&chunk.words), map.degree, map.order);
                }
                (Kind::Float, 8, true) | (Kind::Complex, 16, _) => {
                    return Rows::new::<Complex64>(bytemuck::cast_slice(&chunk.words), map.degree, map.order);
                }
                _ => {}
            }
        }
        let bytes: &[u8] = bytemuck::cast_slice(&chunk.words);
        let (row_stride, column_stride) = if *by_column { (1, chunk.len) } else { (map.width, 1) };
        let mut values = self.map.blank_values();
        chunk.decoded.clear();
        for row in 0..chunk.len {
            for (value, column) in values.iter_mut().zip(&map.picked) {
                *value = element.value(&bytes[(row * row_stride + column * column_stride) * element.bytes..]);
            }
            map.assemble(&values, &mut chunk.decoded);
        }
        Rows::new(&chunk.decoded, map.degree, map.order)
    }
}

impl Element {
    /// The number at the start of `bytes`.
    #[inline]
    fn value(self, bytes: &[u8]) -> Complex64 {
        let half = self.bytes / 2;
        match (self.kind, self.bytes) {
            (Kind::Complex, _) => Complex64::new(self.float(&bytes[..half]), self.float(&bytes[half..][..half])),
            (Kind::Float, size) => self.float(&bytes[..size]).into(),
            (Kind::Unsigned, size) => (self.bits(&bytes[..size]) as f64).into(),
            (Kind::Signed, size) => {
                let spare = 64 - 8 * size;
                (((self.bits(&bytes[..size]) << spare) as i64 >> spare) as f64).into()
            }
        }
    }

    #[inline]
    fn float(self, bytes: &[u8]) -> f64 {
        match bytes.len() {
            2 => half::f16::from_bits(self.bits(bytes) as u16).into(),
            4 => f32::from_bits(self.bits(&bytes[..4]) as u32).into(),
            _ => f64::from_bits(self.bits(&bytes[..8])),
        }
    }

    #[inline]
    fn bits(self, bytes: &[u8]) -> u64 {
        let mut word = [0; 8];
        word[..bytes.len()].copy_from_slice(bytes);
        if self.big_endian { u64::from_be_bytes(word) >> (64 - 8 * bytes.len()) } else { u64::from_le_bytes(word) }
    }
}
