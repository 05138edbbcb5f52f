//! The header of a `.npy` file, format versions 1 to 3.
//!
//! It is a Python literal, but only three flat entries matter, so no general parser is needed, and
//! none can be driven into deep recursion.

use std::io::Read;

use super::error::{FormatError, invalid};

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own headers for plain arrays take 128 bytes.
const MAX_HEADER_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Float,
    Complex,
    Signed,
    Unsigned,
}

#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub kind: Kind,
    pub bytes: usize,
    pub big_endian: bool,
}

pub struct Header {
    pub element: Element,
    pub fortran_order: bool,
    pub shape: Vec<u64>,
    /// Where the data begins.
    pub offset: u64,
}

impl Header {
    pub fn read(input: &mut impl Read) -> Result<Self, FormatError> {
        let mut start = [0; 8];
        input.read_exact(&mut start)?;
        let length_bytes = match start[6] {
            1 => 2,
            2 | 3 => 4,
            other => return invalid(format!("its .npy format version is {other}; save it in version 1, 2 or 3")),
        };
        let mut length = [0; 4];
        input.read_exact(&mut length[..length_bytes])?;
        let length = u32::from_le_bytes(length) as usize;
        if length > MAX_HEADER_BYTES {
            return invalid(format!(
                "its header claims {length} bytes, past the limit of 1 MiB; save it again with numpy.save"
            ));
        }
        let mut text = vec![0; length];
        input.read_exact(&mut text)?;
        let text: String = String::from_utf8_lossy(&text).replace('"', "'").split_whitespace().collect();

        let damaged =
            |key: &str| FormatError::Invalid(format!("its header has no valid '{key}'; save it again with numpy.save"));
        let entry = |key: &str| text.split_once(&format!("'{key}':")).map(|(_, rest)| rest).ok_or_else(|| damaged(key));
        if entry("descr")?.starts_with('[') {
            return invalid("it holds records with named fields; save a plain array of shape (N, 6)");
        }
        let descr = enclosed(entry("descr")?, '\'', '\'').ok_or_else(|| damaged("descr"))?;
        let fortran_order = match entry("fortran_order")? {
            value if value.starts_with("True") => true,
            value if value.starts_with("False") => false,
            _ => return Err(damaged("fortran_order")),
        };
        let sizes = enclosed(entry("shape")?, '(', ')').ok_or_else(|| damaged("shape"))?.split_terminator(',');
        // Python 2 wrote long integers with an L.
        let shape = sizes
            .map(|size| size.trim_end_matches('L').parse().map_err(|_| damaged("shape")))
            .collect::<Result<_, _>>()?;
        Ok(Self { element: Element::parse(descr)?, fortran_order, shape, offset: (8 + length_bytes + length) as u64 })
    }
}

fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    Some(text.strip_prefix(open)?.split_once(close)?.0)
}

/// NumPy's other names for each type, with the sizes that they have on 64-bit Linux and macOS.
const SPELLINGS: [(&str, &[&str]); 13] = [
    ("f2", &["e", "float16", "half"]),
    ("f4", &["f", "float32", "single"]),
    ("f8", &["d", "float64", "double", "float"]),
    ("c8", &["F", "complex64", "csingle"]),
    ("c16", &["D", "complex128", "cdouble", "complex"]),
    ("i1", &["b", "int8", "byte"]),
    ("i2", &["h", "int16", "short"]),
    ("i4", &["i", "int32", "intc"]),
    ("i8", &["l", "q", "p", "n", "int64", "int", "int_", "intp", "long", "longlong"]),
    ("u1", &["B", "uint8", "ubyte", "?", "b1", "bool"]),
    ("u2", &["H", "uint16", "ushort"]),
    ("u4", &["I", "uint32", "uintc"]),
    ("u8", &["L", "Q", "P", "N", "uint64", "uint", "uintp", "ulong", "ulonglong"]),
];

impl Element {
    fn parse(descr: &str) -> Result<Self, FormatError> {
        let big_endian = descr.starts_with('>') || (cfg!(target_endian = "big") && !descr.starts_with('<'));
        let code = descr.strip_prefix(['<', '>', '|', '=']).unwrap_or(descr);
        let code = SPELLINGS.iter().find(|(_, names)| names.contains(&code)).map_or(code, |(code, _)| code);
        let (kind, bytes) = match code.split_at_checked(1) {
            Some(("f", bytes @ ("2" | "4" | "8"))) => (Kind::Float, bytes),
            Some(("c", bytes @ ("8" | "16"))) => (Kind::Complex, bytes),
            Some(("i", bytes @ ("1" | "2" | "4" | "8"))) => (Kind::Signed, bytes),
            Some(("u", bytes @ ("1" | "2" | "4" | "8"))) => (Kind::Unsigned, bytes),
            _ => {
                return invalid(format!(
                    "its dtype '{descr:.40}' is not a float, complex or integer type of up to 64 bits a part; \
                     convert it with .astype(float) or .astype(complex)"
                ));
            }
        };
        Ok(Self { kind, bytes: bytes.parse().expect("matched above"), big_endian })
    }
}

/// The header for a table of a type such as `f8`. Its length does not depend on `rows`, so it can be rewritten.
pub fn encode(rows: u64, columns: usize, descr: &str) -> Vec<u8> {
    let order = if cfg!(target_endian = "big") { '>' } else { '<' };
    let entries = format!("{{'descr': '{order}{descr}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    [MAGIC, &[1, 0, 118, 0], format!("{entries:117}\n").as_bytes()].concat()
}
