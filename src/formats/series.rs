//! Finds the names in a header that go together, such as `a,…,f` or `x^4,x^2,1`, and the powers that they name.

use super::columns::MAX_GUESSED_DEGREE;
use super::names::{is_constant_term, is_leading_term, is_letter, numbered, subscript};

#[derive(Clone, Default)]
pub struct Series {
    /// Where the names stand, in the order in which they belong.
    pub places: Vec<usize>,
    /// The power that each names, or none at all.
    pub powers: Vec<usize>,
    /// Whether they are written as in `x^2`. Subscripts that rise may count from either end.
    pub has_exponents: bool,
}

/// The longest series, with those neighbours that could continue it.
pub fn series(names: &[String]) -> Option<Series> {
    let found = [by_letters(names), by_numbers(names)].into_iter().flatten();
    let mut series = found.max_by_key(|series| series.places.len())?;
    let (first, last) = (*series.places.iter().min()?, *series.places.iter().max()?);
    let rises = series.powers.first() < series.powers.last();
    let top = series.powers.iter().max().map(|power| power + 1);
    if rises && names.get(last + 1).is_some_and(|name| is_leading_term(name)) {
        series.places.push(last + 1);
        series.powers.extend(top);
    } else if !rises && first > 0 && is_leading_term(&names[first - 1]) {
        series.places.insert(0, first - 1);
        series.powers.splice(0..0, top);
    }
    let is_whole = series.places.len() == names.len() && series.powers.len() > 1;
    (series.places.len() >= 3 || is_whole).then_some(series)
}

fn by_letters(names: &[String]) -> Option<Series> {
    let place_of = |letter: char| names.iter().position(|name| name.chars().eq([letter]));
    let mut places: Vec<_> = ('a'..='z').map_while(place_of).collect();
    let after = places.iter().max().filter(|_| places.len() >= 3)? + 1;
    places.extend((after..names.len()).take_while(|&at| is_letter(&names[at]) || is_constant_term(&names[at])));
    Some(Series { places, ..Series::default() })
}

fn by_numbers(names: &[String]) -> Option<Series> {
    // Bare numbers are positions, unless they fall to zero.
    let prefix = if names.windows(2).any(|pair| pair == ["1", "0"]) { "c" } else { "" };
    let numbers: Vec<_> =
        names.iter().map(|name| numbered(name).or_else(|| numbered(&format!("{prefix}{name}")))).collect();
    let runs = numbers.chunk_by(|a, b| a.as_ref().map(|a| &a.0) == b.as_ref().map(|b| &b.0));
    let (stem, _) = runs.filter(|run| run[0].is_some()).max_by_key(|run| run.len())?[0].as_ref()?;
    // A unit such as [m^2] is no power of the variable, and nor is x^-1 or x^0.5.
    let (variable, exponent) = stem.split_once('^').unwrap_or((stem, "-"));
    let has_exponents = !exponent.contains(['-', '.', '/', ']']);
    let is_numbered_throughout = (0..names.len()).all(|power| numbers.iter().flatten().any(|(_, n)| *n == power));
    let has = |power: usize| numbers.contains(&Some((stem.clone(), power)));
    let power = |at: usize| match &numbers[at] {
        Some((other, number)) if other == stem || is_numbered_throughout => Some(*number),
        _ if is_constant_term(&names[at]) && !has(0) => Some(0),
        _ if variable.ends_with(names[at].trim_end_matches('$')) && !names[at].is_empty() && !has(1) => Some(1),
        _ => None,
    };
    let all: Vec<_> = (0..names.len()).map(|at| (power(at), at)).collect();
    let run = all.split(|(power, _)| power.is_none()).max_by_key(|run| run.len())?;
    let (mut powers, mut places): (Vec<_>, Vec<_>) = run.iter().filter_map(|&(power, at)| Some((power?, at))).unzip();
    let (first, last, is_subscripted) =
        (*places.first()?, *places.last()?, places.iter().all(|&at| numbers[at].is_some()));

    let rises = powers.len() > 1 && powers.is_sorted();
    if !rises && !powers.iter().rev().is_sorted() {
        let mut sorted = run.to_vec();
        sorted.sort_by(|a, b| b.cmp(a));
        let is_complete = is_subscripted && (0..run.len()).all(|power| powers.contains(&power));
        if !has_exponents && !is_complete {
            return Some(Series { places, ..Series::default() });
        }
        (powers, places) = sorted.iter().filter_map(|&(power, at)| Some((power?, at))).unzip();
    }
    // The lowest powers often have names of another kind, as in x^3,x^2,linear,c.
    let lowest = *powers.iter().min()?;
    let beyond: Vec<_> = if rises { (0..first).rev().collect() } else { (last + 1..names.len()).collect() };
    let beyond = &beyond[..if run.len() < 3 && beyond.len() > lowest { 0 } else { beyond.len().min(lowest) }];
    let is_constant = |&at: &usize| is_constant_term(&names[at]) || has_exponents && subscript(&names[at]).is_none();
    let ends_in_constant = beyond.last().is_some_and(is_constant) && (beyond.len() == lowest || beyond.len() == 1);
    if ends_in_constant || !rises && beyond.len() == lowest {
        for (&place, power) in beyond.iter().zip((0..beyond.len()).rev()) {
            let at = if rises { 0 } else { places.len() };
            places.insert(at, place);
            powers.insert(at, power);
        }
    }
    // Data frames tell equal names apart by numbers, as in coef,coef.1.
    let is_repeated =
        !has_exponents && first > 0 && !names[first - 1].is_empty() && stem.starts_with(&names[first - 1]);
    if is_repeated && !places.contains(&(first - 1)) {
        places.insert(0, first - 1);
    }
    let top = *powers.iter().max()?;
    let are_powers = if has_exponents {
        beyond.is_empty() || ends_in_constant || beyond.len() < lowest
    } else {
        (lowest == 0 || ends_in_constant)
            && (top + 1 == powers.len() || has(0) && top <= MAX_GUESSED_DEGREE)
            && !is_repeated
    };
    if !are_powers || powers.windows(2).any(|pair| pair[0] == pair[1]) || has_exponents && run.len() < 2 && lowest > 2 {
        powers.clear();
    }
    Some(Series { has_exponents: has_exponents && !powers.is_empty(), places, powers })
}
