//! Names the kinds of text that are not a table with a row on each line.

use super::number::shown;
use super::sample::{Record, Sample};
use crate::expression;
use crate::formats::chunk::to_text;
use crate::formats::error::{FormatError, invalid};

/// Looks at the bytes alone, since such a file may be one line of any length.
pub fn refuse_json(start: &[u8]) -> Result<(), FormatError> {
    let packed: Vec<u8> = start.iter().take(4096).copied().filter(|byte| !b" \t\r".contains(byte)).collect();
    let lines: Vec<_> = packed.trim_ascii_start().split(|&byte| byte == b'\n').take(3).collect();
    let holds = |line: &[u8], piece: &[u8]| line.windows(piece.len()).any(|bytes| bytes == piece);
    let opening = lines.concat();
    let has_objects = [&b"{\""[..], b"[{\""].iter().any(|mark| opening.starts_with(mark));
    let is_nested = matches!(lines[0], [b'[' | b'{', ..]) && (holds(lines[0], b"],[") || holds(lines[0], b"},{"));
    if has_objects || is_nested || lines.starts_with(&[b"[", b"["]) {
        return invalid(
            "it is JSON or another nested list; save it as CSV or .npy, or put each row's list on a line of its own",
        );
    }
    Ok(())
}

pub fn refuse_expressions(sample: &Sample) -> Result<(), FormatError> {
    let is_expression = |record: &Record| {
        let text = to_text(record.text);
        (text.contains('^') || text.contains("**"))
            && expression::parse(&text).is_ok_and(|typed| !typed.is_list && typed.terms.len() > 1)
    };
    match sample.records.first() {
        Some(first) if sample.records.iter().take(3).all(is_expression) => invalid(format!(
            "line {} is an expression, '{}', but a file must hold coefficients; give each expression to --poly",
            first.line,
            shown(first.text)
        )),
        _ => Ok(()),
    }
}

pub fn refuse_mpsolve(sample: &Sample) -> Result<(), FormatError> {
    if has_mpsolve_options(&sample.records) || has_mpsolve_code(&sample.records) {
        return invalid(
            "it is an MPSolve .pol file, which cannot be read; give the polynomial to --poly, or save all its \
             coefficients and nothing else in one column, and give --order ascending if the constant term is first",
        );
    }
    Ok(())
}

/// Whether the file opens with options such as `Degree=30;` and `Monomial;`.
fn has_mpsolve_options(records: &[Record]) -> bool {
    const KEYWORDS: [&str; 10] = [
        "monomial",
        "secular",
        "chebyshev",
        "dense",
        "sparse",
        "real",
        "complex",
        "integer",
        "rational",
        "floatingpoint",
    ];
    let mut options = Vec::new();
    for record in records {
        let line = to_text(record.text).to_lowercase().replace([' ', '\t'], "");
        let before_comment = line.split('!').next().unwrap_or_default();
        let Some(list) = before_comment.strip_suffix(';') else { break };
        options.extend(list.split(';').map(String::from));
    }
    let has_degree = options.iter().any(|option| option.starts_with("degree="));
    let has_keyword = options.iter().any(|option| KEYWORDS.contains(&option.as_str()));
    // A table may have the title Degree=5; as well, but its lines hold more than one term.
    let has_one_term_a_line = records.iter().all(|record| record.numbers() <= 2);
    has_degree && (has_keyword || has_one_term_a_line)
}

/// Whether it opens as in MPSolve 2, with a code such as `dri` for dense, real and integer, a precision and a degree.
fn has_mpsolve_code(records: &[Record]) -> bool {
    let lines: Vec<_> = records.iter().take(3).map(|record| to_text(record.text)).collect();
    let words: Vec<_> = lines.iter().flat_map(|line| line.split_whitespace()).take(3).collect();
    let [code, precision, degree] = words[..] else { return false };
    let is_code = matches!(code.as_bytes(), [b'd' | b's', b'r' | b'c', b'i' | b'q' | b'b' | b'f']);
    let is_table = records.iter().skip(1).any(|record| record.numbers() > 4);
    is_code && !is_table && precision.parse::<u64>().is_ok() && degree.parse::<u64>().is_ok()
}

/// Whether the rows' numbers run over several lines in a fixed pattern, which adds up to `terms` or twice that.
pub fn is_wrapped(sample: &Sample, terms: usize) -> bool {
    let counts: Vec<_> = sample.records.iter().map(Record::numbers).skip_while(|&count| count == 0).collect();
    (2..=counts.len().min(12)).any(|period| {
        let pattern = &counts[..period];
        let total = counts[..period].iter().sum::<usize>();
        let repeats = counts.chunks(period).all(|lines| pattern.starts_with(lines));
        let is_filled_in_turn =
            pattern[..period - 1].iter().all(|&count| count == pattern[0]) && pattern[period - 1] <= pattern[0];
        let is_complete = !sample.is_whole_file || counts.len().is_multiple_of(period);
        repeats
            && is_filled_in_turn
            && is_complete
            && pattern[0] != terms
            && pattern[period - 1] > 0
            && [terms, 2 * terms].contains(&total)
    })
}
