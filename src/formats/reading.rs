//! Reads a table as the flags say, and finds what in the file speaks against that.

use super::columns::{ColumnMap, MAX_GUESSED_DEGREE, pick};
use super::error::FormatError;
use super::names::{self, Weight};
use super::roles::{Columns, Content, Roles};
use super::selection::Selection;
use super::series::Series;
use crate::batch::options::{Basis, Order};
use crate::batch::rows::MAX_DEGREE;

/// The degree of a table that states none.
pub const QUINTIC: usize = 5;
/// The columns of a quintic, with one for each term or with re,im pairs.
pub const QUINTIC_TERMS: usize = QUINTIC + 1;
pub const QUINTIC_PARTS: usize = 2 * QUINTIC_TERMS;

pub struct Reading {
    /// It must not be used if there is evidence against it.
    pub map: ColumnMap,
    pub roles: Roles,
    /// The weightiest, if there are several.
    pub objection: Option<Objection>,
}

pub struct Objection {
    pub weight: Weight,
    pub cause: String,
    /// Whether `--order` answers it.
    pub is_of_order: bool,
}

impl Objection {
    fn to_columns(weight: Weight, cause: String) -> Self {
        Self { weight, cause, is_of_order: false }
    }

    fn to_order(weight: Weight, cause: String) -> Self {
        Self { weight, cause, is_of_order: true }
    }
}

impl Reading {
    pub fn new(selection: &Selection, table: &Columns) -> Result<Self, FormatError> {
        let mut picked = match &selection.columns {
            Some(list) => pick(list, table.width, &table.names)?,
            None => table.by_default(),
        };
        let roles = if selection.columns.is_some() { table.roles_as_picked(&picked) } else { table.roles(&picked) };
        let named = &roles.terms;
        if named.has_exponents && named.places.len() == picked.len() && selection.order.is_none() {
            picked.clone_from(&named.places);
        }

        let choice = Choice::new(selection, table, &roles, picked);
        let map = choice.map();
        let mut objections = choice.against_columns(&map);
        objections.extend(choice.against_order(&map));
        let objection = objections.into_iter().min_by_key(|objection| objection.weight);
        Ok(Self { map, roles, objection })
    }
}

/// The columns that are taken as coefficients, and what the flags and the header say of them.
struct Choice<'a> {
    selection: &'a Selection,
    table: &'a Columns,
    roles: &'a Roles,
    /// The terms that the header names, which may be other columns than those picked.
    named: &'a Series,
    picked: Vec<usize>,
    is_real: bool,
    /// The power that each picked column names, or none at all.
    powers: &'a [usize],
    powers_rise: bool,
    order: Order,
    /// The highest of the powers, if they run in that order.
    top_power: Option<usize>,
}

impl<'a> Choice<'a> {
    fn new(selection: &'a Selection, table: &'a Columns, roles: &'a Roles, picked: Vec<usize>) -> Self {
        let named = &roles.terms;
        let is_real = picked.iter().all(|&column| table.content(column) != Content::Complex);
        let powers = if named.places == picked { &named.powers[..] } else { &[] };
        let powers_rise = powers.first() < powers.last();

        let is_ascending = if selection.basis == Basis::Power {
            powers_rise && named.has_exponents
        } else {
            powers_rise || powers.is_empty()
        };
        let named_order = if is_ascending { Order::Ascending } else { Order::Descending };
        let order = selection.order.unwrap_or(named_order);
        let run_in_order = powers_rise == (order == Order::Ascending);
        let top_power = if run_in_order { powers.iter().copied().max() } else { None };
        Self { selection, table, roles, named, picked, is_real, powers, powers_rise, order, top_power }
    }

    fn map(&self) -> ColumnMap {
        let degree = self.selection.degree.or(self.stated_degree()).unwrap_or(QUINTIC);
        let has_gaps = self.skips_powers(degree);
        ColumnMap {
            width: self.table.width,
            picked: self.picked.clone(),
            paired: if has_gaps { self.roles.paired } else { self.could_pair(degree) },
            monic: self.selection.monic,
            order: self.order,
            basis: self.selection.basis,
            degree,
            powers: has_gaps.then(|| self.powers.to_vec()),
            runs_down: false,
        }
    }

    /// How many coefficients a row of this degree holds.
    fn terms_in_row(&self, degree: usize) -> usize {
        degree + 1 - usize::from(self.selection.monic)
    }

    fn could_pair(&self, degree: usize) -> bool {
        self.is_real && self.picked.len() == 2 * self.terms_in_row(degree)
    }

    /// The degree that the file itself gives, if that is one to believe.
    fn stated_degree(&self) -> Option<usize> {
        let terms = if self.table.width_is_meant { self.terms_by_width()? } else { self.terms_by_header()? };
        let degree = terms.checked_sub(1)?;

        // Subscripts that rise by one may only number the polynomials of a transposed table.
        let has_every_power = self.top_power.is_some_and(|top| top + 1 == self.powers.len());
        let may_number_columns = self.has_rising_subscripts() && has_every_power;
        let names_powers = !self.table.width_is_meant && self.top_power.is_some() && !may_number_columns;
        let limit = if names_powers { MAX_DEGREE } else { MAX_GUESSED_DEGREE };
        (1..=limit).contains(&degree).then_some(degree)
    }

    fn terms_by_width(&self) -> Option<usize> {
        let count = self.picked.len();
        let fits_a_quintic =
            count == QUINTIC_TERMS || (count == QUINTIC_PARTS && self.is_real) || self.could_pair(QUINTIC);
        if fits_a_quintic {
            return None;
        }
        Some(count + usize::from(self.selection.monic))
    }

    fn terms_by_header(&self) -> Option<usize> {
        // Twelve names that rise from c0 may only number the columns.
        let ends_at_last_part = self.powers.last() == Some(&(QUINTIC_PARTS - 1));
        let are_positions = self.has_rising_subscripts() && !self.roles.paired && ends_at_last_part;
        if self.selection.monic || (are_positions && self.selection.basis == Basis::Power) {
            return None;
        }
        Some(self.top_power.map_or(self.powers.len(), |top| top + 1))
    }

    fn has_rising_subscripts(&self) -> bool {
        self.powers_rise && !self.named.has_exponents
    }

    /// Whether the header names only some powers of this degree, as `x^4,x^2,1` does.
    fn skips_powers(&self, degree: usize) -> bool {
        let Some(top) = self.top_power else { return false };
        let fits_degree = if self.selection.monic {
            self.selection.degree.is_some() && top < degree && top >= self.powers.len()
        } else {
            top == degree
        };
        fits_degree && self.powers.len() < self.terms_in_row(degree)
    }

    /// The picked columns' names, for a message.
    fn header(&self) -> String {
        let names: Vec<_> = self.picked.iter().filter_map(|&column| self.table.names.get(column).cloned()).collect();
        format!("the header {:.200}", names.join(","))
    }

    fn against_columns(&self, map: &ColumnMap) -> Vec<Objection> {
        if let Some(objection) = self.against_count(map) {
            return vec![objection];
        }

        let mut found = Vec::new();
        found.extend(self.against_places());
        if self.selection.columns.is_some() && self.selection.degree.is_some() {
            return found;
        }

        let has_high_subscripts =
            !self.named.has_exponents && self.named.powers.iter().any(|&power| power > MAX_DEGREE);
        if self.selection.degree.is_none() && has_high_subscripts {
            let cause = format!("{} may name powers that are too high", self.header());
            found.push(Objection::to_columns(Weight::Suspicion, cause));
        }
        found.extend(self.against_pairing(map));
        found
    }

    /// Objects if there are too few or too many columns for the degree.
    fn against_count(&self, map: &ColumnMap) -> Option<Objection> {
        let count = self.picked.len();
        let terms = self.terms_in_row(map.degree);
        if count == terms || map.paired || map.powers.is_some() {
            return None;
        }

        let subject = if self.selection.columns.is_some() { "--columns picks" } else { "it has" };
        let plural = if count == 1 { "" } else { "s" };
        let kind = if map.degree == QUINTIC { "a quintic".into() } else { format!("degree {}", map.degree) };
        let flag = if map.monic { " with --monic" } else { "" };
        let pairs = if self.is_real { format!(" (or {} real ones as re,im pairs)", 2 * terms) } else { String::new() };
        let cause = format!("{subject} {count} column{plural}, but {kind}{flag} needs {terms}{pairs}");
        Some(Objection::to_columns(Weight::Evidence, cause))
    }

    /// Objects if the picked columns are not the terms that the header names, in their order.
    fn against_places(&self) -> Option<Objection> {
        let weight = self.roles.weight;
        let places = &self.named.places;
        if let Some(&stranger) = self.picked.iter().find(|column| !places.contains(column)) {
            let name = self.table.names.get(stranger).map_or(String::new(), |name| format!(", '{name:.40}',"));
            let cause = format!("column {}{name} looks like a label or a parameter, not a coefficient", stranger + 1);
            return Some(Objection::to_columns(weight, cause));
        }

        let is_reversed = self.selection.order.is_some() && places.iter().rev().eq(&self.picked);
        if *places == self.picked || (is_reversed && weight == Weight::Suspicion) {
            return None;
        }
        let is_split = self.roles.paired && weight == Weight::Evidence;
        let fault = if is_split { "does not alternate real and imaginary parts in" } else { "is not in" };
        Some(Objection::to_columns(weight, format!("{} {fault} order of powers", self.header())))
    }

    /// Objects if the reading and the header differ on whether the columns are re,im pairs.
    fn against_pairing(&self, map: &ColumnMap) -> Option<Objection> {
        if map.paired == self.roles.paired {
            return None;
        }

        let named = self.named;
        let count = self.picked.len();
        let names_every_column = named.places.len() == count;
        if self.roles.paired {
            let cause = format!("{} names re,im pairs", self.header());
            return Some(Objection::to_columns(Weight::of(names_every_column), cause));
        }

        let may_be_positions = !named.has_exponents && named.powers.is_sorted();
        if names_every_column && !named.powers.is_empty() && !may_be_positions {
            let cause = format!("{} names powers, not re,im pairs", self.header());
            return Some(Objection::to_columns(Weight::Evidence, cause));
        }

        if self.selection.degree.is_some() {
            return None;
        }
        let cause = format!("nothing says whether its {count} columns are re,im pairs");
        Some(Objection::to_columns(Weight::Suspicion, cause))
    }

    fn against_order(&self, map: &ColumnMap) -> Option<Objection> {
        if map.basis != Basis::Power {
            return self.against_term_zero_first(map);
        }
        let mut objection = if self.named.has_exponents && self.named.places == self.picked {
            self.against_exponents(map)?
        } else if self.selection.order.is_none() {
            self.against_default_order(map)?
        } else {
            return None;
        };

        // Exponents that already run in the order of the reading are not answered by --order.
        if self.named.has_exponents && self.top_power.is_some() {
            objection.is_of_order = false;
        }
        Some(objection)
    }

    /// Objects if nothing gave the order in another basis, and the header hints that term 0 comes last.
    fn against_term_zero_first(&self, map: &ColumnMap) -> Option<Objection> {
        if self.selection.order.is_some() || map.order == Order::Descending {
            return None;
        }
        let names = self.table.names_of(&self.picked);
        let subscripts: Vec<_> = names.iter().filter_map(|name| names::subscript(name)).collect();
        let subscripts_fall = subscripts.is_sorted_by(|a, b| a >= b) && subscripts.first() > subscripts.last();
        if !subscripts_fall && !names::is_constant_term(names.last()?) {
            return None;
        }
        Some(Objection::to_order(Weight::Evidence, format!("{} leaves open which end is term 0", self.header())))
    }

    /// Objects if the header's exponents run the other way, or go above the degree.
    fn against_exponents(&self, map: &ColumnMap) -> Option<Objection> {
        let powers = &self.named.powers;
        let is_opposed = self.named.rises() != (map.order == Order::Ascending);
        let is_higher = map.powers.is_none() && powers.iter().any(|&power| power >= powers.len());
        let is_overruled = self.selection.degree.is_some() && self.selection.columns.is_some();

        let fault = if is_opposed {
            "the powers in the other order"
        } else if is_higher && !is_overruled {
            "other powers than those of this degree"
        } else {
            return None;
        };
        let weight = Weight::of(is_higher && self.selection.degree.is_none());
        Some(Objection::to_order(weight, format!("{} names {fault}", self.header())))
    }

    /// Objects if the header, or the text above it, hints that the lowest power comes first.
    fn against_default_order(&self, map: &ColumnMap) -> Option<Objection> {
        let columns_per_term = if map.paired { 2 } else { 1 };
        let terms: Vec<_> = self.picked.iter().copied().step_by(columns_per_term).collect();
        let mut hints = Vec::new();

        if let Some(weight) = names::ascent(&self.table.names_of(&terms)) {
            let is_unusual = map.degree != QUINTIC && map.paired && !self.roles.paired;
            let weight = if is_unusual { Weight::Suspicion } else { weight };
            hints.push((weight, self.header()));
        }
        if self.named.rises() {
            // Subscripts with gaps may be mere labels, where a quintic's columns are all there.
            let has_gaps = self.named.powers.last().is_some_and(|&power| power >= terms.len());
            let may_be_labels = map.degree == QUINTIC && has_gaps;
            let agrees_with_reading = map.paired == self.roles.paired && self.named.places == self.picked;
            hints.push((Weight::of(agrees_with_reading && !may_be_labels), self.header()));
        }
        if let Some((weight, words)) = &self.table.ascent_above {
            hints.push((*weight, format!("'{words:.80}', above the table,")));
        }

        let (weight, hint) = hints.into_iter().min_by_key(|(weight, _)| *weight)?;
        Some(Objection::to_order(weight, format!("{hint} leaves open which end is the highest power")))
    }
}
