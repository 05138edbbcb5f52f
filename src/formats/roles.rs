//! Gives each column a role, by its name and its cells: a label or index, a coefficient, or a part of one.

use std::collections::HashSet;

use super::names::{self, Weight};
use super::series::{Series, series};
use crate::batch::rows::MAX_DEGREE;

/// Twice the columns of the longest row: re,im pairs, each part with its error. A table that is wider still is
/// refused whatever its names say, so they are not examined.
pub const MAX_NAMES: usize = 8 * (MAX_DEGREE + 1);

/// What the first rows hold in one column.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Content {
    Empty,
    Words,
    /// Numbers that may be labels, such as the rows' own.
    Marks,
    Ones,
    Complex,
    #[default]
    Other,
}

/// What a file says about its columns. Either list may be shorter than the table is wide.
#[derive(Default)]
pub struct Columns {
    pub width: usize,
    pub names: Vec<String>,
    pub contents: Vec<Content>,
    /// Whether the width gives the degree, as that of a two-dimensional array does.
    pub width_is_meant: bool,
    /// Words above the table that put the constant term first.
    pub ascent_above: Option<(Weight, String)>,
}

/// The coefficients among some columns, as far as the file itself tells.
pub struct Roles {
    /// Their columns in order, with each real part before its imaginary part, and their powers.
    pub terms: Series,
    /// Whether the names are those of real and imaginary parts.
    pub paired: bool,
    /// How much it counts if other columns are read, or in another order.
    pub weight: Weight,
}

impl Columns {
    pub fn content(&self, column: usize) -> Content {
        self.contents.get(column).copied().unwrap_or_default()
    }

    /// Their names as `names::plain` spells them, or none unless all have one.
    pub fn names_of(&self, columns: &[usize]) -> Vec<String> {
        if columns.len() > MAX_NAMES {
            return Vec::new();
        }
        let plain_name = |&column: &usize| self.names.get(column).map(|name| names::plain(name));
        let names: Option<Vec<_>> = columns.iter().map(plain_name).collect();
        names.unwrap_or_default()
    }

    /// All but a margin of empty cells and a data frame's unnamed index.
    pub fn by_default(&self) -> Vec<usize> {
        let is_unnamed = |column: usize| self.names_of(&[column]).iter().any(|name| names::is_unnamed(name));
        let first = (0..self.width).find(|&column| self.content(column) != Content::Empty && !is_unnamed(column));
        (first.unwrap_or(1)..self.width).collect()
    }

    /// Takes the user's word that these are all coefficients, in this order.
    pub fn roles_as_picked(&self, columns: &[usize]) -> Roles {
        let found = self.roles(columns);
        if found.terms.places == columns {
            return found;
        }
        let terms = Series { places: columns.to_vec(), ..Series::default() };
        Roles { terms, paired: false, weight: Weight::Suspicion }
    }

    pub fn roles(&self, all: &[usize]) -> Roles {
        let Values { columns, has_labels, mut is_sure } = self.without_labels(all);

        // From here on, a term is one column or a pair of them.
        let names = self.names_of(&columns);
        let pairs = names::complex_pairs(&names);
        let columns_in_pairs = 2 * pairs.len();
        let paired = pairs.len() >= 2 && 2 * columns_in_pairs > names.len();
        let has_split_pair = pairs.iter().any(|([re, im], _)| re + 1 != *im);
        is_sure |= paired && has_split_pair;
        let (parts, names): (Vec<Vec<usize>>, Vec<String>) = if paired {
            pairs.into_iter().map(|([re, im], name)| (vec![columns[re], columns[im]], name)).unzip()
        } else {
            (columns.iter().map(|&column| vec![column]).collect(), names)
        };

        let mut terms = if let Some(series) = series(&names) {
            is_sure |= is_beyond_chance(&series, &names);
            is_sure |= has_labels && series.places.len() == names.len();
            series
        } else {
            let is_lead = |at: usize| names.get(at).is_some_and(|name| names::is_leading_term(name));
            let is_term = |&at: &usize| paired || self.content(parts[at][0]) != Content::Marks || is_lead(at);
            Series { places: (0..parts.len()).filter(is_term).collect(), ..Series::default() }
        };

        terms.places = terms.places.iter().flat_map(|&place| parts[place].clone()).collect();
        Roles { terms, paired, weight: Weight::of(is_sure) }
    }

    /// Leaves out columns of words, uncertainties if each value has one, and labels at either end.
    fn without_labels(&self, all: &[usize]) -> Values {
        let mut columns = all.to_vec();
        columns.retain(|&column| self.content(column) != Content::Words);
        let names = self.names_of(&columns);
        let count = columns.len();
        let has_words = count < all.len();
        let starts_with_label = names.first().is_some_and(|name| names::is_label(name));

        let known: HashSet<&str> = names.iter().map(String::as_str).collect();
        let values: Vec<_> = (0..names.len()).filter(|&at| !names::is_uncertainty(&names[at], &known)).collect();
        if 2 * values.len() == count {
            columns = values.iter().map(|&at| columns[at]).collect();
        }

        let is_label = |column: usize| self.names_of(&[column]).iter().any(|name| names::may_be_label(name));
        let start = columns.iter().take_while(|&&column| is_label(column)).count();
        let labels_hold_marks = columns[..start].iter().any(|&column| self.content(column) == Content::Marks);
        columns.drain(..start);
        while columns.last().is_some_and(|&column| is_label(column)) {
            columns.pop();
        }

        let has_labels = columns.len() < count;
        Values { columns, has_labels, is_sure: has_words || starts_with_label || labels_hold_marks }
    }
}

/// The columns that are left when labels are set aside.
struct Values {
    columns: Vec<usize>,
    /// Whether any column was left out for its name.
    has_labels: bool,
    /// Whether any column is surely no coefficient.
    is_sure: bool,
}

/// Whether more than half of the names give powers. Just half may be chance, if other names are numbered too.
fn is_beyond_chance(series: &Series, names: &[String]) -> bool {
    let members: HashSet<_> = series.places.iter().collect();
    let are_others_plain = (0..names.len()).all(|at| members.contains(&at) || names::subscript(&names[at]).is_none());
    let twice_the_powers = 2 * series.powers.len();
    if are_others_plain { twice_the_powers >= names.len() } else { twice_the_powers > names.len() }
}
