//! Accepts a table's reading, warns of it or refuses it, and lists the other readings with their flags.
//!
//! Each is tried before it is listed, so the flags work.

use super::columns::{ColumnMap, spelled};
use super::error::{FormatError, invalid};
use super::names::Weight;
use super::reading::{Objection, QUINTIC, QUINTIC_PARTS, QUINTIC_TERMS, Reading};
use super::roles::{Columns, Content};
use super::selection::Selection;
use crate::batch::options::{Basis, Order};
use crate::batch::rows::{MAX_BLOCK_DEGREE, MAX_DEGREE};

/// A table wider than a quintic's re,im pairs and a label may be transposed.
const WIDEST_USUAL_TABLE: usize = QUINTIC_PARTS + 1;

/// Flags to which nothing objects, and how they read the table.
struct Alternative {
    selection: Selection,
    map: ColumnMap,
}

/// The values of `--degree` and `--monic`.
#[derive(Clone, Copy)]
struct Shape {
    degree: Option<usize>,
    monic: bool,
}

/// The reading, with a warning if the file gives cause to suspect it.
pub fn settle(selection: &Selection, table: &Columns, warnings: &mut Vec<String>) -> Result<ColumnMap, FormatError> {
    let reading = Reading::new(selection, table)?;
    check_basis(selection, table, &reading)?;
    let Some(objection) = &reading.objection else { return Ok(reading.map) };

    let lines = list_alternatives(selection, table, &reading, objection);
    let has_flags = selection.columns.is_some() || selection.monic || selection.degree.is_some();
    let mut advice = if lines.is_empty() {
        format!(
            "each row must hold all the coefficients of one polynomial, of degree 1 to the limit of {MAX_DEGREE}; \
             pick them with --columns"
        )
    } else if has_flags && !objection.is_of_order {
        format!("in place of the flags that you gave for the columns, use{lines}")
    } else {
        format!("use{lines}")
    };

    let cause = objection.cause.clone() + &excess_degree(selection, &reading).unwrap_or_default();
    if objection.weight == Weight::Suspicion {
        let warning = format!("{cause}; it is read as if {}. To settle that, {advice}", reading.map.meaning());
        warnings.push(warning);
        return Ok(reading.map);
    }

    if selection.columns.is_none() && table.width > WIDEST_USUAL_TABLE {
        advice += "\nIf each column holds a polynomial, transpose the table first.";
    } else if !has_flags && table.width == 2 && reading.roles.terms.powers.is_empty() {
        advice += "\nIf one column holds all the coefficients of one polynomial, pick it, as with --columns 2.";
    }
    invalid(format!("{cause}; {advice}"))
}

/// Refuses a header such as `1,x,x^2` in another basis, unless the flags say all that a header could.
fn check_basis(selection: &Selection, table: &Columns, reading: &Reading) -> Result<(), FormatError> {
    let basis = selection.basis;
    let named = &reading.roles.terms;
    let is_overruled = selection.columns.is_some() && selection.degree.is_some();
    if basis == Basis::Power || !named.has_exponents || is_overruled {
        return Ok(());
    }
    let header = table.names_of(&named.places).join(",");
    invalid(format!(
        "the header {header:.200} names powers, but the basis is {basis}; drop --basis, or name the columns b0,b1,…"
    ))
}

/// A line for each reading that answers the objection, with its flags and its meaning.
fn list_alternatives(given: &Selection, table: &Columns, reading: &Reading, objection: &Objection) -> String {
    let candidates = if objection.is_of_order { vec![given.clone()] } else { other_selections(given, table, reading) };
    let mut lines = String::new();
    let mut listed = Vec::new();
    for candidate in candidates {
        for alternative in accepted(candidate, table, objection.is_of_order) {
            if listed.contains(&alternative.map) {
                continue;
            }

            let mut flags = if objection.is_of_order { Vec::new() } else { flags_for_columns(&alternative) };
            if alternative.selection.order != given.order {
                flags.push(format!("--order {}", alternative.map.order.name()));
            }
            lines += &format!("\n  {}  if {}", flags.join(" "), alternative.map.meaning());
            listed.push(alternative.map);
        }
    }
    lines
}

fn flags_for_columns(alternative: &Alternative) -> Vec<String> {
    let Alternative { selection, map } = alternative;
    let mut flags = Vec::new();
    if let Some(list) = &selection.columns {
        flags.push(format!("--columns {}", list.join(",")));
    }
    if selection.monic {
        flags.push("--monic".into());
    }
    if selection.degree.is_some() || map.degree != QUINTIC || flags.is_empty() {
        flags.push(format!("--degree {}", map.degree));
    }
    flags
}

/// Names the limit if the columns, read in the plainest way, are of a degree above it.
fn excess_degree(selection: &Selection, reading: &Reading) -> Option<String> {
    let named = &reading.roles.terms;
    let columns_per_term = if reading.roles.paired { 2 } else { 1 };
    let terms = named.places.len() / columns_per_term + usize::from(selection.monic);
    let degree = named.powers.iter().copied().max().unwrap_or(terms.saturating_sub(1));
    let fits_as_pairs = reading.map.paired && named.powers.is_empty();
    if degree <= MAX_DEGREE || fits_as_pairs {
        return None;
    }
    Some(format!(", and degree {degree} would be above the limit of {MAX_DEGREE}"))
}

/// The selection if nothing speaks against it, in each order if that is open. The user's own may stay in doubt.
fn accepted(selection: Selection, table: &Columns, is_given: bool) -> Vec<Alternative> {
    let Ok(reading) = Reading::new(&selection, table) else { return Vec::new() };
    let Some(objection) = reading.objection else { return vec![Alternative { selection, map: reading.map }] };
    if !objection.is_of_order {
        return Vec::new();
    }

    let may_stay = |objection: &Objection| is_given && objection.weight == Weight::Suspicion && !objection.is_of_order;
    let mut alternatives = Vec::new();
    for order in [Order::Ascending, Order::Descending] {
        let selection = Selection { order: Some(order), ..selection.clone() };
        if let Ok(reading) = Reading::new(&selection, table)
            && reading.objection.as_ref().is_none_or(may_stay)
        {
            alternatives.push(Alternative { selection, map: reading.map });
        }
    }
    alternatives
}

/// Flags that might have been meant, the likeliest first.
fn other_selections(given: &Selection, table: &Columns, reading: &Reading) -> Vec<Selection> {
    let by_default = table.by_default();
    let mut others = Vec::new();
    for columns in likely_columns(given, table, reading) {
        // Flags that do without --columns are the simpler, so they come first.
        let mut lists = Vec::new();
        if columns == by_default {
            lists.push(None);
        }
        lists.push(Some(spelled(columns).split(',').map(String::from).collect()));

        let shapes = likely_shapes(columns, given, table, reading);
        for list in lists {
            for &Shape { degree, monic } in &shapes {
                others.push(Selection { columns: list.clone(), degree, monic, ..given.clone() });
            }
        }
    }
    others
}

/// The sets of columns that might be the coefficients, the likeliest first.
fn likely_columns<'a>(given: &Selection, table: &Columns, reading: &'a Reading) -> Vec<&'a [usize]> {
    let roles = &reading.roles;
    let found = &roles.terms.places[..];
    let terms = given.degree.unwrap_or(QUINTIC) + 1;
    let mut choices = vec![found];

    // The columns at either end, if the others may be labels.
    let size = if found.len() > 2 * terms && table.names.is_empty() { 2 * terms } else { terms };
    let may_hold_labels = found.len() > size && (given.degree.is_some() || found.len() <= MAX_DEGREE + 1);
    let has_known_terms = !roles.terms.powers.is_empty() || roles.paired || reading.map.paired;
    if given.columns.is_none() && may_hold_labels && !has_known_terms {
        let last_columns = &found[found.len() - size..];
        let first_columns = &found[..size];
        // A table that is too wide for its shape to give the degree is still likelier to be all coefficients.
        choices = if found.len() > MAX_BLOCK_DEGREE + 1 {
            vec![found, last_columns, first_columns]
        } else {
            vec![last_columns, first_columns, found]
        };
    }

    // The columns that were taken, if they fit the degree.
    let taken = &reading.map.picked[..];
    let fits_degree = [terms, 2 * terms].contains(&taken.len());
    let has_words = taken.iter().any(|&column| table.content(column) == Content::Words);
    let are_surely_pairs = roles.paired && roles.weight == Weight::Evidence;
    if fits_degree && !has_words && !are_surely_pairs {
        choices.push(taken);
    }

    let most_columns = 2 * (MAX_DEGREE + 1);
    choices.retain(|columns| (1..=most_columns).contains(&columns.len()));
    choices
}

/// The shapes that these columns might have, the likeliest first.
fn likely_shapes(columns: &[usize], given: &Selection, table: &Columns, reading: &Reading) -> Vec<Shape> {
    let named = &reading.roles.terms;
    let count = columns.len();
    let expected_terms = given.degree.unwrap_or(QUINTIC) + 1;
    let is_named = columns == named.places && (reading.roles.paired || !named.powers.is_empty());
    let named_columns_per_term = if is_named && reading.roles.paired { 2 } else { 1 };
    let are_positions = named.powers.is_sorted() && count == QUINTIC_PARTS;
    let is_only_choice = columns == reading.map.picked && columns == named.places;

    let mut shapes = vec![Shape { degree: given.degree, monic: false }, Shape { degree: None, monic: false }];
    for columns_per_term in [2, 1] {
        let is_likely = if is_named && !are_positions {
            columns_per_term == named_columns_per_term
        } else {
            columns_per_term == 1 || is_only_choice || count > QUINTIC_TERMS
        };
        if !is_likely || !count.is_multiple_of(columns_per_term) {
            continue;
        }

        let terms = count / columns_per_term;
        if named.powers.iter().all(|&power| power < terms) {
            shapes.push(Shape { degree: Some(terms - 1), monic: false });
        }
        let lacks_leading_one = terms + 1 == expected_terms && table.content(columns[0]) != Content::Ones;
        if lacks_leading_one {
            shapes.push(Shape { degree: given.degree, monic: true });
        }
        if lacks_leading_one || given.monic {
            shapes.push(Shape { degree: Some(terms), monic: true });
        }
    }

    // A degree that the user gave rules out the others, if it fits.
    if given.degree.is_some() {
        if count == expected_terms * named_columns_per_term {
            shapes.truncate(1);
        } else if is_named {
            shapes.remove(0);
        }
    }
    shapes.retain(|shape| !shape.monic || given.basis == Basis::Power);
    shapes.retain(|shape| shape.degree.is_none_or(|degree| (1..=MAX_DEGREE).contains(&degree)));
    shapes
}
