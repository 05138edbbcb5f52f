//! Writes a table of doubles or whole numbers as `.npy` or CSV, plain or gzipped.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::destination::Destination;
use super::extension::{extension, names_a_format};
use super::npy_header;

/// Text is compressed this many rows at a time, so that a device's large chunk is never held as text as well.
const ROWS_PER_WRITE: usize = 4096;

/// How rows become bytes. Any thread can encode.
#[derive(Clone)]
pub struct Encoder {
    /// The name of each double in a row.
    names: Vec<String>,
    complex: bool,
    /// Whether the doubles are whole numbers, to be written as integers.
    whole: bool,
    separator: u8,
    npy: bool,
    gzip: bool,
}

impl Encoder {
    /// The format follows the path's extension. A complex column is named `re` and `im` plus its label.
    pub fn new(path: Option<&Path>, real_prefix: &str, labels: &[usize], complex: bool) -> io::Result<Self> {
        let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy().to_lowercase();
        let extension = path.map(extension).unwrap_or_default();
        if extension != "npy" && names_a_format(&extension) {
            return Err(io::Error::other(format!("the format .{extension} is not supported; use .npy or .csv")));
        }
        let prefixes: &[&str] = if complex { &["re", "im"] } else { &[real_prefix] };
        let names =
            labels.iter().flat_map(|label| prefixes.iter().map(move |prefix| format!("{prefix}{label}"))).collect();
        let separator = if extension == "tsv" { b'\t' } else { b',' };
        Ok(Self { names, complex, whole: false, separator, npy: extension == "npy", gzip: name.ends_with(".gz") })
    }

    /// With a radius for each label after the other columns. A `.npy` table then holds doubles, as the text does.
    pub fn with_radii(mut self, labels: &[usize]) -> Self {
        self.names.extend(labels.iter().map(|label| format!("radius{label}")));
        Self { complex: false, ..self }
    }

    /// With these columns of integers in place of all others.
    pub fn of_integers(self, names: &[&str]) -> Self {
        Self { names: names.iter().map(|&name| name.into()).collect(), complex: false, whole: true, ..self }
    }

    /// Doubles per row.
    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// Prepares whole rows for [`TableWriter::write`], in `buffer` unless they can be written as they are.
    pub fn encode(&self, values: &[f64], buffer: &mut Vec<u8>) {
        buffer.clear();
        // Gzip members can be joined, so each chunk is compressed on its own thread.
        match (self.npy, self.gzip) {
            _ if self.writes_doubles_as_they_are() => {}
            (true, false) => buffer.extend(integer_bytes(values)),
            (false, false) => self.append_text(values, buffer),
            (true, true) if self.whole => {
                gzip(buffer, Compression::fast(), |member| member.write_all(&Vec::from_iter(integer_bytes(values))));
            }
            (true, true) => gzip(buffer, Compression::fast(), |member| member.write_all(bytemuck::cast_slice(values))),
            (false, true) => gzip(buffer, Compression::fast(), |member| {
                let mut text = Vec::new();
                values.chunks(ROWS_PER_WRITE * self.width()).try_for_each(|rows| {
                    text.clear();
                    self.append_text(rows, &mut text);
                    member.write_all(&text)
                })
            }),
        }
    }

    fn writes_doubles_as_they_are(&self) -> bool {
        self.npy && !self.gzip && !self.whole
    }

    fn append_text(&self, values: &[f64], text: &mut Vec<u8>) {
        let mut digits = zmij::Buffer::new();
        for row in values.chunks_exact(self.width()) {
            for &value in row {
                let number = if value.is_nan() { "nan" } else { digits.format(value) };
                let number = if self.whole { number.trim_end_matches(".0") } else { number };
                text.extend_from_slice(number.as_bytes());
                text.push(self.separator);
            }
            *text.last_mut().expect("a row was just added") = b'\n';
        }
    }

    fn header(&self, rows: u64, with_names: bool) -> Vec<u8> {
        let header = match (self.npy, with_names) {
            (true, _) if self.complex => npy_header::encode(rows, self.width() / 2, "c16"),
            (true, _) if self.whole => npy_header::encode(rows, self.width(), "i8"),
            (true, _) => npy_header::encode(rows, self.width(), "f8"),
            (false, true) => (self.names.join(&char::from(self.separator).to_string()) + "\n").into_bytes(),
            (false, false) => Vec::new(),
        };
        if !self.gzip {
            return header;
        }
        // Uncompressed, it keeps its length when the row count is filled in.
        let mut packed = Vec::new();
        gzip(&mut packed, Compression::none(), |member| member.write_all(&header));
        packed
    }
}

fn integer_bytes(values: &[f64]) -> impl Iterator<Item = u8> {
    values.iter().flat_map(|&value| (value as i64).to_ne_bytes())
}

/// Appends a member that holds what `fill` writes.
fn gzip(buffer: &mut Vec<u8>, level: Compression, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    let mut member = GzEncoder::new(buffer, level);
    fill(&mut member).and_then(|()| member.try_finish()).expect("writing to memory cannot fail");
}

pub struct TableWriter {
    encoder: Encoder,
    destination: Destination,
    /// Holds a `.npy` table of unknown length that is bound for a pipe, whose header cannot be mended.
    spool: Option<File>,
    header_is_provisional: bool,
    rows: u64,
}

impl TableWriter {
    pub fn new(
        encoder: Encoder,
        mut destination: Destination,
        rows: Option<u64>,
        with_names: bool,
    ) -> io::Result<Self> {
        let header_is_provisional = encoder.npy && rows.is_none();
        let spool = (header_is_provisional && destination.file().is_none()).then(tempfile::tempfile).transpose()?;
        if spool.is_none() {
            destination.write_all(&encoder.header(rows.unwrap_or(0), with_names))?;
        }
        Ok(Self { encoder, destination, spool, header_is_provisional, rows: 0 })
    }

    /// Appends `values`, which [`Encoder::encode`] has prepared in `buffer`.
    pub fn write(&mut self, values: &[f64], buffer: &[u8]) -> io::Result<()> {
        self.rows += (values.len() / self.encoder.width()) as u64;
        let bytes = if self.encoder.writes_doubles_as_they_are() { bytemuck::cast_slice(values) } else { buffer };
        match &mut self.spool {
            Some(spool) => spool.write_all(bytes),
            None => self.destination.write_all(bytes),
        }
    }

    /// Completes the table. It still has to be committed.
    pub fn finish(mut self) -> io::Result<Destination> {
        let header = self.encoder.header(self.rows, true);
        if let Some(mut spool) = self.spool {
            self.destination.write_all(&header)?;
            spool.rewind()?;
            io::copy(&mut spool, &mut self.destination)?;
        } else if let Some(file) = self.destination.file().filter(|_| self.header_is_provisional) {
            file.rewind()?;
            file.write_all(&header)?;
        }
        Ok(self.destination)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chunk_is_compressed_whole() {
        let values: Vec<_> = (0..10_000).flat_map(|row| [f64::from(row), 0.5]).collect();
        let mut packed = b"from the chunk before".to_vec();
        Encoder::new(Some(Path::new("out.tsv.gz")), "x", &[1], true).unwrap().encode(&values, &mut packed);
        let text = io::read_to_string(flate2::read::GzDecoder::new(&packed[..])).unwrap();
        assert!(text == (0..10_000).map(|row| format!("{row}.0\t0.5\n")).collect::<String>());
    }
}
