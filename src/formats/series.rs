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

    /// Whether the powers are known, and the lowest comes first.
    pub fn rises(&self) -> bool {
        self.powers.first() < self.powers.last()
    }
}

/// The longest series, with a neighbour such as `leading` if that continues it.
pub fn series(names: &[String]) -> Option<Series> {
    let candidates = [by_letters(names), by_numbers(names)];
    let mut series = candidates.into_iter().flatten().max_by_key(|series| series.places.len())?;

    let first = *series.places.iter().min()?;
    let last = *series.places.iter().max()?;
    let rises = series.rises();
    let next_power = series.powers.iter().max().map(|power| power + 1);
    if rises && names.get(last + 1).is_some_and(|name| is_leading_term(name)) {
        series.places.push(last + 1);
        series.powers.extend(next_power);
    } else if !rises && first > 0 && is_leading_term(&names[first - 1]) {
        series.places.insert(0, first - 1);
        if let Some(power) = next_power {
            series.powers.insert(0, power);
        }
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

/// A name in two parts: `c5` has the stem `c` and the number 5.
struct Numbered {
    stem: String,
    number: usize,
}

/// Where a name stands, and the power that it would name.
#[derive(Clone, Copy)]
struct Term {
    place: usize,
    power: usize,
}

/// Names that stand side by side and share a stem.
struct Run {
    terms: Vec<Term>,
    /// The places of its ends.
    first: usize,
    last: usize,
    lowest_power: usize,
    rises: bool,
    falls: bool,
}

impl Run {
    fn new(terms: Vec<Term>) -> Option<Self> {
        Some(Self {
            first: terms.first()?.place,
            last: terms.last()?.place,
            lowest_power: terms.iter().map(|term| term.power).min()?,
            rises: terms.len() > 1 && terms.is_sorted_by_key(|term| term.power),
            falls: terms.is_sorted_by_key(|term| Reverse(term.power)),
            terms,
        })
    }
}

/// The names past the low end of a run. The lowest powers often have names of another kind, as in `x^3,x^2,linear,c`.
struct Neighbours {
    /// The nearest first, and at most one for each power below the run's.
    places: Vec<usize>,
    fill_lower_powers: bool,
    end_in_constant: bool,
}

impl Neighbours {
    fn of(run: &Run, names: &[String], has_exponents: bool) -> Self {
        let mut places: Vec<_> =
            if run.rises { (0..run.first).rev().collect() } else { (run.last + 1..names.len()).collect() };
        if run.terms.len() < MIN_LENGTH && places.len() > run.lowest_power {
            places.clear();
        }
        places.truncate(run.lowest_power);

        let fill_lower_powers = places.len() == run.lowest_power;
        let is_constant = |name: &str| is_constant_term(name) || (has_exponents && subscript(name).is_none());
        let last_is_constant = places.last().is_some_and(|&place| is_constant(&names[place]));
        let end_in_constant = last_is_constant && (fill_lower_powers || places.len() == 1);
        Self { places, fill_lower_powers, end_in_constant }
    }

    /// The run's terms, with these at its low end if they continue it.
    fn joined_to(&self, run: &Run) -> Vec<Term> {
        let mut terms = run.terms.clone();
        if self.end_in_constant || (!run.rises && self.fill_lower_powers) {
            let powers = (0..self.places.len()).rev();
            for (&place, power) in self.places.iter().zip(powers) {
                let low_end = if run.rises { 0 } else { terms.len() };
                terms.insert(low_end, Term { place, power });
            }
        }
        terms
    }
}

/// Names such as `c2,c1,c0` or `1,x,x^2`.
fn by_numbers(names: &[String]) -> Option<Series> {
    let numbers = stems_and_numbers(names);
    let stem = stem_of_longest_run(&numbers)?;
    let has_exponents = takes_an_exponent(stem);

    let mut run = Run::new(longest_run_of_terms(names, &numbers, stem))?;
    if !run.rises && !run.falls {
        run.terms.sort_by_key(|term| Reverse((term.power, term.place)));
        if !has_exponents && !numbers_every_power(&run.terms, &numbers) {
            return Some(Series::without_powers((run.first..=run.last).collect()));
        }
    }

    let neighbours = Neighbours::of(&run, names, has_exponents);
    let terms = neighbours.joined_to(&run);
    let mut places: Vec<_> = terms.iter().map(|term| term.place).collect();
    let powers: Vec<_> = terms.iter().map(|term| term.power).collect();

    // Data frames tell equal names apart by numbers, as in coef,coef.1.
    let is_bare_stem = |name: &String| !name.is_empty() && stem.starts_with(name);
    let are_copies = !has_exponents && names[..run.first].last().is_some_and(is_bare_stem);
    if are_copies {
        if !places.contains(&(run.first - 1)) {
            places.insert(0, run.first - 1);
        }
        return Some(Series::without_powers(places));
    }

    let are_powers = if has_exponents {
        exponents_are_powers(&run, &neighbours)
    } else {
        let highest = *powers.iter().max()?;
        let reaches_constant = run.lowest_power == 0 || neighbours.end_in_constant;
        let has_gaps = highest + 1 != powers.len();
        let may_have_gaps = has_number(&numbers, stem, 0);
        reaches_constant && (!has_gaps || may_have_gaps)
    };
    let repeats_a_power = powers.windows(2).any(|pair| pair[0] == pair[1]);
    if !are_powers || repeats_a_power {
        return Some(Series::without_powers(places));
    }
    Some(Series { places, powers, has_exponents })
}

/// A unit such as `[m^2]` is no power of the variable, and nor is `x^-1` or `x^0.5`.
fn takes_an_exponent(stem: &str) -> bool {
    let Some((_, exponent)) = stem.split_once('^') else { return false };
    !exponent.contains(['-', '.', '/', ']'])
}

/// Whether each of these terms has a number of its own, and they count down to zero.
fn numbers_every_power(terms: &[Term], numbers: &[Option<Numbered>]) -> bool {
    let are_all_numbered = terms.iter().all(|term| numbers[term.place].is_some());
    let every_power = (0..terms.len()).rev();
    are_all_numbered && terms.iter().map(|term| term.power).eq(every_power)
}

fn exponents_are_powers(run: &Run, neighbours: &Neighbours) -> bool {
    let is_lone_high_power = run.terms.len() == 1 && run.lowest_power > 2;
    let has_unexplained_neighbours =
        !neighbours.places.is_empty() && neighbours.fill_lower_powers && !neighbours.end_in_constant;
    !is_lone_high_power && !has_unexplained_neighbours
}

/// The parts of each name, if it has a number.
fn stems_and_numbers(names: &[String]) -> Vec<Option<Numbered>> {
    // Bare numbers are positions, unless they fall to zero. Then they are given a stem.
    let falls_to_zero = names.windows(2).any(|pair| pair == ["1", "0"]);
    let mut numbers = Vec::with_capacity(names.len());
    for name in names {
        let mut parts = numbered(name);
        if parts.is_none() && falls_to_zero {
            parts = numbered(&format!("c{name}"));
        }
        numbers.push(parts.map(|(stem, number)| Numbered { stem, number }));
    }
    numbers
}

fn stem_of(name: &Option<Numbered>) -> Option<&str> {
    name.as_ref().map(|name| name.stem.as_str())
}

fn stem_of_longest_run(numbers: &[Option<Numbered>]) -> Option<&str> {
    let runs = numbers.chunk_by(|a, b| stem_of(a) == stem_of(b));
    let longest = runs.filter(|run| run[0].is_some()).max_by_key(|run| run.len())?;
    stem_of(&longest[0])
}

fn has_number(numbers: &[Option<Numbered>], stem: &str, number: usize) -> bool {
    numbers.iter().flatten().any(|name| name.stem == stem && name.number == number)
}

/// The most names in a row that each have this stem, or are its bare variable or a constant term.
fn longest_run_of_terms(names: &[String], numbers: &[Option<Numbered>], stem: &str) -> Vec<Term> {
    // If every number is there, as in b2,a1,a0, the stems may differ.
    let present: HashSet<usize> = numbers.iter().flatten().map(|name| name.number).collect();
    let has_every_number = (0..names.len()).all(|number| present.contains(&number));
    let lacks_zero = !has_number(numbers, stem, 0);
    let lacks_one = !has_number(numbers, stem, 1);
    let variable = stem.split_once('^').map_or(stem, |(variable, _)| variable);

    let mut terms = Vec::with_capacity(names.len());
    for (place, name) in names.iter().enumerate() {
        let power = match &numbers[place] {
            Some(parts) if parts.stem == stem || has_every_number => Some(parts.number),
            _ if lacks_zero && is_constant_term(name) => Some(0),
            _ if lacks_one && is_bare_variable(name, variable) => Some(1),
            _ => None,
        };
        terms.push(power.map(|power| Term { place, power }));
    }

    let runs = terms.split(Option::is_none);
    let longest = runs.max_by_key(|run| run.len()).unwrap_or_default();
    longest.iter().flatten().copied().collect()
}

/// Whether it is the variable with no exponent. TeX closes such a name with a dollar sign.
fn is_bare_variable(name: &str, variable: &str) -> bool {
    !name.is_empty() && variable.ends_with(name.trim_end_matches('$'))
}
