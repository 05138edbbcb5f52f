//! What the names of a table's columns say about the columns.

use std::collections::{HashMap, HashSet};
use std::iter::successors;

/// Names that no coefficient has, and names that one rarely has.
const LABELS: [&str; 6] = ["index", "idx", "id", "row", "name", "label"];
const LIKELY_LABELS: [&str; 10] = ["case", "key", "no", "nr", "run", "step", "trial", "sample", "time", "#"];
const UNCERTAINTIES: [&str; 10] = ["d", "err", "error", "sd", "se", "sigma", "std", "stderr", "unc", "var"];
const LEADING_TERMS: [&str; 3] = ["lead", "quintic", "highest"];
const CONSTANT_TERMS: [&str; 6] = ["const", "konst", "intercept", "offset", "free", "absolut"];
/// How the name of a real part turns into that of its imaginary part.
const PARTS: [(&str, &str); 5] = [("real", "imaginary"), ("real", "imag"), ("re", "im"), ("r", "im"), ("r", "i")];

/// How much it counts that a file speaks against a reading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// The reading is refused.
    Evidence,
    /// The reading gets a warning.
    Suspicion,
}

impl Weight {
    pub fn of(is_evidence: bool) -> Self {
        if is_evidence { Self::Evidence } else { Self::Suspicion }
    }
}

/// In lower case, with raised and lowered digits as plain ones.
pub fn plain(name: &str) -> String {
    let digit_among = |digits: &str, letter: char| digits.chars().position(|digit| digit == letter);
    let mut spelled = String::new();
    let mut is_in_exponent = false;
    for letter in name.replace("**", "^").chars() {
        if letter.is_ascii() {
            spelled.push(letter.to_ascii_lowercase());
            is_in_exponent = false;
            continue;
        }
        let raised = digit_among("⁰¹²³⁴⁵⁶⁷⁸⁹", letter);
        let lowered = digit_among("₀₁₂₃₄₅₆₇₈₉", letter);
        if raised.is_some() && !is_in_exponent {
            spelled.push('^');
        }
        is_in_exponent = raised.is_some();
        match raised.or(lowered) {
            Some(digit) => spelled += &digit.to_string(),
            None => spelled.extend(letter.to_lowercase()),
        }
    }
    spelled
}

// The functions below take names that `plain` has spelled.

pub fn is_unnamed(name: &str) -> bool {
    name.is_empty() || name.starts_with("unnamed: ")
}

pub fn is_label(name: &str) -> bool {
    LABELS.contains(&name)
}

pub fn may_be_label(name: &str) -> bool {
    let word = name.trim_end_matches('.');
    is_label(word) || LIKELY_LABELS.contains(&word) || name.ends_with("_id") || name.starts_with("level_")
}

/// Whether it is like `c2_err` or `dc2` beside `c2`.
pub fn is_uncertainty(name: &str, names: &HashSet<&str>) -> bool {
    const JOINERS: [char; 3] = ['_', ' ', '.'];
    // The other name may itself begin or end with a joiner, so they are taken off one by one.
    const MAX_JOINERS: usize = 4;
    UNCERTAINTIES.iter().any(|word| {
        let before_word = name.trim_end_matches(JOINERS).strip_suffix(word);
        let after_word = name.trim_start_matches(JOINERS).strip_prefix(word);
        let starts = successors(before_word, |start| start.strip_suffix(JOINERS)).take(MAX_JOINERS + 1);
        let ends = successors(after_word, |end| end.strip_prefix(JOINERS)).take(MAX_JOINERS + 1);
        starts.chain(ends).any(|other| names.contains(other))
    })
}

pub fn is_leading_term(name: &str) -> bool {
    LEADING_TERMS.iter().any(|word| name.starts_with(word))
}

pub fn is_constant_term(name: &str) -> bool {
    name == "1" || CONSTANT_TERMS.iter().any(|word| name.trim_start_matches('(').starts_with(word))
}

pub fn is_letter(name: &str) -> bool {
    name.chars().count() == 1
}

/// A name such as `a0`, `c_03` or `x^5` without its digits, and its last number. Bare numbers are only positions.
pub fn numbered(name: &str) -> Option<(String, usize)> {
    let number = name.split(|letter: char| !letter.is_ascii_digit()).rfind(|digits| !digits.is_empty())?;
    let stem = name.replace(|letter: char| letter.is_ascii_digit(), "");
    (!stem.is_empty()).then_some((stem, number.parse::<u16>().ok()?.into()))
}

pub fn subscript(name: &str) -> Option<usize> {
    numbered(name).map(|(_, number)| number)
}

/// For each real part that has an imaginary one: their two places, and the name that they share.
pub fn complex_pairs(names: &[String]) -> Vec<([usize; 2], String)> {
    // Where each name stands that is not yet an imaginary part, from right to left.
    let mut free_places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (place, name) in names.iter().enumerate().rev() {
        free_places.entry(name).or_default().push(place);
    }

    let mut pairs = Vec::new();
    for (re, name) in names.iter().enumerate() {
        if let Some((im, shared)) = take_imaginary_part(name, &mut free_places) {
            // The c keeps what is left of `re5` from being a bare position.
            let stands_alone = is_letter(&shared) && shared.parse::<u8>().is_err();
            let name = if stands_alone { shared } else { format!("c{shared}") };
            pairs.push(([re, im], name));
        }
    }
    pairs
}

/// The first free place of the imaginary part that goes with this real part, and what their names share.
fn take_imaginary_part(name: &str, free_places: &mut HashMap<&str, Vec<usize>>) -> Option<(usize, String)> {
    for (real, imaginary) in PARTS {
        for (at, _) in name.match_indices(real) {
            let before = &name[..at];
            let after = &name[at + real.len()..];
            let partner = format!("{before}{imaginary}{after}");
            if let Some(place) = free_places.get_mut(partner.as_str()).and_then(Vec::pop) {
                return Some((place, format!("{before}{after}")));
            }
        }
    }
    None
}

fn rises_from_zero(names: &[impl AsRef<str>]) -> bool {
    names.iter().zip(0..).all(|(name, power)| subscript(name.as_ref()) == Some(power))
}

/// How strongly the names of a row's terms say that the constant comes first.
pub fn ascent(names: &[String]) -> Option<Weight> {
    let [first, .., last] = names else { return None };
    let ends_high = last.contains('^') && subscript(last).is_some_and(|power| power + 2 >= names.len() && power > 1);
    let starts_low = is_constant_term(first) && last.contains(char::is_alphabetic);
    let starts_plainly_low = starts_low && (first == "1" || first.starts_with("const"));

    if rises_from_zero(names) || ends_high || starts_plainly_low {
        Some(Weight::Evidence)
    } else if starts_low {
        Some(Weight::Suspicion)
    } else {
        None
    }
}

/// The words in the titles and comments above a table that suggest that the constant term comes first.
pub fn ascent_above(text: &str, header: &[String], terms: usize) -> Option<(Weight, String)> {
    const OF_POWERS: [&str; 6] = [
        "ascending power",
        "increasing powers",
        "lowest power first",
        "lowest degree first",
        "constant first",
        "constant term first",
    ];
    // These could be said of the rows as well.
    const OF_ANYTHING: [&str; 5] =
        ["ascending order", "ascending degree", "increasing power", "increasing degree", "low to high"];

    let text = plain(text);
    let phrases = OF_POWERS.iter().chain(&OF_ANYTHING).filter(|phrase| text.contains(**phrase));
    let phrases = phrases.map(|phrase| (Weight::of(OF_POWERS.contains(phrase)), phrase.to_string()));
    let lists = text.lines().filter_map(|line| rising_list(line, header, terms));
    phrases.chain(lists).min_by_key(|(weight, _)| *weight)
}

/// The terms in this line that are listed from the lowest up, unless the header has them too.
fn rising_list(line: &str, header: &[String], terms: usize) -> Option<(Weight, String)> {
    let words = line.split(|letter: char| !letter.is_alphanumeric() && !"_^[]{}".contains(letter));
    let numbered_words = words.filter(|word| word.contains(char::is_alphabetic) && subscript(word).is_some());
    let (powers, names): (Vec<_>, Vec<_>) = numbered_words.partition(|word| word.contains('^'));

    // In a formula the powers decide, since a0 may multiply the highest. Without a sum they may be units.
    let is_formula = powers.len() > 1;
    let is_plain = if is_formula { line.contains('+') } else { names.len() >= terms };
    let rising = if !is_formula {
        let length = names.len().clamp(3, 5);
        names.windows(length).find(|names| rises_from_zero(names))?
    } else if powers.is_sorted_by(|a, b| subscript(a) < subscript(b)) {
        &powers[..]
    } else {
        return None;
    };

    if header.iter().any(|name| name.contains(rising[0])) {
        return None;
    }
    Some((Weight::of(is_plain), rising.join(",") + ",…"))
}
