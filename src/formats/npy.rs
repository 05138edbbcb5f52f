//! Reads the rows of a `.npy` file of any numeric type, in either memory order.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use num_complex::Complex64;

use super::chunk::Chunk;
use super::columns::ColumnMap;
use super::error::{FormatError, invalid};
use super::npy_header::{Element, Header, Kind};
use super::selection::ReadOptions;
use super::stream::{Bytes, Stream};
use crate::batch::rows::{Rows, ZERO};

const MAX_COLUMNS: u64 = 4096;
/// A chunk of a very wide table holds fewer rows, so that it stays below this.
const MAX_CHUNK_BYTES: usize = 8 << 20;
const EXTRA_DATA: &str = "more data follows the array that its header describes; save one array per file";

#[derive(Clone)]
pub struct Layout {
    element: Element,
    /// Whether a chunk holds its columns one after another.
    by_column: bool,
    map: ColumnMap,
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
    total_rows: u64,
    unread: Range<u64>,
}

/// Also gives the number of rows in the whole file.
pub fn open(mut stream: Stream, options: &ReadOptions) -> Result<(Reader, Layout, u64), FormatError> {
    let plain_file = stream.plain_file.take();
    let mut bytes = stream.into_bytes();
    let Header { element, fortran_order, shape, offset } = Header::read(&mut bytes)?;
    let (total_rows, width) = match shape[..] {
        [rows @ (5 | 6), width] if width > 12 && options.selection.columns.is_none() => {
            return invalid(format!(
                "its shape is ({rows}, {width}), with a polynomial in each column; save its transpose"
            ));
        }
        [rows, width] if width <= MAX_COLUMNS => (rows, width as usize),
        [width] if width <= 6 => (1, width as usize),
        _ => {
            let sizes: Vec<_> = shape.iter().take(8).map(u64::to_string).collect();
            return invalid(format!("its shape is ({}), not (N, 6); save it after .reshape(-1, 6)", sizes.join(", ")));
        }
    };
    let map = ColumnMap::new(&options.selection, width, 0, &[])?;
    if map.paired && element.kind == Kind::Complex {
        return invalid(
            "it has twice as many complex columns as a quintic needs; pick the coefficients with --columns",
        );
    }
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
    let (layout, unread) = (Layout { element, by_column, map }, options.shard_of(total_rows));
    Ok((Reader { data, layout: layout.clone(), total_rows, unread }, layout, total_rows))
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
        (chunk.first_row, chunk.len) = (first, count);
        chunk.words.resize((count * row_bytes).div_ceil(8), 0);
        let target = &mut bytemuck::cast_slice_mut(&mut chunk.words)[..count * row_bytes];

        match &mut self.data {
            Data::Seekable(..) if count == 0 => {}
            Data::Seekable(file, offset) if self.layout.by_column => {
                for (column, target) in (0..).zip(target.chunks_exact_mut(count * element_bytes)) {
                    file.seek(SeekFrom::Start(*offset + (column * self.total_rows + first) * element_bytes as u64))?;
                    file.read_exact(target)?;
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
        if native && !by_column && map.reads_all() {
            match (element.kind, element.bytes, map.width) {
                (Kind::Float, 8, 6) => return Rows::new::<f64>(bytemuck::cast_slice(&chunk.words), 5, map.order),
                (Kind::Float, 8, 12) | (Kind::Complex, 16, 6) => {
                    return Rows::new::<Complex64>(bytemuck::cast_slice(&chunk.words), 5, map.order);
                }
                _ => {}
            }
        }
        let bytes: &[u8] = bytemuck::cast_slice(&chunk.words);
        let (row_stride, column_stride) = if *by_column { (1, chunk.len) } else { (map.width, 1) };
        let mut values = [ZERO; 12];
        chunk.decoded.clear();
        for row in 0..chunk.len {
            for (value, column) in values.iter_mut().zip(&map.picked) {
                *value = element.value(&bytes[(row * row_stride + column * column_stride) * element.bytes..]);
            }
            chunk.decoded.push(map.assemble(&values));
        }
        Rows::new(chunk.decoded.as_flattened(), 5, map.order)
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
