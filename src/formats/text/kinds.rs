//! Tells rows from comments and empty lines.

/// What spreadsheets write in a cell that failed, other than codes such as `#REF!` and `#NAME?`.
const CELL_ERRORS: [&[u8]; 4] = [b"#N/A", b"#N/D", b"#NV", b"#N/B"];

#[derive(Clone, Copy, PartialEq)]
pub enum LineKind {
    Blank,
    /// Only separators and quotes, as a spreadsheet saves an empty row.
    Hollow,
    /// Hollow if tabs separate the fields, and otherwise blank.
    Tabs,
    Comment,
    Content,
}

pub fn starts_comment(text: &[u8]) -> bool {
    matches!(text, [b'#' | b'%' | b'!', ..] | [b'/', b'/', ..]) && !starts_with_cell_error(text)
}

/// Such a line is a bad row, not a comment. The codes differ by language, so they are known by their form.
fn starts_with_cell_error(text: &[u8]) -> bool {
    let (cell, rest) = text.split_at(text.iter().take(24).take_while(|byte| !b",;|\t \"".contains(byte)).count());
    let is_code = matches!(cell, [b'#', _, _, .., b'!' | b'?']) && !cell.iter().any(u8::is_ascii_lowercase);
    // What a column that is too narrow shows.
    let is_overflow = cell.len() >= 3
        && cell.iter().all(|&byte| byte == b'#')
        && matches!(rest, [b',' | b';', _, ..] | [b'\t', b'0'..=b'9' | b'-' | b'#', ..]);
    is_code || is_overflow || CELL_ERRORS.contains(&cell)
}

/// Whether the mark that makes this line a comment could be the start of a label, as in `#1` or `#ff0000`.
pub fn has_glued_mark(line: &[u8]) -> bool {
    let rest = line.iter().position(|byte| !b"\"#%!/".contains(byte)).map_or(&[][..], |at| &line[at..]);
    line.starts_with(b"\"") || !rest.starts_with(b" ")
}

pub fn has_open_quote(line: &[u8]) -> bool {
    memchr::memchr_iter(b'"', line).count() % 2 == 1
}

/// A line drawn under a header or around a table.
pub fn is_ruler(line: &[u8]) -> bool {
    let text = String::from_utf8_lossy(line);
    let is_drawn = |letter: char| "-=+|:_* \t".contains(letter) || ('\u{2500}'..='\u{257f}').contains(&letter);
    text.chars().all(is_drawn) && (!text.is_ascii() || ["--", "==", "__", "**"].iter().any(|run| text.contains(run)))
}

#[inline]
pub fn classify(line: &[u8], has_comments: bool) -> LineKind {
    match line.trim_ascii_start() {
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => LineKind::Content,
        [] if line.contains(&b'\t') => LineKind::Tabs,
        // Control-Z ends files from DOS.
        [] | [0x1a] => LineKind::Blank,
        text if has_comments && starts_comment(text.strip_prefix(b"\"").unwrap_or(text)) => LineKind::Comment,
        text if text.iter().all(|byte| b",;|\" \t".contains(byte)) => LineKind::Hollow,
        // What opens or closes a list of rows, or a block in Markdown.
        text if matches!(text.trim_ascii(), b"[" | b"]" | b"];" | b"{" | b"}" | b"};") || text.starts_with(b"```") => {
            LineKind::Blank
        }
        // Among rows, dashes with gaps between them are missing values.
        text if is_ruler(text) && !text.trim_ascii().iter().any(u8::is_ascii_whitespace) && text.len() > 2 => {
            LineKind::Blank
        }
        _ => LineKind::Content,
    }
}
