//! Accepts a table's reading, warns of it or refuses it, and lists the other readings with their flags.
//!
//! Each is tried before it is listed, so the flags work.

use super::columns::{ColumnMap, spelled};
use super::error::{FormatError, invalid};
use super::names::Weight;
use super::reading::Reading;
use super::roles::{Columns, Content};
use super::selection::Selection;
use crate::batch::options::Order;
use crate::batch::rows::{MAX_BLOCK_DEGREE, MAX_DEGREE};

/// The reading, with a warning if the file gives cause to suspect it.
pub fn settle(selection: &Selection, table: &Columns, warnings: &mut Vec<String>) -> Result<ColumnMap, FormatError> {
    let reading = Reading::new(selection, table)?;
    let Some(objection) = &reading.objection else { return Ok(reading.map) };
    let mut lines = String::new();
    let mut listed = Vec::new();
    let others =
        if objection.is_of_order { vec![selection.clone()] } else { other_selections(selection, table, &reading) };
    for (other, map) in others.into_iter().flat_map(|other| accepted(other, table, objection.is_of_order)) {
        let mut flags = Vec::new();
        if !objection.is_of_order {
            flags.extend(other.columns.iter().map(|list| format!("--columns {}", list.join(","))));
            flags.extend(other.monic.then(|| "--monic".into()));
            flags.extend(
                (other.degree.is_some() || map.degree != 5 || flags.is_empty())
                    .then(|| format!("--degree {}", map.degree)),
            );
        }
        flags.extend((other.order != selection.order).then(|| format!("--order {}", map.order.name())));
        if !listed.contains(&map) {
            lines += &format!("\n  {}  if {}", flags.join(" "), map.meaning());
            listed.push(map);
        }
    }

    let has_flags = selection.columns.is_some() || selection.monic || selection.degree.is_some();
    let mut advice = match (lines.is_empty(), has_flags && !objection.is_of_order) {
        (true, _) => format!(
            "each row must hold all the coefficients of one polynomial, of degree 1 to the limit of {MAX_DEGREE}; \
             pick them with --columns"
        ),
        (_, true) => format!("in place of the flags that you gave for the columns, use{lines}"),
        _ => format!("use{lines}"),
    };
    let cause = objection.cause.clone() + &excess_degree(selection, &reading).unwrap_or_default();
    if objection.weight == Weight::Suspicion {
        let warning = format!("{cause}; it is read as if {}. To settle that, {advice}", reading.map.meaning());
        warnings.push(warning);
        return Ok(reading.map);
    } else if selection.columns.is_none() && table.width > 13 {
        advice += "\nIf each column holds a polynomial, transpose the table first.";
    } else if !has_flags && table.width == 2 && reading.roles.terms.powers.is_empty() {
        advice += "\nIf one column holds all the coefficients of one polynomial, pick it, as with --columns 2.";
    }
    invalid(format!("{cause}; {advice}"))
}

/// Names the limit if the columns, read in the plainest way, are of a degree above it.
fn excess_degree(selection: &Selection, reading: &Reading) -> Option<String> {
    let named = &reading.roles.terms;
    let columns_per_term = if reading.roles.paired { 2 } else { 1 };
    let terms = named.places.len() / columns_per_term + usize::from(selection.monic);
    let degree = named.powers.iter().copied().max().unwrap_or(terms.saturating_sub(1));
    let fits_as_pairs = reading.map.paired && named.powers.is_empty();
    (degree > MAX_DEGREE && !fits_as_pairs)
        .then(|| format!(", and degree {degree} would be above the limit of {MAX_DEGREE}"))
}

/// The selection if nothing speaks against it, in each order if that is open. The user's own may stay in doubt.
fn accepted(selection: Selection, table: &Columns, is_given: bool) -> Vec<(Selection, ColumnMap)> {
    let Ok(Reading { map, objection, .. }) = Reading::new(&selection, table) else { return Vec::new() };
    let in_order = |order: Order| {
        let selection = Selection { order: Some(order), ..selection.clone() };
        let Reading { map, objection, .. } = Reading::new(&selection, table).ok()?;
        let is_mild = |weight, is_of_order: bool| is_given && weight == Weight::Suspicion && !is_of_order;
        objection.is_none_or(|objection| is_mild(objection.weight, objection.is_of_order)).then_some((selection, map))
    };
    match objection {
        None => vec![(selection.clone(), map)],
        Some(objection) if objection.is_of_order => {
            [Order::Ascending, Order::Descending].into_iter().filter_map(in_order).collect()
        }
        Some(_) => Vec::new(),
    }
}

/// Flags that might have been meant, the likeliest first.
fn other_selections(selection: &Selection, table: &Columns, reading: &Reading) -> Vec<Selection> {
    let named = &reading.roles.terms;
    let taken = &reading.map.picked[..];
    let is_paired = reading.roles.paired;
    let found = &named.places[..];
    let terms = selection.degree.unwrap_or(5) + 1;
    let mut choices = vec![found];
    let size = if found.len() > 2 * terms && table.names.is_empty() { 2 * terms } else { terms };
    let may_hold_labels = found.len() > size && (selection.degree.is_some() || found.len() <= MAX_DEGREE + 1);
    if selection.columns.is_none() && may_hold_labels && named.powers.is_empty() && !is_paired && !reading.map.paired {
        // A table that is too wide for its shape to give the degree is still likelier to be all coefficients.
        let place = usize::from(found.len() > MAX_BLOCK_DEGREE + 1);
        choices.splice(place..place, [&found[found.len() - size..], &found[..size]]);
    }
    let has_words = taken.iter().any(|&column| table.content(column) == Content::Words);
    if [terms, 2 * terms].contains(&taken.len())
        && !has_words
        && (!is_paired || reading.roles.weight == Weight::Suspicion)
    {
        choices.push(taken);
    }

    let by_default = table.by_default();
    let mut others = Vec::new();
    for columns in choices.into_iter().filter(|columns| (1..=2 * (MAX_DEGREE + 1)).contains(&columns.len())) {
        let is_named = columns == found && (is_paired || !named.powers.is_empty());
        let count = columns.len();
        // Each as a degree, and whether the leading 1 is left out.
        let mut shapes = vec![(selection.degree, false), (None, false)];
        for parts in [2, 1].into_iter().filter(|parts| count.is_multiple_of(*parts)) {
            let are_positions = named.powers.is_sorted() && count == 12;
            let is_likely = parts == 1 || columns == taken && taken == found || count > 6;
            if if is_named && !are_positions { is_paired == (parts == 2) } else { is_likely } {
                let degree = count / parts;
                let lacks_ones = table.content(columns[0]) != Content::Ones;
                shapes.extend(named.powers.iter().all(|&power| power < degree).then_some((Some(degree - 1), false)));
                shapes.extend((degree + 1 == terms && lacks_ones).then_some((selection.degree, true)));
                shapes.extend((selection.monic || degree + 1 == terms && lacks_ones).then_some((Some(degree), true)));
            }
        }
        // A degree that the user gave rules out the others, if it fits.
        if selection.degree.is_some() && count == terms << u8::from(is_named && is_paired) {
            shapes.truncate(1);
        } else if is_named && selection.degree.is_some() {
            shapes.remove(0);
        }
        shapes.retain(|(degree, _)| degree.is_none_or(|degree| (1..=MAX_DEGREE).contains(&degree)));
        let list = Some(spelled(columns).split(',').map(String::from).collect());
        for columns in (columns == by_default).then_some(None).into_iter().chain([list]) {
            let with = |&(degree, monic)| Selection { columns: columns.clone(), degree, monic, order: selection.order };
            others.extend(shapes.iter().map(with));
        }
    }
    others
}
