//! Decides which columns of a table are which coefficients, and refuses to guess.
//!
//! The flags give one reading and the file's own [`Roles`] another. A table is read only if they agree.

use num_complex::Complex64;

use super::advice::advise;
use super::error::{FormatError, invalid};
use super::roles::{Columns, Roles};
use super::selection::Selection;
use crate::batch::options::Order;
use crate::batch::rows::MAX_DEGREE;

/// Room for the values of the columns that are read.
pub type Values = [Complex64; 2 * (MAX_DEGREE + 1)];
pub const NO_VALUES: Values = [Complex64::ZERO; 2 * (MAX_DEGREE + 1)];

/// Where each coefficient of a row comes from.
#[derive(Clone, Debug)]
pub struct ColumnMap {
    /// Columns in the table.
    pub width: usize,
    /// The columns that are read, in order.
    pub picked: Vec<usize>,
    /// Whether they come as real and imaginary parts.
    pub paired: bool,
    pub monic: bool,
    pub order: Order,
    pub degree: usize,
}

impl ColumnMap {
    pub fn new(selection: &Selection, table: &Columns) -> Result<Self, FormatError> {
        let Selection { monic, order, .. } = *selection;
        let (picked, roles) = match &selection.columns {
            Some(list) => {
                let picked = pick(list, table.width, &table.names)?;
                let roles = table.roles_as_picked(&picked);
                (picked, roles)
            }
            None => (table.by_default(), table.roles(&table.by_default())),
        };
        let degree = selection
            .degree
            .or(stated_degree(selection, table, &roles).filter(|_| roles.coefficients.len() == picked.len()))
            .unwrap_or(5);
        let terms = degree + 1 - usize::from(monic);
        let paired = picked.len() == 2 * terms && !table.is_complex;

        let header = picked.iter().filter_map(|&column| table.names.get(column)).cloned().collect::<Vec<_>>().join(",");
        let is_insisted = selection.columns.is_some() && (selection.degree.is_some() || paired && !roles.names_powers);
        let cause = if picked.len() != terms && !paired {
            let subject = if selection.columns.is_some() { "--columns picks" } else { "it has" };
            let kind = if degree == 5 { "a quintic".into() } else { format!("degree {degree}") };
            let pairs = if table.is_complex { String::new() } else { format!(" (or {} as re,im pairs)", 2 * terms) };
            let (plural, flag) = (if picked.len() == 1 { "" } else { "s" }, if monic { " with --monic" } else { "" });
            format!("{subject} {} column{plural}, but {kind}{flag} needs {terms}{pairs}", picked.len())
        } else if roles.coefficients.len() < picked.len() {
            let stranger = picked.iter().find(|column| !roles.coefficients.contains(column)).unwrap_or(&0);
            let name = table.names.get(*stranger).map_or(String::new(), |name| format!(", '{name:.40}',"));
            format!("column {}{name} looks like a label or a parameter, not a coefficient", stranger + 1)
        } else if roles.coefficients != picked && roles.paired == Some(true) {
            format!("the header {header:.200} does not alternate real and imaginary parts")
        } else if roles.coefficients != picked {
            format!("the header {header:.200} is not in order of powers")
        } else if roles.paired.is_some_and(|named| named != paired) && !is_insisted {
            format!("the header {header:.200} {} re,im pairs", if paired { "does not name" } else { "names" })
        } else if roles.may_ascend && order.is_none() {
            return open_order(&format!("the header {header:.200}"));
        } else {
            return Ok(Self { width: table.width, picked, paired, monic, order: order.unwrap_or_default(), degree });
        };
        invalid(format!("{cause}; {}", advise(table, selection, &picked, &roles)))
    }

    /// Whether every column is read, in the table's order.
    pub fn reads_all(&self) -> bool {
        self.picked.iter().copied().eq(0..self.width)
    }

    /// Appends a row, in the file's order of powers, from the picked columns' values.
    #[inline]
    pub fn assemble(&self, values: &Values, rows: &mut Vec<Complex64>) {
        let values = &values[..self.picked.len()];
        if self.monic && self.order == Order::Descending {
            rows.push(Complex64::ONE);
        }
        if self.paired {
            rows.extend(values.chunks_exact(2).map(|pair| Complex64::new(pair[0].re, pair[1].re)));
        } else {
            rows.extend(values.iter().copied());
        }
        if self.monic && self.order == Order::Ascending {
            rows.push(Complex64::ONE);
        }
    }
}

/// The degree, if the file itself gives it: by a header that names the powers, or by an array's shape.
fn stated_degree(selection: &Selection, table: &Columns, roles: &Roles) -> Option<usize> {
    let count = roles.coefficients.len();
    let could_be_quintic = count == 6 || (count == 12 && !table.is_complex);
    let terms = if table.width_is_meant {
        let could_be_monic_quintic = selection.monic && count == 10 && !table.is_complex;
        (!could_be_quintic && !could_be_monic_quintic).then_some(count + usize::from(selection.monic))?
    } else {
        // Names that rise may be mere positions, until the user says that they are powers.
        let is_sure = !roles.may_ascend || (selection.order == Some(Order::Ascending) && !could_be_quintic);
        (roles.names_powers && is_sure && !selection.monic).then_some(count >> u8::from(roles.paired == Some(true)))?
    };
    (2..=MAX_DEGREE + 1).contains(&terms).then(|| terms - 1)
}

pub fn open_order<T>(hint: &str) -> Result<T, FormatError> {
    invalid(format!(
        "{hint} leaves open which end is the highest power; use\n  --order ascending  if the first column is the \
         constant term\n  --order descending  if the last is"
    ))
}

fn pick(list: &[String], width: usize, names: &[String]) -> Result<Vec<usize>, FormatError> {
    let position = |text: &str| text.trim().parse::<usize>().ok();
    let mut picked = Vec::new();
    for item in list {
        let (from, to) = item.split_once('-').unwrap_or((item, item));
        if let (Some(from), Some(to)) = (position(from), position(to)) {
            if from.min(to) == 0 || from.max(to) > width {
                return invalid(format!("--columns names {item}, but the columns are numbered from 1 to {width}"));
            }
            if from <= to {
                picked.extend(from - 1..to)
            } else {
                picked.extend((to - 1..from).rev())
            }
            continue;
        }
        let matches: Vec<_> = (0..names.len().min(width)).filter(|&column| names[column] == item.trim()).collect();
        picked.push(match matches[..] {
            [_] if names.len() != width => {
                let count = names.len();
                return invalid(format!("the header has {count} names for {width} columns; give --columns positions"));
            }
            [column] => column,
            [] if names.is_empty() => {
                return invalid(format!("--columns names '{item}', but there is no header; use positions"));
            }
            [] => return invalid(format!("--columns names '{item}', but the header has only {}", names.join(", "))),
            _ => {
                return invalid(format!(
                    "--columns names '{item}', which the header has more than once; use positions"
                ));
            }
        });
    }
    Ok(picked)
}
