//! Feeds arbitrary bytes to each parser, for the fuzzer and for seeded property tests.

use super::chunk::Chunk;
use super::error::FormatError;
use super::selection::{ReadOptions, Selection};
use super::source::Source;
use crate::batch::options::Order;

/// Each row's bits, read `limit` rows at a time.
fn read_all(file: &[u8], options: &ReadOptions, limit: usize) -> Result<Vec<Vec<[u64; 2]>>, FormatError> {
    let mut source = Source::from_bytes(file, options)?;
    let mut chunk = Chunk::default();
    let mut all = Vec::new();
    while source.read(&mut chunk, limit)? {
        let rows = source.decoder.decode(&mut chunk);
        all.extend(
            (0..rows.len()).map(|row| rows.row(row).map(|value| [value.re.to_bits(), value.im.to_bits()]).collect()),
        );
    }
    Ok(all)
}

/// The first byte stands for the flags and the rest is the file. The chunk size must not matter.
pub fn table(bytes: &[u8]) {
    let Some((&flags, file)) = bytes.split_first() else { return };
    let set = |bit: u8| flags >> bit & 1 == 1;
    let columns = set(0).then(|| vec!["2-6".into(), if set(1) { "a" } else { "7" }.into()]);
    let selection = Selection {
        columns,
        degree: (set(1) && !set(0)).then_some(2),
        monic: set(2),
        order: set(3).then_some(Order::Ascending),
        ..Selection::default()
    };
    let options = ReadOptions {
        selection,
        header: set(4).then_some(set(5)),
        no_comments: set(7),
        shard: set(6).then_some((1, 3)),
    };
    assert_eq!(read_all(file, &options, 2).ok(), read_all(file, &options, 4096).ok());
}

/// Like [`table`], with the rest as a `.npy` header and, after its first line, the data.
pub fn npy(bytes: &[u8]) {
    let Some((flags, rest)) = bytes.split_at_checked(1) else { return };
    let length = rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |end| end + 1) as u16;
    table(&[flags, b"\x93NUMPY\x01\x00", &length.to_le_bytes(), rest].concat());
    table(&[flags, b"\x93NUMPY", rest].concat());
}

/// Any text gives coefficients or a message.
pub fn expression(bytes: &[u8]) {
    if let Err(message) = crate::expression::parse_row(&String::from_utf8_lossy(bytes)) {
        assert!(message.contains("polynomial"));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn seeded() -> ProptestConfig {
        ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(5),
            failure_persistence: None,
            ..Default::default()
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_jumble_of_table_pieces_is_read_alike_in_any_chunks(
            flags: u8,
            text in "(([-+]?[0-9]{1,4}|[.,;\t \"()#ejD−]|a[0-5]|nan),?){0,12}(\r?\n(-?[0-9.]{1,3}[,;]){4,7}|\r){0,9}",
        ) {
            table(&[&[flags], text.as_bytes()].concat());
        }

        #[test]
        fn any_npy_header_is_read_or_refused(
            flags: u8,
            header in "\\{'descr': '[<>|][fciub](1|2|4|8|16)', 'fortran_order': (True|False), \
                'shape': \\(([0-3]|99999999999999999999?), ?[567]?\\)\\}\n",
            data in prop::collection::vec(any::<u8>(), 0..50),
        ) {
            npy(&[&[flags], header.as_bytes(), &data].concat());
        }

        #[test]
        fn any_jumble_of_symbols_is_a_polynomial_or_a_message(text in "[-+*/^()x0-9.ei=⁵ ]{0,24}") {
            expression(text.as_bytes());
        }

        #[test]
        fn finite_rows_survive_being_written_in_any_dialect(
            rows in prop::collection::vec(
                prop::array::uniform6(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL),
                1..9,
            ),
            (separator, mark) in prop::sample::select(
                vec![(",", "."), (", ", "."), (";", ","), ("\t", ","), ("  ", ".")],
            ),
            end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
            exponent in prop::sample::select(vec!["e", "E", "D", "*^"]),
        ) {
            let spell = |value: f64| format!("{value:e}").replace('.', mark).replace('e', exponent);
            let text: String = rows.iter().map(|row| row.map(spell).join(separator) + end).collect();
            let expected: Vec<_> = rows.iter().map(|row| row.map(|value| [value.to_bits(), 0])).collect();
            prop_assert_eq!(read_all(text.as_bytes(), &ReadOptions::default(), 3).unwrap(), expected);
        }

        #[test]
        fn a_polynomial_written_term_by_term_reads_back(row in prop::array::uniform6(prop::num::f64::NORMAL)) {
            let terms = row.iter().zip((0..6).rev());
            let text: String = terms.map(|(value, power)| format!("{value:+e}x^{power} ")).collect();
            prop_assert_eq!(crate::expression::parse_row(&text).unwrap(), row.map(Into::into));
        }
    }
}
