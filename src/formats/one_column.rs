//! Reads one polynomial that runs down one column, as filter taps and cash flows are saved.
//!
//! The readers go by rows, so each cell c is first read as the row x + c. The cells are then joined.

use super::columns::ColumnMap;
use super::error::{FormatError, invalid};
use super::names::Weight;
use super::reading::Reading;
use super::roles::Columns;
use super::selection::Selection;
use crate::batch::options::{Basis, Order};
use crate::batch::rows::MAX_DEGREE;

const ORDERS: &str = "use\n  --order ascending  if the constant term is at the top\n  \
                      --order descending  if the highest power is at the top";

/// How to read the cells, if only one column is read and a row would need more.
pub fn map_of_cells(
    selection: &Selection,
    table: &Columns,
    warnings: &mut Vec<String>,
) -> Result<Option<ColumnMap>, FormatError> {
    let by_rows = Reading::new(selection, table)?.map;
    let one_cell_is_a_row = by_rows.monic && by_rows.degree == 1;
    if by_rows.picked.len() != 1 || one_cell_is_a_row {
        return Ok(None);
    }
    if selection.order.is_none() && selection.basis == Basis::Power {
        check_order(table, warnings)?;
    }
    Ok(Some(ColumnMap { monic: true, order: Order::Descending, degree: 1, runs_down: true, ..by_rows }))
}

fn check_order(table: &Columns, warnings: &mut Vec<String>) -> Result<(), FormatError> {
    let (weight, hint) = match &table.ascent_above {
        Some((weight, words)) => (*weight, format!("'{words:.80}', above the column,")),
        None if table.width > 1 => (Weight::Suspicion, "another column, which is not read but may give powers,".into()),
        None => return Ok(()),
    };
    let doubt = format!("{hint} leaves open which end is the highest power");
    if weight == Weight::Evidence {
        return invalid(format!("{doubt}; {ORDERS}"));
    }
    warnings.push(format!("{doubt}; it is taken to be the top. To settle that, {ORDERS}"));
    Ok(())
}

/// How `count` cells make one polynomial. Counting may stop once there are too many.
pub fn map_of_polynomial(
    cells: &ColumnMap,
    count: usize,
    selection: &Selection,
    warnings: &mut Vec<String>,
) -> Result<ColumnMap, FormatError> {
    let terms = selection.terms();
    let several = format!("if it holds several polynomials, save each as a row, as .reshape(-1, {terms}) does");
    let degree = (count + usize::from(selection.monic)).saturating_sub(1);
    if degree == 0 {
        return invalid(
            "its one column has fewer than the two coefficients that a polynomial needs; is this the right file?",
        );
    }
    if degree > MAX_DEGREE {
        return invalid(format!(
            "as one polynomial, its column is above the limit of {MAX_DEGREE} on the degree; {several}"
        ));
    }
    let order = selection.order.unwrap_or(selection.basis.usual_order());
    let map = ColumnMap { monic: selection.monic, order, degree, ..cells.clone() };
    let advice = format!("{several}, and otherwise use\n  --degree {degree}  if {}", map.meaning());
    match selection.degree {
        Some(given) if given != degree => {
            return invalid(format!("its column has {count} numbers, but degree {given} needs {terms}; {advice}"));
        }
        None if count > terms && count.is_multiple_of(terms) => {
            let quintics = count / terms;
            warnings.push(format!("its {count} numbers are read as one polynomial, not {quintics} quintics; {advice}"));
        }
        _ => {}
    }
    Ok(map)
}
