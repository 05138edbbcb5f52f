//! Stops where a table's column names suggest another layout than the one that would be assumed.

use super::error::{FormatError, invalid};
use super::selection::Selection;

const LABELS: [&str; 6] = ["index", "idx", "id", "row", "name", "label"];

/// Checks the names of the columns that are read.
pub fn check_names(selection: &Selection, names: &[&str], paired: bool) -> Result<(), FormatError> {
    let (shown, is_picked) = (names.join(","), selection.columns.is_some());
    let names: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
    if !is_picked && LABELS.contains(&names[0].as_str()) {
        return invalid(format!(
            "the header {shown} starts with a label, not a coefficient; pick the coefficients with --columns, \
             and add --monic if the leading 1 is left out"
        ));
    }
    if !is_picked && paired && !alternates(&names) {
        return invalid(format!(
            "the header {shown} does not alternate real and imaginary parts; list them in re,im pairs with --columns"
        ));
    }
    let names: Vec<_> = names.iter().step_by(if paired { 2 } else { 1 }).map(String::as_str).collect();
    let last = names[names.len() - 1];
    let ends_high = ["^5", "**5", "⁵", "^4", "**4", "⁴"].iter().any(|power| last.contains(power));
    let starts_low = names[0].starts_with("const") || (names[0] == "1" && last.contains(char::is_alphabetic));
    if (rises_from_zero(&names) || ends_high || starts_low) && selection.order.is_none() {
        return open_order(&shown);
    }
    let numbers: Vec<_> = names.iter().map(|name| subscript(name)).collect();
    let is_permutation = (0..names.len() as u32).all(|power| numbers.contains(&Some(power)));
    if !is_picked && is_permutation && !numbers.is_sorted() && !numbers.iter().rev().is_sorted() {
        return invalid(format!(
            "the header {shown} is not in order of powers; list the columns in order with --columns"
        ));
    }
    Ok(())
}

/// Looks for names such as `a0 a1 a2 a3 a4` in the titles and comments above a table, other than its `header`.
pub fn check_stray_names(selection: &Selection, text: &str, header: &[String]) -> Result<(), FormatError> {
    if selection.order.is_some() {
        return Ok(());
    }
    let is_gap = |letter: char| letter.is_whitespace() || ",;|:#%\"'".contains(letter);
    let words: Vec<_> = text.split(is_gap).filter(|word| !word.is_empty()).collect();
    match words
        .windows(5)
        .find(|names| rises_from_zero(names) && names.iter().all(|name| name.contains(char::is_alphabetic)))
    {
        Some(names) if !header.iter().any(|name| name == names[0]) => open_order(&(names.join(",") + ",…")),
        _ => Ok(()),
    }
}

fn open_order(shown: &str) -> Result<(), FormatError> {
    invalid(format!(
        "the header {shown} leaves open which end is the highest power; add --order ascending if the first \
         column is the constant term, or --order descending if it is the last"
    ))
}

/// Whether nothing in these lower-case names speaks against re,im pairs.
fn alternates(names: &[String]) -> bool {
    let is_imaginary = |name: &String| name.contains("im");
    let (front, back) = names.split_at(names.len() / 2);
    let is_partner = |(re, im): (&String, &String)| re != im && re.replace('r', "i") == im.replace('r', "i");
    let has_halves = front.iter().zip(back).all(is_partner);
    !has_halves && (!names.iter().step_by(2).any(is_imaginary) || names.iter().all(is_imaginary))
}

fn rises_from_zero(names: &[&str]) -> bool {
    names.iter().zip(0..).all(|(name, power)| subscript(name) == Some(power))
}

/// The number in a name such as `a0`, `c_03` or `a₅`. Bare numbers are only positions.
fn subscript(name: &str) -> Option<u32> {
    let digit = |letter: char| {
        letter.to_digit(10).or_else(|| "₀₁₂₃₄₅₆₇₈₉".chars().position(|low| low == letter).map(|at| at as u32))
    };
    let digits: Vec<_> = name.chars().filter_map(digit).collect();
    let (&last, padding) = digits.split_last()?;
    (padding.iter().all(|&digit| digit == 0) && name.chars().count() > digits.len()).then_some(last)
}
