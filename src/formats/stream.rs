//! Opens a file or standard input, unpacks gzip, and lets the first bytes be inspected.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::error::{FormatError, invalid};

pub type Bytes = Box<dyn Read + Send>;

/// Signatures of formats that people may hand over by mistake, and what to do about each.
const FOREIGN: [(&[u8], &str); 17] = [
    (b"PK\x03\x04", "a zip archive, as .npz and .xlsx files are; save the table alone as .npy or CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (b"\x89HDF", "HDF5; save the table as .npy or CSV"),
    (b"PAR1\x15", "Parquet; save the table as .npy or CSV"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it in through zstdcat"),
    (b"\xfd7zXZ", "compressed with xz; pipe it in through xzcat"),
    (b"BZh91AY", "compressed with bzip2; pipe it in through bzcat"),
    (b"\x04\x22\x4d\x18", "compressed with lz4; pipe it in through lz4cat"),
    (b"\x5d\0\0", "compressed with lzma; pipe it in through xzcat"),
    (b"\x1f\x9d", "compressed with compress; pipe it in through zcat"),
    (b"7z\xbc\xaf", "a 7z archive; unpack the table first"),
    (b"ARROW1\0", "an Arrow or Feather file; save the table as .npy or CSV"),
    (b"MATLAB 5.0 MAT", "a MATLAB file; save the table as CSV with writematrix"),
    (b"SQLite format 3", "an SQLite database; export the table as CSV"),
    (b"\x80\x04\x95", "a Python pickle; save the table as .npy or CSV"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
];

pub struct Stream {
    start: Vec<u8>,
    rest: Bytes,
    /// The same data as a file that can seek, unless it is compressed or comes through a pipe.
    pub plain_file: Option<File>,
}

impl Stream {
    pub fn open(path: Option<&Path>) -> Result<Self, FormatError> {
        let Some(path) = path else { return Self::new(Box::new(io::stdin()), None) };
        if path.is_dir() {
            return invalid("it is a folder; name a .npy or text file");
        }
        let file = File::open(path)?;
        let plain_file = file.metadata()?.is_file().then(|| file.try_clone()).transpose()?;
        Self::new(Box::new(file), plain_file)
    }

    pub fn new(bytes: Bytes, plain_file: Option<File>) -> Result<Self, FormatError> {
        let mut stream = Self::peek(bytes, plain_file)?;
        if stream.starts_with(b"\x1f\x8b") {
            stream = Self::peek(Box::new(MultiGzDecoder::new(stream.into_bytes())), None)?;
        }
        let mut start = stream.start.clone();
        // Only the digit that gives bzip2's block size varies.
        if let [b'B', b'Z', b'h', size @ b'1'..=b'9', ..] = &mut start[..] {
            *size = b'9';
        }
        match FOREIGN.iter().find(|(signature, _)| start.starts_with(signature)) {
            Some((_, advice)) => invalid(format!("it is {advice}")),
            None => Ok(stream),
        }
    }

    fn peek(mut rest: Bytes, plain_file: Option<File>) -> io::Result<Self> {
        let mut start = Vec::new();
        rest.by_ref().take(64).read_to_end(&mut start)?;
        Ok(Self { start, rest, plain_file })
    }

    /// The first few dozen bytes.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    pub fn starts_with(&self, signature: &[u8]) -> bool {
        self.start.starts_with(signature)
    }

    /// Everything, from the first byte.
    pub fn into_bytes(self) -> Bytes {
        Box::new(Cursor::new(self.start).chain(self.rest))
    }
}
