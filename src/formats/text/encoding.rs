//! Brings text into an encoding whose digits are ASCII.

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::formats::stream::{Bytes, Stream};

/// The text without a byte-order mark, and with UTF-16 turned into UTF-8. Other encodings pass through,
/// since they agree on everything that a number is made of.
pub fn decode(stream: Stream) -> Bytes {
    let pairs = || stream.start().chunks_exact(2);
    let mostly_zero =
        |side: usize| 2 * pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs().count();
    let unmarked = [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly_zero(side));
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(unmarked.map(|(_, encoding)| encoding)).bom_override(true).utf8_passthru(true).strip_bom(true);
    Box::new(builder.build(stream.into_bytes()))
}
