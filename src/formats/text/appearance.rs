//! What one record looks like: a row, names, types, or numbers that count the columns.

use super::cells::Cell;
use super::sample::Record;
use crate::formats::chunk::to_text;
use crate::formats::names;

/// Without their widths, as in `10N`, `float64` or `<dbl>`.
const TYPES: [&str; 12] = ["n", "s", "f", "i", "float", "double", "dbl", "real", "int", "numeric", "str", "chr"];
/// Fewer whole numbers than this may stand in a pattern by chance.
const MIN_PATTERN_LENGTH: usize = 3;
/// Fewer fields than this may be one word by chance.
const MIN_REPEATED_WORDS: usize = 5;

/// Columns that are named by numbers, as data frames' often are.
#[derive(Clone, Copy)]
pub struct Numbering {
    /// How many fields stand before the numbers.
    pub start: usize,
    pub count: usize,
    pub rises_from_zero: bool,
    pub reaches_zero: bool,
}

impl Record<'_> {
    /// The column of its first value and all its values, if they are three or more whole numbers side by side.
    fn whole_numbers(&self) -> Option<(usize, Vec<u64>)> {
        let start = self.cells.iter().position(|cell| cell.is_value())?;
        let columns = start..start + self.values();
        let numbers: Vec<_> = columns.map(|column| self.whole_number(column)).collect::<Option<_>>()?;
        (numbers.len() >= MIN_PATTERN_LENGTH).then_some((start, numbers))
    }

    /// How it would number the columns, if its values count up or down by one.
    pub fn numbering(&self) -> Option<Numbering> {
        let (start, numbers) = self.whole_numbers()?;
        let counts_up = numbers.is_sorted_by(|a, b| b.checked_sub(*a) == Some(1));
        let counts_down = numbers.is_sorted_by(|a, b| a.checked_sub(*b) == Some(1));
        if !counts_up && !counts_down {
            return None;
        }

        let rises_from_zero = numbers[0] == 0;
        let reaches_zero = numbers.contains(&0);
        Some(Numbering { start, count: numbers.len(), rises_from_zero, reaches_zero })
    }

    /// Whether its values rise or fall in equal steps, as years do.
    pub fn is_evenly_spaced(&self) -> bool {
        let Some((_, numbers)) = self.whole_numbers() else { return false };
        let step = |pair: &[u64]| i128::from(pair[1]) - i128::from(pair[0]);
        let first_step = step(&numbers);
        first_step != 0 && numbers.windows(2).all(|pair| step(pair) == first_step)
    }

    /// Whether its values count up from zero or down to zero.
    pub fn counts_with_zero(&self) -> bool {
        self.numbering().is_some_and(|numbering| numbering.reaches_zero)
    }

    /// Whether it has a name twice in a row, as the upper level of a header has.
    pub fn repeats_a_name(&self) -> bool {
        (1..self.fields.len()).any(|k| self.cells[k] == Cell::Word && self.fields[k] == self.fields[k - 1])
    }

    /// Whether it is the line that pandas gives to the names of the index, below the last level of a header.
    pub fn names_an_index_of(&self, header: &Record) -> bool {
        let is_all_words = self.cells.iter().all(|&cell| cell == Cell::Word);
        let is_under_half_as_wide = 2 * self.fields.len() < header.fields.len();
        is_all_words && is_under_half_as_wide
    }

    pub fn gives_types(&self) -> bool {
        // Names such as f5,…,f0 differ from each other.
        let repeats_a_field = self.fields.windows(2).any(|pair| pair[0] == pair[1]);
        self.numbers() == 0 && repeats_a_field && self.fields.iter().all(|field| is_type(field))
    }

    pub fn has_blank_corner(&self) -> bool {
        self.cells.first() == Some(&Cell::Empty)
    }

    /// Whether its one value is the constant term of a header such as `x^5,…,x,1`.
    fn is_header_of_powers(&self, width: usize) -> bool {
        if self.values() != 1 {
            return false;
        }

        let count = self.fields.len();
        let is_one = |field: &&[u8]| *field == b"1";
        let has_one_at_an_end = is_one(&self.fields[0]) || is_one(&self.fields[count - 1]);
        if has_one_at_an_end && count >= width.clamp(3, 5) {
            return true;
        }

        let is_full_with_a_one = count == width && self.fields.iter().any(is_one);
        is_full_with_a_one && names::plain(&to_text(self.text)).contains('^')
    }

    /// Whether it must be taken as a row, good or bad, in a table of this width.
    pub fn is_row(&self, width: usize) -> bool {
        let values = self.values();
        let count = self.fields.len();
        let starts_with_value = self.cells.first().is_some_and(|cell| cell.is_value());
        let is_mostly_values = 2 * values > count || (2 * values == count && starts_with_value);
        // Names differ from each other; one word for every failed value does not.
        let repeats_one_word = count >= MIN_REPEATED_WORDS && self.fields.iter().all(|field| *field == self.fields[0]);
        let is_full_with_a_number = count == width && self.numbers() > 0;

        let looks_like_a_row = is_mostly_values || repeats_one_word || is_full_with_a_number;
        looks_like_a_row && !self.is_header_of_powers(width)
    }
}

fn is_type(field: &[u8]) -> bool {
    let word: Vec<_> = field.iter().copied().filter(|byte| !b"0123456789<>".contains(byte)).collect();
    TYPES.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
}
