//! Gives each column a role, by its name and its cells: a label or index, a coefficient, or a part of one.

use super::names;

/// What the first rows hold in one column.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Content {
    Empty,
    Words,
    /// The rows' own numbers, from 0 or 1.
    Count,
    Ones,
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
    /// Whether each column holds complex numbers, so that none can be a part of one.
    pub is_complex: bool,
}

/// The coefficients among some columns, as far as the file itself tells.
pub struct Roles {
    /// In order, with each real part before its imaginary part.
    pub coefficients: Vec<usize>,
    /// Whether they are real and imaginary parts, if the names tell.
    pub paired: Option<bool>,
    /// Whether the names are all the powers, from the highest down or, if `may_ascend`, up.
    pub names_powers: bool,
    pub may_ascend: bool,
}

impl Columns {
    pub fn content(&self, column: usize) -> Content {
        self.contents.get(column).copied().unwrap_or_default()
    }

    fn name(&self, column: usize) -> Option<String> {
        self.names.get(column).map(|name| names::plain(name))
    }

    /// All but a margin of empty cells and a data frame's unnamed index.
    pub fn by_default(&self) -> Vec<usize> {
        let is_outside = |&column: &usize| {
            self.content(column) == Content::Empty || self.name(column).is_some_and(|name| names::is_unnamed(&name))
        };
        (0..self.width).skip_while(is_outside).collect()
    }

    /// Takes the user's word that these are all coefficients, in this order.
    pub fn roles_as_picked(&self, columns: &[usize]) -> Roles {
        let found = self.roles(columns);
        if found.coefficients == columns {
            return found;
        }
        let names: Vec<_> = columns.iter().filter_map(|&column| self.name(column)).collect();
        let every_other: Vec<_> = names.iter().step_by(2).cloned().collect();
        let may_ascend = names::may_ascend(&names) || (names.len() >= 10 && names::may_ascend(&every_other));
        Roles { coefficients: columns.to_vec(), paired: None, names_powers: false, may_ascend }
    }

    pub fn roles(&self, columns: &[usize]) -> Roles {
        let of_values: Vec<_> =
            columns.iter().copied().filter(|&column| self.content(column) != Content::Words).collect();
        let mut columns = &of_values[..];
        let is_label = |column: usize| self.name(column).is_some_and(|name| names::is_label(&name));
        while let [first, rest @ ..] = columns
            && is_label(*first)
        {
            columns = rest;
        }
        while let [rest @ .., last] = columns
            && is_label(*last)
        {
            columns = rest;
        }
        let Some(names) = columns
            .iter()
            .map(|&column| self.name(column))
            .collect::<Option<Vec<_>>>()
            .filter(|names| !names.is_empty())
        else {
            return Roles { coefficients: columns.to_vec(), paired: None, names_powers: false, may_ascend: false };
        };

        // From here on, a term is one column or a pair of them.
        let pairs = names::complex_pairs(&names);
        let is_paired = pairs.len() >= 2 && 4 * pairs.len() > names.len();
        let (terms, names): (Vec<Vec<usize>>, Vec<String>) = if is_paired {
            pairs.into_iter().map(|(places, name)| (places.map(|place| columns[place]).into(), name)).unzip()
        } else {
            (columns.iter().map(|&column| vec![column]).collect(), names)
        };
        let (places, names_powers) = if let Some(order) = names::shuffled_powers(&names) {
            (order, true)
        } else if let Some(order) = names::shuffled_letters(&names) {
            (order, false)
        } else if let Some(series) = names::series(&names) {
            (series.places.collect(), series.names_powers)
        } else {
            let is_index = self.content(terms[0][0]) == Content::Count && !names::is_leading_term(&names[0]);
            ((usize::from(is_index)..names.len()).collect(), false)
        };
        let names: Vec<_> = places.iter().map(|&place| names[place].clone()).collect();
        let could_pair = names.chunks_exact(2).all(|pair| names::could_be_parts(&pair[0], &pair[1]));
        let every_other: Vec<_> = names.iter().step_by(2).cloned().collect();
        Roles {
            coefficients: places.iter().flat_map(|&place| terms[place].clone()).collect(),
            paired: if is_paired { Some(true) } else { (names_powers || !could_pair).then_some(false) },
            names_powers: names_powers || names::rises_from_zero(&names),
            may_ascend: names::may_ascend(&names) || (names.len() >= 10 && names::may_ascend(&every_other)),
        }
    }
}
