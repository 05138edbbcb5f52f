//! Cuts typed text into tokens, whichever language or typesetting it was pasted from.

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Digits, and the power of ten that they are multiplied by.
    Number(String, i64),
    /// An exponent in raised digits.
    Raised(String),
    Variable(String),
    Unit,
    Pi,
    Euler,
    /// The root of this order.
    Radical(u8),
    /// LaTeX's, with its two arguments in braces.
    Frac,
    /// Python's, with a comma between its two arguments.
    Ratio,
    /// SymPy's way to write an equation.
    Equation,
    /// A function that is asked for the roots of its first argument, or passes it on.
    Call,
    /// The same for a function that takes a list with the constant term first.
    RisingCall,
    Symbol(char),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    /// Its characters in the text.
    pub place: std::ops::Range<usize>,
    /// Whether a line ends between it and the token before.
    pub starts_line: bool,
}

/// A problem, and the character where it lies.
pub type Problem = (usize, String);

pub fn variable(token: &Token) -> Option<&str> {
    if let Kind::Variable(name) = &token.kind { Some(name) } else { None }
}

/// Typesetting and the names of modules, which change no value.
const IGNORED: [&str; 23] = [
    "\\\\",
    "$",
    "\\(",
    "\\)",
    "\\[",
    "\\]",
    "\\left",
    "\\right",
    "\\,",
    "\\;",
    "\\!",
    "\\ ",
    "\\displaystyle",
    "np.",
    "numpy.",
    "polynomial.",
    "math.",
    "sympy.",
    "sp.",
    "Math.",
    "&",
    "\u{200b}",
    "\u{feff}",
];
const SYMBOLS: [(&str, char); 18] = [
    ("**", '^'),
    (".^", '^'),
    (".*", '*'),
    ("./", '/'),
    ("==", '='),
    (":=", '='),
    ("\\cdot", '*'),
    ("\\times", '*'),
    ("·", '*'),
    ("×", '*'),
    ("⋅", '*'),
    ("∗", '*'),
    ("÷", '/'),
    ("\u{2212}", '-'),
    ("\u{2013}", '-'),
    ("\u{2010}", '-'),
    ("\\{", '{'),
    ("\\}", '}'),
];
const RISING_CALLS: [&str; 2] = ["Polynomial", "polyroot"];
const CALLS: [&str; 21] = [
    "float64",
    "int64",
    "complex128",
    "NSolve",
    "Solve",
    "NRoots",
    "Roots",
    "Root",
    "Expand",
    "solveset",
    "vpasolve",
    "solve",
    "nroots",
    "roots",
    "CRootOf",
    "Poly",
    "poly1d",
    "array",
    "tensor",
    "expand",
    "S",
];
const GREEK: [&str; 16] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda", "rho", "sigma", "tau",
    "phi", "psi", "omega",
];

fn raised(letter: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find_map(|(raised, digit)| (raised == letter).then_some(digit))
}

fn digits(text: &str) -> &str {
    &text[..text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len())]
}

/// A number and its length in bytes.
fn number(text: &str) -> (Kind, usize) {
    let whole = digits(text);
    let fraction = text[whole.len()..].strip_prefix('.').map(digits);
    let mut length = whole.len() + fraction.map_or(0, |digits| digits.len() + 1);
    let mut power = 0;
    // Mathematica's mark of precision.
    if let Some(precision) = text[length..].strip_prefix('`') {
        length =
            text.len() - precision.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.').len();
    }
    if let Some(signed) = ["e", "E", "*^"].iter().find_map(|mark| text[length..].strip_prefix(mark)) {
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        if !digits(unsigned).is_empty() {
            // It saturates, since anything that large is refused later.
            power = digits(unsigned).parse::<u32>().map_or(1 << 40, i64::from)
                * if signed.starts_with('-') { -1 } else { 1 };
            length = text.len() - unsigned.len() + digits(unsigned).len();
        }
    }
    let fraction = fraction.unwrap_or_default();
    (Kind::Number(whole.to_owned() + fraction, power - fraction.len() as i64), length)
}

/// The length in bytes of the subscript that `text` starts with, as in `z1`, `z_1`, `z_{1}` or `z₁`.
fn subscript(text: &str) -> usize {
    let lowered = text.chars().take_while(|letter| ('₀'..='₉').contains(letter)).map(char::len_utf8).sum();
    match (text.strip_prefix("_{"), text.strip_prefix('_')) {
        (Some(inner), _) if inner[digits(inner).len()..].starts_with('}') => digits(inner).len() + 3,
        (_, Some(rest)) => digits(rest).len() + 1,
        _ => digits(text).len().max(lowered),
    }
}

/// A name and its length in bytes.
fn name(text: &str, is_im_a_unit: bool) -> Option<(Kind, usize)> {
    let bare = text.strip_prefix('\\').unwrap_or(text);
    let is_called = |word: &str| bare.strip_prefix(word).is_some_and(|rest| rest.starts_with(['(', '[']));
    let words = [
        (&["sqrt", "Sqrt", "√"][..], Kind::Radical(2)),
        (&["cbrt", "CubeRoot", "∛"], Kind::Radical(3)),
        (&["pi", "Pi", "π"], Kind::Pi),
        (&["frac", "dfrac", "tfrac"], Kind::Frac),
        (&["Rational", "Fraction"], Kind::Ratio),
        (if is_im_a_unit { &["im"] } else { &[] }, Kind::Unit),
    ];
    let known = words
        .into_iter()
        .find_map(|(words, kind)| Some((kind, words.iter().find(|word| bare.starts_with(**word))?.len())));
    let call = || {
        CALLS.iter().chain(&RISING_CALLS).find(|word| {
            is_called(word) && (**word != "S" || bare[2..].starts_with(|letter: char| letter.is_ascii_digit()))
        })
    };
    let (kind, length) = match (known, call(), bare.chars().next()?) {
        (Some(known), ..) => known,
        (_, Some(word), _) => (if RISING_CALLS.contains(word) { Kind::RisingCall } else { Kind::Call }, word.len()),
        _ if is_called("Eq") => (Kind::Equation, 2),
        (.., 'i' | 'j' | 'I') => (Kind::Unit, 1),
        (.., letter) if letter.is_alphabetic() || letter == '#' => {
            let length =
                GREEK.iter().find(|word| bare.starts_with(**word)).map_or(letter.len_utf8(), |word| word.len());
            let length = length + subscript(&bare[length..]);
            (Kind::Variable(bare[..length].replace(['_', '{', '}'], "").replace("#1", "#")), length)
        }
        _ => return None,
    };
    Some((kind, length + text.len() - bare.len()))
}

pub fn tokens(text: &str) -> Vec<Token> {
    let is_im_a_unit = text.matches('m').count() == text.matches("im").count();
    let mut found = Vec::new();
    let mut rest = text;
    let mut at = 0;
    let mut starts_line = false;
    while let Some(letter) = rest.chars().next() {
        let (kind, length) = if letter.is_whitespace() {
            (None, letter.len_utf8())
        } else if let Some(word) = IGNORED.iter().find(|word| rest.starts_with(**word)) {
            (None, word.len())
        } else if let Some((word, symbol)) = SYMBOLS.iter().find(|(word, _)| rest.starts_with(word)) {
            (Some(Kind::Symbol(*symbol)), word.len())
        } else if !digits(rest.strip_prefix('.').unwrap_or(rest)).is_empty() {
            let (kind, length) = number(rest);
            (Some(kind), length)
        } else if raised(letter).is_some() {
            let length = rest.find(|letter| raised(letter).is_none()).unwrap_or(rest.len());
            (Some(Kind::Raised(rest[..length].chars().filter_map(raised).collect())), length)
        } else {
            let (kind, length) = name(rest, is_im_a_unit).unwrap_or((Kind::Symbol(letter), letter.len_utf8()));
            (Some(kind), length)
        };
        let end = at + rest[..length].chars().count();
        starts_line |= letter == '\n' && !found.is_empty();
        found.extend(kind.map(|kind| Token { kind, place: at..end, starts_line: std::mem::take(&mut starts_line) }));
        rest = &rest[length..];
        at = end;
    }
    found
}
