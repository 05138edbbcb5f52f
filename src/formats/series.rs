//! Finds the names in a header that go together, such as `a,…,f` or `x^4,x^2,1`, and the powers that they name.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::names::{is_constant_term, is_leading_term, is_letter, numbered, subscript};

/// Fewer names than this may go together by chance.
const MIN_LENGTH: usize = 3;

#[derive(Clone, Default)]
pub struct Series {
    /// Where the names stand, in the order in which they belong.
    pub places: Vec<usize>,
    /// The power that each names, or none at all.
    pub powers: Vec<usize>,
    /// Whether they are written as in `x^2`. Subscripts that rise may count from either end.
    pub has_exponents: bool,
}

impl Series {
    fn without_powers(places: Vec<usize>) -> Self {
        Self { places, ..Self::default() }
    }
}

/// The longest series, with a neighbour such as `leading` if that continues it.
pub fn series(names: &[String]) -> Option<Series> {
    let candidates = [by_letters(names), by_numbers(names)];
    let mut series = candidates.into_iter().flatten().max_by_key(|series| series.places.len())?;
    let first = *series.places.iter().min()?;
    let last = *series.places.iter().max()?;
    let rises = series.powers.first() < series.powers.last();
    let next_power = series.powers.iter().max().map(|power| power + 1);
    if rises && names.get(last + 1).is_some_and(|name| is_leading_term(name)) {
        series.places.push(last + 1);
        series.powers.extend(next_power);
    } else if !rises && first > 0 && is_leading_term(&names[first - 1]) {
        series.places.insert(0, first - 1);
        series.powers.splice(0..0, next_power);
    }
    let is_whole_header = series.places.len() == names.len() && series.powers.len() > 1;
    (series.places.len() >= MIN_LENGTH || is_whole_header).then_some(series)
}

/// The names `a`, `b`, `c` and so on, and any single letters or constant term right after them.
fn by_letters(names: &[String]) -> Option<Series> {
    let place_of = |letter: char| names.iter().position(|name| name.chars().eq([letter]));
    let mut places: Vec<_> = ('a'..='z').map_while(place_of).collect();
    if places.len() < MIN_LENGTH {
        return None;
    }
    let last = *places.iter().max()?;
    let continues = |&place: &usize| is_letter(&names[place]) || is_constant_term(&names[place]);
    places.extend((last + 1..names.len()).take_while(continues));
    Some(Series::without_powers(places))
}

/// A name without its digits, which is its stem, and its number: `c` and 5 for `c5`.
type Numbered = Option<(String, usize)>;

/// Where a name stands, and the power that it would name.
#[derive(Clone, Copy)]
struct Term {
    place: usize,
    power: usize,
}

/// Names such as `c2,c1,c0` or `1,x,x^2`.
fn by_numbers(names: &[String]) -> Option<Series> {
    let numbers = stems_and_numbers(names);
    let stem = stem_of_longest_run(&numbers)?;
    // A unit such as [m^2] is no power of the variable, and nor is x^-1 or x^0.5.
    let has_exponents = stem.split_once('^').is_some_and(|(_, exponent)| !exponent.contains(['-', '.', '/', ']']));
    let mut terms = longest_run_of_terms(names, &numbers, stem);
    let run_length = terms.len();
    let first = terms.first()?.place;
    let last = terms.last()?.place;

    let rises = run_length > 1 && terms.is_sorted_by_key(|term| term.power);
    let falls = terms.is_sorted_by_key(|term| Reverse(term.power));
    if !rises && !falls {
        terms.sort_by_key(|term| Reverse((term.power, term.place)));
        let are_all_numbered = terms.iter().all(|term| numbers[term.place].is_some());
        let has_every_power = terms.iter().map(|term| term.power).eq((0..run_length).rev());
        let is_complete = are_all_numbered && has_every_power;
        if !has_exponents && !is_complete {
            return Some(Series::without_powers((first..=last).collect()));
        }
    }

    // The lowest powers often have names of another kind, as in x^3,x^2,linear,c.
    let lowest = terms.iter().map(|term| term.power).min()?;
    let mut neighbours: Vec<_> = if rises { (0..first).rev().collect() } else { (last + 1..names.len()).collect() };
    if run_length < MIN_LENGTH && neighbours.len() > lowest {
        neighbours.clear();
    }
    neighbours.truncate(lowest);
    let fill_lower_powers = neighbours.len() == lowest;
    let is_constant = |name: &str| is_constant_term(name) || has_exponents && subscript(name).is_none();
    let last_is_constant = neighbours.last().is_some_and(|&place| is_constant(&names[place]));
    let ends_in_constant = last_is_constant && (fill_lower_powers || neighbours.len() == 1);
    if ends_in_constant || !rises && fill_lower_powers {
        for (&place, power) in neighbours.iter().zip((0..neighbours.len()).rev()) {
            let low_end = if rises { 0 } else { terms.len() };
            terms.insert(low_end, Term { place, power });
        }
    }
    let mut places: Vec<_> = terms.iter().map(|term| term.place).collect();
    let powers: Vec<_> = terms.iter().map(|term| term.power).collect();

    // Data frames tell equal names apart by numbers, as in coef,coef.1.
    let is_bare_stem = |name: &String| !name.is_empty() && stem.starts_with(name);
    let are_copies = !has_exponents && names[..first].last().is_some_and(is_bare_stem);
    if are_copies && !places.contains(&(first - 1)) {
        places.insert(0, first - 1);
    }

    let are_powers = if has_exponents {
        let is_lone_high_power = run_length == 1 && lowest > 2;
        let has_unexplained_neighbours = !neighbours.is_empty() && fill_lower_powers && !ends_in_constant;
        !is_lone_high_power && !has_unexplained_neighbours
    } else {
        let highest = *powers.iter().max()?;
        let reaches_constant = lowest == 0 || ends_in_constant;
        let has_gaps = highest + 1 != powers.len();
        let may_have_gaps = has_number(&numbers, stem, 0);
        reaches_constant && (!has_gaps || may_have_gaps) && !are_copies
    };
    let repeats_a_power = powers.windows(2).any(|pair| pair[0] == pair[1]);
    if !are_powers || repeats_a_power {
        return Some(Series::without_powers(places));
    }
    Some(Series { places, powers, has_exponents })
}

fn stems_and_numbers(names: &[String]) -> Vec<Numbered> {
    // Bare numbers are positions, unless they fall to zero. Then they are given a stem.
    let falls_to_zero = names.windows(2).any(|pair| pair == ["1", "0"]);
    let split = |name: &String| match numbered(name) {
        None if falls_to_zero => numbered(&format!("c{name}")),
        found => found,
    };
    names.iter().map(split).collect()
}

fn stem_of(name: &Numbered) -> Option<&str> {
    name.as_ref().map(|(stem, _)| stem.as_str())
}

fn stem_of_longest_run(numbers: &[Numbered]) -> Option<&str> {
    let runs = numbers.chunk_by(|a, b| stem_of(a) == stem_of(b));
    let longest = runs.filter(|run| run[0].is_some()).max_by_key(|run| run.len())?;
    stem_of(&longest[0])
}

fn has_number(numbers: &[Numbered], stem: &str, number: usize) -> bool {
    numbers.iter().flatten().any(|(other_stem, other_number)| other_stem == stem && *other_number == number)
}

/// The most names in a row that each have this stem, or are its bare variable or a constant term.
fn longest_run_of_terms(names: &[String], numbers: &[Numbered], stem: &str) -> Vec<Term> {
    // If every number is there, as in b2,a1,a0, the stems may differ.
    let present: HashSet<usize> = numbers.iter().flatten().map(|(_, number)| *number).collect();
    let has_every_number = (0..names.len()).all(|number| present.contains(&number));
    let lacks_zero = !has_number(numbers, stem, 0);
    let lacks_one = !has_number(numbers, stem, 1);
    let variable = stem.split_once('^').map_or(stem, |(variable, _)| variable);
    let is_variable = |name: &str| !name.is_empty() && variable.ends_with(name.trim_end_matches('$'));
    let term_at = |place: usize| {
        let power = match &numbers[place] {
            Some((own_stem, number)) if own_stem == stem || has_every_number => *number,
            _ if lacks_zero && is_constant_term(&names[place]) => 0,
            _ if lacks_one && is_variable(&names[place]) => 1,
            _ => return None,
        };
        Some(Term { place, power })
    };
    let terms: Vec<_> = (0..names.len()).map(term_at).collect();
    let longest = terms.split(Option::is_none).max_by_key(|run| run.len()).unwrap_or_default();
    longest.iter().flatten().copied().collect()
}
