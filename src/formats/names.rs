//! What the names of a table's columns say about the columns.

use std::ops::Range;

const LABELS: [&str; 16] = [
    "index", "idx", "id", "row", "name", "label", "case", "key", "no", "nr", "run", "step", "trial", "sample", "time",
    "#",
];
const LEADING_TERMS: [&str; 3] = ["lead", "quintic", "highest"];
const CONSTANT_TERMS: [&str; 6] = ["const", "konst", "intercept", "offset", "free", "absolut"];
/// How the name of a real part turns into that of its imaginary part.
const PARTS: [(&str, &str); 5] = [("real", "imaginary"), ("real", "imag"), ("re", "im"), ("r", "im"), ("r", "i")];

/// In lower case, with raised and lowered digits as plain ones.
pub fn plain(name: &str) -> String {
    let digit = |digits: &str, letter| digits.chars().position(|digit| digit == letter);
    let spell = |letter: char| match (digit("⁰¹²³⁴⁵⁶⁷⁸⁹", letter), digit("₀₁₂₃₄₅₆₇₈₉", letter))
    {
        (Some(raised), _) => format!("^{raised}"),
        (_, Some(lowered)) => lowered.to_string(),
        _ => letter.to_lowercase().collect(),
    };
    name.replace("**", "^").chars().map(spell).collect()
}

// The functions below take names that `plain` has spelled.

pub fn is_unnamed(name: &str) -> bool {
    name.is_empty() || name.starts_with("unnamed: ")
}

pub fn is_label(name: &str) -> bool {
    LABELS.contains(&name.trim_end_matches('.')) || name.ends_with("_id") || name.starts_with("level_")
}

pub fn is_leading_term(name: &str) -> bool {
    LEADING_TERMS.iter().any(|word| name.starts_with(word))
}

fn is_constant_term(name: &str) -> bool {
    name == "1" || CONSTANT_TERMS.iter().any(|word| name.starts_with(word))
}

fn is_letter(name: &str) -> bool {
    name.chars().count() == 1
}

/// A name such as `a0`, `c_03` or `x^5` without its digits, and its last number.
fn numbered(name: &str) -> Option<(String, i64)> {
    let number = name.split(|letter: char| !letter.is_ascii_digit()).rfind(|digits| !digits.is_empty())?;
    Some((name.replace(|letter: char| letter.is_ascii_digit(), ""), number.parse::<u16>().ok()?.into()))
}

/// The number in a name. Bare numbers are only positions.
fn subscript(name: &str) -> Option<i64> {
    numbered(name).filter(|(stem, _)| !stem.is_empty()).map(|(_, number)| number)
}

/// Names that go together, such as `c5,…,c0` or `a,…,f`.
pub struct Series {
    pub places: Range<usize>,
    /// Whether they name every power down to the constant.
    pub names_powers: bool,
}

/// The longest series, with those neighbours that could continue it.
pub fn series(names: &[String]) -> Option<Series> {
    let numbers: Vec<_> = names.iter().map(|name| numbered(name)).collect();
    let length_from = |start: usize, step: i64| {
        let Some((stem, first)) = &numbers[start] else { return 0 };
        let follows = |(other, k): &(&Option<(String, i64)>, i64)| {
            other.as_ref().is_some_and(|(other, number)| other == stem && *number == first + k * step)
        };
        numbers[start..].iter().zip(0..).take_while(follows).count()
    };
    let letters_from = |start: usize| {
        names[start..].iter().zip('a'..='z').take_while(|(name, letter)| **name == letter.to_string()).count()
    };
    let runs = (0..names.len()).rev().flat_map(|start| {
        [(letters_from(start), 0), (length_from(start, 1), 1), (length_from(start, -1), -1)].map(|run| (run, start))
    });
    let ((length, step), mut start) =
        runs.max_by_key(|&((length, step), _)| (length, step == -1)).filter(|((length, _), _)| *length > 0)?;

    let (mut end, mut names_powers) = (start + length, false);
    let number = |place: usize| numbers[place].as_ref().map_or(0, |(_, number)| *number as usize);
    if step == -1 {
        let missing = number(end - 1);
        let whole = names.len().min(end + missing);
        names_powers = missing == 0 || (whole == end + missing && is_constant_term(&names[whole - 1]));
        end = whole;
    } else if step == 0 || number(start) > 0 {
        let has_constant = start > 0 && is_constant_term(&names[start - 1]);
        start = start.saturating_sub(if number(start) > 1 { number(start) } else { has_constant.into() });
        end += names[end..].iter().take_while(|name| is_letter(name) || is_constant_term(name)).count();
    }
    start -= usize::from(start > 0 && is_leading_term(&names[start - 1]));
    let is_whole = names_powers && end - start == names.len() && names.len() > 1;
    (length >= 3 || is_whole).then_some(Series { places: start..end, names_powers })
}

/// The places in descending order of power, if the names hold every power once but are in no order.
pub fn shuffled_powers(names: &[String]) -> Option<Vec<usize>> {
    let numbers: Vec<_> = names.iter().map(|name| subscript(name)).collect();
    let place_of = |power: i64| numbers.iter().position(|&number| number == Some(power));
    let is_in_order = numbers.is_sorted() || numbers.iter().rev().is_sorted();
    (0..names.len() as i64).rev().map(place_of).collect::<Option<_>>().filter(|_| !is_in_order)
}

/// The places in alphabetical order, if the names are the first letters in another.
pub fn shuffled_letters(names: &[String]) -> Option<Vec<usize>> {
    let place_of = |letter: char| names.iter().position(|name| *name == letter.to_string());
    let places: Vec<_> = ('a'..='z').take(names.len()).map(place_of).collect::<Option<_>>()?;
    (!places.is_sorted()).then_some(places)
}

/// For each real part that has an imaginary one: their two places, and the name that they share.
pub fn complex_pairs(names: &[String]) -> Vec<([usize; 2], String)> {
    let (mut pairs, mut taken) = (Vec::new(), vec![false; names.len()]);
    for (re, name) in names.iter().enumerate() {
        let mut partners = PARTS.iter().flat_map(|(real, imaginary)| {
            name.match_indices(real).map(move |(at, _)| {
                let (before, after) = (&name[..at], &name[at + real.len()..]);
                (format!("{before}{imaginary}{after}"), format!("{before}{after}"))
            })
        });
        let free_place = |partner: &str| (0..names.len()).find(|&im| !taken[im] && names[im] == partner);
        if let Some((im, shared)) = partners.find_map(|(partner, shared)| Some((free_place(&partner)?, shared))) {
            taken[im] = true;
            // The c keeps what is left of `re5` from being a bare position.
            pairs.push((
                [re, im],
                if is_letter(&shared) && numbered(&shared).is_none() { shared } else { format!("c{shared}") },
            ));
        }
    }
    pairs
}

/// Whether two neighbours could name the parts of one number, as `a,a_im` or `x1,y1` do.
pub fn could_be_parts(re: &str, im: &str) -> bool {
    let differences = re.chars().zip(im.chars()).filter(|(a, b)| a != b).count();
    let is_reversed = re.starts_with("im") || re.contains("im") && !im.contains("im");
    !is_reversed
        && (is_unnamed(im)
            || im.contains("im")
            || differences <= 1
            || numbered(re).is_some_and(|_| subscript(re) == subscript(im)))
}

pub fn rises_from_zero(names: &[impl AsRef<str>]) -> bool {
    names.iter().zip(0..).all(|(name, power)| subscript(name.as_ref()) == Some(power))
}

/// Whether the first of these coefficients may be the constant term.
pub fn may_ascend(names: &[String]) -> bool {
    let [first, .., last] = names else { return false };
    let ends_high =
        last.contains('^') && subscript(last).is_some_and(|power| power + 2 >= names.len() as i64 && power > 1);
    rises_from_zero(names) || ends_high || (is_constant_term(first) && last.contains(char::is_alphabetic))
}

/// The words in the titles and comments above a table that suggest that the constant term comes first.
pub fn hint_of_ascending(text: &str, header: &[String]) -> Option<String> {
    const PHRASES: [&str; 10] = [
        "ascending power",
        "ascending order",
        "ascending degree",
        "increasing power",
        "increasing degree",
        "lowest power first",
        "lowest degree first",
        "constant first",
        "constant term first",
        "low to high",
    ];
    let text = plain(text);
    if let Some(phrase) = PHRASES.iter().find(|phrase| text.contains(**phrase)) {
        return Some((*phrase).into());
    }
    text.lines().find_map(|line| {
        let words = line.split(|letter: char| !letter.is_alphanumeric() && !"_^[]{}".contains(letter));
        let (powers, names): (Vec<_>, Vec<_>) = words
            .filter(|word| word.contains(char::is_alphabetic) && subscript(word).is_some())
            .partition(|word| word.contains('^'));
        // In a formula the powers decide, since a0 may multiply the highest.
        let rising = match powers.len() {
            0 | 1 => names.windows(names.len().clamp(3, 5)).find(|names| rises_from_zero(names))?,
            _ if powers.is_sorted_by(|a, b| subscript(a) < subscript(b)) => &powers[..],
            _ => return None,
        };
        (!header.iter().any(|name| name.contains(rising[0]))).then(|| rising.join(",") + ",…")
    })
}
