//! Reads a table as the flags say, and finds what in the file speaks against that.

use super::columns::{ColumnMap, MAX_GUESSED_DEGREE, pick};
use super::error::FormatError;
use super::names::{self, Weight};
use super::roles::{Columns, Content, Roles};
use super::selection::Selection;
use crate::batch::options::Order;
use crate::batch::rows::MAX_DEGREE;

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

impl Reading {
    pub fn new(selection: &Selection, table: &Columns) -> Result<Self, FormatError> {
        let list = selection.columns.as_ref();
        let mut picked = list.map_or_else(|| Ok(table.by_default()), |list| pick(list, table.width, &table.names))?;
        let roles = if list.is_some() { table.roles_as_picked(&picked) } else { table.roles(&picked) };
        let named = &roles.terms;
        let monic = selection.monic;
        let count = picked.len();
        if named.has_exponents && named.places.len() == count && selection.order.is_none() {
            picked.clone_from(&named.places);
        }
        let powers = if named.places == picked { &named.powers[..] } else { &[] };
        let rises = powers.first() < powers.last();
        let order =
            selection.order.unwrap_or(if rises && named.has_exponents { Order::Ascending } else { Order::Descending });
        let top = powers.iter().copied().max().filter(|_| rises == (order == Order::Ascending));

        let is_real = picked.iter().all(|&column| table.content(column) != Content::Complex);
        let could_pair = |degree: usize| is_real && count == 2 * (degree + 1 - usize::from(monic));
        let stated = if table.width_is_meant {
            (count != 6 && (count != 12 || !is_real) && !could_pair(5)).then(|| count + usize::from(monic))
        } else {
            // Twelve names that rise from c0 may only number the columns.
            let are_positions = rises && !named.has_exponents && !roles.paired && powers.last() == Some(&11);
            (!monic && !are_positions).then(|| top.map_or(powers.len(), |top| top + 1))
        };
        // Subscripts that rise by one may only number the polynomials of a transposed table.
        let may_number_columns = rises && !named.has_exponents && top.is_some_and(|top| top + 1 == powers.len());
        let has_powers = !table.width_is_meant && top.is_some() && !may_number_columns;
        let most = if has_powers { MAX_DEGREE } else { MAX_GUESSED_DEGREE };
        let stated = stated.and_then(|terms| terms.checked_sub(1)).filter(|degree| (1..=most).contains(degree));
        let degree = selection.degree.or(stated).unwrap_or(5);
        let has_gaps = top.is_some_and(|top| if monic { top < degree } else { top == degree })
            && powers.len() < degree + 1 - usize::from(monic)
            && (!monic || selection.degree.is_some() && top >= Some(powers.len()));
        let paired = if has_gaps { roles.paired } else { could_pair(degree) };
        let powers = has_gaps.then(|| powers.to_vec());
        let map = ColumnMap { width: table.width, picked, paired, monic, order, degree, powers, runs_down: false };

        let of_columns = against_columns(selection, table, &map, &roles, is_real);
        let of_columns = of_columns.into_iter().map(|(weight, cause)| Objection { weight, cause, is_of_order: false });
        let of_order = against_order(selection, table, &map, &roles);
        let is_of_order = !named.has_exponents || top.is_none();
        let of_order = of_order.map(|(weight, cause)| Objection { weight, cause, is_of_order });
        Ok(Self { objection: of_columns.chain(of_order).min_by_key(|objection| objection.weight), map, roles })
    }
}

fn header(table: &Columns, map: &ColumnMap) -> String {
    let names: Vec<_> = map.picked.iter().filter_map(|&column| table.names.get(column).cloned()).collect();
    format!("the header {:.200}", names.join(","))
}

fn against_columns(
    selection: &Selection,
    table: &Columns,
    map: &ColumnMap,
    roles: &Roles,
    is_real: bool,
) -> Vec<(Weight, String)> {
    let ColumnMap { picked, paired, monic, degree, .. } = map;
    let named = &roles.terms;
    let count = picked.len();
    let terms = degree + 1 - usize::from(*monic);
    if count != terms && !paired && map.powers.is_none() {
        let subject = if selection.columns.is_some() { "--columns picks" } else { "it has" };
        let kind = if *degree == 5 { "a quintic".into() } else { format!("degree {degree}") };
        let pairs = if is_real { format!(" (or {} real ones as re,im pairs)", 2 * terms) } else { String::new() };
        let plural = if count == 1 { "" } else { "s" };
        let flag = if *monic { " with --monic" } else { "" };
        return vec![(
            Weight::Evidence,
            format!("{subject} {count} column{plural}, but {kind}{flag} needs {terms}{pairs}"),
        )];
    }

    let header = header(table, map);
    let mut found = Vec::new();
    let is_reversed = selection.order.is_some() && named.places.iter().rev().eq(picked);
    if let Some(stranger) = picked.iter().find(|column| !named.places.contains(column)) {
        let name = table.names.get(*stranger).map_or(String::new(), |name| format!(", '{name:.40}',"));
        let cause = format!("column {}{name} looks like a label or a parameter, not a coefficient", stranger + 1);
        found.push((roles.weight, cause));
    } else if named.places != *picked && (roles.weight == Weight::Evidence || !is_reversed) {
        let is_split = roles.paired && roles.weight == Weight::Evidence;
        let fault = if is_split { "does not alternate real and imaginary parts in" } else { "is not in" };
        found.push((roles.weight, format!("{header} {fault} order of powers")));
    }
    if selection.columns.is_some() && selection.degree.is_some() {
        return found;
    }
    if selection.degree.is_none() && !named.has_exponents && named.powers.iter().any(|&power| power > MAX_DEGREE) {
        found.push((Weight::Suspicion, format!("{header} may name powers that are too high")));
    }
    let is_whole = named.places.len() == count && !named.powers.is_empty();
    if roles.paired && !paired {
        found.push((Weight::of(named.places.len() == count), format!("{header} names re,im pairs")));
    } else if *paired && !roles.paired && is_whole && (named.has_exponents || !named.powers.is_sorted()) {
        found.push((Weight::Evidence, format!("{header} names powers, not re,im pairs")));
    } else if *paired && !roles.paired && selection.degree.is_none() {
        found.push((Weight::Suspicion, format!("nothing says whether its {count} columns are re,im pairs")));
    }
    found
}

fn against_order(selection: &Selection, table: &Columns, map: &ColumnMap, roles: &Roles) -> Option<(Weight, String)> {
    let named = &roles.terms;
    let header = header(table, map);
    let rises = named.powers.first() < named.powers.last();
    if named.has_exponents && named.places == map.picked {
        let is_opposed = rises != (map.order == Order::Ascending);
        let is_higher = map.powers.is_none() && named.powers.iter().max() >= Some(&named.powers.len());
        let cause = if is_opposed { "the powers in the other order" } else { "other powers than those of this degree" };
        let is_reported = is_opposed || is_higher && (selection.degree.is_none() || selection.columns.is_none());
        return is_reported
            .then(|| (Weight::of(is_higher && selection.degree.is_none()), format!("{header} names {cause}")));
    } else if selection.order.is_some() {
        return None;
    }
    let terms: Vec<_> = map.picked.iter().copied().step_by(1 + usize::from(map.paired)).collect();
    let is_unusual = map.degree != 5 && map.paired && !roles.paired;
    let by_names =
        names::ascent(&table.names_of(&terms)).map(|weight| if is_unusual { Weight::Suspicion } else { weight });
    // Subscripts with gaps may be mere labels, where a quintic's columns are all there.
    let is_plain = map.paired == roles.paired && (map.degree != 5 || named.powers.last() < Some(&terms.len()));
    let by_powers = rises.then_some(Weight::of(is_plain && named.places == map.picked));
    let above =
        table.ascent_above.as_ref().map(|(weight, words)| (*weight, format!("'{words:.80}', above the table,")));
    let (weight, hint) = by_names
        .into_iter()
        .chain(by_powers)
        .map(|weight| (weight, header.clone()))
        .chain(above)
        .min_by_key(|hint| hint.0)?;
    Some((weight, format!("{hint} leaves open which end is the highest power")))
}
